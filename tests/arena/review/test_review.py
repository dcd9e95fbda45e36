import re
from xml.etree import ElementTree

import pytest
from sgfmill import sgf, sgf_grammar

from arena.review.judge import Judge, Opinion, cases_in
from tests import go_evaluator
from tests.arena.runs import arena
from tests.protocols.records.loading import loaded, read_transcript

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
    stones = sorted(each.get("href") for each in board.findall("{*}use"))
    assert stones == ["#black-counter", "#black-counter", "#white-counter"]
    assert [each.get("fill") for each in board.findall("{*}circle")] == ["#dc2626", "#15803d"]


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


def annotated(tmp_path, record, *flags):
    (path := tmp_path / "game.sgf").write_text(record, "utf-8")
    done = arena("review", path, "--sims", 2000, "--sgf", tmp_path, *flags)
    assert not path.with_suffix(".html").exists()
    return (tmp_path / "game-review.sgf").read_bytes(), done.stderr


def test_the_annotated_record_has_win_rates_variations_and_its_own_comments(tmp_path):
    record = "(;SZ[5]KM[0.5]PB[Zoë]C[Hi];B[aa]C[why [not\\]?];W[cc];B[];W[bb])"
    content, _ = annotated(tmp_path, record, "--worst", 1)
    game = sgf.Sgf_game.from_bytes(content)
    root, first, *rest = game.get_main_sequence()
    assert loaded(content).record.turns == loaded(record).record.turns
    assert game.get_player_name("b") == "Zoë" and root.get("C").startswith("Hi\n\n[Plyout: Black's")
    assert first.get("C").startswith("why [not]?\n\n[Plyout: a mistake that loses ")
    assert first.has_property("BM") and not rest[0].has_property("BM")
    assert root[1].get_move() == ("b", (2, 2)) and root[1][0].get_move()[0] == "w"
    assert float(first.get("SBKV")) < 50 < float(root[1].get("SBKV"))


def test_little_golems_hex_is_reviewed_as_hex(tmp_path):
    record = "(;EV[hex.ch.1]SZ[3]SO[littlegolem];W[bb];B[ac];W[aa];B[bc];W[ca];B[cc])"
    content, _ = annotated(tmp_path, record)
    nodes = list(sgf_grammar.main_sequence_iter(sgf_grammar.parse_sgf_game(content)))
    assert (nodes[3]["B"], nodes[3]["SBKV"], nodes[3]["BM"]) == ([b"a1"], [b"0.00"], [b"1"])
    assert loaded(content, "hex").record.turns == loaded(HEX, "hex").record.turns


def test_the_flags_name_the_game_the_komi_and_the_rules(tmp_path):
    record = "(;SZ[3:4];B[B2];W[B3])"
    flags = "--game", "go", "--komi", 50, "--rules", "japanese"
    content, warnings = annotated(tmp_path, record, *flags)
    root = sgf_grammar.parse_sgf_game(content).sequence[0]
    assert [root[name] for name in ("SZ", "KM", "RU")] == [[b"3:4"], [b"50"], [b"Japanese"]]
    assert float(root["SBKV"][0]) < 5 and "warning" not in warnings
    path = tmp_path / "game.sgf"
    assert "give --game" in arena("review", path, status=2).stderr
    assert "are for go" in arena("review", path, "--game", "hex", "--komi", 1, status=2).stderr
    assert "would replace" in arena("review", path, *flags, "--sgf", path, status=2).stderr


def test_moves_before_a_setup_are_reviewed_and_not_blamed_for_it(tmp_path):
    page = page_of(tmp_path, "(;GM[11]SZ[3];B[b2];AW[a3:c3]AE[c3];W[c3])")
    rows = re.findall(r"<td>(\d)</td><td>\w+</td><td>(\w+)</td><td>\w*</td><td>([\d.]+)%", page)
    assert rows == [("1", "b2", "100.0"), ("2", "c3", "0.0")]


def test_a_guess_is_on_the_page_and_on_stderr(tmp_path):
    (path := tmp_path / "game.sgf").write_text("(;GM[1]SZ[7]HA[2];B[ec];B[ce];W[dd])")
    assert "no komi in a handicap game" in arena("review", path, "--sims", 9).stderr
    page = path.with_suffix(".html").read_text("utf-8")
    assert "no komi in a handicap game" in page and "<td>3</td><td>White</td>" in page


@pytest.mark.parametrize("swap", ["W[swap-pieces];W[c3]", "W[swap-pieces];B[c3]"])
def test_a_first_stone_is_judged_under_the_swap_rule_that_the_record_uses(tmp_path, swap):
    # With no swap, the centre wins on this board; with one, White takes it over.
    page = page_of(tmp_path, f"(;GM[11]SZ[3];B[b2];{swap})", "--sgf", tmp_path, "--out", tmp_path)
    text = (tmp_path / "my game-review.sgf").read_text()
    assert re.findall(r"SBKV\[(.*?)]", text)[1] == "0.00" and "with the swap rule" in page
    assert "choice: swap" not in text


@pytest.mark.parametrize(("name", "flags"), [("my game.html", ()), ("other.sgf", ("--sgf",))])
def test_a_review_replaces_only_an_earlier_review(tmp_path, name, flags):
    (record := tmp_path / "my game.sgf").write_text(HEX, "utf-8")
    command = "review", record, "--sims", 9, *flags, *[tmp_path / name] * len(flags)
    arena(*command), arena(*command)
    (tmp_path / name).write_text(own := "(;GM[11]AP[Plyout:1]C[my notes])")
    assert "is no review" in arena(*command, status=2).stderr
    assert (tmp_path / name).read_text() == own


def test_lost_points_mark_a_mistake_that_leaves_the_win_rate_as_it_was(tmp_path):
    player = go_evaluator.SETTINGS.replace("\n", ";")
    flags = "--plugin", go_evaluator.__file__, "--player", player, "--sims", 20
    record = "(;SZ[7]KM[7.5];B[aa];W[ce];B[bb])"
    page = page_of(tmp_path, record, *flags, "--sgf", tmp_path, "--out", tmp_path)
    assert re.search("<figcaption>(.*?)<", page)[1].startswith(
        "Move 1: Black played A7, and the win rate went from 100% to 100%. "
        "It lost 20.0 points, from B+23.2 to B+3.2. Better: C3"
    )
    assert "leads are those of the evaluator worked, so" in page
    board = re.search("<svg.*?</svg>", page)[0]
    assert [board.count(f'"{fill}" opacity=".75"') for fill in ("#1c1d20", "#fff")] == [42, 7]
    first = sgf.Sgf_game.from_bytes((tmp_path / "my game-review.sgf").read_bytes()).root[0]
    assert first.get("C") == (
        "[Plyout: a mistake that loses 20.0 points; Black's win rate is 100.0%, and the lead "
        "B+3.2. It prefers C3.]"
    )
    assert first.has_property("BM")


def test_a_review_that_somebody_has_added_to_is_not_replaced(tmp_path):
    content, _ = annotated(tmp_path, HEX)
    (tmp_path / "game-review.sgf").write_bytes(content.replace(b"B[b2]", b"B[b2]TR[a1]"))
    done = arena("review", tmp_path / "game.sgf", "--sgf", tmp_path, status=2)
    assert "is no review" in done.stderr


def test_a_second_review_keeps_the_record_s_own_lines_and_repeats_nothing(tmp_path):
    once, _ = annotated(tmp_path, "(;GM[11]SZ[3];B[b2]XY[z];W[a3](;B[a1];W[b3])(;B[b3]C[mine]))")
    twice, _ = annotated(tmp_path, once.decode())
    for content in (once, twice):
        assert content.count(b"XY[z]") == content.count(b"BM[1]") == content.count(b"mine") == 1
        assert content.count(b"Each position") == content.count(b"a mistake") == 1


@pytest.mark.parametrize(("first", "second"), [(0.1, 0.5), (0.5, 0.1), (0.1, 0.1)])
def test_a_mistake_needs_both_searches(first, second):
    class Scripted(Judge):
        def opinion(self, record, player, effort, only=()):
            return Opinion((first if effort == 1 else second) if record.turns else 0.5, [])

    game = read_transcript(b"(;GM[11]SZ[3];B[a1])")
    (move,) = Scripted(None).review(cases_in(game.notation, game.root.main_line()))
    assert move.is_mistake == (first == second)
