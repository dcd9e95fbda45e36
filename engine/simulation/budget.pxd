from libc.stdint cimport int64_t, uint8_t

from engine.tree.sync cimport CACHE_LINE


cdef class Budget:
    cdef readonly int64_t simulations   # 0 for no limit
    cdef readonly double seconds        # 0 for no limit
    cdef readonly double usual          # fewer seconds, which do unless the choice is close; or 0
    cdef int depth                      # the search ends when a path is this long
    cdef double span                    # the simulations that progress is measured against
    cdef double started
    cdef uint8_t halted
    cdef unsigned long owner            # the thread that made it
    cdef double next_signal_check
    cdef readonly object error          # what a signal handler raised
    cdef char before[CACHE_LINE]
    cdef int64_t claimed
    cdef char after[CACHE_LINE]

    cdef int claim(self, int wanted, double time, int64_t* first) noexcept nogil
    cdef double progress(self, int64_t index, double time) noexcept nogil
    cdef bint is_spent(self) noexcept nogil
    cdef void halt(self) noexcept nogil
