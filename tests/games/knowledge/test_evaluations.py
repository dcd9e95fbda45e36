"""What the games' evaluations say, and the tactics that `best` finds with them."""

import random

import pytest

from games.base.record import Record, Turn, whole_moves
from tests.boards import chosen, engine, fen, from_fen, new_game

GAMES = ["amazons", "breakthrough", "cannon", "checkers", "chinese-checkers"]
QUEEN_WAYS = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]


def advantage(game):
    return game.rules.knowledge.evaluation().advantage_in(game.state)


def random_positions(name, count, most_moves):
    rng = random.Random(1)
    while count:
        game = new_game(name)
        for _ in range(rng.randrange(2, most_moves)):
            if not game.state.over:
                game.push(Turn(game.state.player, rng.choice(list(whole_moves(game.state)))))
        if not game.state.over:
            count -= 1
            yield game


@pytest.mark.parametrize("name", GAMES)
def test_the_same_position_with_the_sides_exchanged_is_worth_the_same(name):
    values = set()
    for game in random_positions(name, 6, 24):
        board = game.rules.rows(game.state)
        rows = [row[::-1].translate(str.maketrans("xokqtu", "oxqkut")) for row in board[::-1]]
        turned = " ".join(["/".join(rows), "ox"[game.state.player], *fen(game).split()[2:]])
        assert advantage(from_fen(name, turned)) == pytest.approx(advantage(game), abs=1e-5)
        values.add(advantage(game))
    assert len(values) > 1


def distances(cells, symbol, reach):
    found = {cell: 0 for cell in cells if cells[cell] == symbol}
    waiting = list(found)
    for x, y in waiting:
        for dx, dy in QUEEN_WAYS:
            for length in range(1, reach + 1):
                if cells.get(cell := (x + length * dx, y + length * dy)) != ".":
                    break
                if cell not in found:
                    found[cell] = found[x, y] + 1
                    waiting.append(cell)
    return [found.get(cell, 99) for cell in cells if cells[cell] == "."]


def test_amazons_counts_the_territory_that_a_plain_search_finds():
    for game in random_positions("amazons", 8, 45):
        cells = {divmod(index, 10): cell for index, cell in enumerate(game.state.cells)}
        sides = "xo" if game.state.player == 0 else "ox"
        kings, queens = (
            list(zip(*(distances(cells, side, reach) for side in sides), strict=True))
            for reach in (1, 9)
        )
        by_king, by_queen = (sum((a < b) - (a > b) for a, b in each) for each in (kings, queens))
        by_queen += 0.2 * sum(a == b < 99 for a, b in queens) - 0.5
        cramp = sum(
            sign * 8 / (1 + sum(cells.get((x + dx, y + dy)) == "." for dx, dy in QUEEN_WAYS))
            for side, sign in zip(sides, (1, -1), strict=True)
            for (x, y), cell in cells.items()
            if cell == side
        )
        openness = len(kings) / 100
        expected = (by_queen + openness * (0.6 * by_king - 2 * cramp)) / (2 + 24 * openness)
        assert advantage(game) == pytest.approx(expected, abs=1e-4)


def test_checkers_plays_forced_captures_out_before_it_counts():
    """The mover is a man down, but is about to take two."""
    before = from_fen("checkers", "1o1o4/8/5o2/8/3o4/2x5/8/x1x5 x")
    after = Record(before.rules, before.state.copy())
    after.play("c3e5g7")
    assert advantage(before) == -advantage(after) > 0.3


@pytest.mark.parametrize(
    ("text", "shot"),
    [
        ("3o4/o7/3o1o2/4o1o1/8/x3x1x1/1x5x/x7 x", "9-14"),
        ("1o5o/6o1/5o2/2x1o1o1/8/4x3/3x1o1x/x1x3x1 x", "10-14"),
    ],
)
def test_best_gives_up_a_man_in_checkers_to_win_more(text, shot):
    """A full-width search of four moves finds no other way to gain."""
    assert chosen(engine(from_fen("checkers", text), "set_preset best"), 2000) == shot


def test_best_wins_a_race_in_breakthrough_by_the_square_that_cannot_be_attacked():
    core = engine(from_fen("breakthrough", "8/1o6/8/xx6/6oo/8/8/8 x"), "set_preset best")
    assert chosen(core, 3000)[2:] == "b6" and core.last.verdict == 1
