# The memory of a NumPy array. A typed memoryview would add seconds to each module's compilation.

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBuffer_Release, PyObject_GetBuffer
from libc.string cimport strcmp


cdef inline float* floats_of(object array, Py_ssize_t count) except NULL:
    """Valid while the array lives."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    cdef float* floats = <float*>view.buf
    cdef bint fits = strcmp(view.format, "f") == 0 and view.len == count * view.itemsize
    PyBuffer_Release(&view)
    if not fits:
        raise ValueError(f"expected an array of {count} float32")
    return floats
