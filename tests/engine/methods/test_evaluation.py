"""The methods that use a game's evaluation, held to their formulas."""

import math

import pytest

from games.support.errors import InputError
from tests.boards import configure, engine, from_fen, new_game
from tests.engine import reference

ENDINGS = {
    "breakthrough": "8/1o3o2/8/2o5/1x6/8/1x3x2/8 x",
    "checkers": "8/4o3/3o4/8/3o4/8/1x1x1x2/8 x",
}


def value_for(player, state, rules):
    if state.over:
        return state.result().rewards[player]
    value = math.tanh(rules.knowledge.evaluation().advantage_in(state))
    return value if state.player == player else -value


@pytest.mark.parametrize("moves", [0, 3])
@pytest.mark.parametrize("name", ["amazons", "breakthrough"])
def test_cutoff_rewards_the_evaluation_after_so_many_whole_moves(name, moves):
    game = from_fen(name, ENDINGS[name]) if name in ENDINGS else new_game(name)
    core = engine(game, f"set_preset plain; set_playout heavy+cutoff moves={moves}")
    for trace in reference.traces_of(core, 200):
        state = game.state.copy()
        for index, (_, step) in enumerate(trace.line, start=1):
            state.advance(step)
            if index == trace.depth:
                last_ply = state.ply + max(moves, state.partial)
        assert state.ply == last_ply or (state.over and state.ply < last_ply)
        assert trace.rewards == pytest.approx([value_for(p, state, game.rules) for p in (0, 1)])


@pytest.mark.parametrize("name", ENDINGS)
def test_minimax_follows_the_highest_blend_of_the_mean_and_the_minimax(name):
    game, root = from_fen(name, ENDINGS[name]), reference.Node()
    core = engine(game, "set_preset plain; set_selection minimax c=0.4 alpha=0.6")

    def minimax(node, state, step):
        after, child = state.copy(), node.children[step]
        after.advance(step)
        if after.over or child.count < 2:
            return value_for(state.player, after, game.rules)
        best = max(minimax(child, after, reply) for reply in after.legal_steps())
        return best if after.player == state.player else -best

    def score(node, state, step):
        value, child = minimax(node, state, step), node.children[step]
        blend = 0.4 * child.mean + 0.6 * value if child.count else value
        return blend + 0.4 * math.sqrt(math.log(max(node.count, 1)) / max(child.count, 1))

    traces = reference.traces_of(core, 150)
    for trace in traces:
        path, state = [root], game.state.copy()
        for _, step in trace.line[: trace.depth]:
            scores = {option: score(path[-1], state, option) for option in state.legal_steps()}
            assert scores[step] >= max(scores.values()) - 2e-4
            path.append(path[-1].children[step])
            state.advance(step)
        reference.back_up(trace, path, game.state, trace.rewards, 1)
    assert max(trace.depth for trace in traces) > 3


@pytest.mark.parametrize("command", ["set_selection minimax", "set_playout heavy+cutoff"])
def test_a_game_with_no_evaluation_refuses_them(command):
    with pytest.raises(InputError, match="needs an evaluation, and hex has none"):
        configure(engine(new_game("hex")), command)
