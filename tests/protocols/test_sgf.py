import pytest

from games.errors import InputError
from protocols import sgf
from tests import outside
from tests.boards import fen, new_game
from tests.pipes import Process, plyout

GO = "(;FF[4]GM[1]SZ[5]KM[0.5]AB[aa:ba]C[a \\] note];W[cc](;B[dd];W[];B[ab])(;B[ee]))"


def load(text, game="go", before=None):
    content = text.encode() if isinstance(text, str) else text
    return sgf.load(content, new_game(game).rules, before)


def test_the_main_line_loads_with_its_size_komi_and_setup():
    record = load(GO)
    assert fen(record) == "xx3/x4/2o2/3x1/5 o - 0" and record.rules.komi == 0.5
    assert len(record.turns) == 4


@pytest.mark.parametrize(
    ("before", "expected"), [(1, "xx3/5/5/5/5 o - 0"), (4, "xx3/5/2o2/3x1/5 x - 1")]
)
def test_a_move_number_stops_before_that_move(before, expected):
    assert fen(load(GO, before=before)) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_any_encoding_loads_the_same(encoding):
    assert fen(load(f"Dear Zoë,\r\n{GO}\r\n".encode(encoding))) == fen(load(GO))


def test_a_declared_encoding_may_hide_a_backslash_in_a_character():
    assert fen(load("(;CA[Shift_JIS]SZ[2]C[表];B[aa])".encode("shift_jis"))) == "x1/2 o - 0"


def test_deep_nesting_needs_no_recursion():
    assert fen(load("(;SZ[2]" + "(;C[]" * 50_000 + ";B[aa]" + ")" * 50_001)) == "x1/2 o - 0"


def test_a_hex_record_loads_with_its_swap():
    record = load("(;GM[11]SZ[3];B[c1];W[swap-pieces];B[b2];W[resign])", "hex")
    assert fen(record) == "3/1x1/o2 o"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a whole SGF"),
        ("(;SZ[9];B[aa]", "not a whole SGF"),
        ("(;SZ[26])", "size must be"),
        ("(;KM[lots])", "komi must be"),
        ("(;GM[11])", "a record of hex"),
        ("(;SZ[9];B[aa];W[aa])", "at move 2: A9 is occupied"),
        ("(;SZ[9];B[zz])", "at move 1: 'zz' is not on the board"),
        ("(;SZ[2]AB[aa:bb])", "no liberty"),
    ],
)
def test_a_broken_record_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_a_game_that_gnu_go_wrote_loads_to_its_position(tmp_path):
    path = tmp_path / "game.sgf"
    with Process([*outside.gnugo_command(), "--level", 0]) as gnugo, plyout() as ours:
        for command in ["boardsize 9", "fixed_handicap 3", *["genmove w", "genmove b"] * 5]:
            gnugo.gtp(command)
        gnugo.gtp(f"printsgf {path}")
        ours.gtp(f"loadsgf {path.rename(tmp_path / 'my game 2')}")
        theirs = set(gnugo.gtp("all_legal white").split())
        assert set(ours.gtp("all_legal_moves white").split()) == theirs | {"pass"}
