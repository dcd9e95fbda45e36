# The random playout by whole moves. It finds that a player is shut in only when every queen has
# been drawn in vain, which spares each move the test.

from libc.stdint cimport int32_t

from games.base.state cimport entry_of
from games.support.cpu cimport wide


cdef inline bint move_randomly(Board* board, int player, Rng* rng, int32_t* entries) noexcept nogil:
    """Returns False, and leaves the generator as it was, if there is no move."""
    cdef uint32_t count = board.counts[player], untried = (1 << count) - 1
    cdef uint64_t ends = 0, rank = 0
    cdef size_t queen = 0, origin = 0, target, arrow
    cdef Rng before = rng[0]
    while not ends:
        if not untried:
            rng[0] = before
            return False
        queen = below(rng, count)
        origin, untried = board.queens[player][queen], untried & ~(1 << queen)
        ends = rays_from(board, origin) * EACH_BYTE
        rank = below(rng, ends >> 56)
    toggle(board, origin)
    board.queens[player][queen] = target = target_at(origin, ends, rank)
    ends = rays_from(board, target) * EACH_BYTE
    toggle(board, target)
    arrow = target_at(target, ends, below(rng, ends >> 56))
    toggle(board, arrow)
    entries[0] = entry_of(CELLS * origin + target, player)
    entries[1] = entry_of(ARROW + arrow, player)
    return True


cdef wide play_randomly(Board* start, Rng* rng, Line* line) noexcept nogil:
    cdef Board board = start[0]
    cdef Line steps = line[0]
    cdef Rng local = rng[0]
    cdef int player = board.status.player
    while steps.count + 2 <= steps.limit:
        if not move_randomly(&board, player, &local, steps.entries + steps.count):
            break
        steps.count += 2
        player ^= 1
    board.status.player = player
    board.status.ply += (steps.count - line.count) // 2
    start[0], line[0], rng[0] = board, steps, local
    begin_turn(start)


if use_wide():
    fast_playout = play_randomly
