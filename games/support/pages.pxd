cdef class Pages:
    cdef object mapping
    cdef void* data
