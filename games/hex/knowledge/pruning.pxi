"""Hex's inferior moves: dead and captured cells, and uneven openings under the swap rule."""

from libc.stdint cimport uint8_t

from games.base.state cimport NO_WINNER, State, Step
from games.hex.board cimport Board
from games.hex.fill_in cimport fill_in, find_dead_rings
from games.hex.state cimport SWAP_STEP, HexState
from games.knowledge cimport InferiorMoves

cdef enum:
    LEAST_OPENING_SIZE = 7      # a smaller board's openings are left to the search

cdef enum:
    WEAK, EVEN, STRONG

cdef uint8_t DEAD[1 << 12]
find_dead_rings(DEAD)


cdef class InferiorCells(InferiorMoves):
    cdef int prune(self, State state, Step* steps, int count) noexcept nogil:
        """If the fill-in decides the game, its moves are still to be made, and all are kept."""
        cdef Board filled = (<HexState>state).board
        cdef int kept = 0, i
        if (<HexState>state).is_open_to_swap():
            return prune_opening(<HexState>state, steps, count)
        fill_in(&filled, DEAD)
        if filled.winner != NO_WINNER:
            return count
        for i in range(count):
            if filled.grid[steps[i]] == 0:
                steps[kept], steps[i] = steps[i], steps[kept]
                kept += 1
        return kept or count


cdef inline int strength_of(Board* board, int cell) noexcept nogil:
    """Of a first stone, as on the solved boards: Black's own edge loses but for the obtuse corners,
    and the interior wins from the third row on. The border between them is about even."""
    cdef int x = cell % board.stride, y = cell // board.stride - 1, last = board.width - 1
    if y == 0 or y == last:
        return STRONG if x + y == last else WEAK
    return EVEN if x == 0 or x == last or y == 1 or y == last - 1 else STRONG


cdef int prune_opening(HexState state, Step* steps, int count) noexcept nogil:
    """Under the swap rule, open evenly; take a strong stone, and leave a weak one."""
    cdef Board* board = &state.board
    cdef int kept = 0, i, first = strength_of(board, board.last)
    cdef bint wanted
    if board.width < LEAST_OPENING_SIZE:
        return count
    for i in range(count):
        if board.empty_count == state.max_playout:
            wanted = strength_of(board, steps[i]) == EVEN
        else:
            wanted = first == EVEN or (steps[i] == SWAP_STEP) == (first == STRONG)
        if wanted:
            steps[kept], steps[i] = steps[i], steps[kept]
            kept += 1
    return kept or count
