"""The random numbers of a compiled simulator, in place of numba's Mersenne Twister.

numba's code takes words from the state's array until they run out. Here they come from SplitMix64,
so a new seed costs only the few words that a move is likely to use.
"""

from libc.stdint cimport uint32_t

cdef enum:
    WORDS = 624
    FIRST_WORDS = 16

# As numba's rnd_state_t, up to `rng`.
cdef struct Twister:
    int index
    uint32_t words[WORDS]
    int has_gauss
    double gauss
    int is_initialized
    Rng rng


cdef inline void fill_from(Twister* twister, int first) noexcept nogil:
    cdef int index
    twister.index = first
    for index in range(first, WORDS):
        twister.words[index] = <uint32_t>random_bits(&twister.rng)


cdef void refill(Twister* twister) noexcept nogil:
    fill_from(twister, 0)


cdef inline void reseed(Twister* twister, uint64_t seed) noexcept nogil:
    twister.rng, twister.has_gauss = scramble(seed), False
    fill_from(twister, WORDS - FIRST_WORDS)
