# The random playout with the board in registers. Whether a capture is forced cannot be predicted,
# so both kinds of step are found and one is masked out.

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
    uint64_t movers, uint64_t enemy, uint64_t empty, uint64_t kings, int player, uint64_t* jumps,
    uint64_t* slides,
) noexcept nogil:
    """Returns the origins of all the jumps."""
    cdef uint64_t found = 0, free, allowed
    cdef int direction
    for direction in range(DIRECTIONS):
        free = shift(empty, 3 - direction)
        allowed = movers if direction >> 1 == player else movers & kings
        slides[direction] = free & allowed
        jumps[direction] = shift(free & enemy, 3 - direction) & allowed
        found |= jumps[direction]
    return found


cdef inline bint move_randomly(
    Play* play, uint64_t* own, uint64_t* enemy, int player
) noexcept nogil:
    """Makes a whole move, or returns False if there is none."""
    cdef uint64_t origins[DIRECTIONS]
    cdef uint64_t slides[DIRECTIONS]
    cdef uint64_t empty = ~(own[0] | enemy[0]), origin, passed, target, king, crowned, way
    cdef uint64_t jumps = find_origins(own[0], enemy[0], empty, play.kings, player, origins, slides)
    cdef int direction
    if not jumps | slides[0] | slides[1] | slides[2] | slides[3] or play.quiet >= QUIET_LIMIT:
        return False
    jumps = -<uint64_t>(jumps != 0)
    for direction in range(DIRECTIONS):
        origins[direction] |= slides[direction] & ~jumps
    while True:
        origin = pick_bit(origins, DIRECTIONS, <uint32_t>random_bits(&play.rng), &way)
        play.entry[0] = entry_of((JUMPS & jumps) + 64 * way + lowest_bit(origin), player)
        play.entry += 1
        passed = rotated(origin, offset(way))
        target = rotated(passed, offset(way) & jumps)
        king = -<uint64_t>(play.kings & origin != 0)
        crowned = target & ~king & 0xFF000000000000FFULL
        own[0] ^= origin | target
        enemy[0] &= ~passed
        play.kings = play.kings & ~(origin | passed) | target & king | crowned
        play.quiet = (play.quiet + 1) & king & ~jumps
        empty, target = ~(own[0] | enemy[0]), target & jumps & ~crowned
        if not find_origins(target, enemy[0], empty, play.kings, player, origins, slides):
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
