"""Where handicap stones go, and whether a game has any. Cells are (x, y) from the bottom left."""

from itertools import pairwise, takewhile

from games.base.errors import InputError
from games.base.record import Record
from games.go.state import GoState

Cell = tuple[int, int]

STEPS = 16


def max_fixed(size: int) -> int:
    """Boards without a middle line, and 7×7, have only the corner points."""
    if size < 7:
        return 0
    return 9 if size % 2 and size > 7 else 4


def fixed_cells(size: int, count: int) -> list[Cell]:
    """The star points, in the order of the GTP specification."""
    if not 2 <= count <= max_fixed(size):
        valid = f"2 to {max_fixed(size)}" if max_fixed(size) else "no fixed handicap"
        raise InputError(f"invalid number of stones: this board takes {valid}")
    low = 3 if size >= 12 else 2
    high, middle = size - 1 - low, size // 2
    corners = [(low, low), (high, high), (low, high), (high, low)]
    sides = [(low, middle), (high, middle), (middle, low), (middle, high)]
    if count > 4 and count % 2:
        return [*(corners + sides)[: count - 1], (middle, middle)]
    return (corners + sides)[:count]


def free_cells(size: int, count: int) -> list[Cell]:
    """The star points, then each stone as far as it can be from the others and the edge."""
    check_free_count(size, count)
    cells = fixed_cells(size, min(count, max_fixed(size))) if max_fixed(size) else []
    room = {
        (x, y): (1.5 * (min(x, y, size - 1 - x, size - 1 - y) + 0.5)) ** 2
        for x in range(size)
        for y in range(size)
    }
    for index in range(count):
        if index == len(cells):
            cells.append(max(room, key=room.__getitem__))
        new_x, new_y = cells[index]
        room = {
            (x, y): min(squared, (x - new_x) ** 2 + (y - new_y) ** 2)
            for (x, y), squared in room.items()
        }
    return cells


def check_free_count(size: int, count: int) -> None:
    if not 2 <= count < size * size:
        raise InputError(f"invalid number of stones: this board takes 2 to {size * size - 1}")


def placed_count(record: Record) -> int:
    """The handicap of a game that starts with black stones alone, and White to move."""
    start = record.start
    assert isinstance(start, GoState)
    count = start.stones_played(0)
    return count if count >= 2 and start.player == 1 and not start.stones_played(1) else 0


def opening_run(record: Record) -> list[Cell]:
    """Black's moves on an empty board before White's first."""
    start = record.start
    assert isinstance(start, GoState)
    if start.stones_played(0) or start.stones_played(1):
        return []
    run = takewhile(lambda turn: turn.player == 0 and turn.move != (start.pass_step,), record.turns)
    return [start.cell_of(turn.move[0]) for turn in run]


def count_in(record: Record, free: bool) -> int:
    """The handicap, placed or played as a run of moves: on the star points, unless `free`.

    Scripts also set positions up by runs of moves, so the rest of the game must alternate.
    """
    cells = opening_run(record)
    if len(cells) < 2:
        return placed_count(record)
    size, count = record.rules.options["size"][0], len(cells)
    is_fixed = count <= max_fixed(size) and set(cells) == set(fixed_cells(size, count))
    alternates = all(a.player != b.player for a, b in pairwise(record.turns[count - 1 :]))
    return count if alternates and (free or is_fixed) else 0


def opening_left(state: GoState) -> float:
    """From 1 down to 0 over the first area / 2 moves, in few steps, so that trees can be reused."""
    return max(STEPS - 2 * STEPS * state.ply // state.size**2, 0) / STEPS


def with_dynamic_komi(state: GoState, stones: int, worth: float) -> GoState:
    """Playouts cannot know that the receiver of a handicap is the weaker player. A komi that fades
    away keeps White from despair, and Black from slackness (Baudiš).

    `worth` is a stone's on 19x19. A small board gets less, or White would settle for too little.
    """
    full = stones * worth * (state.size / 19) ** 2
    return state.with_komi(state.komi + round(full * opening_left(state)))
