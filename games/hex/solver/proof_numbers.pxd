# Proof and disproof numbers: estimates of the work to show that the mover wins, or loses.
#
# Only the WINDOW likeliest moves count, and the others come in as those are refuted. A move's proof
# number is multiplied by a power of how much less likely it is than the first.

from libc.math cimport expf

from games.hex.solver.graph cimport Bits, bit
from games.hex.solver.table cimport DOUBT_SCALE, WINDOW, Entry

# A position's numbers, or the limits on them.
cdef struct Numbers:
    float to_win, to_lose


cdef inline int width_of(Entry* entry) noexcept nogil:
    return min(<int>entry.count, <int>WINDOW)


cdef inline void fill_window(Entry* entry, int first) noexcept nogil:
    cdef int i
    for i in range(first, WINDOW):
        entry.to_win[i] = entry.to_lose[i] = 1


cdef inline void keep_moves(Entry* entry, Bits cells) noexcept nogil:
    cdef int kept = 0, numbered = 0, i
    for i in range(entry.count):
        if cells & bit(entry.moves[i]):
            entry.moves[kept], entry.doubts[kept] = entry.moves[i], entry.doubts[i]
            if i < WINDOW:
                entry.to_win[kept], entry.to_lose[kept] = entry.to_win[i], entry.to_lose[i]
                numbered += 1
            kept += 1
    entry.count = kept
    fill_window(entry, numbered)


cdef inline float weight_of(Entry* entry, int move) noexcept nogil:
    cdef float power = 0.65
    return expf(power * (entry.doubts[move] - entry.doubts[0]) / <float>DOUBT_SCALE)


cdef inline float cost_of(Entry* entry, int move) noexcept nogil:
    return entry.to_win[move] * weight_of(entry, move)


cdef inline Numbers numbers_of(Entry* entry) noexcept nogil:
    cdef float most = 1e30
    cdef Numbers numbers = Numbers(most, 0)
    cdef int i
    for i in range(width_of(entry)):
        numbers.to_win = min(numbers.to_win, cost_of(entry, i))
        numbers.to_lose = min(numbers.to_lose + entry.to_lose[i], most)
    return numbers


cdef inline bint is_within(Numbers numbers, Numbers limits) noexcept nogil:
    return numbers.to_win <= limits.to_win and numbers.to_lose <= limits.to_lose


cdef inline int choose_move(Entry* entry, Numbers numbers, Numbers* limits) noexcept nogil:
    """The most promising move. The limits become the opponent's after it, and keep the search
    there until it is clearly not the best (Pawlewicz and Lew's 1 + ε). Rounding never puts the
    move's present numbers beyond them."""
    cdef float to_win = limits.to_win, least = cost_of(entry, 0), slack = 1.5, cost
    cdef int best = 0, i
    for i in range(1, width_of(entry)):
        cost = cost_of(entry, i)
        to_win = min(to_win, slack * max(cost, least))
        if cost < least:
            best, least = i, cost
    limits.to_win = entry.to_lose[best] + (limits.to_lose - numbers.to_lose)
    limits.to_lose = max(to_win / weight_of(entry, best), entry.to_win[best])
    return best
