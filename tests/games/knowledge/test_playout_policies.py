"""Learned playouts draw their moves with the chances that their weights give."""

import itertools
import math
import random
from array import array
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

from tests.boards import engine, new_game, play, position, with_weights
from tests.engine.reference import traces_of

DRAWS = 20_000


def drawn_by(policy, game, draws=DRAWS):
    steps = Counter(policy.sample_step(game.state, seed * 7919) for seed in range(draws))
    return {game.rules.write_move(game.state, (step,)): count for step, count in steps.items()}


def assert_drawn_by(odds, drawn):
    assert set(drawn) <= set(odds)
    expected = [DRAWS * each / sum(odds.values()) for each in odds.values()]
    assert chisquare([drawn.get(move, 0) for move in odds], expected).pvalue > 1e-3


def with_random_weights(game, spread):
    policy, rng = game.rules.knowledge.playout_policy(), random.Random(1)
    size = sum(group.size for group in policy.groups)
    policy.use(array("b", rng.choices(range(-spread, spread + 1), k=size)).tobytes())
    return policy


def far_odds(policy, game, step):
    """With the same stones, of which the last to be placed is b2 or f6, whichever is further."""
    last = (1, 1) if sum(game.state.cell_of(step)) >= 6 else (5, 5)
    stones = sorted(game.rules.stones(game.state).items(), key=lambda stone: stone[0] == last)
    return math.exp(*policy.ratings(game.rules.set_up(stones, game.state.player), [step]))


@pytest.mark.parametrize("moves", ["d4 b2 f6 e4", "a1 d4 b2 f6 e4"])
def test_hex_draws_from_the_last_stones_pattern_and_two_cells_from_anywhere(moves):
    game = new_game("hex", moves, size=7)
    policy, steps = with_random_weights(game, 12), game.state.legal_steps()
    names = [game.rules.write_move(game.state, (step,)) for step in steps]
    far = {name: far_odds(policy, game, step) for name, step in zip(names, steps, strict=True)}
    rated = dict(zip(names, map(math.exp, policy.ratings(game.state, steps)), strict=True))
    pattern = "e3", "f3", "f4", "e5", "d5", "d3", "f2", "g3", "f5", "d6", "c5"
    near = [(name, rated[name]) for name in pattern]
    chances = Counter()
    for pair in itertools.product(far.items(), repeat=2):
        options = [*near, *pair]
        for name, odds in options:
            chances[name] += odds / sum(odds for _, odds in options)
    assert_drawn_by(chances, drawn_by(policy, game))


def test_hex_gives_the_worked_gradient():
    """Black wins at b2 and loses at a1. Half of the lists hold both, and then the chance of each
    is 1/2, so the gradient for b2 is 1/2 · (1/2 · 1/2 · 1 + 1/2 · -1/2 · -1)."""
    game = position("hex", ". X O\nO . O\nX X O\nX O O\nX O O", "x")
    policy = with_random_weights(game, 0)
    totals = np.zeros((sum(group.size for group in policy.groups), 2), np.float32)
    assert policy.add_gradient(game.state, DRAWS, 1, totals) == pytest.approx(0, abs=0.03)
    for cell, gradient in ((1, 1), 0.25), ((0, 0), -0.25):
        bridges = array("i", policy.features(game.state, [game.state.step_at(*cell)]))[1]
        means = totals[policy.groups[0].size + bridges] / DRAWS
        assert means == pytest.approx([gradient, 0.25], abs=0.02)


def test_hex_playouts_hold_the_template_of_the_third_row_more_often_than_heavy_ones():
    """Black's wall is joined to the bottom by nothing but that template, and White is to move."""
    rows = "O O O X O O O\n" * 4 + "O O O X . O O\nO O . . . O O\nO . . . . O O"
    game, held = position("hex", rows, "o"), Counter()
    for playout, seed in itertools.product(("learned", "heavy"), range(100)):
        settings = f"set_preset plain; set_playout {playout}; set_search seed={seed}"
        held[playout] += sum(t.result.winner == 0 for t in traces_of(engine(game, settings), 8))
    assert held["learned"] > held["heavy"] + 50


def test_hex_always_saves_a_bridge():
    game = new_game("hex", "d4 a1 e5 e4", size=7)
    assert set(
        drawn_by(with_weights(game.rules.knowledge.playout_policy, game.rules), game, 100)
    ) == {"d5"}


def test_go_refuses_a_poor_shape_up_to_three_times():
    game = new_game("go", "C3 pass B4 pass", size=5)
    policy, steps = with_random_weights(game, 24), game.state.legal_steps()[:-1]
    empty = new_game("go", size=5).state
    (lone,) = policy.ratings(empty, [empty.step_at(2, 2)])
    chances = [
        min(math.exp(rating - lone - 0.5), 1) for rating in policy.ratings(game.state, steps)
    ]
    refused = 1 - sum(chances) / len(chances)
    odds = {
        game.rules.write_move(game.state, (step,)): chance * (1 + refused + refused**2) + refused**3
        for step, chance in zip(steps, chances, strict=True)
    }
    assert_drawn_by(odds, drawn_by(policy, game))


def test_go_captures_the_last_stone():
    game = play(position("go", ". X . .\nX . X .\n. . . .\n. . . .", "o"), "B3")
    assert set(
        drawn_by(with_weights(game.rules.knowledge.playout_policy, game.rules), game, 100)
    ) == {"B2"}


@pytest.mark.parametrize("komi", [0.5, 15.5])
def test_go_stops_early_only_for_the_winner_of_a_lead_of_17_stones_over_the_komi(komi):
    game, stopped = new_game("go", size=9, komi=komi), 0
    for trace in traces_of(engine(game, "set_preset plain; set_playout learned"), 80):
        state = game.state.copy()
        for _, step in trace.line:
            assert state.fault(step) in (None, "superko")
            state.advance(step)
        assert trace.result.winner == (state.area_lead() < komi)
        if not state.over and len(trace.line) < state.max_playout:
            owners = list(game.rules.stones(state).values())
            lead = owners.count(0) - owners.count(1)
            assert lead >= 17 + int(komi) if trace.result.winner == 0 else lead <= -17
            stopped += 1
    assert 0 < stopped < 80


def test_hex_names_the_winner_and_the_length_of_the_game_that_it_played():
    game = new_game("hex", "c3", size=(6, 5))
    for trace in traces_of(engine(game, "set_preset plain; set_playout learned"), 100):
        state = game.state.copy()
        for _, step in trace.line:
            assert not state.over and step in state.legal_steps()
            state.advance(step)
        assert state.over and state.result() == trace.result
