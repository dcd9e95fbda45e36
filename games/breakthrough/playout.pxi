# The random playout with the whole board in two registers. Each move waits for the one before, so
# the length of that chain of instructions is all that counts.

from libc.stdint cimport int32_t, uint32_t

from games.base.bitboard cimport pick_bit, rotated
from games.base.state cimport entry_of
from games.support.cpu cimport wide
from games.support.rng cimport random_bits


cdef inline bint move_randomly(
    uint64_t* own, uint64_t* enemy, int player, Rng* rng, int32_t* entry
) noexcept nogil:
    """Returns whether the move has won."""
    cdef uint64_t targets[DIRECTIONS]
    find_targets(own[0], enemy[0], player, targets)
    cdef int direction = pick_bit(targets, DIRECTIONS, <uint32_t>random_bits(rng))
    cdef uint64_t target = targets[0] | targets[1] | targets[2]
    own[0] ^= target | rotated(target, 9 - 16 * player - direction)
    enemy[0] &= ~target
    entry[0] = entry_of(64 * (DIRECTIONS * player + direction) + lowest_bit(target), player)
    return target & far_rank(player) or not enemy[0]


cdef wide play_randomly(Board* board, Rng* rng, Line* line) noexcept nogil:
    cdef uint64_t first = board.pieces[0], second = board.pieces[1]
    cdef int32_t* entries = line.entries + line.count
    cdef int room = line.limit - line.count, count = 0
    cdef bint won = False
    cdef Rng local = rng[0]
    if board.status.player == 1:
        won, count = move_randomly(&second, &first, 1, &local, entries), 1
    while count + 2 <= room and not won:
        won = move_randomly(&first, &second, 0, &local, entries + count)
        count += 1
        if not won:
            won = move_randomly(&second, &first, 1, &local, entries + count)
            count += 1
    board.pieces[0], board.pieces[1], rng[0] = first, second, local
    board.status.player ^= count & 1
    board.status.ply += count
    line.count += count
    begin_turn(board)


if use_wide():
    fast_playout = play_randomly
