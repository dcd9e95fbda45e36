from libc.stdint cimport uint16_t
from libc.string cimport memset

from games.go.board cimport MAX_POINTS, Board, extent_of, side
from games.knowledge.planes cimport Planes


cdef inline void count_liberties(Board* board, uint16_t* liberties) noexcept nogil:
    """True liberties, at each chain's head."""
    cdef size_t point, stride = board.stride, west, east, south, north
    memset(liberties, 0, extent_of(board) * sizeof(uint16_t))
    for point in board.empties[:board.empty_count]:
        west, east = board.chain[side(point, 0, stride)], board.chain[side(point, 1, stride)]
        south, north = board.chain[side(point, 2, stride)], board.chain[side(point, 3, stride)]
        liberties[west] += 1
        liberties[east] += east != west
        liberties[south] += (south != west) & (south != east)
        liberties[north] += (north != west) & (north != east) & (north != south)


cdef class GoPlanes(Planes):
    cdef uint16_t cells[MAX_POINTS]     # where each point is in a plane
