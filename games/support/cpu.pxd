from libc.stdint cimport uint64_t


cdef extern from "games/support/native.h" nogil:
    # The return type of a function that is to be compiled for AVX2 and BMI2. Such a function
    # only forwards to an inline one, and is called only when `use_wide()` says so.
    ctypedef void wide "PLY_WIDE void"

    int popcount "ply_popcount"(uint64_t bits)
    int lowest_bit "ply_lowest_bit"(uint64_t bits)
    int highest_bit "ply_highest_bit"(uint64_t bits)
    int nth_bit "ply_nth_bit"(uint64_t bits, int rank)
    # For `wide` functions alone.
    int wide_popcount "ply_plain_popcount"(uint64_t bits)
    uint64_t deposit "ply_deposit"(uint64_t bits, uint64_t mask)
    int* bit_tricks "ply_bit_tricks"()      # this module's switch for POPCNT and PDEP


cpdef bint use_wide() noexcept
