"""Checks an evaluator's answer, and turns it into rows."""

from libc.math cimport INFINITY, NAN, fabsf, logf

from engine.network.evaluator.prediction cimport LENGTH, LOGITS, QUALITY_IF_WON, SCORE, VALUE
from games.support.arrays cimport floats_of

from engine.network import FIELDS
from games.support.errors import InputError

# Rounding may carry a number a little outside its range.
cdef float SLACK = 1e-3
cdef float HUGE = 3e38
cdef float LONGEST = 1e6


def fields_of(rows, int actions):
    """The FIELDS of an array of rows. One that is not predicted is all NaN."""
    quality, owners = rows[:, QUALITY_IF_WON:LENGTH], rows[:, LOGITS + actions:]
    for field in (quality, owners):
        field += 0 * field[:, :1]
    score = rows[:, <int>SCORE] + (0 if owners.size else NAN)
    logits = rows[:, LOGITS:LOGITS + actions]
    return logits, rows[:, <int>VALUE], quality, rows[:, <int>LENGTH], owners, score


cdef object as_array(given, str name):
    import numpy as np

    try:
        if hasattr(given, "detach"):
            given = given.detach().cpu().float()
        return np.asarray(given, np.float32, order="C")
    except (TypeError, ValueError):
        raise InputError(f"its {name} are not an array of numbers") from None


cdef int read_field(
    given, str name, tuple shapes, float* rows, int width, int size, float low, float high
) except -1:
    """`shapes` are those allowed. One number a leaf stands for all `size` of them."""
    cdef int count = shapes[0][0], row, i
    cdef float number
    if given is None:
        for row in range(count if size else 0):
            rows[row * width] = NAN
        return 0
    array = as_array(given, name)
    if array.shape not in shapes:
        raise InputError(f"its {name} have the shape {list(array.shape)}, not {list(shapes[0])}")
    cdef float* numbers = floats_of(array, array.size)
    cdef bint spread = array.size == count
    for row in range(count):
        for i in range(size):
            number = numbers[row if spread else row * size + i]
            if not low - SLACK <= number <= high + SLACK:
                wanted = "numbers" if high == HUGE else f"in {low:g}..{high:g}"
                raise InputError(f"its {name} hold {number:g}, and must be {wanted}")
            rows[row * width + i] = min(max(number, max(low, -HUGE)), high)
    return 0


cdef int undo_softmax(float* logits, int actions) except -1:
    """Probabilities stand for their logarithms."""
    cdef float total = 0
    cdef int i, positive = 0
    for i in range(actions):
        if not logits[i] >= 0:
            return 0
        total, positive = total + logits[i], positive + (logits[i] > 0)
    if actions < 2 or fabsf(total - 1) > SLACK:
        return 0
    if positive == 1:
        raise InputError(
            "its logits are a 1 among zeros, which could be probabilities; "
            "return their logarithms if they are, and otherwise add 1 to each"
        )
    for i in range(actions):
        logits[i] = logf(logits[i]) if logits[i] else -HUGE
    return 0


cdef int read_values(given, float* rows, list movers, Evaluator evaluator, float most) except -1:
    """The mover's, or one for each player."""
    cdef int count = len(movers), width = evaluator.width, sides = evaluator.sides, row
    cdef float* each = rows + width - sides
    values, single = as_array(given, "values"), ((count,), (count, 1))
    if sides < 2 or values.shape != (count, sides):
        read_field(None, "values", single, each, width, sides, 0, 0)
        return read_field(values, "values", single, rows + VALUE, width, 1, -most, most)
    turned = [[*own[mover:], *own[:mover]] for own, mover in zip(values.tolist(), movers)]
    read_field(turned, "values", (values.shape,), each, width, sides, -most, most)
    for row in range(count):
        rows[row * width + VALUE] = each[row * width]
    return 0


cdef int read_predictions(
    object answer, float* rows, list movers, Evaluator evaluator, bint scored
) except -1:
    cdef int width = evaluator.width, actions = evaluator.actions, cells = evaluator.cells, row
    cdef int count = len(movers)
    if not isinstance(answer, tuple | list) or not 2 <= len(answer) <= len(FIELDS):
        raise InputError(f"it must return logits and values, not {type(answer).__name__}")
    logits, values, quality, length, ownership, score = (*answer, None, None, None, None)[:6]
    if values is None:
        raise InputError("its values are None")
    if logits is not None and not actions:
        raise InputError("its logits must be None, since the game has no actions")
    single, pairs = ((count,), (count, 1)), ((count,), (count, 1), (count, 2))
    read_values(values, rows, movers, evaluator, HUGE if scored else 1)
    # A logit of minus infinity masks a move.
    policies = ((count, actions),)
    read_field(logits, "logits", policies, rows + LOGITS, width, actions, -INFINITY, HUGE)
    for row in range(count):
        undo_softmax(rows + <size_t>row * width + LOGITS, actions)
    read_field(quality, "qualities", pairs, rows + QUALITY_IF_WON, width, 2, 0, 1)
    read_field(length, "lengths", single, rows + LENGTH, width, 1, 0, LONGEST)
    if cells:
        read_field(score, "scores", single, rows + SCORE, width, 1, -HUGE, HUGE)
        rows += LOGITS + actions
        read_field(ownership, "owners", ((count, cells),), rows, width, cells, -1, 1)
    return 0
