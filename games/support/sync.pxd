# Atomics and spin locks. Loads acquire and stores release.

from libc.stdint cimport int64_t, uint8_t, uint32_t


cdef extern from "games/support/sync.h" nogil:
    uint8_t load8 "ply_load8"(uint8_t* place)
    void store8 "ply_store8"(uint8_t* place, uint8_t value)
    uint8_t swap8 "ply_swap8"(uint8_t* place, uint8_t value)
    uint32_t load32 "ply_load"(uint32_t* place)
    void store32 "ply_store"(uint32_t* place, uint32_t value)
    int64_t load64 "ply_load64"(int64_t* place)
    int64_t add64 "ply_add64"(int64_t* place, int64_t value)    # returns the value before
    # These compile to nothing. They bracket the reads that take no lock on purpose.
    void begin_stale_reads "ply_begin_stale_reads"()
    void end_stale_reads "ply_end_stale_reads"()
    void pause "ply_pause"()
    void yield_core "ply_yield"()
    double now "ply_now"()


cdef enum:
    CACHE_LINE = 64
    SPINS_BEFORE_YIELD = 1000


cdef inline void wait_a_moment(int* spins) noexcept nogil:
    """Spin at first; later give the core away, in case the awaited thread has none."""
    if spins[0] < SPINS_BEFORE_YIELD:
        spins[0] += 1
        pause()
    else:
        yield_core()


cdef inline void acquire(uint8_t* lock) noexcept nogil:
    cdef int spins = 0
    while swap8(lock, 1):
        while load8(lock):
            wait_a_moment(&spins)


cdef inline void release(uint8_t* lock) noexcept nogil:
    store8(lock, 0)
