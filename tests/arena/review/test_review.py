import re
from xml.etree import ElementTree

import pytest

from tests.arena.runs import arena

# Black's centre stone wins, until Black lets White run along the bottom row.
HEX = "(;GM[11]SZ[3]PB[<b>Zoë</b>];B[b2];W[a3];B[a1];W[b3];B[c1];W[c3])"


def page_of(tmp_path, record, *flags):
    (path := tmp_path / "my game.sgf").write_text(record, "utf-8")
    arena("review", path, "--sims", 2000, *flags)
    return path.with_suffix(".html").read_text("utf-8")


def test_the_losing_move_of_a_game_of_hex_comes_first(tmp_path):
    page = page_of(tmp_path, HEX)
    assert re.search("<figcaption>(.*?)<", page)[1].startswith(
        "Move 3: Black played a1, and the win rate fell from 100% to 0%. Better: "
    )
    assert "&lt;b&gt;Zoë" in page and "data:image/png" in page
    board = ElementTree.fromstring(re.search("<svg.*?</svg>", page)[0])
    fills = [circle.get("fill") for circle in board.iter("circle")]
    assert (fills.count("#111"), fills.count("#fff"), len(fills)) == (2, 1, 5)


def test_a_game_of_go_has_a_row_for_every_move(tmp_path):
    page = page_of(tmp_path, "(;SZ[5]KM[0.5];B[aa];W[cc];B[];W[bb])", "--worst", 1)
    assert page.count("<figure>") == 1 and "Move 1: Black played A5" in page
    assert re.findall(r"<td>(?:Black|White)</td><td>(\w+)", page) == ["A5", "C3", "pass", "B4"]


@pytest.mark.parametrize(
    ("record", "cause"),
    [("(;SZ[9])", "no move"), ("(;B[aa];W[aa])", "move 2"), ("(;GM[3];B[aa])", "game number '3'")],
)
def test_a_bad_record_is_refused_and_no_page_is_written(tmp_path, record, cause):
    (path := tmp_path / "game.sgf").write_text(record)
    assert cause in arena("review", path, status=2).stderr
    assert list(tmp_path.iterdir()) == [path]


def test_the_page_never_replaces_the_record(tmp_path):
    (path := tmp_path / "game.html").write_text(HEX, "utf-8")
    assert "would replace" in arena("review", path, status=2).stderr
