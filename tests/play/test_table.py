"""A tab's game, through its socket."""

import json
from base64 import b64encode

import pytest

from engine.settings.table import GROUPS
from tests.pipes import ARENA, run
from tests.play.serving import serving, tab_of, tab_on

HEX = "--game", "hex", "--size", 4, "--side", "all", "--sims", 100


def opened(tab, content):
    return tab.ask("open", content=b64encode(content.encode()).decode())


def saved(tab):
    tab.send("save")
    return tab.until("file")["text"]


def test_a_move_from_an_earlier_position_keeps_the_main_line():
    with tab_of(*HEX) as tab:
        tab.play("a1 b1 c1 d1")
        tab.ask("show", number=1)
        assert tab.play("b1")["moves"] == ["a1", "b1", "c1", "d1"]
        assert tab.play("d4 d3")["moves"] == ["a1", "b1", "d4", "d3"]
        position = tab.ask("main_line")
        assert (position["moves"], position["shown"]) == (["a1", "b1", "c1", "d1"], 2)


def test_a_take_back_withdraws_a_resignation_first():
    with tab_of(*HEX) as tab:
        tab.play("a1")
        assert tab.ask("resign")["status"] == "Black wins by resignation"
        assert "RE[B+R]" in saved(tab)
        assert tab.ask("undo")["moves"] == ["a1"] and tab.ask("undo")["moves"] == []
        assert "no move to take back" in tab.refusal("undo")


def test_a_person_cannot_move_for_the_engine():
    with tab_of("--game", "hex", "--side", "white", "--movetime", 10**6) as tab:
        tab.send("click", cell="a1")
        assert "engine's turn" in tab.refusal("move", text="a1")
        assert tab.ask("pause", paused=True)["pieces"] == {}


def test_two_settings_play_each_other_under_their_names():
    with tab_of(*HEX) as tab:
        tab.ask("set", engine="B", group="reward", methods="qb", values={"kq": "3"})
        tab.ask("new", game="hex", options={"size": "2", "swap": "off"}, side="none", level="10")
        position = tab.until("position", lambda position: position["over"])
        assert (position["seats"], position["status"]) == (["A", "B"], "Black wins")
        assert "PW[Plyout level 10 (plain, reward qb kq=3, " in saved(tab)


def test_the_engine_passes_when_a_game_of_go_is_finished():
    with tab_of("--game", "go", "--sims", 300) as tab:
        opened(tab, "(;SZ[7]KM[0.5]AB[ca:cg][aa:ac][bd][bb]AW[da:dg][fa:fg];B[])")
        tab.ask("seat", side=1, seat="A")
        position = tab.until("position", lambda position: position["over"])
        assert position["status"] == "White wins by 7.5 points"


def test_the_form_has_every_method_and_each_can_be_chosen():
    with tab_of("--game", "go", "--size", 5) as tab:
        groups = tab.seen["settings"]["A"]["groups"]
        assert [group["name"] for group in groups] == list(GROUPS)
        for group in groups:
            for method in group["methods"] if group["name"] != "evaluator" else ():
                if not method["lacks"]:
                    request = {"engine": "A", "group": group["name"]}
                    tab.ask("set", **request, methods=method["gives"], values={})
                    shown = tab.seen["settings"]["A"]["groups"][groups.index(group)]
                    assert method["name"] in [m["name"] for m in shown["methods"] if m["chosen"]]
                    values = {f["name"]: f["value"] for f in shown["fields"] if not f["locked"]}
                    tab.ask("set", **request, methods="", values=values)


def test_a_method_that_the_next_game_lacks_gives_way_to_the_preset():
    with tab_of(*HEX) as tab:
        tab.ask("set", engine="A", group="prune", methods="inferior", values={})
        tab.ask("new", game="checkers", options={}, side="all", level="3")
        assert "checkers has none, so the preset best is used" in tab.seen["notice"]["text"]


@pytest.mark.parametrize(
    ("game", "options", "moves"),
    [
        ("hex", {"size": "4", "swap": "on"}, "a2"),
        ("hex", {"size": "4", "swap": "on"}, "a2 swap c3"),
        ("go", {"size": "7x9", "komi": "0.25", "handicap": "3", "rules": "japanese"}, "a1 pass"),
        ("gridworld", {"size": "5x3", "layout": "7", "holes": "0"}, "up"),
    ],
)
def test_another_server_takes_a_stored_game_up(game, options, moves):
    with tab_of(*HEX) as tab:
        tab.ask("new", game=game, options=options, side="all", level="3")
        before, stored = tab.play(moves), tab.seen["snapshot"]
    with serving(*HEX) as host:
        with tab_on(host, stored) as tab:
            assert tab.seen["position"] | {"search": 0} == before | {"search": 0}
            assert tab.seen["snapshot"] | {"launch": ""} == stored | {"launch": ""}
        with tab_on(host, stored, own=False) as tab:
            assert tab.seen["position"]["moves"] == []


def test_a_damaged_store_starts_a_new_game_and_says_so():
    with serving(*HEX) as host:
        with tab_on(host) as tab:
            tab.play("a1")
            stored = tab.seen["snapshot"]
        for key in ("version", "options", "record", "shown", "seats", "graph", "settings"):
            with tab_on(host, stored | {key: [None]}) as tab:
                assert "cannot be taken up" in tab.seen["notice"]["text"]
                assert tab.seen["position"]["moves"] == []


def test_a_record_keeps_its_comments_and_the_stones_set_up_between_its_moves():
    with tab_of(*HEX) as tab:
        opened(tab, "(;GM[1]SZ[5]KM[0]C[Start];B[aa]C[One \\] two];AE[aa]AW[cc];W[bb];W[dd])")
        opened(tab, saved(tab))
        position = tab.ask("show", number=1)
        assert (position["pieces"], position["comment"]) == ({"A5": "black-stone"}, "One ] two")
        assert position["moves"] == ["A5", "setup", "B4", "D2"]
        assert tab.ask("step", by=1)["pieces"] == {"C3": "white-stone"}
        assert tab.ask("step", by=1)["status"] == "White to move"
        assert tab.ask("show", number=0)["comment"] == "Start"


@pytest.mark.parametrize("game", [["go", "--size", 7, "--handicap", 2], ["breakthrough"]])
def test_the_games_of_a_run_are_replayed(tmp_path, game):
    flags = "--sims", 5, "--games", 2, "--jobs", 1, "--names", "one", "two", "--out", tmp_path
    assert (
        run("", "match", "--game", *game, *flags, "plain", "plain", command=ARENA).returncode == 0
    )
    lines = (tmp_path / "games.jsonl").read_text().splitlines()
    played = max(map(json.loads, lines), key=lambda each: each["index"])
    with tab_of(tmp_path) as tab:
        assert len(tab.seen["library"]) == 2
        position, sides = tab.ask("replay", number=1), tab.seen["board"]["sides"]
        assert [name.replace("-", "").replace("x", "") for name in position["moves"]] == played[
            "moves"
        ]
        assert position["status"].startswith(f"{sides[played['winner']]} wins")
        assert position["names"] in (["two", "one"], ["one", "two"])


def test_the_graph_is_drawn_again_after_a_change_of_settings():
    with tab_of("--game", "tictactoe", "--side", "all", "--sims", 500) as tab:
        tab.play("b2 b1 a1")
        tab.ask("analyse", engines="A")
        tab.ask("graph", running=True)
        graph = tab.until("position", lambda position: not position["graphing"])["graph"]["A"]
        assert graph.keys() == set("0123") and graph["2"] == graph["3"] == 1
        assert tab.ask("preset", engine="A", preset="plain")["graph"]["A"] == {}


def test_a_search_that_fails_pauses_the_game_and_says_why():
    with tab_of("--game", "tictactoe", "--sims", 50) as tab:
        tab.ask("set", engine="A", group="reward", methods="formula", values={"f": "log(r - 2)"})
        tab.play("b2")
        assert "The search failed" in tab.until("notice")["text"]
        assert tab.until("position")["paused"]
        tab.send("preset", engine="A", preset="best")
        assert not tab.until("position", lambda position: position["shown"] == 2)["paused"]


def test_comments_stay_with_their_moves_through_a_reload():
    with serving(*HEX) as host:
        with tab_on(host) as tab:
            opened(tab, "(;GM[11]SZ[4];B[a1]C[one];W[b1]C[two])")
        with tab_on(host, tab.seen["snapshot"]) as tab:
            assert [tab.ask("show", number=n)["comment"] for n in range(3)] == ["", "one", "two"]


def test_a_side_line_is_saved_beside_the_main_line_and_its_result():
    with tab_of(*HEX) as tab:
        opened(tab, "(;GM[11]SZ[4]RE[B+R];B[a1];W[b1]C[two];B[c1])")
        tab.ask("show", number=1), tab.play("d4 d3")
        text = saved(tab)
        assert "RE[B+R]" in text and "".join(text.split()).endswith(
            ";B[a1](;C[two]W[b1];B[c1])(;W[d4];B[d3]))"
        )
        assert opened(tab, text)["moves"] == ["a1", "b1", "c1"] and saved(tab) == text


def test_a_side_line_of_another_game_is_saved_too():
    with tab_of("--game", "tictactoe", "--side", "all") as tab:
        tab.play("a1 b1 a2 b2 a3"), tab.ask("show", number=2), tab.play("c3 c2")
        found = json.loads(text := saved(tab))
        assert (len(found["moves"]), found["outcome"]["winner"]) == (5, 0)
        assert found["variations"] == {"2": ["c3 c2"]}
        opened(tab, text)
        assert saved(tab) == text


def test_a_saved_game_of_hex_keeps_its_swap_rule():
    with tab_of("--game", "hex size=4 swap=on", "--side", "all") as tab:
        tab.play("a2")
        assert opened(tab, saved(tab))["others"] == ["swap-pieces"]


@pytest.mark.parametrize(("game", "komi"), [("go", "0.5"), ("go komi=7.5", "7.5")])
def test_a_handicap_brings_its_komi_unless_one_is_given(game, komi):
    with tab_of("--game", game, "--size", 9, "--handicap", 4, "--side", "all") as tab:
        assert f"KM[{komi}]" in saved(tab)
        tab.ask("new", game="go", options={"handicap": "2"}, side="all", level="1")
        assert "KM[0.5]" in saved(tab)
