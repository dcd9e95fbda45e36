# Random numbers: SplitMix64 (Steele, Lea and Flood). Its whole state is one counter, which a
# playout keeps in a register, and no draw has to wait for the mixing of the one before.

from libc.stdint cimport uint32_t, uint64_t

ctypedef uint64_t Rng


cdef inline uint64_t scramble(uint64_t bits) noexcept nogil:
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint64_t random_bits(Rng* rng) noexcept nogil:
    rng[0] += 0x9E3779B97F4A7C15ULL
    return scramble(rng[0])


cdef inline void put_back(Rng* rng) noexcept nogil:
    """Undo the last draw."""
    rng[0] -= 0x9E3779B97F4A7C15ULL


cdef inline uint32_t scale(uint32_t bits, uint32_t count) noexcept nogil:
    """Map 32 random bits onto 0..count-1 without a division."""
    return <uint32_t>((<uint64_t>bits * count) >> 32)


cdef inline uint32_t below(Rng* rng, uint32_t count) noexcept nogil:
    return scale(<uint32_t>random_bits(rng), count)


cdef inline bint chance(Rng* rng, double probability) noexcept nogil:
    return <uint32_t>random_bits(rng) < probability * 4294967296.0
