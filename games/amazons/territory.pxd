# Who reaches each empty cell first, by the moves of a queen or of a king.
#
# A set of cells is 128 bits, in rows of eleven: the spare bit keeps a shift from wrapping round.

from libc.stdint cimport uint64_t

from games.support.cpu cimport popcount

cdef enum:
    ROW_BITS = 11

cdef struct Cells:
    uint64_t low, high


cdef inline Cells higher(Cells cells, int by) noexcept nogil:
    return Cells(cells.low << by, cells.high << by | cells.low >> (64 - by))


cdef inline Cells lower(Cells cells, int by) noexcept nogil:
    return Cells(cells.low >> by | cells.high << (64 - by), cells.high >> by)


cdef inline Cells joined(Cells one, Cells other) noexcept nogil:
    return Cells(one.low | other.low, one.high | other.high)


cdef inline Cells within(Cells cells, Cells other) noexcept nogil:
    return Cells(cells.low & other.low, cells.high & other.high)


cdef inline Cells without(Cells cells, Cells other) noexcept nogil:
    return Cells(cells.low & ~other.low, cells.high & ~other.high)


cdef inline int size_of(Cells cells) noexcept nogil:
    return popcount(cells.low) + popcount(cells.high)


cdef inline Cells row_at(uint64_t bits, int y) noexcept nogil:
    cdef int at = ROW_BITS * y
    return Cells(bits << at, bits >> 1 >> (63 - at)) if at < 64 else Cells(0, bits << (at - 64))


cdef inline Cells one_move_from(Cells origins, Cells empty, bint slides) noexcept nogil:
    """All eight rays advance together, until the last has met an obstacle."""
    cdef Cells rays[8]
    cdef Cells reached = Cells(0, 0), front
    cdef int axis, by
    for axis in range(8):
        rays[axis] = origins
    while True:
        front = Cells(0, 0)
        for axis in range(4):
            by = ROW_BITS + axis - 2 if axis else 1
            rays[axis] = within(higher(rays[axis], by), empty)
            rays[axis + 4] = within(lower(rays[axis + 4], by), empty)
            front = joined(front, joined(rays[axis], rays[axis + 4]))
        reached = joined(reached, front)
        if not slides or not (front.low | front.high):
            return reached


cdef inline int lead_in_reach(
    Cells own, Cells enemy, Cells empty, bint slides, int* tied
) noexcept nogil:
    """The cells that `own` reaches sooner, less the enemy's. Both may pass through a cell that the
    other reached first, but nothing beyond it is gained that way."""
    cdef Cells unclaimed = empty
    cdef int lead = 0
    tied[0] = 0
    while own.low | own.high | enemy.low | enemy.high:
        own = within(one_move_from(own, empty, slides), unclaimed)
        enemy = within(one_move_from(enemy, empty, slides), unclaimed)
        lead += size_of(own) - size_of(enemy)
        tied[0] += size_of(within(own, enemy))
        unclaimed = without(unclaimed, joined(own, enemy))
    return lead
