"""The 3×3 shapes of a contact fight: bending, cutting and blocking.

Answering the last move with one of them, as MoGo first did, makes a playout settle its borders as
a game would. A point that one player wants is urgent for the other too.
"""

from games.go.shapes cimport SHAPES, can_occur

cdef enum:
    VACANT = 0
    OPPONENT = 2                # and 1 is the mover
    OUTSIDE = 3

# The neighbours in order around the point, from the one that a rule looks at first.
cdef struct Ring:
    int ahead, ahead_left, left, behind_left, behind, behind_right, right, ahead_right

cdef uint8_t TABLE[SHAPES]
cdef bint filled = False


cdef bint bends(Ring* at, int stone, int other) noexcept:
    """A move round the head of the stone ahead, from a stone that touches it."""
    if at.ahead != stone or at.ahead_left != other or at.right != VACANT:
        return False
    if at.left == VACANT:
        return at.ahead_right == other or (at.ahead_right == VACANT and at.behind == VACANT)
    return at.left == other and at.behind == VACANT


cdef bint cuts(Ring* at, int stone, int other) noexcept:
    """The point between two stones that touch only at a corner, or the gap of a one-point jump."""
    if at.ahead == stone and at.left == stone and at.ahead_left == other:
        # The mouth of a tiger needs no defence.
        return not (at.right + at.behind == stone and VACANT in (at.right, at.behind))
    return (
        at.left == stone and at.right == stone and at.ahead == other
        and stone not in (at.behind_left, at.behind, at.behind_right)
    )


cdef bint blocks(Ring* at, int stone, int other) noexcept:
    """On the first line, where the two colours meet; but not to crawl along under a wall."""
    crawls = stone == OPPONENT and at.ahead == at.ahead_left == stone and at.left == other
    if at.behind != OUTSIDE or crawls:
        return False
    if at.ahead == stone:
        return at.ahead_left == other or (at.left == other and at.right != stone)
    return at.ahead == VACANT and at.ahead_left == stone and at.left == other


cdef bint is_contact(int shape) noexcept:
    cdef int cells[8]
    cdef Ring ring
    cdef int i, bit, turn, way, stone
    for i in range(8):
        bit = i // 2 + 4 * (i & 1)
        cells[i] = (shape >> bit & 1) | (shape >> (bit + 8) & 1) << 1
    for turn in range(8):
        way = 7 if turn & 1 else 1
        for i in range(8):
            (<int*>&ring)[i] = cells[((turn & 6) + way * i) & 7]
        for stone in range(1, 3):
            if bends(&ring, stone, 3 - stone) or cuts(&ring, stone, 3 - stone):
                return True
            if blocks(&ring, stone, 3 - stone):
                return True
    return False


cdef uint8_t* contact_shapes() noexcept:
    """True at the `shape_at` of each of them."""
    global filled
    cdef int shape
    if not filled:
        for shape in range(SHAPES):
            TABLE[shape] = can_occur(shape) and is_contact(shape)
        filled = True
    return TABLE
