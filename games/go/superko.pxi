"""A set of position hashes that can be read without the GIL."""


cdef class PositionSet:
    """Open addressing, at most half full. Zero marks a free entry, so it cannot be a member."""

    def __cinit__(self, size_t capacity=16):
        self.buffer = Buffer(capacity, sizeof(uint64_t))
        self.table = <uint64_t*>self.buffer.data
        self.capacity = capacity

    cdef bint holds(self, uint64_t position) noexcept nogil:
        return find(self.table, self.capacity, position)[0] != 0

    cdef void add(self, uint64_t position):
        cdef PositionSet larger
        cdef uint64_t known
        if self.holds(position):
            return
        find(self.table, self.capacity, position)[0] = position
        self.count += 1
        if 2 * self.count > self.capacity:
            larger = PositionSet(4 * self.capacity)
            for known in self.table[:self.capacity]:
                if known:
                    larger.add(known)
            self.buffer, self.table, self.capacity = larger.buffer, larger.table, larger.capacity

    cdef PositionSet copy(self):
        cdef PositionSet twin = PositionSet(self.capacity)
        memcpy(twin.table, self.table, self.capacity * sizeof(uint64_t))
        twin.count = self.count
        return twin


cdef uint64_t* find(uint64_t* table, size_t capacity, uint64_t position) noexcept nogil:
    """The entry that holds a position, or the free one where it belongs."""
    cdef size_t index = position & (capacity - 1)
    while table[index] != 0 and table[index] != position:
        index = (index + 1) & (capacity - 1)
    return table + index
