import copy
import math

import pytest

from engine.simulation import Budget
from engine.tree import view
from tests.boards import engine, new_game, think
from tests.engine.reference import start_run, traces_of
from tests.games.go.plain_go import PlainGo
from tests.games.go.plain_influence import point_of, reward

# White's stone at B4 is in atari.
OPENING = "B3 B4 A4 C3 C4 D2"


def plain_after(record):
    plain = PlainGo(record.state.size)
    for player, (step,) in record.turns:
        plain.play(point_of(record.state, step), player)
    return plain


@pytest.mark.parametrize(
    ("boundary", "formula", "horizon"), [("empty", "gain", 0), ("adversarial", "count", 6)]
)
def test_the_winner_is_whoever_gathered_more(boundary, formula, horizon):
    game = new_game("go", OPENING, size=5)
    keys = f"boundary={boundary} formula={formula} horizon={horizon}"
    traces = traces_of(engine(game, f"set_preset plain; set_reward immediate {keys}"), 30)
    for trace in traces:
        plain, lead = plain_after(game), 0
        for player, step in trace.line:
            point = point_of(game.state, step)
            lead += (1 - 2 * player) * reward(plain, point, player, boundary, formula)
            plain.play(point, player)
        sign = (lead > 0) - (lead < 0)
        assert trace.rewards == [sign, -sign]
        if horizon:
            assert len(trace.line) == trace.depth + horizon
        else:
            assert trace.result.winner == (plain.area_lead() < 7.5)
    assert {1, -1} <= {trace.rewards[0] for trace in traces}


def values(state, plain, depth, keys):
    found = {}
    for step in state.candidate_steps():
        point = point_of(state, step)
        found[step] = reward(plain, point, state.player, *keys)
        if depth > 1:
            after, plain_next = state.copy(), copy.copy(plain)
            after.advance(step)
            plain_next.play(point, state.player)
            found[step] -= max(values(after, plain_next, depth - 1, keys).values(), default=0)
    return found


def kept(found, eps, scale="range"):
    ranked = sorted(found.values(), reverse=True)
    least = {
        "range": ranked[0] - eps * (ranked[0] - ranked[-1]),
        "best": ranked[0] - eps * abs(ranked[0]),
        "moves": ranked[max(math.ceil(eps * len(ranked)) - 1, 0)],
    }[scale]
    return {step for step, value in found.items() if value >= least}


def test_the_three_scales_give_the_worked_sets():
    found = {"a": 10, "b": 8, "c": 5, "d": 4, "e": 4, "f": 4, "g": 3, "h": -10}
    assert kept(found, 0.25, "range") == set("abc")
    assert kept(found, 0.25, "best") == set("ab")
    assert kept(found, 0.5, "moves") == set("abcdef")


@pytest.mark.parametrize("scale", ["range", "best", "moves"])
@pytest.mark.parametrize("keys", [("empty", "gain"), ("adversarial", "count")])
@pytest.mark.parametrize(("size", "depth"), [(5, 1), (5, 2), (4, 3)])
def test_pruning_keeps_the_moves_within_eps_of_the_min_max(size, depth, keys, scale):
    game = new_game("go", OPENING if size == 5 else "B3 B4 A4 C3 D1 D2", size=size)
    found = values(game.state, plain_after(game), depth, keys)
    assert len(kept(found, 0)) < len(kept(found, 1)) == len(found)
    for eps in (0, 0.25, 0.5, 0.75, 1):
        setting = f"immediate eps={eps} depth={depth} boundary={keys[0]} formula={keys[1]}"
        core = engine(game, f"set_preset plain; set_prune {setting} scale={scale}")
        forest = start_run(core, Budget(1)).forest
        assert set(view.steps_of(forest.tree, forest.roots[0])) == kept(found, eps, scale)


def test_every_node_is_pruned_and_not_only_the_root():
    game = new_game("go", OPENING, size=5)
    traces = traces_of(engine(game, "set_preset plain; set_prune immediate eps=0.25"), 25)
    for trace in traces:
        state, plain = game.state.copy(), plain_after(game)
        for player, step in trace.line[: trace.depth]:
            assert step in kept(values(state, plain, 1, ("empty", "gain")), 0.25)
            plain.play(point_of(state, step), player)
            state.advance(step)
    assert max(trace.depth for trace in traces) >= 3


def test_a_pass_that_ends_the_game_survives_pruning():
    game = new_game("go", f"{OPENING} E5 pass", size=5)
    report = think(engine(game, "set_preset plain; set_prune immediate"), 50)
    assert game.state.pass_step in [branch.step for branch in report.branches]


def test_a_min_max_that_would_take_years_yields_to_the_time_limit():
    core = engine(new_game("go", "D4"), "set_preset plain; set_prune immediate depth=8")
    report = core.think(core.record.state, Budget(seconds=0.05))
    assert report.move[0] in core.record.state.legal_steps()
