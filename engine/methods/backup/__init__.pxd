cdef class Backup:
    cdef double weight(self, double progress) noexcept nogil
