"""The tree, the review and the editor, through a tab's socket and at the terminal."""

import pytest

from tests.play.serving import search_threads, serving, tab_of, tab_on, wait_for
from tests.play.test_table import HEX, opened, saved
from tests.play.test_terminal import play

TREE = "(;GM[11]SZ[4]RE[B+R];B[a1](;W[b1]C[main];B[c1])(;W[b2](;B[c2])(;B[c3]TR[d4]LB[a4:x])))"
# O loses with c3, where a3 would have drawn.
BLUNDER = "b2 a1 c1 c3 a3"
NOUGHTS = "--game", "tictactoe", "--sims", 2000


def tail(tab):
    return "".join(saved(tab).split()).partition("B[a1]")[2]


def test_variations_are_walked_promoted_and_deleted():
    with tab_of(*HEX) as tab:
        opened(tab, TREE)
        assert [each["name"] for each in tab.ask("show", number=1)["choices"]] == ["b1", "b2"]
        assert tab.ask("variation", index=1)["moves"] == ["a1", "b2", "c2"]
        tab.ask("step", by=1)
        assert tab.ask("switch", by=1)["marks"] == {"d4": "TR", "a4": ":x"}
        assert tab.ask("promote")["fork"] is None
        assert tail(tab) == "(;W[b2](;B[c3]LB[a4:x]TR[d4])(;B[c2]))(;C[main]W[b1];B[c1]RE[B+R]))"
        assert tab.ask("delete")["moves"] == ["a1", "b2", "c2"]
        assert tail(tab) == "(;W[b2];B[c2])(;C[main]W[b1];B[c1]RE[B+R]))"
        opened(tab, text := saved(tab))
        assert text.count("RE[") == 1 and tab.seen["position"]["status"] == "White to move"
        tab.ask("switch", by=1), tab.ask("promote")
        assert tab.ask("step", by=1)["status"] == "Black wins by resignation"
        assert "RE[B+R]SZ" in saved(tab) and "RE[" not in tail(tab)


def test_a_move_that_the_tree_has_is_followed_and_a_take_back_loses_no_comment():
    with tab_of(*HEX) as tab:
        opened(tab, TREE)
        before = saved(tab)
        tab.ask("show", number=1)
        assert tab.play("b2 c3")["marks"] and not tab.seen["snapshot"]["unsaved"]
        assert tab.ask("undo")["shown"] == 2 and saved(tab) == before


def test_people_play_on_after_a_result_in_a_variation():
    with tab_of(*HEX) as tab:
        opened(tab, "(;GM[11]SZ[4]RE[W+R];B[a1];W[b1])")
        assert tab.play("c1")["status"] == "White to move"
        assert tail(tab) == "(;W[b1])(;W[b1];B[c1]))" and "RE[W+R]" in saved(tab)
        assert tab.ask("undo")["status"] == "White wins by resignation"
        assert tab.ask("undo")["shown"] == 1 and "RE[W+R]" in saved(tab) and tail(tab) == ";W[b1])"


def test_a_finished_game_cannot_be_resigned_from_an_earlier_position():
    with tab_of(*NOUGHTS, "--side", "all") as tab:
        tab.play("a1 b1 a2 b2 a3"), tab.ask("show", number=2)
        assert tab.refusal("resign") == "the game is over"


def test_an_engine_s_reply_stands_when_a_move_is_made_again():
    with tab_of(*NOUGHTS) as tab:
        tab.play("b2")
        moves = tab.until("position", lambda position: position["shown"] == 2)["moves"]
        tab.ask("show", number=0)
        assert (tab.play("b2")["shown"], tab.seen["position"]["moves"]) == (2, moves)


@pytest.mark.parametrize("text", ["see (;B[aa])", '"plyout-game"', "hexworld.org/board/#9,a1"])
def test_no_comment_makes_a_record_pass_for_another_format(text):
    with tab_of("--game", "checkers", "--side", "all") as tab:
        tab.play("11-15"), tab.ask("comment", number=1, text=text)
        assert opened(tab, saved(tab))["comment"] == text


def test_a_faulty_variation_is_kept_and_never_becomes_the_main_line():
    with tab_of(*HEX) as tab:
        opened(tab, "(;GM[11]SZ[4];B[a1](;W[b1])(;W[b2];B[a1])(;W[a1]))")
        before = saved(tab)
        assert "fault in the main line" in tab.refusal("delete")
        tab.ask("show", number=1)
        assert "a1 is occupied" in tab.refusal("variation", index=2)
        assert tab.ask("variation", index=1)["status"] == "The line stops here: a1 is occupied"
        assert "fault in the main line" in tab.refusal("promote") and saved(tab) == before


def test_a_reload_keeps_the_tree_the_line_and_a_draft():
    with serving(*HEX) as host:
        with tab_on(host) as tab:
            opened(tab, TREE)
            (
                tab.ask("switch", by=1),
                tab.play("d1"),
                tab.ask("resign"),
                tab.ask("edit", editing=True),
            )
            before, stored = tab.ask("click", cell="d3"), tab.seen["snapshot"]
        with tab_on(host, stored) as tab:
            assert tab.seen["position"] | {"search": 0} == before | {"search": 0}


def test_a_mark_takes_the_place_of_another_and_splits_a_rectangle():
    with tab_of(*HEX) as tab:
        opened(tab, "(;GM[1]SZ[5]KM[0]TR[aa:ba])")
        tab.ask("shape", shape="SQ")
        assert tab.ask("click", cell="A5")["marks"] == {"A5": "SQ", "B5": "TR"}
        assert tab.ask("click", cell="A5")["marks"] == {"B5": "TR"} and "TR[ba]" in saved(tab)


def test_a_file_of_several_games_is_a_list():
    with tab_of(*HEX) as tab:
        opened(tab, '[Event "a"]\n1. 11-19 *\n[Event "b"]\n1. 9-13 *')
        assert tab.seen["library"] == ["1. a", "2. b"]
        assert tab.seen["position"]["moves"] == ["9-13"] and "11-19" in tab.seen["notice"]["text"]
        assert "illegal move" in tab.refusal("replay", number=0)


def reviewed(tab):
    tab.send("review", running=True)
    tab.until("notice")
    return tab.until("position")


def test_a_review_marks_the_mistake_and_judges_each_try():
    with tab_of(*NOUGHTS, "--side", "all") as tab:
        tab.play(BLUNDER)
        for reviews in range(2):
            position = reviewed(tab)
            assert position["mistakes"] == [4] and position["forks"] == [1, 1, 1, 2, 1]
            own = tab.ask("show", number=4)["comment"]
            assert own.count("Mine.") == reviews and own.count("a mistake") == 1
            tab.ask("comment", number=4, text=f"{own} Mine.")
        assert (position["graph"]["review"]["3"], position["graph"]["review"]["4"]) == (0.5, 1)
        lesson = tab.ask("next_mistake")["lesson"]
        assert lesson["text"].startswith("O played c3: a mistake that loses 50% of win rate")
        assert (lesson["played"], lesson["line"][0]["name"]) == ([[None, "c3"]], "a3")
        for move, verdict in (("b1", "b1 is a mistake too"), ("a3", "a3 is a good move")):
            position = tab.ask("try", again=True)
            assert position["lesson"]["line"] == position["choices"] == []
            tab.play(move)
            position = tab.until("position", lambda each: "Judging" not in each["lesson"]["text"])
            assert position["lesson"]["text"].startswith(verdict)
        assert tab.ask("end_lesson")["lesson"] is None
        assert tab.ask("next_mistake")["moves"] == BLUNDER.split()


def test_a_review_of_go_has_the_lead_and_the_owners():
    with tab_of("--game", "go", "--size", 5, "--sims", 2000) as tab:
        opened(tab, "(;GM[1]SZ[5]KM[0.5]AB[ca:ce][bb][bd][db][dd]AW[aa];W[])")
        position = reviewed(tab)
        assert position["graph"]["lead"]["1"] > 20 and position["outlook"]["owners"]["A5"] > 0.5


def test_a_review_ends_with_its_tab():
    with tab_of("--game", "hex", "--side", "all", "--movetime", 10**6) as tab:
        tab.play("a1")
        assert tab.ask("review", running=True)["reviewing"] == [0, 1] and search_threads()
    wait_for(lambda: not search_threads())


@pytest.mark.parametrize(
    ("game", "clicks", "written"),
    [
        ("go size=5", {"x": "A1 B2 B2", "o": "C3"}, "AB[ae]AP[Plyout"),
        ("checkers", {"k": "a1", "o": "h8"}, '[FEN "W:W29:BK4"]'),
        ("amazons", {"x": "a1", "o": "j10", "a": "b2"}, "AA[bi]AB[aj]"),
        ("breakthrough", {"x": "a2", "o": "h7"}, '"8/7o/8/8/8/8/x7/8 o"'),
    ],
)
def test_a_position_is_set_up_and_saved(game, clicks, written):
    with tab_of("--game", game, "--side", "all") as tab:
        tab.ask("edit", editing=True), tab.ask("edit_turn", side=1, clears=True)
        for symbol, cells in clicks.items():
            tab.ask("edit_piece", symbol=symbol)
            draft = [tab.ask("click", cell=cell) for cell in cells.split()][-1]
        position = tab.ask("set_up", text="")
        assert (position["pieces"], position["mover"]) == (draft["pieces"], 1)
        assert written in (text := saved(tab)) and opened(tab, text)["pieces"] == draft["pieces"]


def test_an_impossible_position_is_named_and_the_game_stays():
    with tab_of("--game", "checkers", "--side", "all") as tab:
        tab.play("11-15"), tab.ask("edit", editing=True)
        tab.ask("click", cell="a1")
        assert tab.ask("click", cell="a2")["editor"]["fault"] == "a2 is a light square"
        assert "light square" in tab.refusal("set_up", text="")
        assert tab.ask("edit", editing=False)["moves"] == ["11-15"]


@pytest.mark.parametrize(("game", "swaps"), [("hex", 1), ("hex swap=off", 0), ("hex size=4x5", 0)])
def test_a_new_game_of_hex_has_the_swap_rule_where_it_can(game, swaps):
    with tab_of("--game", game, "--side", "all") as tab:
        assert tab.play("a2")["others"] == ["swap-pieces"] * swaps


def test_the_terminal_walks_and_changes_the_tree(tmp_path):
    (tmp_path / "game.sgf").write_text(TREE)
    script = (
        "back 2\nvariation 2\nc3\ncomment Mine\nmark circle a2\npromote\nposition\nsave 2.sgf\n"
    )
    shown = play(f"{script}back\ndelete\nsave 3.sgf\n", "game.sgf", cwd=tmp_path)
    assert "Variations: 1) b1  2) b2" in shown and "Marks: d4 triangle, a4 x" in shown
    assert "https://hexworld.org/board/#4,a1b2c3\n" in shown
    second, third = ("".join((tmp_path / f"{n}.sgf").read_text().split()) for n in (2, 3))
    assert "B[a1](;W[b2](;B[c3]C[Mine]CR[a2]LB[a4:x]TR[d4])(;B[c2]))(" in second
    assert third.endswith("B[a1];C[main]W[b1];B[c1])")


def test_the_terminal_takes_a_link_and_a_fen():
    assert "After move 1 of 2" in play("", "https://hexworld.org/board/#5c1,b2,c3")
    assert "\n18x9\n" in play("position W:W18,K30:B14,K3\nmoves\n", "--game", "checkers")
