# What the games' planes are written with.

from libc.math cimport fabs
from libc.string cimport memset

from games.knowledge cimport Planes


cdef inline void wipe(Planes layout, float* planes) noexcept nogil:
    memset(planes, 0, layout.count * layout.height * layout.width * sizeof(float))


cdef inline void fill(Planes layout, float* planes, int plane, float value) noexcept nogil:
    cdef int area = layout.height * layout.width, cell
    for cell in range(area):
        planes[plane * area + cell] = value


cdef inline float bounded(double value, double unit) noexcept nogil:
    """Within -2..2, and ±1 at ±unit. Unlike a clamp, it keeps different values apart."""
    return 2 * value / (unit + fabs(value))
