"""HexWorld's links, KataHex's records, and SGF of the Amazons."""

import pytest

from games.support.errors import InputError
from plyout.play.editor import link_of
from plyout.play.game import Game
from protocols.records.writer import dump_record
from tests.boards import fen
from tests.protocols.records.loading import loaded, moves_of, read_transcript
from tests.protocols.records.test_nodes import saved, tree_of

LINK = "https://hexworld.org/board/#"


@pytest.mark.parametrize(
    ("rest", "size", "moves"),
    [
        ("9c1,b2:se5d6", (9, 9), "B:b2 W:swap-pieces B:e5 W:d6"),
        ("9r9n,b2:Se5d6:rw", (9, 9), "B:b2 W:e5 B:d6"),
        ("5x7,a7:pb1,c3d4", (5, 7), "B:a7 B:b1"),
        (",k11", (11, 11), "B:k11"),
        ("9c1%2Cb2%3As", (9, 9), "B:b2 W:swap-pieces"),
    ],
)
def test_a_link_gives_the_position_that_it_shows(rest, size, moves):
    record = loaded(f"Look at [this]({LINK}{rest}).\n", "hex").record
    assert (record.rules.options["size"], moves_of(record)) == (size, moves)


@pytest.mark.parametrize("rest", ["9,b2:se5,d6", "9,b2:Se5:pa1", "5x7,,a7", "11"])
def test_a_link_is_written_as_it_was_read(rest):
    assert link_of(Game(read_transcript(f"{LINK}{rest}".encode()))) == LINK + rest


def test_a_link_to_stones_that_were_set_up_gives_the_same_position():
    game = Game(read_transcript(b"(;GM[11]SZ[4]AB[a1][b1]AW[c3]PL[W];W[d4];B[a4])"))
    for number in range(3):
        game.show(number)
        assert fen(loaded(link_of(game), "hex").record) == fen(game.record)


@pytest.mark.parametrize(
    ("rest", "reason"), [("9,b2:x", "no move at ':x'"), ("9,b2b2", "move 2: b2 is occupied")]
)
def test_a_faulty_link_is_refused(rest, reason):
    with pytest.raises(InputError, match=reason):
        loaded(LINK + rest, "hex")


def test_the_board_checks_a_link_s_moves_to_come_too():
    with pytest.raises(InputError, match="move 2: 'd4' is not on the board"):
        saved(f"{LINK}3,b2,d4")


def test_a_link_s_resignation_is_the_result():
    assert b"RE[B+R]" in saved(f"{LINK}9,b2:rw")


@pytest.mark.parametrize(("rules", "game"), [("scoreAREAmaxmoves0", None), ("taxNONE", "hex")])
def test_katahex_s_record_is_of_hex(rules, game):
    text = f"(;FF[4]GM[1]SZ[11]RU[{rules}]RE[B+R];B[ff];W[gd];B[eh])"
    assert moves_of(loaded(text, game).record) == "B:f6 W:g4 B:e8"
    with pytest.raises(InputError, match="a record of go"):
        loaded(text.replace("RE[", "HA[0]RE["), "hex")


def test_katahex_s_record_is_saved_as_hexgui_s_with_its_marks():
    once = saved("(;GM[1]SZ[11]RU[scoreAREAmaxmoves0];B[ff]TR[aa:bb]LB[cc:ok](;W[gd])(;W[ak]))")
    assert b"GM[11]" in once and b"B[f6]LB[c3:ok]TR[a1:b2](;W[g4])(;W[a11])" in b"".join(
        once.split()
    )


@pytest.mark.parametrize(
    "rest",
    [
        "PB[first];B[gjgeie];W[dadfbf]",
        "PW[first];W[gjgeie];B[dadfbf]",
        "PW[first];W[g1-g6/i6];B[d10-d5/b5]",
    ],
)
def test_the_amazons_at_the_bottom_move_first_whatever_their_colour(rest):
    text = f"(;FF[4]GM[18]SZ[10]{rest})"
    transcript = read_transcript(text.encode())
    assert (moves_of(transcript.record), transcript.names[0]) == ("B:g1g6/i6 W:d10d5/b5", "first")
    assert tree_of(saved(text)) == tree_of(text.encode())


def test_a_setup_of_the_amazons_replaces_the_usual_start():
    record = loaded("(;GM[18]AB[aj]AW[ja]AA[bi:cj]PL[W];W[jajbjc])", None).record
    assert fen(record) == "10/9o/9a/10/10/10/10/10/1aa7/xaa7 x"
    assert fen(loaded(dump_record(record), None).record) == fen(record)


@pytest.mark.parametrize(
    ("rest", "reason"), [("SZ[8]", "played on 10x10"), (";B[gjhbie]", "move 1: 'g1h9/i6': queens")]
)
def test_a_faulty_record_of_the_amazons_is_refused(rest, reason):
    with pytest.raises(InputError, match=reason):
        loaded(f"(;GM[18]{rest})", None)
