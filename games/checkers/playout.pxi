# The random playout with the board in registers.

from libc.stdint cimport int32_t, uint32_t

from games.base.bitboard cimport pick_bit, rotated
from games.base.state cimport entry_of
from games.support.cpu cimport wide
from games.support.rng cimport random_bits

cdef struct Play:
    uint64_t kings
    int quiet
    Rng rng
    int32_t* entry


cdef inline uint64_t find_origins(
    uint64_t movers, uint64_t own, uint64_t enemy, uint64_t kings, int player, uint64_t* jumps,
    uint64_t* slides,
) noexcept nogil:
    """Returns the origins of all the jumps."""
    cdef uint64_t found = 0, free, allowed
    cdef int direction
    for direction in range(DIRECTIONS):
        free = shift(~(own | enemy), 3 - direction)
        allowed = movers if direction >> 1 == player else movers & kings
        slides[direction] = free & allowed
        jumps[direction] = shift(free & enemy, 3 - direction) & allowed
        found |= jumps[direction]
    return found


cdef inline uint64_t step_randomly(
    Play* play, uint64_t* own, uint64_t* enemy, int player, uint64_t* origins, bint jumps
) noexcept nogil:
    """Returns where the piece lands, unless it is crowned."""
    cdef int way = pick_bit(origins, DIRECTIONS, <uint32_t>random_bits(&play.rng))
    cdef uint64_t origin = origins[0] | origins[1] | origins[2] | origins[3]
    cdef uint64_t victim = rotated(origin, offset(way)) * jumps
    cdef uint64_t target = rotated(origin, offset(way) * (1 + jumps))
    cdef uint64_t king = -<uint64_t>(play.kings & origin != 0)
    cdef uint64_t crowned = target & ~king & 0xFF000000000000FFULL
    play.entry[0] = entry_of(JUMPS * jumps + 64 * way + lowest_bit(origin), player)
    play.entry += 1
    own[0] ^= origin | target
    enemy[0] &= ~victim
    play.kings = play.kings & ~(origin | victim) | target & king | crowned
    play.quiet = 0 if jumps else (play.quiet + 1) & king
    return target & ~crowned


cdef inline bint move_randomly(
    Play* play, uint64_t* own, uint64_t* enemy, int player
) noexcept nogil:
    """Makes a whole move, or returns False if there is none."""
    cdef uint64_t jumps[DIRECTIONS]
    cdef uint64_t slides[DIRECTIONS]
    cdef uint64_t movers = own[0]
    if play.quiet >= QUIET_LIMIT:
        return False
    if find_origins(movers, own[0], enemy[0], play.kings, player, jumps, slides):
        while True:
            movers = step_randomly(play, own, enemy, player, jumps, True)
            if not find_origins(movers, own[0], enemy[0], play.kings, player, jumps, slides):
                return True
    if not slides[0] | slides[1] | slides[2] | slides[3]:
        return False
    step_randomly(play, own, enemy, player, slides, False)
    return True


cdef wide play_randomly(Board* board, Rng* rng, Line* line) noexcept nogil:
    cdef uint64_t first = board.pieces[0], second = board.pieces[1]
    cdef Play play = Play(board.kings, board.quiet, rng[0], line.entries + line.count)
    # A move has no more steps than there are pieces to take.
    cdef int32_t* last = line.entries + line.limit - 2 * PIECES
    cdef int moves = 0
    if line.limit - line.count < 3 * PIECES:
        return
    if board.status.player == 1:
        moves += move_randomly(&play, &second, &first, 1)
    while play.entry <= last and move_randomly(&play, &first, &second, 0):
        moves += 1
        if not move_randomly(&play, &second, &first, 1):
            break
        moves += 1
    board.pieces[0], board.pieces[1], board.kings = first, second, play.kings
    board.quiet, rng[0], line.count = play.quiet, play.rng, play.entry - line.entries
    board.status.player ^= moves & 1
    board.status.ply += moves
    begin_turn(board)


if use_wide():
    fast_playout = play_randomly
