# Whose turn it is, and how a game ends, for the games that include position.pxi.

from games.base.state cimport NO_WINNER

cdef enum:
    NO_CELL = -1

cdef struct Status:
    int player, ply, winner
    bint partial, over


cdef inline void end_move(Status* status) noexcept nogil:
    status.player ^= 1
    status.ply += 1
    status.partial = False


cdef inline void end_game(Status* status, int winner) noexcept nogil:
    """The first reason given for the end of a game is the one that counts."""
    if not status.over:
        status.over, status.winner = True, winner


cdef inline void draw_at(Status* status, int count, int limit) noexcept nogil:
    if count >= limit:
        end_game(status, NO_WINNER)
