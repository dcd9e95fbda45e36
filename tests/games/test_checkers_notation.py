"""Checkers as its players write it: numbered squares, and PDN's FEN."""

import pickle
import random
import re

import pytest

import plyout
from games.appearances import appearance_of
from games.drawing import text as drawing
from games.support.errors import InputError
from tests.boards import fen, from_fen, moves_in, new_game
from tests.pipes import run

# The diagram of the rule books, from the first player's side.
DIAGRAM = """
b8 32  d8 31  f8 30  h8 29
a7 28  c7 27  e7 26  g7 25
b6 24  d6 23  f6 22  h6 21
a5 20  c5 19  e5 18  g5 17
b4 16  d4 15  f4 14  h4 13
a3 12  c3 11  e3 10  g3  9
b2  8  d2  7  f2  6  h2  5
a1  4  c1  3  e1  2  g1  1
"""
NUMBERS = dict(re.findall(r"([a-h][1-8]) +([0-9]+)", DIAGRAM))


def in_numbers(move):
    cells = re.findall("..", move)
    sign = "x" if abs(int(cells[0][1]) - int(cells[1][1])) == 2 else "-"
    return sign.join(NUMBERS[cell] for cell in cells)


def test_the_two_notations_name_the_same_moves_and_each_reads_the_other():
    rng, longest = random.Random(1), 0
    for _ in range(10):
        numeric, algebraic = plyout.make("checkers"), plyout.make("checkers", notation="algebraic")
        while not numeric.over:
            assert numeric.legal_moves() == [*map(in_numbers, algebraic.legal_moves())]
            numeric.play(move := rng.choice(algebraic.legal_moves()))
            algebraic.play(in_numbers(move))
            longest = max(longest, len(move))
        assert numeric.position == algebraic.position
    assert longest > 6


def test_ugi_answers_in_the_notation_that_is_set():
    ask = "position fen W:W18,K30:B14,K3\nquery moves\ngo nodes 9\nisready\n"
    for setting, move in ("", "18x9"), ("setoption name notation value algebraic\n", "e5g3"):
        lines = run(setting + ask, "--game", "checkers").stdout.splitlines()
        assert {f"response {move}", f"bestmove {move}"} <= set(lines)


@pytest.mark.parametrize(
    ("notation", "listed", "occupied"),
    [("numeric", "9x18x27", "square 14"), ("algebraic", "g3xe5xc7", "f4")],
)
def test_the_board_and_the_errors_follow_the_notation(notation, listed, occupied):
    record = from_fen("checkers", "B:W14,23:B9", notation=notation)
    move = record.rules.read_move(record.state, "9x27")
    assert appearance_of(record.rules).spell(record.state, move) == listed
    with pytest.raises(InputError, match=f": {occupied} is occupied"):
        record.play("9-14")
    with pytest.raises(InputError, match="a piece steps or jumps"):
        new_game("checkers", "c3c4", notation=notation)


def test_a_pickle_keeps_its_notation_and_one_with_cell_names_and_no_option_opens():
    (game := plyout.make("checkers", notation="algebraic")).play("11-15")
    assert "f6e5" in pickle.loads(pickle.dumps(game)).legal_moves()
    saved = game.__getstate__() | {"options": {}}
    game.__setstate__(saved)
    assert saved["moves"] == ["c3d4"] and "22-18" in game.legal_moves()


def test_drawings_in_text_have_each_number_where_its_square_is():
    record = new_game("checkers")
    board = (appearance := appearance_of(record.rules)).board
    upright = [re.findall(" ([0-9]+)", row) for row in DIAGRAM.strip().split("\n")]
    for text, rows in (
        (record.rules.draw(record.state), upright),
        (drawing.draw(board, appearance.pieces(record.state)), upright),
        (drawing.draw(board.turned(), {}), [row[::-1] for row in upright[::-1]]),
    ):
        lines = text.split("\n")[1:9]
        assert [line.split()[-4:] for line in lines] == rows
        assert [len(line) - len(lines[1]) for line in lines] == [2, 0] * 4


def written(record):
    return record.rules.write_fen(record.state)


@pytest.mark.parametrize(
    "text",
    [
        "W:W18,K30:B14,K3",
        "W:BK3,14:WK30,18",
        "w:w18,k30:b14,k3",
        "W: W18, K30 : B14, K3",
        "W:W18,K30:B14,K03.",
        '"W:W18,K30:B14,K3"',
        "'W:W18,K30:B14,K3'",
        '[FEN "W:W18,K30:B14,K3."]',
        "W:W18,K30:B14,K3:H7:F31",
        "W:W18:B14:WK30-30:BK3",
        "W:We5,Kf8:Bf4,Kc1",
    ],
)
def test_every_spelling_of_a_fen_gives_one_position(text):
    record = from_fen("checkers", text)
    assert fen(record) == "5q2/8/8/4o3/5x2/8/8/2k5 o 0"
    assert written(record) == "W:W18,K30:BK3,14"


def test_ranges_give_the_start_and_rows_of_kings():
    assert fen(from_fen("checkers", "B:W21-32:B1-12")) == fen(new_game("checkers"))
    assert fen(from_fen("checkers", "B:WK1-3,5:BK29-32")) == "1k1k1k1k/8/8/8/8/8/7o/2q1q1q1 x 0"


@pytest.mark.parametrize("text", ["W:W:B14", "W:B14:W", "W::B14", "W:B14"])
def test_a_side_with_no_pieces_has_lost(text):
    record = from_fen("checkers", text)
    assert (record.state.over, record.result().winner, written(record)) == (True, 0, "W:W:B14")


def test_each_number_is_the_square_of_the_diagram():
    for name, number in NUMBERS.items():
        record = from_fen("checkers", f"B:W:BK{number}")
        assert record.rules.names[record.state.cells.index("k")] == name


def test_a_written_fen_reads_back_all_through_a_game():
    record, rng = new_game("checkers"), random.Random(1)
    while not record.state.over:
        record.play(rng.choice(moves_in(record)))
        assert fen(from_fen("checkers", written(record))).split()[:2] == fen(record).split()[:2]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("W:W18:B18", "square 18 is named twice"),
        ("W:W18:B1-12,K7", "square 7 is named twice"),
        ("W:W31-50:B1-20", "no square 50; they are numbered from 1 to 32"),
        ("W:W0:B1", "no square 0"),
        ("W:W32-21:B1", "32-21 runs backward"),
        ("?:W18:B14", "begins with the side to move, B or W, not '\\?'"),
        ("W18:B14", "begins with the side to move"),
        ("W:18:B14", "begins with B or W, not '18'"),
        ("W:W18,:B14", "'' is not a square"),
        ("W:W1 8:B14", "'1 8' is not a square"),
        ("W:WG18:B14", "'g18' is not a square"),
        (f"W:W{'1' * 5000}:B14", "is not a square"),
        ("W:Wa2:B14", "a2 is a light square"),
        ("W:W32:B1-13", "from 0 to 12, not '13'"),
        ("W:W3:B14", "must be a king"),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_fen_is_refused_with_its_fault(text, reason):
    with pytest.raises(InputError, match=reason):
        from_fen("checkers", text)
