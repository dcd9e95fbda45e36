from libc.math cimport expf, logf


cdef inline void log_softmax(float* logs, int count, float temperature) noexcept nogil:
    """In place. None falls more than 50 below the best, so no share is 0."""
    cdef float best = logs[0], total = 0
    cdef int i
    for i in range(count):
        best = max(best, logs[i])
    for i in range(count):
        logs[i] = max((logs[i] - best) / temperature, <float>-50)
        total += expf(logs[i])
    total = logf(total)
    for i in range(count):
        logs[i] -= total
