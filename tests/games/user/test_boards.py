import json
import re
from random import Random

import numpy as np
import pytest

import plyout
from games.appearances import appearance_of
from plyout.play.entry import Entry
from tests.arena.runs import arena
from tests.pipes import PLAY, run
from tests.play.serving import tab_of

SOURCE = '''
import numpy as np

class Drops:
    """Connect four, but for the winning."""
    players = 2
    def __init__(self, columns=3): self.columns = columns
    def initial_state(self): return np.zeros((2, self.columns))
    def player(self, state): return np.count_nonzero(state) % 2
    def legal_moves(self, state): return np.flatnonzero(state[0] == 0)
    def cells(self, state, move): return np.flatnonzero(state[:, move] == 0)[-1], move
    def next_state(self, state, move):
        after = state.copy()
        after[self.cells(state, move)] = 1 - 2 * self.player(state)
        return after
    def rewards(self, state): return state[1, 0], -state[1, 0]
    def board(self, state): return state

class Routes:
    """Each move has a route, and leaves its own number on the board."""
    players = 2
    routes = (
        [], [(0, 0)], [(0, 0), (0, 1)], [(0, 0), (0, 1), (1, 1)], [(1, 0), (1, 1), (1, 0)],
        [(1, 0), (0, 1)], [(1, 0), (0, 1)], [(1, 1)], [(0, 1), (0, 1)],
    )
    def initial_state(self): return ()
    def player(self, state): return len(state) % 2
    def legal_moves(self, state): return range(9 * (len(state) < 2))
    def next_state(self, state, move): return (*state, move)
    def rewards(self, state): return 0, 0
    def board(self, state): return [[1, 2], [0, 10 + state[-1] if state else 0]]
    def cells(self, state, move): return self.routes[move]
'''
CLASSES = {}
exec(SOURCE, CLASSES)


@pytest.fixture
def file(tmp_path):
    (tmp_path / "boards.py").write_text(SOURCE)
    return tmp_path / "boards.py"


def variant(base, **members):
    return plyout.make(type(base, (CLASSES[base],), members)())


def entry_of(game):
    return Entry(appearance_of(game._record.rules), game._record.state)


def test_columns_are_labelled_with_their_moves(file):
    game = plyout.make(f"{file}:Drops", columns=4)
    for move in "113":
        game.play(move)
    assert str(game).split("\n") == [" 0 1 2 3", " . O . .", " . X . X", " 0 1 2 3"]
    assert str(plyout.make(f"{file}:Drops", columns=12)).split()[:12] == [*map(str, range(12))]


@pytest.mark.parametrize(
    ("name", "top_row", "typed"),
    [
        (lambda row, column: f"{'abc'[column]}{2 - row}", "2", "c1"),
        (lambda row, column: f"{'ABC'[column]}{row + 1}", "1", "c2"),
        (lambda row, column: f"{'ab'[row]}{column + 1}", "0", "1,2"),
        (lambda row, column: f"put {row} {column}", "2", "c1"),
    ],
)
def test_the_labels_can_be_typed_and_contradict_no_name(name, top_row, typed):
    game = variant("Drops", move_name=lambda self, state, move: name(*self.cells(state, move)))
    assert str(game).split("\n")[1].split()[0] == top_row
    game.play(typed)
    assert game.state.tolist() == [[0, 0, 0], [0, 0, 1]]


def test_a_state_that_draws_itself_keeps_its_drawing():
    class Own(tuple):
        def __str__(self):
            return "mine"

    assert str(variant("Routes", initial_state=lambda self: Own())) == "mine"


@pytest.mark.parametrize("numbers", [range(-9, 10), [-1, *range(8), 2048]])
def test_every_number_is_a_piece_of_its_own(numbers):
    game = variant("Routes", board=lambda self, state: [numbers, [0] * len(numbers)])
    pieces = appearance_of(game._record.rules).pieces(game._record.state).values()
    assert len({piece.letter for piece in pieces}) == len(numbers) - 1
    assert len({(piece.colour, piece.number) for piece in pieces}) == len(numbers) - 1
    assert len(str(game).split("\n")[1].split()) == len(numbers) + 2


def test_every_move_is_reached_by_its_clicks_or_by_a_button_after_them():
    game, by_button = variant("Routes"), []
    for move, route in enumerate(CLASSES["Routes"].routes):
        entry = entry_of(game)
        *early, played = None, *(entry.click(f"{'ab'[x]}{2 - y}") for y, x in route)
        assert not any(early)
        offered = (
            [played]
            if played
            else [entry.appearance.read(entry.state, text) for text in entry.others]
        )
        assert str(move) in [game._record.rules.write_move(entry.start, each) for each in offered]
        by_button += [move] * (played is None)
    assert by_button == [0, 1, 2, 5, 6]


def test_with_no_cells_every_move_is_a_button_and_nothing_is_labelled():
    game = variant("Routes", cells=None)
    assert entry_of(game).others == [*"012345678"]
    assert str(game) == " X O\n . ."


def test_a_click_where_the_disc_lands_plays_it(file):
    with tab_of("--game", f"{file}:Drops", "--side", "all") as tab:
        assert tab.ask("click", cell="b2")["moves"] == []
        tab.ask("click", cell="b1")
        position = tab.ask("click", cell="b2")
        assert position["pieces"] == {"b1": "black-counter", "b2": "white-counter"}
        assert position["targets"] == ["a1", "c1"] and position["placed"] == "black-counter"


def test_the_page_is_given_each_new_piece(file):
    with tab_of("--game", f"{file}:Routes", "--side", "all") as tab:
        for move in Random(1).sample("012345678", 2):
            assert tab.play(move)["pieces"]["b1"] == f"grey-counter1{move}"
            assert f'id="grey-counter1{move}"' in tab.seen["board"]["svg"]


def test_the_terminal_takes_cells_and_spells_moves_by_them(file):
    flags = "--terminal", "--game", f"{file}:Routes", "--side", "all"
    shown = run("moves\na1 b2\na2 b2 b1\npass\n", *flags, command=PLAY).stdout
    assert "pass a2 a2-b2 a2-b2-b1 a1-b1-a1 5 6 b1 b2-b2\n" in shown
    assert "'a1b2' could be 5 or 6" in shown
    assert re.findall(r"\b1[0-9]\b", shown) == ["13", "10"]


def test_a_review_draws_the_board(file, tmp_path):
    fields = {"format": "plyout-game", "version": 1, "game": "python:drops", "moves": ["1", "0"]}
    (tmp_path / "game.json").write_text(json.dumps(fields))
    arena("review", tmp_path / "game.json", "--game", f"{file}:Drops", "--sims", 500)
    page = (tmp_path / "game.html").read_text()
    assert '<use href="#black-counter" x="1.000" y="1.000"/>' in page and "Better: 0" in page


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[1, 2], [0]], "rows of unequal length"),
        ([1, 2, 0, 0], r"the shape \(4,\); it must be \[rows, columns\]"),
        ([["x", "o"]], "only integers"),
        (np.full((2, 2), 0.5), "only integers"),
        (None, "only integers"),
    ],
)
def test_rules_whose_board_is_no_grid_still_play_and_are_told_why(given, message):
    game = variant("Routes", board=lambda *_: given)
    with pytest.warns(plyout.SearchWarning, match=f"shown as text: .*{message}"):
        assert str(game) == "()"
    game.play("3")
    assert str(game) == "(3,)"


def test_helpers_that_have_the_names_of_optional_members_are_left_alone():
    game = variant(
        "Drops",
        list_moves=lambda self, state: "a helper",
        symmetries=lambda self, state: [state[:, ::-1]],
        planes=lambda self, state: state,
    )
    assert game.legal_moves() == ["0", "1", "2"] and len(game.symmetries()) == 1
    game = variant("Drops", symmetries=lambda self, word="mirror": word, planes=lambda self, s: s)
    assert len(game.symmetries()) == 2


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (3, r"cells returned '3' for the move '0'; it must be a list of \(row, column\)"),
        ((0, 0, 1, 1), "it must be a list"),
        ([(0.0, 1.0)], "it must be a list"),
        ("a1", "it must be a list"),
        ([(0, -1)], r"runs from \(0, 0\) to \(1, 1\)"),
    ],
)
def test_a_mistake_in_cells_is_named(given, message):
    with pytest.raises(plyout.InputError, match=message):
        str(variant("Routes", cells=lambda *_: given))


def test_a_board_keeps_its_shape():
    with pytest.raises(plyout.InputError, match=r"\(3, 2\), and \(2, 2\) for the initial state"):
        str(variant("Routes", board=lambda self, state: np.zeros((2 + len(state), 2))))
