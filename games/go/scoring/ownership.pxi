"""Who ends up with each point of a Go board, now or after many playouts."""

from libc.math cimport INFINITY
from libc.stdint cimport int8_t, int32_t

from games.base.state cimport Buffer, Line, Outcome, State
from games.go.area cimport map_owners
from games.go.board cimport MAX_POINTS, skip
from games.go.scoring.walls cimport fortify
from games.go.state cimport GoState
from games.knowledge cimport Ownership
from games.support.rng cimport Rng

cdef int LEAST_PLAYOUTS = 32


cdef class AreaOwnership(Ownership):
    cdef double count(self, State end, double* totals) noexcept nogil:
        cdef int8_t owned[MAX_POINTS]
        cdef int lead = map_owners(&(<GoState>end).board, owned), point
        for point in range(end.step_space):
            totals[point] += owned[point]
        return lead - (<GoState>end).komi


def owners(GoState state):
    """+1 for Black, -1 for White or 0 at each step's index, counting every stone as alive."""
    cdef int8_t owned[MAX_POINTS]
    map_owners(&state.board, owned)
    return [owned[point] for point in range(state.step_space)]


def forecast(GoState state, int playouts, walls=(), double most_moves=INFINITY):
    """The mean of `owners` over heavy playouts, and the share of them that leave a point neutral.

    Each player starts every other time, and the chains of the stones `walls` cannot be captured.
    The position seeds the playouts, so the same position is always judged the same way.
    They end early once they have made `most_moves` in all, which a few long ko fights can do.
    """
    cdef GoState start = state.copy(), scratch = state.copy()
    cdef Buffer entries = Buffer(state.max_playout, sizeof(int32_t))
    cdef Buffer totals = Buffer(2 * MAX_POINTS, sizeof(int32_t))
    cdef int32_t* total = <int32_t*>totals.data
    cdef int32_t* neutral = total + MAX_POINTS
    cdef int8_t owned[MAX_POINTS]
    cdef Rng rng = state.hash
    cdef Outcome outcome
    cdef Line line
    cdef int playout, point, moves = 0
    start.resume()
    skip(&start.board)
    for point in walls:
        fortify(&start.board, point)
    with nogil:
        for playout in range(playouts):
            if moves >= most_moves and playout >= LEAST_PLAYOUTS and playout % 2 == 0:
                playouts = playout
                break
            scratch.copy_from(start)
            scratch.player = playout & 1
            line = Line(<int32_t*>entries.data, 0, start.max_playout)
            scratch.play_out(&rng, True, &line, &outcome)
            moves += line.count
            map_owners(&scratch.board, owned)
            for point in range(start.step_space):
                total[point] += owned[point]
                neutral[point] += owned[point] == 0
    return (
        [total[point] / <double>playouts for point in range(state.step_space)],
        [neutral[point] / <double>playouts for point in range(state.step_space)],
    )
