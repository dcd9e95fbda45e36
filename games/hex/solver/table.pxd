# The solver's transposition table. An entry holds its whole position, so no two are mistaken.

from libc.stdint cimport uint8_t, uint32_t

from games.hex.solver.graph cimport BITS, Bits, Graph
from games.support.rng cimport scramble

cdef enum:
    ENTRIES = 1 << 17           # of 256 bytes
    WAYS = 4                    # the places that a position may have
    WINDOW = 9
    DOUBT_SCALE = 16            # a doubt of this much divides a move's prior by e

cdef enum:
    OPEN, WON, LOST             # for the mover

cdef struct Entry:
    Bits empty
    Bits black
    Bits white
    uint32_t era                # entries of an earlier one number their cells otherwise
    uint8_t mover, result
    uint8_t count               # of the moves left to try
    float work
    Bits mustplay
    Bits carrier                # the empty cells that the winner needs, or the opponent so far
    # The proof and disproof numbers of the first moves, as they were at the last visit.
    float to_win[WINDOW]
    float to_lose[WINDOW]
    uint8_t moves[BITS]         # the likeliest first
    uint8_t doubts[BITS]        # how much less likely each is than the likeliest was

cdef struct Table:
    Entry* entries
    uint32_t era
    Bits reachable              # the cells that are empty at the root


cdef inline void name_entry(Table* table, Entry* entry, Graph* graph, int mover) noexcept nogil:
    entry.empty, entry.black, entry.white = graph.empty, graph.stones[0], graph.stones[1]
    entry.era, entry.mover = table.era, mover


cdef inline Entry* places_of(Table* table, Entry* entry) noexcept nogil:
    cdef Bits mixed = scramble(scramble(entry.empty) + entry.black)
    return table.entries + mixed % (ENTRIES // WAYS) * WAYS


cdef inline bint is_same(Entry* one, Entry* other) noexcept nogil:
    return (
        one.empty == other.empty and one.black == other.black and one.white == other.white
        and one.era == other.era and one.mover == other.mover
    )


cdef inline bint recall(Table* table, Entry* entry) noexcept nogil:
    """Fill in an entry that has its name."""
    cdef Entry* places = places_of(table, entry)
    cdef int i
    for i in range(WAYS):
        if is_same(places + i, entry):
            entry[0] = places[i]
            return True
    return False


cdef inline float worth_of(Table* table, Entry* entry) noexcept nogil:
    return 0 if entry.era != table.era or entry.empty & ~table.reachable else entry.work


cdef inline void remember(Table* table, Entry* entry) noexcept nogil:
    """In place of the entry that took the least work, if need be."""
    cdef Entry* places = places_of(table, entry)
    cdef int least = 0, i
    for i in range(WAYS):
        if is_same(places + i, entry):
            least = i
            break
        if worth_of(table, places + i) < worth_of(table, places + least):
            least = i
    places[least] = entry[0]
