"""Where handicap stones go, and whether a game has any. Cells are (x, y) from the bottom left."""

from collections.abc import Collection, Iterable
from itertools import pairwise, takewhile

from games.base.record import Record
from games.go.rules import GoRules
from games.go.state import GoState
from games.support.errors import InputError

Cell = tuple[int, int]
Sides = tuple[int, int]  # width and height

STEPS = 16
KOMI = 0.5


def max_fixed(sides: Sides) -> int:
    """Boards without both middle lines, or with a side of 7, have only the corner points."""
    if min(sides) < 7:
        return 0
    return 9 if all(side % 2 and side > 7 for side in sides) else 4


def star_lines(side: int) -> tuple[int, int, int]:
    low = 3 if side >= 12 else 2
    return low, side // 2, side - 1 - low


def fixed_cells(sides: Sides, count: int) -> list[Cell]:
    """The star points, in the order of the GTP specification."""
    if not 2 <= count <= max_fixed(sides):
        valid = f"2 to {max_fixed(sides)}" if max_fixed(sides) else "no fixed handicap"
        raise InputError(f"invalid number of stones: this board takes {valid}")
    (left, centre, right), (bottom, middle, top) = map(star_lines, sides)
    corners = [(left, bottom), (right, top), (left, top), (right, bottom)]
    between = [(left, middle), (right, middle), (centre, bottom), (centre, top)]
    if count > 4 and count % 2:
        return [*(corners + between)[: count - 1], (centre, middle)]
    return (corners + between)[:count]


def free_cells(sides: Sides, count: int) -> list[Cell]:
    """The star points, then each stone as far as it can be from the others and the edge."""
    check_free_count(sides, count)
    width, height = sides
    cells = fixed_cells(sides, min(count, max_fixed(sides))) if max_fixed(sides) else []
    room = {
        (x, y): (1.5 * (min(x, y, width - 1 - x, height - 1 - y) + 0.5)) ** 2
        for x in range(width)
        for y in range(height)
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


def check_free_count(sides: Sides, count: int) -> None:
    most = sides[0] * sides[1] - 1
    if not 2 <= count <= most:
        raise InputError(f"invalid number of stones: this board takes 2 to {most}")


def on_star_points(sides: Sides, cells: Iterable[Cell]) -> bool:
    """Servers differ on which of them a handicap leaves empty."""
    columns, rows = (star_lines(side)[:: 1 if side % 2 else 2] for side in sides)
    return min(sides) >= 7 and all(x in columns and y in rows for x, y in cells)


def has_chain_of_three(cells: Collection[Cell]) -> bool:
    """Hardly anyone places a handicap so, and most set-up positions have one."""
    return any(
        sum(near in cells for near in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1))) >= 2
        for x, y in cells
    )


def placed_count(record: Record) -> int:
    """The handicap of a game that starts with black stones alone, and White to move.

    Sabaki sends any position in that way, with the white stones as a run of moves. If there are
    none, a first move by Black gives it away.
    """
    start, rules = record.start, record.rules
    assert isinstance(start, GoState) and isinstance(rules, GoRules)
    count = start.stones_played(0)
    if count < 2 or start.player != 1 or start.stones_played(1):
        return 0
    first = [None if move == (start.pass_step,) else player for player, move in record.turns[:2]]
    is_set_up = first == [1, 1] or (
        first[:1] == [0] and not on_star_points(start.sides, rules.stones(start))
    )
    return 0 if is_set_up else count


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
    count = len(cells)
    is_fixed = on_star_points(record.rules.options["size"], cells)
    alternates = all(a.player != b.player for a, b in pairwise(record.turns[count - 1 :]))
    return count if alternates and (free or is_fixed) else 0


def opening_left(state: GoState) -> float:
    """From 1 down to 0 over the first area / 2 moves, in few steps, so that trees can be reused."""
    return max(STEPS - 2 * STEPS * state.ply // state.area, 0) / STEPS


def with_dynamic_komi(state: GoState, stones: int, worth: float) -> GoState:
    """Playouts cannot know that the receiver of a handicap is the weaker player. A komi that fades
    away keeps White from despair, and Black from slackness (Baudiš).

    `worth` is a stone's on 19x19. A small board gets less, or White would settle for too little.
    """
    full = stones * worth * (state.width / 19 * (state.height / 19))
    return state.with_komi(state.komi + round(full * opening_left(state)))


def start(rules: GoRules, stones: int) -> Record:
    if not stones:
        return Record(rules)
    return Record(rules, rules.set_up([(cell, 0) for cell in free_cells(rules.sides, stones)], 1))
