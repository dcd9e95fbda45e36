"""Setup in mid-game, oblong boards and other ways to write a point."""

import pytest
from sgfmill import sgf

from arena.review.judge import cases_in
from protocols.records.writer import dump_record
from tests.boards import fen
from tests.pipes import replies
from tests.protocols.records.loading import loaded, moves_of, read_transcript

# Black captures A5. Then a stone is added for each side, and White's E1 is taken off.
GAME = "(;SZ[5]KM[0.5]RU[Japanese];B[ba];W[aa];B[ab];W[ee];AB[cc]AW[ed]AE[ee];B[ee];W[de])"


def test_setup_keeps_the_moves_before_it_and_their_prisoners():
    found = loaded(GAME)
    assert fen(found.record) == "1x3/x4/2x2/4o/3o1 x - 0"
    assert moves_of(found.record) == "B:B5 W:A5 B:A4 W:E1 B:E1 W:D1"
    assert [found.record.state.captures_by(player) for player in (0, 1)] == [1, 1]
    assert fen(loaded(GAME, before=5).record) == "1x3/x4/2x2/4o/5 x - 0"


def test_a_setup_is_undone_with_the_move_before_it_and_does_not_come_back():
    record = loaded(GAME, before=5).record
    record.undo()
    record.play("e1")
    assert fen(record) == "1x3/x4/5/5/4o x - 0"


def test_a_setup_survives_a_new_komi_a_sequence_and_saving(tmp_path):
    (path := tmp_path / "a.sgf").write_text(GAME)
    script = f"loadsgf {path}\nkomi 2\ngogui-play_sequence b a1\nundo\nkomi 0.5\nshowboard"
    answers = replies(f"{script}\nprintsgf {path}\nloadsgf {path}\nshowboard\ngg-undo 6\nprintsgf")
    assert answers[5] == answers[8] and "Black has captured 1, White 1" in answers[5]
    assert "AB[" not in answers[-1]
    node = sgf.Sgf_game.from_bytes(path.read_bytes()).get_main_sequence()[5]
    assert node.get_setup_stones() == ({(2, 2)}, {(1, 4)}, {(0, 4)})


@pytest.mark.parametrize("middle", ["", ";AW[aa]", ";W[ii];AW[aa]"])
def test_a_handicap_played_as_moves_keeps_the_numbers_of_the_rest(middle):
    found = read_transcript(f"(;SZ[9]HA[2];B[cg];B[gc]{middle};W[ee])".encode())
    assert cases_in(found.notation, found.root.main_line())[0].number == 3
    assert fen(found.record).startswith("o8" if middle else "9")


def test_setup_after_the_last_move_and_in_hex():
    record = loaded("(;GM[11]SZ[3];B[a1];W[b1];AB[c3]AE[a1]PL[W])", "hex").record
    assert (fen(record), moves_of(record)) == ("1o1/3/2x o", "B:a1 W:b1")
    assert fen(loaded(dump_record(record), "hex").record) == fen(record)


def test_an_oblong_board_is_columns_by_rows():
    record = loaded("(;SZ[9:13]AB[ia];B[cc];W[gk];B[tt])").record
    assert record.rules.sides == (9, 13) and moves_of(record) == "B:C11 W:G3 B:pass"
    written = dump_record(record).decode().replace("\n", "")
    assert "SZ[9:13]" in written and "AB[ia]" in written and ";B[cc];W[gk];B[]" in written


def test_points_may_be_written_as_vertices():
    assert fen(loaded("(;AB[J1];B[Q16];W[d4])").record) == fen(
        loaded("(;AB[is];B[pd];W[dp])").record
    )
