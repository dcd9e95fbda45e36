"""Hex's pruning and proofs, against a plain solver."""

import random
from functools import cache

import pytest

from games.hex.knowledge import InferiorCells
from games.hex.solver import ConnectionProver
from tests.boards import chosen, engine, new_game, position, think
from tests.games.hex.test_rules import connects


@cache
def wins(stones, player, width, height):
    """Whether the player to move wins. Whoever cannot connect with every empty cell has lost."""
    empty = {(x, y) for x in range(width) for y in range(height)} - stones[0] - stones[1]
    if not connects(stones[player] | empty, player, width, height):
        return False
    if not connects(stones[1 - player] | empty, 1 - player, width, height):
        return True
    return any(wins_by(cell, stones, player, width, height) for cell in empty)


def wins_by(cell, stones, player, width, height):
    after = tuple(own | {cell} if index == player else own for index, own in enumerate(stones))
    return not wins(after, 1 - player, width, height)


def random_positions(width, height, empty, count):
    rng = random.Random(width * height)
    while count:
        state, stones = new_game("hex", size=(width, height)).state, [frozenset()] * 2
        for step in rng.sample(state.legal_steps(), width * height - empty + rng.randrange(2)):
            if not state.over:
                stones[state.player] |= {state.cell_of(step)}
                state.advance(step)
        if not state.over:
            count -= 1
            truth = {
                step: wins_by(state.cell_of(step), tuple(stones), state.player, width, height)
                for step in state.legal_steps()
            }
            yield state, truth


@pytest.mark.parametrize(("width", "height"), [(3, 3), (4, 4), (5, 3), (5, 5)])
def test_pruning_keeps_a_winning_move_and_every_proof_is_true(width, height):
    pruned, verdicts = 0, set()
    for state, truth in random_positions(width, height, 8, 50):
        kept, proofs = InferiorCells().kept(state), ConnectionProver().proofs(state)
        assert any(truth[step] for step in kept) == any(truth.values())
        assert all(truth[step] == verdict for step, verdict in proofs.items())
        pruned += len(truth) - len(kept)
        verdicts |= set(proofs.values())
    assert (pruned or width == 3) and True in verdicts


@pytest.mark.parametrize("selection", ["uct", "rave"])
@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_with_proofs_solves_small_positions(selection, threads):
    for state, truth in random_positions(4, 4, 9, 50):
        core = engine(
            new_game("hex", size=4),
            f"set_preset best; set_selection {selection}; set_prune inferior prove=3; "
            f"set_parallel threads={threads}; set_search expand=1; set_limit sims=50000",
        )
        report = core.think(state, core.settings.budget())
        assert report.verdict == (1 if any(truth.values()) else -1)
        assert truth[report.move[0]] == any(truth.values())


def test_the_third_row_template_is_a_connection():
    game = position(
        "hex",
        """
        O . . . . O
        O . . . O O
        O . X O O O
        O O X O O O""",
        "o",
    )
    assert set(ConnectionProver().proofs(game.state).values()) == {False}
    assert len(ConnectionProver().proofs(game.state)) == 8


def test_a_bridge_to_the_edge_is_captured():
    game = new_game("hex", "d2", size=7)
    dropped = set(game.state.legal_steps()) - set(InferiorCells().kept(game.state))
    assert {game.rules.write_move(game.state, (step,)) for step in dropped} == {"d1", "e1"}


def test_a_won_game_is_proven_at_once_and_then_finished_without_delay():
    game = new_game("hex", "d2 a1 c4 a2 b6 a3", size=7)
    core = engine(game, "set_preset best")
    assert (think(core, 1).verdict, game.state.player) == (1, 0)
    while not game.state.over:
        game.play(chosen(core, 200))
    assert game.state.result().winner == 0 and len(game.turns) <= 6 + 7


def test_under_the_swap_rule_it_opens_evenly_and_takes_only_a_strong_stone():
    def choice(moves):
        return chosen(engine(new_game("hex", moves, swap=True), "set_preset best"), 300)

    opening = choice("")
    assert opening[0] in "ak" or opening[1:] in ("2", "10")
    assert [choice(first) == "swap-pieces" for first in ("f6", "c3", "a1", "f11")] == [1, 1, 0, 0]
