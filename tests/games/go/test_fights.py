"""Sekis, and the dead groups that look like them.

In the diagrams, dead stones are in lower case and those of a seki are # for Black and @ for White.
A comma is an outside liberty.
"""

import pytest

from games.go.scoring.judgement import Judgement
from tests import outside
from tests.boards import position
from tests.pipes import Process

# Below every diagram, so that Black's wall lives and White has a group too.
BELOW = ["XXXXXXXXX", ".X.X.X...", "XXXXXXXXX", "OOOOOOOOO", ".O.O.O..."]
SEKIS = {
    "three stones in the only eye": """
        X @ . # # # . @ X
        X @ @ @ @ @ @ @ X
        X X , , , , , X X""",
    "three stones, up to the corner": """
        . # # # . @ , , X
        @ @ @ @ @ @ , , X
        , , , , , , , , X""",
    "three stones, with a wide space outside": """
        . # # # . @ , , ,
        @ @ @ @ @ @ , X ,
        , , , , , , , X ,
        X X X X X X , , ,""",
    "three bent stones": """
        X @ . # # @ @ , X
        X @ @ @ # . @ , X
        X , , @ @ @ @ , X""",
    "four stones in a row": """
        . # # # # . @ X X
        @ @ @ @ @ @ @ X X""",
    "an eye each": """
        . @ . # . # @ X X
        @ @ . # # # @ , X
        X @ @ @ @ @ @ X X""",
    "an eye each, and one liberty between them": """
        . @ . # . # @ X X
        @ @ @ # # # @ X X
        X X @ @ @ @ @ X X""",
    "no eyes, and outside liberties for both": """
        . O . O # . @ . X
        O O O O # . @ X X
        O O O . # # @ X X
        O O O O O O X X X""",
    "an eye in the corner against two stones": """
        . # . @ @ X X X X
        @ # @ @ X X X X X
        . @ @ X X X X X X
        @ @ X X X X X X X""",
}
OTHERS = {
    "two stones in the only eye": """
        X o . X X . o , X
        X o o o o o o , X""",
    "a square that grows into a bulky five": """
        X o . X X o o X X
        X o o X X . o , X
        X X o o o o o , X""",
    "bent four in the corner": """
        X X . o , X X X X
        X o o o , X X X X
        . o X X X X X X X
        o o X X X X X X X""",
    "no eye against an eye": """
        X o . X . X o X X
        X o . X X X o , X
        X o o o o o o X X""",
    "an eye each, and too many outside liberties for a seki": """
        . O . x . x O . X
        O O . x x x O . X
        X O O O O O O . X""",
    "four stones that leave two eyes": """
        . x x x x . O . X
        O O O O O O O . X
        X X X . . . . . X""",
    "bent four that lives by its outside liberties": """
        . . . O . . X X X
        . O O O . . X X X
        O O . . . X X X X
        . . . X X X X X X""",
}
MARKS = SEKIS | OTHERS
PLAIN = str.maketrans("xo#@", "XOXO")


def rows_of(name, outside_liberty):
    return MARKS[name].replace(" ", "").replace(",", outside_liberty).split() + BELOW


def turned(rows):
    """Each way round, and in every other one with the colours exchanged."""
    for _ in range(4):
        yield rows
        yield [row[::-1].translate(str.maketrans("XOxo#@", "OXox@#")) for row in rows]
        rows = ["".join(column) for column in zip(*rows[::-1], strict=True)]


def marked(state, rows, marks):
    cells = ((x, y, mark) for y, row in enumerate(rows[::-1]) for x, mark in enumerate(row))
    return {state.step_at(x, y) for x, y, mark in cells if mark in marks}


@pytest.mark.parametrize("outside_liberty", ".X")
@pytest.mark.parametrize("name", MARKS)
def test_the_status_of_each_stone(name, outside_liberty):
    for rows in turned(rows_of(name, outside_liberty)):
        state = position("go", "\n".join(rows).translate(PLAIN)).state
        judgement = Judgement(state)
        assert set().union(*judgement.dead) == marked(state, rows, "xo"), rows
        assert set().union(*judgement.seki()) == marked(state, rows, "#@"), rows


@pytest.mark.parametrize("name", MARKS)
def test_gnu_go_finds_the_same_stones_dead(name):
    rows = rows_of(name, ".")
    rows += ["O" * 9] * (9 - len(rows))
    go = position("go", "\n".join(rows).translate(PLAIN))
    with Process(outside.gnugo_command()) as gnugo:
        gnugo.gtp("boardsize 9")
        for colour, marks in (("b", "Xx#"), ("w", "Oo@")):
            for stone in marked(go.state, rows, marks):
                gnugo.gtp(f"play {colour} {go.rules.write_move(go.state, (stone,))}")
        dead = set(gnugo.gtp("final_status_list dead").split())
    assert dead == {go.rules.write_move(go.state, (at,)) for at in marked(go.state, rows, "xo")}
