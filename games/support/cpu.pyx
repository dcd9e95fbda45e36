"""Chooses, at run time, between the portable and the AVX2 copy of the hot loops."""

import os


cdef extern from "games/support/native.h":
    bint ply_cpu_is_wide()


cpdef bint use_wide() noexcept:
    """Whether the CPU has AVX2 and BMI2, unless PLYOUT_PORTABLE=1 turns them off."""
    return ply_cpu_is_wide() and os.environ.get("PLYOUT_PORTABLE") != "1"
