# The cells where the mover must play, or else lose to a virtual connection of the opponent's.
#
# This is the H-search of `connections`, cut down for a solver that runs it at every position: a
# carrier is one word, few are kept, the smallest are combined first, and no key is remembered.

from libc.stdint cimport int16_t, uint8_t

from games.hex.solver.graph cimport (
    BITS, EDGES, Bits, Graph, bit, find_neighbours, has_several, take,
)
from games.support.cpu cimport popcount

cdef enum:
    GROUPS = 24                 # further groups are left out, which only loses connections
    FULLS = 6
    SEMIS = 12
    MAX_OR = 3                  # semi-connections in one full one, except from edge to edge
    THREATS = 48
    QUEUE_ROOM = 8192

# The connections between a group and an end: a cell, or BITS + a later group.
cdef struct Between:
    uint8_t fulls, semis
    uint8_t used[FULLS]         # whether a full one has been combined with the others
    Bits full[FULLS]
    Bits semi[SEMIS]

cdef struct Waiting:
    Bits carrier
    uint8_t group, end
    int16_t next

cdef struct HSearch:
    int groups, queued, smallest, threat_count
    int steps                   # a measure of the time taken
    Bits empty
    Bits common                 # to all the threats
    Bits threats[THREATS]       # the connections from edge to edge, full or semi
    Bits touched[GROUPS]
    Bits near[BITS]
    Bits bridged[BITS]
    int16_t heads[BITS + 1]     # of the queue, by the carrier's size
    Waiting queue[QUEUE_ROOM]
    Between between[GROUPS][BITS + GROUPS]


cdef inline Between* between_groups(HSearch* search, int one, int other) noexcept nogil:
    return &search.between[min(one, other)][BITS + max(one, other)]


cdef inline bint holds_any(Bits carrier, Bits* kept, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        if not kept[i] & ~carrier:
            return True
    return False


cdef inline int largest_of(Bits* kept, int count) noexcept nogil:
    cdef int largest = 0, i
    for i in range(1, count):
        if popcount(kept[i]) > popcount(kept[largest]):
            largest = i
    return largest


cdef inline int drop_holders(Bits carrier, Bits* kept, int count) noexcept nogil:
    cdef int left = 0, i
    for i in range(count):
        kept[left] = kept[i]
        left += carrier & ~kept[i] != 0
    return left


cdef inline void add_threat(HSearch* search, Bits carrier) noexcept nogil:
    if holds_any(carrier, search.threats, search.threat_count):
        return
    cdef int count = drop_holders(carrier, search.threats, search.threat_count)
    # The last places are for those that narrow the mover's choice.
    cdef int room = THREATS if search.common & ~carrier else THREATS // 2
    if count < max(room, search.threat_count):
        search.threats[count], search.threat_count = carrier, count + 1
        search.common &= carrier


cdef inline void add_full(HSearch* search, int group, int end, Bits carrier) noexcept nogil:
    cdef Between* pair = &search.between[group][end]
    cdef int place = 0, size = popcount(carrier), i
    search.steps += 1
    if holds_any(carrier, pair.full, pair.fulls) or search.queued == QUEUE_ROOM:
        return
    for i in range(pair.fulls):
        pair.full[place], pair.used[place] = pair.full[i], pair.used[i]
        place += carrier & ~pair.full[i] != 0
    pair.fulls = min(place + 1, <int>FULLS)
    if place == FULLS:
        place = largest_of(pair.full, place)
        if size >= popcount(pair.full[place]):
            return
    pair.full[place], pair.used[place] = carrier, False
    pair.semis = drop_holders(carrier, pair.semi, pair.semis)
    search.queue[search.queued] = Waiting(carrier, group, end, search.heads[size])
    search.heads[size], search.smallest = search.queued, min(search.smallest, size)
    search.queued += 1


cdef inline void add_semi(HSearch* search, int group, int end, Bits carrier) noexcept nogil:
    cdef Between* pair = &search.between[group][end]
    cdef Bits earlier[SEMIS]
    cdef Bits common = carrier
    cdef int count, place, i
    search.steps += 1
    if end == BITS + 1:
        add_threat(search, carrier)
        return
    if holds_any(carrier, pair.full, pair.fulls) or holds_any(carrier, pair.semi, pair.semis):
        return
    count = place = drop_holders(carrier, pair.semi, pair.semis)
    for i in range(count):
        earlier[i] = pair.semi[i]
        common &= earlier[i]
    pair.semis = min(count + 1, <int>SEMIS)
    if count == SEMIS:
        place = largest_of(pair.semi, count)
    if place == count or popcount(carrier) < popcount(pair.semi[place]):
        pair.semi[place] = carrier
    if not common:
        combine(search, group, end, earlier, count, MAX_OR - 1, carrier, carrier)


cdef inline void combine(
    HSearch* search, int group, int end, Bits* semis, int count, int more, Bits common, Bits total
) noexcept nogil:
    """The OR rule: add up to `more` semi-connections while they shrink what is common."""
    cdef int i
    search.steps += 1
    for i in range(count):
        if not common & semis[i]:
            add_full(search, group, end, total | semis[i])
        elif more > 1 and i and common & ~semis[i]:
            combine(search, group, end, semis, i, more - 1, common & semis[i], total | semis[i])


cdef inline void go_on_from_cell(HSearch* search, int group, int cell, Bits carrier) noexcept nogil:
    """The AND rule at an empty cell: on to its neighbours, over bridges, and to other groups."""
    cdef Bits free = ~(carrier | bit(cell)), ends, ways
    cdef Between* pair
    cdef int end, other, i
    ends = (search.near[cell] | search.bridged[cell]) & free & ~search.touched[group]
    while ends:
        end = take(&ends)
        ways = search.near[cell] & search.near[end] & free
        if search.near[cell] & bit(end):
            add_semi(search, group, end, ~free)
        elif has_several(ways):
            i = take(&ways)
            add_semi(search, group, end, ~free | bit(i) | bit(take(&ways)))
    for other in range(search.groups):
        pair = &search.between[other][cell]
        for i in range(pair.fulls if other != group else 0):
            if pair.used[i] and not pair.full[i] & carrier:
                add_semi(search, min(group, other), BITS + max(group, other), ~free | pair.full[i])


cdef inline void go_on_to_groups(
    HSearch* search, int start, int middle, Bits carrier
) noexcept nogil:
    """The AND rule at the group `middle`, for a connection to it from the end `start`."""
    cdef Bits taken = carrier | (bit(start) if start < BITS else 0)
    cdef Between* pair
    cdef int other, i
    for other in range(search.groups):
        if other == middle or BITS + other == start:
            continue
        pair = between_groups(search, middle, other)
        for i in range(pair.fulls):
            if not pair.used[i] or pair.full[i] & taken:
                continue
            if BITS <= start < BITS + other:
                add_full(search, start - BITS, BITS + other, carrier | pair.full[i])
            else:
                add_full(search, other, start, carrier | pair.full[i])


cdef inline void go_on_to_cells(
    HSearch* search, int start, int middle, Bits carrier
) noexcept nogil:
    """The AND rule at the group `middle`, for a connection to it from the group `start`."""
    cdef Bits cells = search.empty & ~carrier & ~search.touched[start]
    cdef Between* pair
    cdef int cell, i
    while cells:
        cell = take(&cells)
        pair = &search.between[middle][cell]
        for i in range(pair.fulls):
            if pair.used[i] and not pair.full[i] & carrier:
                add_full(search, start, cell, carrier | pair.full[i])


cdef inline void extend(HSearch* search, int group, int end, Bits carrier) noexcept nogil:
    """Nothing is gained by a way through an edge."""
    cdef Between* pair = &search.between[group][end]
    cdef int place = 0
    while place < pair.fulls and pair.full[place] != carrier:
        place += 1
    if place == pair.fulls:
        return
    pair.used[place] = True
    if group >= EDGES:
        go_on_to_groups(search, end, group, carrier)
    if end < BITS:
        go_on_from_cell(search, group, end, carrier)
        return
    go_on_to_groups(search, BITS + group, end - BITS, carrier)
    go_on_to_cells(search, group, end - BITS, carrier)
    if group >= EDGES:
        go_on_to_cells(search, end - BITS, group, carrier)


cdef inline void prepare(HSearch* search, Graph* graph, int player) noexcept nogil:
    cdef Bits cells = graph.empty, others, once, twice
    cdef int cell, group, i
    search.empty = search.common = graph.empty
    search.groups = search.queued = search.smallest = search.threat_count = search.steps = 0
    for i in range(BITS + 1):
        search.heads[i] = -1
    find_neighbours(graph, player, EDGES, search.near)
    while cells:
        cell = take(&cells)
        others, once, twice = search.near[cell], 0, 0
        while others:
            i = take(&others)
            twice |= once & search.near[i]
            once |= search.near[i]
        search.bridged[cell] = twice
    for i in range(graph.counts[player]):
        cells, group = graph.groups[player][i] & graph.empty, search.groups
        if i >= EDGES and (group == GROUPS or not has_several(cells)):
            continue
        search.touched[group] = cells
        search.groups += 1
        for cell in range(BITS + GROUPS):
            search.between[group][cell].fulls = search.between[group][cell].semis = 0
        while cells:
            add_full(search, group, take(&cells), 0)


cdef inline Bits fewest_threats(HSearch* search) noexcept nogil:
    """The cells of some threats that have no more in common than all do, chosen greedily."""
    cdef Bits common = search.empty, total = 0
    cdef float merit, most
    cdef int best = 0, i
    while common != search.common:
        most = 0
        for i in range(search.threat_count):
            merit = popcount(common & ~search.threats[i])
            merit /= 1 + popcount(search.threats[i] & ~total)
            if merit > most:
                best, most = i, merit
        common &= search.threats[best]
        total |= search.threats[best]
    return total


cdef inline Bits find_mustplay(
    HSearch* search, Graph* graph, int opponent, Bits* carrier
) noexcept nogil:
    """After a move elsewhere the opponent wins, with no other empty cells than the `carrier`."""
    cdef Between* across = between_groups(search, 0, 1)
    cdef Waiting* link
    prepare(search, graph, opponent)
    while search.smallest <= BITS and search.common and not across.fulls:
        if search.heads[search.smallest] < 0:
            search.smallest += 1
        else:
            link = &search.queue[search.heads[search.smallest]]
            search.heads[search.smallest] = link.next
            extend(search, link.group, link.end, link.carrier)
    if across.fulls:
        carrier[0] = across.full[0]
        return 0
    carrier[0] = fewest_threats(search)
    return search.common
