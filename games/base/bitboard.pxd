# Sets of up to 64 cells, one bit each.

from libc.stdint cimport uint32_t, uint64_t

from games.base.state cimport Step
from games.support.cpu cimport deposit, lowest_bit, nth_bit, popcount, wide_popcount
from games.support.rng cimport Rng, below


cdef inline uint64_t bit(int cell) noexcept nogil:
    return <uint64_t>1 << cell


# A bitboard game keeps its moves as a few masks, and codes one as base + 64 * mask + cell.

cdef inline int list_bits(uint64_t* masks, int count, Step base, Step* steps) noexcept nogil:
    cdef int found = 0, i
    cdef uint64_t mask
    for i in range(count):
        mask = masks[i]
        while mask:
            steps[found] = base + 64 * i + lowest_bit(mask)
            found += 1
            mask &= mask - 1
    return found


cdef inline Step draw_bit(uint64_t* masks, int count, Step base, Rng* rng) noexcept nogil:
    """Uniformly among the bits of up to four masks, with no branch."""
    cdef int starts[5]
    cdef int chosen = 0, i, rank
    starts[0] = 0
    for i in range(count):
        starts[i + 1] = starts[i] + popcount(masks[i])
    rank = below(rng, starts[count])
    for i in range(1, count):
        chosen += rank >= starts[i]
    return base + 64 * chosen + nth_bit(masks[chosen], rank - starts[chosen])


cdef inline int pick_bit(uint64_t* masks, int count, uint32_t bits) noexcept nogil:
    """Clear all but the bit that draw_bit draws with these random bits, and return its mask's
    number. It stays in registers, and is for `wide` functions alone."""
    cdef uint64_t starts[5]
    cdef int chosen = -1, i
    starts[0] = 0
    for i in range(count):
        starts[i + 1] = starts[i] + wide_popcount(masks[i])
    cdef uint64_t ranked = bit(bits * starts[count] >> 32)
    for i in range(count):
        masks[i] = deposit(ranked >> starts[i], masks[i])
        chosen += ranked >> starts[i] != 0
    return chosen


cdef inline uint64_t rotated(uint64_t cells, unsigned int places) noexcept nogil:
    """Upwards; a negative number of places goes down."""
    return cells << (places & 63) | cells >> (-places & 63)


cdef inline bint has_bit(uint64_t* masks, int count, Step base, Step step) noexcept nogil:
    return base <= step < base + 64 * count and masks[(step - base) // 64] >> step % 64 & 1


cdef inline uint64_t mask_of(bytes cells, bytes symbols):
    cdef uint64_t mask = 0
    cdef int cell
    for cell in range(len(cells)):
        mask |= bit(cell) if cells[cell] in symbols else 0
    return mask
