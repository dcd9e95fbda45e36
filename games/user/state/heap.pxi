"""The memory of compiled rules, in place of numba's runtime.

No list or array outlives the call that made it. So each is cut from one block, with no reference
count and no `free`, and the next call starts at the front again.
"""

from libc.stdint cimport uintptr_t
from libc.stdlib cimport free, malloc

from games.support.sync cimport now

cdef extern from *:
    """
    #if defined(_MSC_VER)
    static __declspec(thread) void* ply_heap;
    #else
    static _Thread_local void* ply_heap;
    #endif
    """
    void* heap_in_use "ply_heap"

cdef const size_t ALIGNMENT = 32, FIRST_BLOCK = 1 << 16, MOST_BYTES = 1 << 28
cdef const size_t LIST_ROOM = 512       # numba grows a list by a quarter, from one item
cdef const size_t MOST_STACK = 1 << 19, CALLS_A_CHECK = 256
# For one call of the rules. A long gap counts for less, since the process may have been stopped.
cdef const double MOST_SECONDS = 2, LONGEST_GAP = 0.25

ctypedef void (*Destructor)(void* data, size_t size, void* info) noexcept nogil

# numba's compiled code reads only `data`, as the fourth word.
cdef struct MemInfo:
    MemInfo* earlier                    # the last one before it that has a destructor
    Destructor destructor
    size_t size
    char* data

cdef struct Heap:
    char* block                         # which starts with a pointer to the block before
    char* next
    size_t size
    MemInfo* destructible
    uintptr_t stack                     # where the call began
    size_t recursions
    double checked, seconds             # when `is_overdue` was last asked, or 0; what it has seen
    Twister twister


cdef inline char* front_of(char* block) noexcept nogil:
    return block + 2 * ALIGNMENT - <uintptr_t>block % ALIGNMENT


cdef inline void clear(Heap* heap) noexcept nogil:
    """It keeps the last block, which is the largest."""
    cdef char* earlier
    while heap.destructible:
        heap.destructible.destructor(heap.destructible.data, heap.destructible.size, NULL)
        heap.destructible = heap.destructible.earlier
    if heap.block:
        while (<char**>heap.block)[0]:
            earlier = (<char**>heap.block)[0]
            (<char**>heap.block)[0] = (<char**>earlier)[0]
            free(earlier)
        heap.next = front_of(heap.block)
    heap.recursions, heap.checked = 0, 0


cdef bint grow(Heap* heap, size_t wanted) noexcept nogil:
    cdef size_t size = max(2 * heap.size, FIRST_BLOCK, wanted + 2 * ALIGNMENT)
    cdef char* block = <char*>malloc(size) if size <= MOST_BYTES else NULL
    if block:
        (<char**>block)[0] = heap.block
        heap.block, heap.next, heap.size = block, front_of(block), size
    return block != NULL


cdef inline char* allocate(size_t size) noexcept nogil:
    cdef Heap* heap = <Heap*>heap_in_use
    size = (min(size, MOST_BYTES) // ALIGNMENT + 1) * ALIGNMENT
    if size > heap.size - <size_t>(heap.next - heap.block) and not grow(heap, size):
        return NULL
    heap.next += size
    return heap.next - size


cdef MemInfo* new_array(size_t size) noexcept nogil:
    cdef MemInfo* info = <MemInfo*>allocate(ALIGNMENT + min(size, MOST_BYTES))
    if info:
        info.size, info.data = size, <char*>info + ALIGNMENT
    return info


cdef MemInfo* new_list(size_t size) noexcept nogil:
    return new_array(max(size, LIST_ROOM))


cdef MemInfo* new_dict(size_t size, Destructor destructor) noexcept nogil:
    """Its items are in memory of numba's own."""
    cdef Heap* heap = <Heap*>heap_in_use
    cdef MemInfo* info = new_array(size)
    if info:
        info.earlier, info.destructor, heap.destructible = heap.destructible, destructor, info
    return info


cdef char* renew(MemInfo* info, size_t size) noexcept nogil:
    info.size, info.data = size, allocate(size)
    return info.data


cdef char* resize(MemInfo* info, size_t size) noexcept nogil:
    cdef MemInfo old = info[0]
    if size > old.size and renew(info, max(size, 2 * old.size)):
        memcpy(info.data, old.data, old.size)
    return info.data


cdef void leave(void* memory) noexcept nogil:
    pass


cdef int is_overdue() noexcept nogil:
    cdef Heap* heap = <Heap*>heap_in_use
    cdef double time = now()
    heap.seconds = heap.seconds + min(time - heap.checked, LONGEST_GAP) if heap.checked else 0
    heap.checked = time
    return heap.seconds > MOST_SECONDS


cdef int is_too_deep() noexcept nogil:
    cdef Heap* heap = <Heap*>heap_in_use
    heap.recursions += 1
    if heap.stack - <uintptr_t>&heap > MOST_STACK:
        return True
    return heap.recursions % CALLS_A_CHECK == 0 and is_overdue()


cdef Twister* twister_in_use() noexcept nogil:
    return &(<Heap*>heap_in_use).twister


# By numba's names. Those of its functions that take more arguments have them last.
RUNTIME = {
    "NRT_Allocate": <uintptr_t>allocate,
    "NRT_Free": <uintptr_t>leave,
    "NRT_MemInfo_alloc": <uintptr_t>new_array,
    "NRT_MemInfo_alloc_aligned": <uintptr_t>new_array,
    "NRT_MemInfo_alloc_dtor": <uintptr_t>new_dict,
    "NRT_MemInfo_new_varsize": <uintptr_t>new_list,
    "NRT_MemInfo_new_varsize_dtor": <uintptr_t>new_list,
    "NRT_MemInfo_varsize_alloc": <uintptr_t>renew,
    "NRT_MemInfo_varsize_free": <uintptr_t>leave,
    "NRT_MemInfo_varsize_realloc": <uintptr_t>resize,
    "numba_get_np_random_state": <uintptr_t>twister_in_use,
    "numba_get_py_random_state": <uintptr_t>twister_in_use,
    "numba_rnd_shuffle": <uintptr_t>refill,
    "plyout_is_overdue": <uintptr_t>is_overdue,
    "plyout_is_too_deep": <uintptr_t>is_too_deep,
}
