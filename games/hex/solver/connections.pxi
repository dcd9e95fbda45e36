"""Virtual connections, by Anshelevich's H-search.

A *full* connection joins its two ends even if the opponent moves first, using only the empty cells
of its *carrier*. A *semi*-connection needs one move, its *key*. Two rules build them:

    AND   two full ones that meet at a node and share no cell make a full one if the node is a group
          of stones, and a semi-connection with that key if it is an empty cell;
    OR    semi-connections between the same ends make a full one if no cell lies in all of them.

One end is always a group or an edge here; empty cells are joined only as neighbours and by bridges.
That is far cheaper, and still finds the template of the third row.
"""

from libc.string cimport memset

from games.hex.board cimport neighbour, stone_of
from games.support.cpu cimport popcount

cdef enum:
    NO_NODE = -1
    MAX_OR = 4                  # semi-connections in one full one


cdef class Connections:
    def __init__(self):
        self.link_buffer = Buffer(MAX_LINKS, sizeof(Link))
        self.pair_buffer = Buffer(MAX_GROUPS * MAX_NODES, sizeof(Pair))
        self.queue_buffer = Buffer(MAX_LINKS, sizeof(uint16_t))
        self.links, self.pairs = <Link*>self.link_buffer.data, <Pair*>self.pair_buffer.data
        self.queue = <uint16_t*>self.queue_buffer.data

    cdef void search(self, Board* board, int player) noexcept nogil:
        """Find a player's connections in an unfinished game, until the edges are fully joined."""
        cdef int done = 0
        number_nodes(self, board, player)
        memset(self.pairs, 0, self.groups * self.nodes * sizeof(Pair))
        self.link_count = self.queued = 0
        join_neighbours(self, board, player)
        while done < self.queued and not self.across().fulls:
            if not self.links[self.queue[done]].replaced:
                extend(self, board, &self.links[self.queue[done]])
            done += 1

    cdef Pair* across(self) noexcept nogil:
        """The connections from edge to edge."""
        return pair_of(self, 0, 1)

    cdef bint holds(self, Link* link, int cell) noexcept nogil:
        return self.node_of[cell] >= self.groups and has(self, link.carrier, self.node_of[cell])

    cdef int size_of(self, Link* link) noexcept nogil:
        cdef int size = 0, i
        for i in range(self.words):
            size += popcount(link.carrier[i])
        return size


cdef inline Pair* pair_of(Connections self, int one, int other) noexcept nogil:
    return self.pairs + min(one, other) * self.nodes + max(one, other)


cdef inline bint has(Connections self, uint64_t* cells, int node) noexcept nogil:
    node -= self.groups
    return node >= 0 and cells[node >> 6] >> (node & 63) & 1


cdef inline void add_cell(Connections self, uint64_t* cells, int node) noexcept nogil:
    cells[(node - self.groups) >> 6] |= <uint64_t>1 << ((node - self.groups) & 63)


cdef inline bint is_subset(Connections self, uint64_t* part, uint64_t* whole) noexcept nogil:
    cdef int i
    for i in range(self.words):
        if part[i] & ~whole[i]:
            return False
    return True


cdef void number_nodes(Connections self, Board* board, int player) noexcept nogil:
    """A stone that reaches an edge is part of that edge."""
    cdef uint16_t stack[MAX_CELLS]
    cdef int first = board.stride, end = board.stride * (board.height + 1)
    cdef int cell, edges, size, direction, near, at
    memset(self.node_of, 0xFF, sizeof(self.node_of))
    self.groups = 2
    for cell in range(first, end):
        if board.grid[cell] != stone_of(player) or cell % board.stride == board.width:
            continue
        edges = board.reach[cell] >> 2 * player & 3
        if edges:
            self.node_of[cell] = edges - 1
        elif self.node_of[cell] == NO_NODE and self.groups < MAX_GROUPS:
            self.node_of[cell], stack[0], size = self.groups, cell, 1
            while size:
                size -= 1
                at = stack[size]
                for direction in range(6):
                    near = neighbour(at, direction, board.stride)
                    if board.grid[near] == stone_of(player) and self.node_of[near] == NO_NODE:
                        self.node_of[near], stack[size] = self.groups, near
                        size += 1
            self.groups += 1
    self.nodes, self.words = self.groups, (board.empty_count + 63) // 64
    for cell in board.empties[:board.empty_count]:
        self.node_of[cell], self.cell_of[self.nodes] = self.nodes, cell
        self.nodes += 1


cdef void join_neighbours(Connections self, Board* board, int player) noexcept nogil:
    cdef Cells nothing
    cdef int cell, direction, node
    memset(nothing, 0, sizeof(nothing))
    for cell in board.empties[:board.empty_count]:
        for node in range(2):
            if board.reach[cell] >> (2 * player + node) & 1:
                add_full(self, node, self.node_of[cell], nothing)
        for direction in range(6):
            node = self.node_of[neighbour(cell, direction, board.stride)]
            if 2 <= node < self.groups:
                add_full(self, node, self.node_of[cell], nothing)


cdef inline bint is_covered(
    Connections self, uint16_t* kept, int count, uint64_t* carrier
) noexcept nogil:
    cdef int i
    for i in range(count):
        if is_subset(self, self.links[kept[i]].carrier, carrier):
            return True
    return False


cdef Link* keep(
    Connections self, uint16_t* kept, uint8_t* count, int most, uint64_t* carrier
) noexcept nogil:
    """Put a carrier in a list, in place of those that hold it, or else of a larger one."""
    cdef Link* link = self.links + self.link_count
    cdef int i = 0, largest = 0, word
    if self.link_count == MAX_LINKS:
        return NULL
    for word in range(self.words):
        link.carrier[word] = carrier[word]
    while i < count[0]:
        if is_subset(self, carrier, self.links[kept[i]].carrier):
            self.links[kept[i]].replaced = True
            count[0] -= 1
            kept[i] = kept[count[0]]
        else:
            i += 1
    if count[0] == most:
        for i in range(most):
            if self.size_of(self.links + kept[i]) > self.size_of(self.links + kept[largest]):
                largest = i
        if self.size_of(link) >= self.size_of(self.links + kept[largest]):
            return NULL
        self.links[kept[largest]].replaced = True
        count[0] -= 1
        kept[largest] = kept[count[0]]
    kept[count[0]] = self.link_count
    count[0] += 1
    self.link_count += 1
    link.used = link.replaced = False
    return link


cdef void add_full(Connections self, int one, int other, uint64_t* carrier) noexcept nogil:
    cdef Pair* pair = pair_of(self, one, other)
    if is_covered(self, pair.full, pair.fulls, carrier):
        return
    cdef Link* link = keep(self, pair.full, &pair.fulls, MAX_FULL, carrier)
    if link != NULL:
        link.group, link.end = min(one, other), max(one, other)
        self.queue[self.queued] = link - self.links
        self.queued += 1


cdef void add_semi(Connections self, int one, int other, uint64_t* carrier, int key) noexcept nogil:
    cdef Pair* pair = pair_of(self, one, other)
    add_cell(self, carrier, key)
    if is_covered(self, pair.full, pair.fulls, carrier):
        return
    if is_covered(self, pair.semi, pair.semis, carrier):
        return
    cdef Link* link = keep(self, pair.semi, &pair.semis, MAX_SEMI, carrier)
    if link == NULL:
        return
    link.group, link.end, link.key = min(one, other), max(one, other), self.cell_of[key]
    cdef uint64_t common = 0, word
    cdef int i, j
    for j in range(self.words):
        word = link.carrier[j]
        for i in range(pair.semis - 1):
            word &= self.links[pair.semi[i]].carrier[j]
        common |= word
    if common == 0:
        combine(self, pair, link, 0, 1, link.carrier, link.carrier)


cdef void combine(
    Connections self, Pair* pair, Link* latest, int first, int depth, uint64_t* common,
    uint64_t* total,
) noexcept nogil:
    """The OR rule: add earlier semi-connections to the latest while they shrink what is common."""
    cdef Cells less, more
    cdef uint64_t* carrier
    cdef uint64_t left
    cdef int i, j
    for i in range(first, pair.semis - 1):
        carrier = &self.links[pair.semi[i]].carrier[0]
        left = 0
        if is_subset(self, common, carrier):
            continue
        for j in range(self.words):
            less[j], more[j] = common[j] & carrier[j], total[j] | carrier[j]
            left |= less[j]
        if left == 0:
            add_full(self, latest.group, latest.end, more)
        elif depth + 1 < MAX_OR and not is_covered(self, pair.full, pair.fulls, more):
            combine(self, pair, latest, i + 1, depth + 1, less, more)


cdef void chain(Connections self, Link* link, int start, int middle) noexcept nogil:
    """The AND rule, for a link from `start` to `middle` and each used one that goes on."""
    cdef Cells both
    cdef Pair* pair
    cdef Link* onward
    cdef uint64_t shared
    cdef int end, i, j
    cdef bint through_group = middle < self.groups
    for end in range(self.nodes if through_group and start < self.groups else self.groups):
        if end == start or end == middle or has(self, link.carrier, end):
            continue
        pair = pair_of(self, middle, end)
        for i in range(pair.fulls):
            onward, shared = self.links + pair.full[i], 0
            if not onward.used or has(self, onward.carrier, start):
                continue
            for j in range(self.words):
                shared |= link.carrier[j] & onward.carrier[j]
                both[j] = link.carrier[j] | onward.carrier[j]
            if shared:
                continue
            if through_group:
                add_full(self, start, end, both)
            else:
                add_semi(self, start, end, both, middle)


cdef void step_on(Connections self, Board* board, Link* link) noexcept nogil:
    """The AND rule at a link's empty end, with a neighbouring cell or a bridge to one."""
    cdef Cells both
    cdef int cell = self.cell_of[link.end], direction, j, left, right, far
    for direction in range(6):
        left = neighbour(cell, direction, board.stride)
        if board.grid[left] or has(self, link.carrier, self.node_of[left]):
            continue
        for j in range(self.words):
            both[j] = link.carrier[j]
        add_semi(self, link.group, self.node_of[left], both, link.end)
        right = neighbour(cell, (direction + 1) % 6, board.stride)
        far = left + right - cell
        if board.grid[right] or board.grid[far] or has(self, both, self.node_of[right]):
            continue
        if not has(self, both, self.node_of[far]):
            add_cell(self, both, self.node_of[left])
            add_cell(self, both, self.node_of[right])
            add_semi(self, link.group, self.node_of[far], both, link.end)


cdef void extend(Connections self, Board* board, Link* link) noexcept nogil:
    """Nothing is gained by a way through an edge."""
    if link.end >= self.groups:
        step_on(self, board, link)
    if link.end >= 2:
        chain(self, link, link.group, link.end)
    if link.group >= 2:
        chain(self, link, link.end, link.group)
    link.used = True
