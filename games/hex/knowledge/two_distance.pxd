# One player's chains, the bridges between them, and Van Rijswijck's two-distance.
#
# They are found on a *canvas*: a square board with a margin, in which each edge is a row of its
# owner's stones, and so a chain like any other.

from libc.stdint cimport int16_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memset

from games.hex.board cimport MAX_SIDE, neighbour

cdef enum:
    MARGIN = 3                  # room for a bridge from an edge
    STRIDE = MAX_SIDE + 2 * MARGIN
    SPOTS = STRIDE * STRIDE
    VACANT = 0                  # a canvas holds this, 1 and 2 for the stones, or OUTSIDE
    OUTSIDE = 3
    SETTLED = -1

cdef struct Chains:
    int count, stone_count
    int16_t at[SPOTS]                   # a stone's chain, counted from 1; 0 for any other spot
    int16_t stones[SPOTS]
    int16_t starts[SPOTS]               # chain c has the liberties from starts[c] to starts[c + 1]
    int16_t liberties[3 * SPOTS]
    uint64_t beside[SPOTS]              # the chains that an empty cell touches, 16 bits each

cdef struct Wave:
    int16_t queue[SPOTS]
    int16_t heard[SPOTS]                # the first neighbour to be settled, 0, or SETTLED


cdef inline int spot_at(int x, int y) noexcept nogil:
    return (y + MARGIN) * STRIDE + x + MARGIN


cdef inline void find_chains(uint8_t* canvas, int side, int colour, Chains* chains) noexcept nogil:
    cdef int done = 0, stones = 0, free = 0, count = 0, x, y, spot, way, near
    cdef bint is_new
    memset(chains.at, 0, sizeof(chains.at))
    memset(chains.beside, 0, spot_at(side, side + 1) * sizeof(uint64_t))
    for y in range(-1, side + 1):
        for x in range(-1, side + 1):
            spot = spot_at(x, y)
            if canvas[spot] != colour or chains.at[spot]:
                continue
            count += 1
            chains.starts[count], chains.at[spot], chains.stones[stones] = free, count, spot
            stones += 1
            while done < stones:
                for way in range(6):
                    near = neighbour(chains.stones[done], way, STRIDE)
                    is_new = (canvas[near] == VACANT) & (<uint16_t>chains.beside[near] != count)
                    chains.beside[near] = chains.beside[near] << 16 * is_new | count * is_new
                    chains.liberties[free] = near
                    free += is_new
                    if (canvas[near] == colour) & (chains.at[near] == 0):
                        chains.at[near], chains.stones[stones] = count, near
                        stones += 1
                done += 1
    chains.starts[count + 1] = free
    chains.count, chains.stone_count = count, stones


cdef inline void cross_bridges(
    uint8_t* canvas, Chains* chains, uint8_t* edges, uint8_t* carriers
) noexcept nogil:
    """Share the bits that `edges` holds for each chain among all that bridges join, and mark the
    empty cells of each bridge between two chains."""
    cdef int16_t ends[3 * SPOTS][2]
    cdef int count = 0, stone, way, left, right, other, i, shared
    cdef bint changed = True
    for stone in chains.stones[:chains.stone_count]:
        for way in range(3):
            left, right = neighbour(stone, way, STRIDE), neighbour(stone, way + 1, STRIDE)
            other = chains.at[left + right - stone]
            if other and other != chains.at[stone] and canvas[left] == canvas[right] == VACANT:
                carriers[left] = carriers[right] = True
                ends[count][0], ends[count][1] = chains.at[stone], other
                count += 1
    while changed:
        changed = False
        for i in range(count):
            shared = edges[ends[i][0]] | edges[ends[i][1]]
            changed |= edges[ends[i][0]] != edges[ends[i][1]]
            edges[ends[i][0]] = edges[ends[i][1]] = shared


cdef inline int tell(Wave* wave, int count, int spot, int source) noexcept nogil:
    """A cell is settled by the second neighbour that it hears from. Returns the queue's length."""
    cdef int heard = wave.heard[spot]
    cdef int settles = (heard > 0) & (heard != source)
    wave.heard[spot] = heard | (source & -(heard == 0)) | -settles
    wave.queue[count] = spot
    return count + settles


cdef inline void two_distances(
    uint8_t* canvas, Chains* chains, int edge, int16_t* distances
) noexcept nogil:
    """For each empty cell: 1 beside the chain `edge`, else 1 more than its second nearest
    neighbour, since the opponent takes the nearest; 0 if it has none. Cells that touch the same
    chain are neighbours."""
    cdef Wave wave
    cdef int16_t relayed[SPOTS]         # for each chain, as `heard`
    cdef int count = 0, done = 0, settled, spot, way, near, chain, liberty
    cdef uint64_t beside
    memset(distances, 0, SPOTS * sizeof(int16_t))
    memset(relayed, 0, (chains.count + 1) * sizeof(int16_t))
    for spot in range(SPOTS):
        wave.heard[spot] = SETTLED * (canvas[spot] != VACANT)
    relayed[edge] = SETTLED
    for spot in chains.liberties[chains.starts[edge]:chains.starts[edge + 1]]:
        wave.queue[count] = spot
        count += 1
        wave.heard[spot], distances[spot] = SETTLED, 1
    while done < count:
        spot, settled = wave.queue[done], count
        done += 1
        for way in range(6):
            count = tell(&wave, count, neighbour(spot, way, STRIDE), spot)
        beside = chains.beside[spot]
        while beside:
            chain, beside = <uint16_t>beside, beside >> 16
            if relayed[chain] != SETTLED:
                relayed[chain] = SETTLED if relayed[chain] else spot
                for liberty in chains.liberties[chains.starts[chain]:chains.starts[chain + 1]]:
                    count = tell(&wave, count, liberty, spot)
        for near in wave.queue[settled:count]:
            distances[near] = distances[spot] + 1
