"""What each of OpenSpiel's games must do, dice and scores included. OpenSpiel is the referee."""

import pickle
import random
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

import plyout
from games.base.record import Record
from tests import outside

pyspiel = outside.pyspiel(allow_module_level=True)
KINDS = pyspiel.GameType
SUITABLE = {
    kind.short_name: kind
    for kind in pyspiel.registered_games()
    if kind.dynamics == KINDS.Dynamics.SEQUENTIAL
    and kind.information == KINDS.Information.PERFECT_INFORMATION
}
NAMES = [name for name, kind in SUITABLE.items() if kind.default_loadable]
WITH_DICE = [
    *(name for name in NAMES if SUITABLE[name].chance_mode == KINDS.ChanceMode.EXPLICIT_STOCHASTIC),
    "chess(chess960=true)",
]
GAMMONS = "backgammon(scoring_type=full_scoring)"
VARIANTS = [
    "chinese_checkers(players=3,max_moves=30)",
    "go(board_size=19,handicap=2,max_game_length=40)",
    "dots_and_boxes(utility_margin=true)",
    "misere(game=antichess())",
    "chess(chess960=true)",
    "maedn(players=4)",
    "yacht(num_dice=3,sort_dice=true)",
    "pig(players=3,winscore=20)",
    GAMMONS,
]
every_game = pytest.mark.parametrize("name", NAMES + VARIANTS)


def make(name):
    return plyout.make(f"openspiel:{name}")


def first_to_move(name):
    state = pyspiel.load_game(name).new_initial_state()
    while state.is_chance_node():
        state.apply_action(state.chance_outcomes()[0][0])
    return state.current_player()


def side_by_side(name):
    """Each position of a random game, ours and OpenSpiel's. Moves go by OpenSpiel's names."""
    rng, game, referee = (
        random.Random(name),
        make(name),
        pyspiel.load_game(name).new_initial_state(),
    )
    while not referee.is_terminal():
        yield game, referee
        action = rng.choice(referee.legal_actions())
        game.play("_".join(referee.action_to_string(action).replace(", ", ",").split()))
        referee.apply_action(action)
        if name == "stones_and_gems" and referee.is_chance_node():  # its own map has no chance
            referee.apply_action(0)
    yield game, referee


def test_only_one_suitable_game_needs_a_file_and_the_unsuitable_are_refused():
    assert len(NAMES) >= 42
    assert set(SUITABLE) - set(NAMES) == {"efg_game"}
    for kind in pyspiel.registered_games():
        if kind.default_loadable and kind.short_name not in SUITABLE:
            with pytest.raises(plyout.InputError, match=r"hidden info|simultaneous|mean field"):
                make(kind.short_name)


@every_game
def test_moves_turns_scores_and_results_are_openspiels(name):
    first = first_to_move(name)
    for game, referee in side_by_side(name):
        record, players = game._record, referee.num_players()
        returns, moves = np.roll(referee.returns(), -first), record.rules.adapter.moves
        assert game.over == referee.is_terminal()
        assert game.scores == (tuple(returns) if players == 1 or name == GAMMONS else None)
        if referee.is_chance_node():
            assert game.player == plyout.CHANCE
            outcomes, chances = zip(*referee.chance_outcomes(), strict=True)
            sums = record.state.situation.sums or np.linspace(0, 1, len(outcomes) + 1)[1:]
            assert list(outcomes) == referee.legal_actions()
            assert np.allclose(sums, np.cumsum(chances))
        elif not game.over:
            assert game.player == (referee.current_player() - first) % players
        assert [moves[step] for step in record.state.situation.steps] == referee.legal_actions()
    assert str(game) == str(referee).rstrip()
    assert list(np.sign(game.rewards)) == list(np.sign(returns))
    if game.scores or (players == 2 and "margin" not in name):
        assert game.rewards == tuple(returns)
    twin = pickle.loads(pickle.dumps(game))
    assert (twin.position, twin.rewards) == (game.position, game.rewards)


@pytest.mark.parametrize("name", [name for name in NAMES + VARIANTS if name != "stones_and_gems"])
def test_a_playout_in_place_is_a_game_of_openspiels_with_its_result(name):
    rules, first = make(name)._record.rules, first_to_move(name)
    referee = pyspiel.load_game(name).new_initial_state()
    line, result = Record(rules).state.playout(1)
    for player, step in line:
        assert (player == plyout.CHANCE) == referee.is_chance_node()
        referee.apply_action_with_legality_check(rules.adapter.moves[step])
    assert result.ply == sum(player != plyout.CHANCE for player, _ in line)
    if referee.is_terminal():
        assert list(np.sign(result.rewards)) == list(np.sign(np.roll(referee.returns(), -first)))
    else:
        assert len(line) == rules.start().max_playout


@every_game
def test_the_search_gives_a_legal_move_and_the_planes_keep_their_shape(name):
    shapes, searched = set(), 0
    for _, (game, referee) in zip(range(6), side_by_side(name), strict=False):
        if referee.get_game().get_type().provides_observation_tensor:
            shapes.add(game.planes().shape)
        if game.player != plyout.CHANCE and not game.over and not searched:
            searched = (found := plyout.Engine(game).search(sims=3)).simulations
            assert found.move in game.legal_moves()
    assert searched and len(shapes) <= 1


def fits(drawn, referee):
    """Outcomes that are many are put into a few classes, so that each class comes up often."""
    expected, seen, outcomes = np.zeros(37), np.zeros(37), dict(referee.chance_outcomes())
    assert set(drawn) <= set(outcomes)
    for outcome, chance in outcomes.items():
        expected[outcome % 37] += chance * drawn.total()
        seen[outcome % 37] += drawn[outcome]
    expected, seen = expected[expected > 0], seen[expected > 0]
    return len(seen) == 1 or chisquare(seen, expected * seen.sum() / expected.sum()).pvalue > 1e-4


@pytest.mark.parametrize("name", WITH_DICE)
def test_rolls_have_openspiels_probabilities(name):
    rolls = (pair for pair in side_by_side(name) if pair[1].is_chance_node())
    for _, (game, referee) in zip(range(4), rolls, strict=False):
        rules, state = game._record.rules, game._record.state
        steps = (rules.roll(state, seed)[0] for seed in range(4000))
        assert fits(Counter(rules.adapter.moves[step] for step in steps), referee)


def test_a_playouts_rolls_have_them_too():
    rules = make("2048(max_tile=16)")._record.rules
    firsts = (rules.start().playout(seed)[0][0][1] for seed in range(1500))
    drawn = Counter(rules.adapter.moves[step] for step in firsts)
    assert fits(drawn, pyspiel.load_game("2048").new_initial_state())


def test_the_returns_that_a_search_expects_are_those_of_openspiels_random_games():
    name, rng, totals = "2048(max_tile=16)", random.Random(0), []
    (game := make(name)).roll(1), game.roll(2)
    player, found = plyout.Engine(game, "plain"), []
    player.configure("search", reuse=False)
    for seed in range(300):
        player.configure("search", seed=seed)
        found.append(player.search(sims=1).values[0])
        state = game.state
        while not state.is_terminal():
            outcomes = state.is_chance_node() and zip(*state.chance_outcomes(), strict=True)
            state.apply_action(rng.choices(*outcomes or [state.legal_actions()])[0])
        totals.append(state.returns()[0])
    assert np.mean(found) == pytest.approx(np.mean(totals), abs=4 * np.std(totals) / 150**0.5)
