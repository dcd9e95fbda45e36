# Walls: chains that are taken to be alive, whatever is played.

from games.go.board cimport Board, liberty_at


cdef inline void fortify(Board* board, size_t stone) noexcept nogil:
    """Make a chain impossible to capture, with liberties off the board where no one can play."""
    board.liberties[board.chain[stone]] += 3 * (liberty_at(0) + liberty_at(1) + liberty_at(2))
