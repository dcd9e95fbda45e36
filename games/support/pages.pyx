"""Memory for large tables, straight from the system.

`malloc` keeps what is freed for the thread that asked for it. Searches run on new threads, so a
table that is made for each game would leave a copy behind in each of `malloc`'s arenas.
"""

import mmap
import sys
from contextlib import suppress

from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer


cdef class Pages:
    """Zeroed. It costs memory only as it is touched, and gives all of it back with this object."""

    def __cinit__(self, count, item_size, bint huge=False):
        """`huge` pages spare a growing table most of its page faults and TLB misses."""
        cdef Py_buffer view
        private = {} if sys.platform == "win32" else {"flags": mmap.MAP_PRIVATE}
        try:
            self.mapping = mmap.mmap(-1, count * item_size, **private)
        except OverflowError:
            raise MemoryError from None
        except OSError:
            if huge:
                raise MemoryError from None
            # Under a limit on the address space, what is left may be what `malloc` has kept.
            self.mapping = bytearray(count * item_size)
        if huge:
            with suppress(AttributeError, OSError):
                self.mapping.madvise(mmap.MADV_HUGEPAGE)
        PyObject_GetBuffer(self.mapping, &view, PyBUF_WRITABLE)
        self.data = view.buf
        PyBuffer_Release(&view)
