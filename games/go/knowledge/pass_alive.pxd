# Area with the stones removed that lie in pass-alive territory. It is the test of benson.pxd, but
# for the whole board, with no limit on chains or regions.

from libc.stdint cimport int8_t, uint16_t, uint32_t
from libc.string cimport memset

from games.go.area cimport map_owners
from games.go.board cimport (
    DIGIT, EDGE, EMPTY, MAX_POINTS, PASS, Board, colour_of, count_sides, extent_of, side,
)

cdef enum:
    MAX_ENCLOSURES = MAX_POINTS // 2

cdef struct Enclosure:
    uint16_t vital[4]           # the heads of the chains that it is vital to, or PASS
    int inner                   # its points that touch none of the player's stones
    bint safe                   # whether all the chains around it may still live


cdef inline Enclosure enclose(
    Board* board, size_t first, uint32_t own, bint suicide, uint16_t* numbers, int number
) noexcept nogil:
    """Number the region of an empty point. With suicide, any of its points may become empty."""
    cdef uint16_t found[MAX_POINTS]
    cdef Enclosure region
    cdef int done = 0, count = 1, vital = 0, direction, i
    cdef size_t stride = board.stride, point, near
    cdef bint touches
    for direction in range(4):
        near = side(first, direction, stride)
        region.vital[direction] = board.chain[near] if board.colour[near] == own else PASS
        for i in range(direction):
            if region.vital[i] == region.vital[direction]:
                region.vital[direction] = PASS
        vital += region.vital[direction] != PASS
    region.inner, region.safe = 0, True
    found[0], numbers[first] = first, number
    while done < count:
        point = found[done]
        done += 1
        region.inner += count_sides(board, point) & own * DIGIT == 0
        for direction in range(4):
            near = found[count] = side(point, direction, stride)
            if not (board.colour[near] & (own | EDGE) | numbers[near]):
                numbers[near] = number
                count += 1
        if vital and (suicide or board.colour[point] == EMPTY):
            for i in range(4):
                touches = region.vital[i] == PASS
                for direction in range(4):
                    touches |= board.chain[side(point, direction, stride)] == region.vital[i]
                if not touches:
                    region.vital[i] = PASS
                    vital -= 1
    return region


cdef inline void claim_territory(
    Board* board, int player, bint suicide, int8_t* owners
) noexcept nogil:
    """The regions within pass-alive chains that have no room for two eyes."""
    cdef Enclosure regions[MAX_ENCLOSURES]
    cdef uint16_t numbers[MAX_POINTS]   # of regions, from 1
    cdef uint16_t eyes[MAX_POINTS]      # at the head
    cdef uint32_t own = colour_of(player)
    cdef size_t points = extent_of(board), point
    cdef int count = 1, direction, i
    cdef bint changed = True
    cdef Enclosure* region
    memset(numbers, 0, points * sizeof(uint16_t))
    regions[0].safe = False
    for point in board.empties[:board.empty_count]:
        if not numbers[point]:
            regions[count] = enclose(board, point, own, suicide, numbers, count)
            count += 1
    while changed:
        changed = False
        memset(eyes, 0, points * sizeof(uint16_t))
        for i in range(1, count):
            for direction in range(4):
                eyes[regions[i].vital[direction]] += regions[i].safe
        for point in range(points):
            if board.colour[point] == own and eyes[board.chain[point]] < 2:
                for direction in range(4):
                    region = regions + numbers[side(point, direction, board.stride)]
                    changed |= region.safe
                    region.safe = False
    for point in range(points):
        if regions[numbers[point]].safe and regions[numbers[point]].inner < 2:
            owners[point] = 1 - 2 * player


cdef inline void map_pass_alive_area(Board* board, bint suicide, int8_t* owners) noexcept nogil:
    """Write +1 for Black's points, -1 for White's and 0 for the rest."""
    cdef int player
    map_owners(board, owners)
    for player in range(2):
        if board.stones[player]:
            claim_territory(board, player, suicide, owners)
