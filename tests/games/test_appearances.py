"""Each game's appearance agrees with its rules, and its moves can be clicked and typed."""

import math
import re
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import pytest

from games.appearances import appearance_of
from games.base.record import Record, Turn, read_move, whole_moves
from games.drawing import svg, text
from games.go.handicap import fixed_cells
from games.registry import GAMES, make_rules
from games.support.errors import InputError
from plyout.play.entry import Entry

OPTIONS = {
    "go": {"size": "5x7"},
    "hex": {"size": "5", "swap": "on"},
    "tictactoe": {"size": "4x3"},
    "checkers": {"notation": "algebraic"},
}


def played(name, moves, **options):
    record = Record(make_rules(name, options))
    for move in moves.split():
        record.play(move)
    return record


def drawn(record, turned=False, marked=()):
    appearance = appearance_of(record.rules)
    board = appearance.board.turned() if turned else appearance.board
    return [
        line.rstrip()
        for line in text.draw(board, appearance.pieces(record.state), marked).split("\n")
    ]


@pytest.mark.parametrize("name", GAMES)
def test_random_moves_are_spelled_clicked_and_drawn(name):
    rules, rng = make_rules(name, OPTIONS.get(name, {})), Random(1)
    appearance, record = appearance_of(rules), Record(rules)
    while not record.state.over and len(record.turns) < 80:
        state, move = record.state, rng.choice(sorted(whole_moves(record.state)))
        assert read_move(rules, state, appearance.spell(state, move)) == move
        entry, cells = (
            Entry(appearance, state),
            re.findall("[a-wA-Z][0-9]+", rules.write_move(state, move)),
        )
        if cells:
            assert [entry.click(cell) for cell in cells] == [None] * (len(cells) - 1) + [move]
        elif appearance.directions:
            assert entry.click(appearance.hop(state, move[0])[1]) == move
        else:
            assert rules.write_move(state, move) in entry.others
        record.push(Turn(state.player, move))
        symbols = re.findall("[a-z]", rules.write_position(record.state).split()[0])
        pieces = appearance.pieces(record.state)
        assert len(pieces) == len(symbols) and set(pieces.values()) <= appearance.every_piece()
    root = ElementTree.fromstring(svg.position(appearance.board, pieces))
    used = [each.get("href")[1:] for each in root.findall("{*}use")]
    assert len(used) == len(pieces) and set(used) <= {each.get("id") for each in root.iter()}


@pytest.mark.parametrize(
    ("name", "options", "links"),
    [("hex", {"size": "4x3"}, 9 + 8 + 6), ("pentalath", {}, 156), ("chinese-checkers", {}, 180)],
)
def test_neighbours_lie_one_unit_apart(name, options, links):
    spots = appearance_of(make_rules(name, options)).board.spots.values()
    distances = [math.dist(*pair) for pair in combinations(spots, 2)]
    assert min(distances) == pytest.approx(1)
    assert sum(distance < 1.01 for distance in distances) == links


def test_the_star_points_are_where_nine_handicap_stones_go():
    cells = appearance_of(make_rules("go", {})).board.cells
    stars = {(cell.x, cell.y) for cell in cells if cell.tint == "star"}
    assert stars == set(fixed_cells((19, 19), 9))


def test_a_board_is_drawn_as_text_from_either_side():
    record = played("tictactoe", "a1 c2")
    assert drawn(record, marked=["c2"])[1:4] == [" 3  . . .  3", " 2  . .(O) 2", " 1  X . .  1"]
    assert drawn(record, turned=True)[:3] == ["    c b a", " 1  . . X  1", " 2  O . .  2"]
    assert drawn(played("hex", "a1 b2", size=2)) == [
        "    a b",
        " 1   X .   1",
        "  2   . O   2",
        "       a b",
    ]


@pytest.mark.parametrize(
    ("name", "theirs", "ours"),
    [
        # The Old Fourteenth, and the Single Corner's exchange.
        ("checkers", "11-15 23-19 8-11 22-17 4-8", "c3d4 d6c5 b2c3 f6g5 a1b2"),
        ("checkers", "11-15 22-18 15x22 25x18", "c3-d4 f6–e5 d4xf6 g7:e5"),
        ("amazons", "d1-d7/g7 g10-g8(h8) a4-a5xa6", "d1d7/g7 g10g8/h8 a4a5/a6"),
        ("breakthrough", "a2-a3 B7-B6", "a2a3 b7b6"),
        ("cannon", "e1 e10 a4-a5", "e1 e10 a4a5"),
        ("chinese-checkers", "c1-d4", "c1d4"),
    ],
)
def test_the_notation_that_players_know_is_read(name, theirs, ours):
    assert played(name, theirs).turns == played(name, ours).turns


def test_a_capture_may_be_named_by_its_ends_unless_two_share_them():
    rules = make_rules("checkers", {})
    one = rules.read_position(["8/8/8/8/3o4/8/3o4/4x3", "x"])
    assert rules.write_move(one, rules.read_move(one, "2x18")) == "2x11x18"
    two = rules.read_position(["8/8/8/8/3o1o2/8/3o1o2/4x3", "x"])
    with pytest.raises(InputError, match=r"may be 2x11x18 or 2x9x18"):
        rules.read_move(two, "2x18")
    with pytest.raises(InputError, match="from 1 to 32"):
        rules.read_move(two, "2-33")
