import base64
import os
import quopri

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sgfmill import sgf, sgf_moves

from games.base.record import Turn
from games.support.errors import InputError
from protocols.records import loader
from protocols.records.writer import dump_record
from tests import outside
from tests.boards import fen, new_game
from tests.pipes import Process, plyout, replies

GO = "(;FF[4]GM[1]SZ[5]KM[0.5]AB[aa:ba]C[a \\] note];W[cc](;B[dd];W[];B[ab])(;B[ee]))"


def load(text, game="go", before=None):
    content = text.encode() if isinstance(text, str) else text
    return loader.load(content, new_game(game).rules, before).record


def test_the_main_line_loads_with_its_size_komi_and_setup():
    record = load(GO)
    assert fen(record) == "xx3/x4/2o2/3x1/5 o - 0" and record.rules.komi == 0.5
    assert len(record.turns) == 4


@pytest.mark.parametrize(
    ("before", "expected"), [(1, "xx3/5/5/5/5 o - 0"), (4, "xx3/5/2o2/3x1/5 x - 1")]
)
def test_a_move_number_stops_before_that_move(before, expected):
    assert fen(load(GO, before=before)) == expected


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"]
)
def test_any_encoding_loads_the_same(encoding):
    assert fen(load(f"Dear Zoë,\r\n{GO}\r\n".encode(encoding))) == fen(load(GO))


@pytest.mark.parametrize("claim", ["", "CA[UTF-8]", "CA[ISO-8859-1]", "CA[nonsense]", "CA[{}]"])
@pytest.mark.parametrize(
    ("encoding", "comment"),
    [
        ("shift_jis", "表"),  # ends in the byte of a backslash
        ("shift_jis", "評価"),  # and this begins with one that ends in a bracket's
        ("gbk", "黑棋錦"),
        ("big5", "成功"),
        ("euc_kr", "바둑"),
        ("iso2022_jp", "報告"),
        ("cp1252", "café"),  # in a double-byte encoding, é would swallow the bracket
        ("utf-8", "表"),
    ],
)
def test_a_character_never_hides_a_bracket_whatever_the_record_claims(encoding, comment, claim):
    text = f"(;{claim.format(encoding)}SZ[3]C[{comment}];B[aa]C[{comment}];W[bb];B[cc])"
    assert fen(load(text.encode(encoding))) == "x2/1o1/2x o - 0"


MAIL = "Subject: our game\nContent-Transfer-Encoding: {}\n\n"


@pytest.mark.parametrize(
    "text",
    [
        GO.replace(";", "\r;"),
        GO.lower(),
        GO.replace("AB", "AddBlack").replace("SZ", "SiZe").replace(";W", ";White"),
        GO.replace("(;FF", "(FF"),
        GO.replace("W[]", "W[tt]"),
        GO.replace("W[]", "W[PASS]").replace("[dd]", "[DD]"),
        GO.replace("[dd]", "[d\nd]").replace("AB", "A\nB"),
        GO.replace("SZ[5]", ";SZ [5] SZ[5]"),
        GO + "(;SZ[9];B[aa])",
        GO + " :( (;SZ[9];B[aa]",
        GO.replace("a \\] note", "a :( note"),
        f"Hello (;-) see [1] (below):\n\n{GO}\n-- \nBye :) [sent\x1a",
        "You wrote:\n> > " + GO.replace("]", "]\n> > "),
        MAIL.format("base64") + base64.encodebytes(GO.encode()).decode(),
        MAIL.format("quoted-printable") + quopri.encodestring(GO.encode()).decode(),
    ],
)
def test_a_record_loads_as_editors_and_mail_leave_it(text):
    record = load(text)
    assert (fen(record), record.rules.komi) == ("xx3/x4/2o2/3x1/5 o - 0", 0.5)


@pytest.mark.parametrize(
    ("text", "komi"),
    [
        ("6.50", 6.5), ("6,5", 6.5), ("650", 6.5), ("375", 7.5), ("3.75", 7.5), ("5½", 5.5),
        ("-5½", -5.5), (" 6.5 points", 6.5), ("-40", -40), ("100", 100), ("0", 0), ("", 7.5),
    ],
)  # fmt: skip
def test_komi_as_servers_write_it(text, komi):
    assert load(f"(;KM[{text}])").rules.komi == komi


@pytest.mark.parametrize(
    "handicap", ["HA[2]AB[cg][gc]", "HA[2];AB[cg]AB[gc]", "HA[2]", "HA[2];B[cg];B[gc]"]
)
def test_a_handicap_is_the_same_however_it_is_given(handicap):
    record = load(f"(;SZ[9]{handicap};W[ee])")
    assert record.rules.write_position(record.start) == "9/9/6x2/9/9/9/2x6/9/9 o - 0"
    assert len(record.turns) == 1


def test_suicide_loads_only_under_rules_that_allow_it():
    text = "(;SZ[3]RU[{}]AW[ab][bb][ca];B[aa];W[];B[ba])"
    record = load(text.format("NZ"))
    assert fen(record) == "2o/oo1/3 o - 0" and record.state.captures_by(1) == 2
    with pytest.raises(InputError, match="move 3: B3 is suicide"):
        load(text.format("Chinese"))


def test_deep_nesting_needs_no_recursion():
    assert fen(load("(;SZ[2]" + "(;C[]" * 50_000 + ";B[aa]" + ")" * 50_001)) == "x1/2 o - 0"


def test_a_hex_record_loads_with_its_swap():
    record = load("(;GM[11]SZ[3];B[c1];W[swap-pieces];B[b2];W[resign])", "hex")
    assert fen(record) == "3/1x1/o2 o"


@pytest.mark.parametrize("swap", ["swap-pieces", "SWAP", "swap-sides"])
def test_a_swap_that_white_follows_leaves_the_stone_alone(swap):
    assert fen(load(f"(;GM[11]SZ[3];B[c1];W[{swap}];W[b2])", "hex")) == "2x/1o1/3 x"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no SGF record"),
        ("(;SZ[9];B[aa]", "line 1, column 14: the record is cut short"),
        ("(;SZ[9](;B[aa])\n(;B[bb])", "line 2, column 9: the record is cut short"),
        ("(;SZ[9]\r;B[aa]C[never", "line 2, column 7: the value at 'C.never' has no closing"),
        ("(;SZ[9]C[rank [2d]: hi];B[aa])", "line 1, column 19: expected a property"),
        ("(;SZ[9](;B[aa])(;B[bb]C[:)])", "cut short"),
        ("(;SZ[9]SZ[13])", "SZ is given as '13' and as '9'"),
        ("(;SZ[9]HA[12];W[aa])", "HA: invalid number of stones"),
        pytest.param("(;SZ[9]" + ";AB[aa]" * 10_001 + ")", "more than 10000 setup", id="setup"),
        ("(;SZ[26])", "size must be"),
        ("(;KM[lots])", "KM must be a number"),
        ("(;GM[11])", "a record of hex"),
        ("(;SZ[9];B[aa];W[aa])", "line 1, column 15, move 2: A9 is occupied"),
        ("(;SZ[9];B[zz])", "move 1: 'zz' is not on the board"),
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


def random_game(game, seed, length):
    record = new_game(game, size=5)
    for ply in range(length):
        if not record.state.over:
            step = record.state.sample_step(seed + ply)
            record.push(Turn(record.state.player, (step,)))
    return record


@given(st.sampled_from(["go", "hex"]), st.integers(0, 2**32), st.integers(0, 40))
def test_what_is_written_loads_again(game, seed, length):
    record = random_game(game, seed, length)
    again = load(dump_record(record), game)
    assert (fen(again), again.turns) == (fen(record), record.turns)


@given(st.integers(0, 2**32))
def test_sgfmill_reads_the_same_board_from_what_is_written(seed):
    record = random_game("go", seed, 40)
    board, moves = sgf_moves.get_setup_and_moves(sgf.Sgf_game.from_bytes(dump_record(record)))
    for colour, move in moves:
        if move:
            board.play(*move, colour)
    theirs = {(x, y): "bw".index(colour) for colour, (y, x) in board.list_occupied_points()}
    assert record.rules.stones(record.state) == theirs


@given(st.integers(0, len(GO)), st.integers(0, 9), st.binary(max_size=4))
def test_a_damaged_record_loads_or_is_refused_in_one_line(at, length, patch):
    try:
        assert load(GO.encode()[:at] + patch + GO.encode()[at + length :]).state.size in range(
            2, 26
        )
    except InputError as error:
        assert "\n" not in str(error)


def test_printsgf_keeps_the_handicap_rules_komi_and_colours(tmp_path):
    path, look = tmp_path / "my game.sgf", "showboard\nkgs-rules\nfinal_score\nprintsgf"
    script = "boardsize 9\nkomi 3.75\nkgs-rules aga\nfixed_handicap 3\nplay w A1\nplay w pass"
    saved = replies(f'{script}\nprintsgf "{path}"\n{look}')[-4:]
    assert replies(f"loadsgf {path}\n{look}")[1:] == saved
    assert saved[-1] == f"= {path.read_text().strip()}" and "HA[3]" in saved[-1]
    with Process(outside.gnugo_command()) as gnugo:
        gnugo.gtp(f"loadsgf {path.rename(tmp_path / 'game.sgf')}")
        assert set(gnugo.gtp("list_stones black").split()) == {"C3", "C7", "G7"}


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path):
    resource = pytest.importorskip("resource")
    (path := tmp_path / "game.sgf").write_text("precious")
    os.mkfifo(tmp_path / "pipe")
    answers = replies(
        f"printsgf {path}\nprintsgf {tmp_path}/pipe\nprintsgf {tmp_path}/no/folder\nname",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)),
    )
    assert [answer[:14] for answer in answers] == ["? cannot write"] * 3 + ["= Plyout"]
    assert path.read_text() == "precious" and len(list(tmp_path.iterdir())) == 2


def test_a_refused_record_leaves_the_game_and_the_rules(tmp_path):
    (path := tmp_path / "bad.sgf").write_text("(;SZ[9]RU[Japanese];B[aa];W[aa])")
    look = "printsgf\nkgs-rules"
    answers = replies(f"play b D4\n{look}\nloadsgf {path}\n{look}")
    assert answers[3].startswith("? cannot load file") and answers[1:3] == answers[4:]
