"""What heavy playouts reply, what the prior sees, and what the whole search finds."""

import random
from array import array

import pytest

from engine.search.run import Focus
from engine.simulation import Budget
from games.go.knowledge import GoPrior
from tests.boards import chosen, engine, new_game, play, position

# After Black's atari at D3, White's stone can run up and to the right, until the edge stops it.
LADDER = """
    . . . . . . . . .
    . . . . . . . . .
    . . . . . . {} . .
    . . . . . . . . .
    . . X . . . . . .
    . X O . . . . . .
    . . . X . . . . .
    . . . . . . . . .
    . . . . . . . . ."""


def replies(go):
    steps = {go.state.sample_step(seed, heavy=True) for seed in range(60)}
    return {go.rules.write_move(go.state, (step,)) for step in steps}


def test_a_stone_runs_from_a_ladder_only_if_it_is_broken():
    broken, sound = (play(position("go", LADDER.format(stone)), "C3") for stone in "O.")
    assert replies(broken) == {"D4"} and len(replies(sound)) > 1


def test_a_space_of_three_is_spoiled_as_soon_as_it_is_closed():
    go = position(
        "go",
        """
        . . . . X .
        O O O O X .
        X X X X X .
        . . . . . .
        . . . . . .
        . . . . . .""",
        "o",
    )
    assert replies(play(go, "D6")) == {"B6"}


def test_a_chain_of_two_liberties_extends_where_it_gains():
    go = position(
        "go",
        """
        . . . . . .
        . . . . . .
        . . . . . .
        . X X . . .
        X O O . . .
        . . . . . .""",
    )
    go = play(go, "B1")
    assert replies(go) == {"D2"}


def test_a_contact_move_is_answered_beside_it():
    assert replies(new_game("go", "E5 E6", size=9)) == {"D5", "D6", "F5", "F6"}


def plain_liberties(stones, cell, size):
    chain, liberties = [cell], set()
    for x, y in chain:
        for near in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
            if min(near) >= 0 and max(near) < size:
                if near not in stones:
                    liberties.add(near)
                elif stones[near] == stones[cell] and near not in chain:
                    chain.append(near)
    return chain, liberties


def test_the_features_of_captures_and_liberties_agree_with_playing_the_move():
    model, captures = GoPrior(), 0
    names = [group.name for group in model.groups]
    for seed in range(30):
        go = new_game("go", size=7)
        for _, step in go.state.playout(seed)[0][: random.Random(seed).randrange(15, 45)]:
            go.state.advance(step)
        for step in set(go.state.legal_steps()) - {go.state.pass_step}:
            row = array("i", model.features(go.state, [step]))
            found = dict(zip(names, row, strict=True))
            assert all(0 <= found[group.name] < group.features for group in model.groups)
            after, mover = go.state.copy(), go.state.player
            after.advance(step)
            captured = after.captures_by(mover) > go.state.captures_by(mover)
            assert bool(found["capture"]) == captured
            captures += captured
            chain, liberties = plain_liberties(go.rules.stones(after), after.cell_of(step), 7)
            size, count = divmod(found["liberties"] - 1, 5)
            # Beyond four, and after a capture, the count is an estimate.
            assert size == min(len(chain), 3) - 1
            assert captured or min(count + 1, 4) == min(len(liberties), 4)
    assert captures > 10


# Black to play; the komi is such that only one move wins.
PROBLEMS = {
    "kill a bent three": (
        "A7",
        """
        . . O X . . .
        . O O X . . .
        O O X X . . .
        X X X . . X X
        . . X X X X O
        X X X O O O O
        O O O O . O .""",
        20.5,
    ),
    "live in a bulky five": (
        "B7",
        """
        . . . X O . .
        . . X X O . .
        X X X O O . .
        O O O O . O O
        O O O O O O O
        X X X X X X X
        . X . X . X .""",
        -8.5,
    ),
    "capture by a snapback": (
        "D7",
        """
        X O . . O O .
        X O O O X O O
        X X X X X O .
        . X . X O O O
        X X X X O . O
        O O O O O O O
        . O . O . O .""",
        -10.5,
    ),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_best_finds_the_one_move_that_wins(name):
    move, diagram, komi = PROBLEMS[name]
    core = engine(go := position("go", diagram, komi=komi), "set_preset best")
    assert chosen(core, 1000) == move and core.last.win_rate > 0.7
    others = tuple(set(go.state.candidate_steps()) - set(core.last.move))
    referee = engine(go, "set_preset classic")
    assert referee.think(go.state, Budget(3000), focus=Focus(only=others)).win_rate < 0.3
