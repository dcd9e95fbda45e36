"""Go's network in `best`: where it plays, and what it knows."""

import pytest

import plyout
from tests.boards import configure, engine, new_game, position, think
from tests.pipes import replies

# Black's walls hold six columns of the nine, which is a lead of 27 points before komi.
WALLS = "\n".join([". . x . . x o . ."] * 9)


@pytest.mark.parametrize(
    ("size", "komi", "evaluator"),
    [(19, 0.5, "net"), (25, 7.5, "net"), ("9x7", 7, "net"), (9, 41, "none"), ("9x6", 7, "none")],
)
def test_it_plays_only_on_boards_like_those_that_it_learned(size, komi, evaluator):
    core = engine(new_game("go", size=size, komi=komi), "set_preset best")
    assert core.settings["evaluator"].name == evaluator
    bonus = "a=0 warmup=0.05 greed=0.25" if evaluator == "net" else "a=0.1 warmup=0.05 greed=1.5"
    assert configure(core, "set_reward") == f"qb k=1 {bonus}"


@pytest.mark.parametrize(
    "commands", ["set_reward immediate", "set_selection bias=0.1", "set_playout heavy"]
)
def test_a_setting_that_needs_playouts_searches_as_on_top_of_classic(commands):
    ours, theirs = (
        think(engine(new_game("go", size=9), f"set_preset {preset}; {commands}"), 200)
        for preset in ("best; set_reward winloss", "classic")
    )
    assert [each[:3] for each in ours.branches] == [each[:3] for each in theirs.branches]


def test_it_prefers_the_centre_to_the_corner_and_heeds_the_komi():
    def whites_chance(first, komi):
        (game := plyout.make("go", size=9, komi=komi)).play(first)
        return plyout.Engine(game).search(sims=8).win_rate

    assert whites_chance("A1", 7.5) > whites_chance("E5", 7.5) + 0.15
    assert whites_chance("E5", -5.5) < 0.4 < 0.6 < whites_chance("E5", 20.5)


@pytest.mark.parametrize(("mover", "wins"), [("x", True), ("o", False)])
def test_it_sees_who_has_the_larger_side(mover, wins):
    rate = think(engine(position("go", WALLS, mover), "set_preset best"), 8).win_rate
    assert rate > 0.8 if wins else rate < 0.2


def test_it_captures_the_dead_stones_before_it_passes():
    stones = [f"play b F{row}\nplay w G{row}" for row in range(1, 10)]
    turns = ["genmove b\nplay w pass"] * 30
    script = "\n".join([*stones, "play w B2\nplay w C8", *turns, "showboard"])
    answers = replies(script, "--size", 9, "--sims", 100, "--rules", "tromp-taylor")
    assert "Black has captured 2" in answers[-1] and "= pass" in answers
