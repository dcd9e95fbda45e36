"""Every game, played to its end by clicks in Chromium."""

import json
import re
from random import Random

import pytest

import plyout
from games.checkers.rules import respell
from games.registry import GAMES
from tests.pipes import ROOT
from tests.play.browsing import spots_of

OPTIONS = {"go": {"size": 5}, "hex": {"size": 4}}
SIDES = {
    "amazons": ("White", "Black"),
    "breakthrough": ("White", "Black"),
    "checkers": ("Red", "White"),
    "chinese-checkers": ("Red", "Blue"),
    "tictactoe": ("X", "O"),
    "gridworld": ("The walker",),
}


def short_game(name):
    """The engine against random moves. In Chinese checkers those never get out of the way."""
    game, moves, rng = plyout.make(name, **OPTIONS.get(name, {})), [], Random(1)
    engine = plyout.Engine(game)
    engine.configure("search", seed=1)
    while not game.over:
        at_random = game.player == 1 and name != "chinese-checkers"
        moves.append(rng.choice(game.legal_moves()) if at_random else engine.search(sims=300).move)
        game.play(moves[-1])
    return game, moves


@pytest.mark.parametrize("name", GAMES)
def test_a_game_is_played_to_its_end_by_clicks(visit, name):
    game, moves = short_game(name)
    options = OPTIONS.get(name, {})
    visitor = visit("--game", name, "--side", "all", *(f"--size={n}" for n in options.values()))
    visitor.spots = spots_of(name, turned=name == "chinese-checkers", **options)
    for number, move in enumerate(moves, start=1):
        visitor.play(respell(move, "algebraic") if name == "checkers" else move)
        visitor.sees_moves(number)
    winner = SIDES.get(name, ("Black", "White"))[game.winner]
    visitor.expect("#status").to_have_text(re.compile(f"^{winner} wins"))
    assert len(visitor.pieces()) == len(re.findall("[a-z]", game.position.split()[0]))
    file, content = visitor.saved()
    if name == "checkers":
        assert (file, re.findall(r"(?<!\S)\d+[-x][\dx]+", content.decode())) == (
            "checkers.pdn",
            moves,
        )
    elif name == "amazons":
        assert file == "amazons.sgf" and len(re.findall(rb"[BW]\[[a-j]{6}]", content)) == len(moves)
    elif name in OPTIONS:
        assert file == f"{name}.sgf" and f"RE[{winner[0]}+".encode() in content
    else:
        assert (file, json.loads(content)["moves"]) == (f"{name}.json", moves)


def test_a_game_in_python_has_its_text_and_a_button_for_each_move(visit):
    visitor = visit("--game", f"{ROOT}/examples/nim.py:Nim", "--side", "all")
    visitor.expect("#others button").to_have_count(3 + 4 + 5)
    for move in ("a3", "b4"):
        visitor.page.click(f"#move-{move}")
    visitor.expect(".board pre >> nth=0").to_have_text("a: b: c: |||||")
    visitor.page.reload()
    visitor.page.click("#move-c5")
    visitor.expect("#status").to_have_text("Player 1 wins")


def test_each_step_of_a_move_shows_its_targets(visit):
    visitor = visit("--game", "amazons", "--side", "all")
    visitor.spots = spots_of("amazons")
    visitor.click("d1")
    # Along the rank 3 + 2, up the file 8, and along the diagonals 2 + 5.
    visitor.expect(".target").to_have_count(3 + 2 + 8 + 2 + 5)
    visitor.click("d7")
    visitor.expect("[data-cell=d7]").to_have_count(1)
    visitor.click("a1")
    visitor.expect("[data-cell=d1]").to_have_count(1)
    visitor.page.mouse.move(*visitor.place_of("d1"))
    visitor.page.mouse.down()
    visitor.page.mouse.move(*visitor.place_of("d7"), steps=3)
    visitor.page.mouse.up()
    visitor.click("g7")
    visitor.sees_moves(1)
    assert visitor.moves() == ["d1-d7/g7"] and visitor.pieces()["g7"] == "red-flame"


def test_go_shows_the_dead_stones_and_the_count(visit):
    visitor = visit("--game", "go")
    visitor.open(b"(;SZ[7]KM[0.5]AB[da:dg][ba:bg]AW[ea:eg][ga:gc][fd][fb][ad];B[];W[])")
    # Black has four columns and White three.
    visitor.expect("#status").to_have_text("Black wins by 6.5 points")
    visitor.expect(".dead").to_have_attribute("data-cell", "A4")
    visitor.expect(".owner.side-0").to_have_count(14)
