# Benson's test of unconditional life, within one part of the board.
#
# A *region* is a connected set of points that are not the player's stones. It is *vital* to a chain
# if each of its empty points is a liberty of that chain. Chains live, even if their owner always
# passes, when each has two vital regions that only living chains surround.

from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from games.go.board cimport EDGE, EMPTY, MAX_POINTS, Board, colour_of, extent_of, side

cdef enum:
    MAX_CHAINS = 63             # a bit for each, and the last for any more, which never live
    MAX_REGIONS = 32

cdef struct Points:
    int count
    uint16_t at[MAX_POINTS]

cdef struct Chains:
    int count
    uint8_t number[MAX_POINTS]  # at the head, counted from 1

cdef struct Region:
    uint64_t around, vital


cdef inline uint64_t bit_of(Chains* chains, size_t head) noexcept nogil:
    if not chains.number[head]:
        chains.count += chains.count <= MAX_CHAINS
        chains.number[head] = chains.count
    return <uint64_t>1 << (chains.number[head] - 1)


cdef inline Region survey(
    Board* board, size_t first, uint32_t own, uint8_t* inside, uint8_t* seen, Chains* chains
) noexcept nogil:
    """A region that leads out of the part is vital to no chain."""
    cdef uint16_t found[MAX_POINTS]
    cdef Region region = Region(0, ~<uint64_t>0)
    cdef int done = 0, count = 1, direction
    cdef uint64_t touched
    cdef size_t near
    found[0], seen[first] = first, True
    while done < count:
        touched = 0
        for direction in range(4):
            near = side(found[done], direction, board.stride)
            if board.colour[near] == own:
                touched |= bit_of(chains, board.chain[near])
            elif not inside[near]:
                region.vital = region.vital if board.colour[near] == EDGE else 0
            elif not seen[near]:
                found[count], seen[near] = near, True
                count += 1
        region.around |= touched
        if board.colour[found[done]] == EMPTY:
            region.vital &= touched
        done += 1
    region.vital &= region.around
    return region


cdef inline bint are_pass_alive(
    Board* board, int player, Points* stones, Points* part, uint8_t* inside, Points* walls
) noexcept nogil:
    """Whether some stones all live. `inside` flags the part's points; the `walls` live anyway."""
    cdef Region regions[MAX_REGIONS]
    cdef uint8_t seen[MAX_POINTS]
    cdef Chains chains
    cdef uint32_t own = colour_of(player)
    cdef uint64_t wanted = 0, given = 0, alive = ~<uint64_t>0 >> 1, once, twice
    cdef int count = 0, point, i
    memset(seen, 0, extent_of(board))
    memset(chains.number, 0, extent_of(board))
    chains.count = 0
    for point in stones.at[:stones.count]:
        wanted |= bit_of(&chains, board.chain[point])
    for point in walls.at[:walls.count]:
        if board.colour[point] == own:
            given |= bit_of(&chains, board.chain[point])
    for point in part.at[:part.count]:
        if inside[point] and board.colour[point] != own and not seen[point] and count < MAX_REGIONS:
            regions[count] = survey(board, point, own, inside, seen, &chains)
            count += regions[count].vital != 0
    while wanted & ~alive == 0:
        once, twice = 0, given
        for i in range(count):
            if regions[i].around & ~alive == 0:
                twice |= once & regions[i].vital
                once |= regions[i].vital
        if alive & ~twice == 0:
            return True
        alive &= twice
    return False
