"""Tygem's GIB and WBaduk's NGF."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from games.support.errors import InputError
from tests.boards import fen
from tests.pipes import replies
from tests.protocols.records.loading import loaded, moves_of, says

GIB = r"""\HS
\[GAMEGONGJE=65\]
\[GAMEWHITENAME=백돌 (3단)\]
\[GAMEBLACKNAME=one(;b) (2D)\]
\[GAMEINFOMAIN=GBKIND:3,GRLT:1,ZIPSU:35,DUM:0,GONGJE:65,TCNT:4\]
\[GAMETAG=S0,R0,D0,G65,W1,Z35,T30-3-600,C2021:02:03:04:05,I:x\]
\HE
\GS
2 1 0
5 0 &4
INI 0 1 0 &4
STO 0 2 1 15 2
STO 0 3 2 3 15
SKI 0 4
STO 0 5 2 0 18
\GE
"""
NGF = """Friendly game
19
백돌        3단
one(;b)     2D
www.example.org
0
0
6
20210203 [04:05]
5
White wins by 3.5!
4
PMABBQDDQ
PMACWEQQE
PMADBAAAA
PMAEWBTTB
"""
OLD_NGF = "GIA title\nGIone\nGItwo\nGI\nGI\nGI2006-1-2\nGI19\nGI0\nGI0\nGI6\nGI4\n"
OLD_NGF += NGF[NGF.index("PMAB") :] + "GI1\nIDB[4] a comment\n"
MOVES = "B:Q17 W:D4 B:pass W:A1"
BOTH = pytest.mark.parametrize("text", [GIB, NGF], ids=["gib", "ngf"])


@BOTH
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "euc_kr"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \r\r\n"])
def test_a_game_loads_with_its_terms_and_players(text, encoding, end):
    found = loaded(text.replace("\n", end).encode(encoding), None)
    assert moves_of(found.record) == MOVES
    assert (found.record.rules.komi, found.record.rules.rule_set.name) == (6.5, "japanese")
    info = [found.header.get(name) for name in ("PB", "BR", "PW", "WR", "RE", "DT")]
    assert info == ["one(;b)", "2D", "백돌", "3단", "W+3.5", "2021-02-03"]
    assert not any(says(found, doubt) for doubt in ("moves", "cut short", "understood"))


def test_no_break_spaces_in_an_ngf_keep_its_result_and_ranks():
    header = loaded(NGF.replace(" ", "\N{NO-BREAK SPACE}")).header
    assert [header.get(name) for name in ("RE", "PB", "BR")] == ["W+3.5", "one(;b)", "2D"]


def test_the_older_ngf_header_loads():
    record = loaded(OLD_NGF).record
    assert (moves_of(record), record.rules.komi) == (MOVES, 6.5)


@BOTH
def test_only_the_first_of_two_games_loads_and_only_in_go(text):
    assert moves_of(loaded(text + text).record) == MOVES
    with pytest.raises(InputError, match="a record of go, not of hex"):
        loaded(text, "hex")


@BOTH
def test_loadsgf_goes_by_the_content_and_takes_a_move_number(text, tmp_path):
    (path := tmp_path / "game.txt").write_text(text, "utf-8")
    assert replies(f"loadsgf {path} 3\nprintsgf")[1].replace("\n", "").endswith(";B[pc];W[dp])")


@BOTH
def test_an_sgf_comment_that_quotes_one_is_still_sgf(text):
    quoted = text.replace("\\]", "").replace("]", "")
    assert moves_of(loaded(f"(;C[\n{quoted}];B[aa])").record) == "B:A19"


@pytest.mark.parametrize(
    "text",
    [
        "\\HS\n\\[GAMEGONGJE=0\\]\n\\HE\n\\GS\nINI 0 1 3 &4\nSTO 0 2 2 15 15\n\\GE",
        "Game\n19\nw 1D\nb 3K\nsite\n3\n0\n0\n20210203\n5\nWhite loses on time\n1\nPMABWQQQQ",
    ],
)
def test_three_handicap_stones_leave_the_lower_right_empty(text):
    record = loaded(text).record
    assert fen(record) == fen(loaded("(;AB[dd][pd][dp];W[pp])").record) and record.rules.komi == 0


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (GIB.replace("\\GE", ""), "may be cut short"),
        (GIB.replace("SKI 0 4\n", ""), "not numbered in order"),
        (GIB.replace("\\GE", "XYZ 0 6\n\\GE"), "passed over: 'XYZ 0 6'"),
        (GIB.replace("DUM:0", "DUM:5"), "DUM of 5"),
        (NGF.replace("PMAEWBTTB", ""), "holds 3 moves"),
        (NGF, "komi 6.5 is assumed"),
    ],
)
def test_a_doubt_is_reported(text, note):
    assert says(loaded(text), note)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GIB.replace("2 3 15", "2 3"), "line 13, column 1: cannot read 'STO 0 3 2 3'"),
        (GIB.replace("2 3 15", "2 15 2"), "line 13, column 1, move 2: Q17 is occupied"),
        (GIB.replace("2 3 15", "2 19 19"), "cannot read|not on the board"),
        (GIB.replace("GONGJE:65", "GONGJE:x"), "GONGJE must be a whole number"),
        (GIB[:90], "cut short before its moves"),
        (NGF.replace("PMACWEQQE", "PMACW"), "line 14, column 1: cannot read"),
        (NGF.replace("PMABBQDDQ", "PMABB"), "line 13, column 1: cannot read"),
        (NGF.replace("WEQQE", "WUUUU"), "not on the board"),
        (NGF.replace("\n19\n", "\nbig\n"), "NGF header"),
    ],
)
def test_a_broken_record_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        loaded(text)


@BOTH
@given(st.integers(0, len(GIB)), st.integers(0, 9), st.text("09 -\nPMSTO\\", max_size=4))
def test_a_damaged_record_loads_or_is_refused_in_one_line(text, at, length, patch):
    try:
        assert len(loaded(text[:at] + patch + text[at + length :]).record.turns) <= 4
    except InputError as error:
        assert "\n" not in str(error)
