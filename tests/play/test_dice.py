"""Rolls and scores at the table, in the page and at the terminal."""

import base64
import json
import re

import pytest

import plyout
from tests.pipes import ARENA, run
from tests.play.dice_games import CLAIMS, PIG, SLIPPERY, TILES
from tests.play.serving import serving, tab_of, tab_on
from tests.play.test_terminal import play


def choosing(tab):
    """Analysis with no engine at the table."""
    tab.ask("analyse", engines="A")
    return tab


def test_the_dice_roll_by_themselves_and_go_back_with_their_move():
    with tab_of("--game", TILES) as tab:
        start = tab.seen["position"]
        assert start["movers"] == [None, None] and not tab.seen["snapshot"]["unsaved"]
        after = tab.play(move := start["others"][0])
        assert after["movers"] == [None, None, 0, None] and after["mayMove"]
        tab.ask("show", number=2)
        again = tab.play(move)
        assert (again["moves"], again["shown"], again["fork"]) == (after["moves"], 4, None)
        assert tab.ask("undo")["pieces"] == start["pieces"]
        assert "no move to take back" in tab.refusal("undo")


def test_an_outcome_is_chosen_only_by_asking_for_it():
    with tab_of("--game", CLAIMS, "--side", "all", "--sims", 50) as tab:
        choosing(tab)
        waiting = tab.ask("click", cell="d2")
        assert waiting["outcomes"] == list("0124567") and waiting["mover"] is None
        assert not (waiting["targets"] or waiting["others"] or waiting["mayMove"])
        assert waiting["remarks"] == ["score 0", "score 0"]
        tab.send("click", cell="a2")
        assert tab.refusal("move", text="0") == "the dice are to move"
        assert "illegal roll" in tab.refusal("roll", outcome="3")
        after = tab.ask("roll", outcome="5")
        assert after["moves"] == ["d2", "5"] and after["last"] == [[None, "d2"]]
        assert after["status"] == "The dice rolled 5. Player 2 to move"
        assert tab.refusal("roll", outcome="") == "no roll is due"
        tab.ask("click", cell="a2")
        assert tab.ask("seat", side=1, seat="A")["movers"] == [0, None, 1, None]


@pytest.mark.parametrize("game", [f"{PIG} goal=12 players=3", CLAIMS, SLIPPERY])
def test_engines_play_to_the_end_and_the_game_is_saved_and_stored(game, monkeypatch):
    monkeypatch.setattr("plyout.play.table.PACE_SECONDS", 0)
    with tab_of("--game", game, "--sims", 30) as tab:
        tab.send("new", game=tab.seen["board"]["game"], options={}, side="none", level="10")
        end = tab.until("position", lambda position: position["over"])
        tab.send("save")
        text, stored = tab.until("file")["text"], tab.seen["snapshot"]
    assert json.loads(text)["moves"] and None in end["movers"]
    shown = "moves", "movers", "pieces", "text", "status", "remarks"
    with serving("--game", game) as host, tab_on(host, stored) as tab:
        restored = tab.seen["position"]
        opened = tab.ask("open", content=base64.b64encode(text.encode()).decode())
    assert all(restored[key] == opened[key] == end[key] for key in shown)
    assert restored["graph"] == end["graph"] and end["graph"]["A"]


def test_a_game_that_was_left_before_a_roll_opens_there():
    with serving("--game", PIG, "--side", "all", "--sims", 50) as host:
        with tab_on(host) as tab:
            choosing(tab).play("roll")
            stored = tab.seen["snapshot"]
        with tab_on(host, stored) as tab:
            assert tab.seen["position"]["status"] == "The dice are to move"
            assert tab.ask("roll", outcome="")["moves"][1] in "123456"


def test_with_scores_analysis_and_the_graph_are_in_the_games_units():
    with tab_of("--game", CLAIMS, "--side", "all", "--sims", 300) as tab:
        choosing(tab)
        for move, outcome in ("30", "74", "26"):
            tab.play(move)
            tab.ask("roll", outcome=outcome)
        best = tab.until("analysis")["candidates"][0]
        # Player 2 has a 30, and takes a 10. Nothing is earned before the end.
        assert (best["expected"], best["winRate"]) == ("40", None)
        tab.send("graph", running=True)
        graph = tab.until("position", lambda position: not position["graphing"])["graph"]["A"]
        assert graph.keys() == {"0", "4"} and 40 <= graph["4"] <= 50


def test_2048_is_played_with_the_arrows_and_shows_its_tiles(visit):
    visitor = visit("--game", TILES, "--sims", 50)
    moves = ["2@a1", "2@b1"]
    record = {"format": "plyout-game", "version": 1, "game": "python:game2048", "moves": moves}
    visitor.open(json.dumps(record).encode())
    visitor.expect("#moves button").to_have_text(["12@a1", "22@b1"])
    visitor.page.keyboard.press("ArrowLeft")
    visitor.sees_moves(4)
    visitor.expect("#moves .roll").to_have_count(3)
    visitor.expect(".player small").to_have_text("score 4")
    visitor.expect(f"#{visitor.pieces()['a1']} text >> nth=0").to_have_text("4")


def test_whoever_analyses_rolls_or_chooses_in_the_page(visit):
    visitor = visit("--game", f"{PIG} players=3", "--side", "all", "--sims", 50)
    visitor.page.click("#analysts [value=A]")
    visitor.page.click("#move-roll")
    visitor.page.select_option("#outcome", "1")
    visitor.expect("#status").to_have_text("The dice rolled 1. Player 2 to move")
    visitor.page.click("#move-roll")
    visitor.page.click("#roll")
    visitor.sees_moves(4)
    visitor.expect("#moves .who").to_have_text(["P1", "P2"])
    visitor.expect("#dice").to_be_hidden()


def test_the_terminal_rolls_and_lets_an_earlier_roll_be_chosen():
    shown = play("roll\nback\nmoves\nhint\n6\nhint\nback\nroll\n", "--game", PIG, "--side", "all")
    assert len(re.findall("The dice roll [1-6]", shown)) == 2 and "\n1 2 3 4 5 6\n" in shown
    assert "the dice are to move" in shown and "The dice rolled 6. Player 1 to move.\nTry" in shown


def test_the_terminal_saves_a_simulators_game(tmp_path):
    shown = play("hint\nright\ngo\nsave game.json\n", "--game", SLIPPERY, cwd=tmp_path)
    assert re.search(r"Try right\. The expected return from here is [0-9]{4}\.", shown)
    game = plyout.make(SLIPPERY)
    game.set_position(
        " ".join(["start", *json.loads((tmp_path / "game.json").read_text())["moves"]])
    )
    assert f"The game is over, with a score of {game.rewards[0]:.0f}." in shown


def test_a_run_of_three_players_is_replayed_with_each_in_its_seat(tmp_path):
    game = f"{PIG} goal=8 players=3"
    flags = "--game", game, "--games", 3, "--sims", 20, "--out", tmp_path / "run"
    assert run("", "match", *flags, "plain", "classic", command=ARENA).returncode == 0
    shown = play("game\ngame 2\n", tmp_path / "run", "--game", game)
    winner = re.search(r"^2\. P(\d) classic vs plain vs classic$", shown, re.M)[1]
    assert shown.endswith(f"Player {winner} wins.\n")
