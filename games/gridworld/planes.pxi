# The grid world as a network sees it: the torus is rolled until the walker is in the middle. An
# action is a direction.

from games.knowledge cimport Planes
from games.knowledge.painting cimport fill

cdef enum:
    WALKER_PLANE, KEY_PLANE, HOLE_PLANE, ONES_PLANE, STEPS_PLANE, PLANE_COUNT


cdef class PositionPlanes(Planes):
    def __init__(self, Position state):
        self.count, self.width = PLANE_COUNT, state.board.width
        self.height, self.actions = state.board.area // state.board.width, STEP_SPACE

    cdef void write(self, State state, float* planes) noexcept nogil:
        cdef Board* board = &(<Position>state).board
        cdef int width = self.width, height = self.height, cell, x, y, seen
        for cell in range(board.area):
            x = (cell % width - board.walker % width + width // 2 + width) % width
            y = (cell // width - board.walker // width + height // 2 + height) % height
            seen = y * width + x
            planes[board.area * WALKER_PLANE + seen] = cell == board.walker
            planes[board.area * KEY_PLANE + seen] = board.ground[cell] == c"k"
            planes[board.area * HOLE_PLANE + seen] = board.ground[cell] == c"h"
        fill(self, planes, ONES_PLANE, 1)
        fill(self, planes, STEPS_PLANE, state.ply / <double>STEP_LIMIT)

    cdef int action(self, State state, Step step) noexcept nogil:
        return step

    def symmetries(self):
        import numpy as np

        from games.knowledge.symmetry import cells_of, grid_images, symmetry

        found, middle = [], (self.height // 2, self.width // 2)
        compasses = grid_images(np.array([[-1, 0, -1], [2, -1, 3], [-1, 1, -1]]))
        for image, compass in zip(grid_images(cells_of(self)), compasses):
            # On a side of even length, a mirror moves the walker out of the middle.
            walker = np.argwhere(image == cells_of(self)[middle])[0]
            cells = symmetry(self, np.roll(image, middle - walker, (0, 1)))[0]
            found.append((cells, compass[[0, 2, 1, 1], [1, 1, 0, 2]]))
        return found
