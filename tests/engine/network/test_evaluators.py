"""Functions as evaluators: batches, the cache, mixing, shaping and errors."""

import itertools
import math
import signal
import time

import numpy as np
import pytest

from engine.search.run import Focus
from engine.simulation import Budget
from games.base.record import Record
from games.registry import make_or_load_rules
from games.support.errors import InputError, SearchWarning
from games.user.rules import UserRules
from tests.boards import NIM, chosen, engine, new_game, position, think
from tests.engine.guided_reference import planes_of, scrambled


def with_function(function, record=None, settings="set_selection puct", **keys):
    core = engine(record or new_game("hex", size=5), f"set_preset plain; {settings}")
    core.change("evaluator", "python", {"name": function, **keys})
    return core


def constant(value, *more):
    def evaluate(batch):
        evaluate.planes += list(batch.planes)
        evaluate.sizes.append(len(batch))
        return None, np.full(len(batch), value), *([each] * len(batch) for each in more)

    evaluate.planes, evaluate.sizes = [], []
    return evaluate


def means(report):
    return [branch.total / branch.visits for branch in report.branches]


def test_a_batch_holds_different_leaves_and_planes_that_are_kept_do_not_change():
    function = constant(0)
    report = think(with_function(function, settings="set_selection uct", batch=16, cache=0), 25)
    assert function.sizes == [1, 16, 9]
    assert len({planes.tobytes() for planes in function.planes}) == 26
    assert [branch.visits for branch in report.branches] == [1] * 25


@pytest.mark.parametrize("parallel", ["tree threads=1", "tree threads=3", "root threads=2"])
@pytest.mark.parametrize("selection", ["puct", "gumbel", "rave; set_prior learned"])
def test_no_visit_is_lost_and_no_virtual_loss_stays(parallel, selection):
    settings = f"set_selection {selection}; set_parallel {parallel}"
    report = think(with_function(constant(0), new_game("hex", size=7), settings, batch=32), 600)
    assert sum(branch.visits for branch in report.branches) == report.simulations == 600
    assert set(means(report)) == {0}


@pytest.mark.parametrize("parallel", ["tree threads=1", "tree threads=3", "root threads=2"])
@pytest.mark.parametrize(("mix", "values"), [(0, {0.5}), (0.5, {-0.25, 0.75}), (1, {-1, 1})])
def test_a_search_that_the_roots_call_uses_up_plays_the_prior_with_no_second_call(
    parallel, mix, values
):
    record, budget, sizes = new_game("hex", size=5), Budget(), []
    planes, state = planes_of(record.rules), record.state
    favourite = state.legal_steps()[7]

    def slow(batch):
        sizes.append(len(batch))
        budget.stop()
        return [9 * (np.arange(planes.actions) == planes.action_of(state, favourite))], [0.5]

    core = with_function(slow, record, f"set_selection puct; set_parallel {parallel}", mix=mix)
    report = core.think(state, budget)
    assert (sizes, report.simulations, report.move) == ([1], 1, (favourite,))
    assert means(report)[0] in values


@pytest.mark.parametrize("mix", [0, 0.5, 1])
def test_a_seeded_search_does_not_depend_on_the_evaluators_speed(mix):
    def tree(pause):
        def evaluate(batch):
            time.sleep(pause)
            return None, np.full(len(batch), 0.5)

        core = with_function(evaluate, settings="set_selection puct; set_search expand=4", mix=mix)
        return [each[:3] for each in think(core, 600).branches]

    assert tree(0) == tree(0.003)


def test_the_cache_spares_evaluations_and_changes_nothing():
    found = {}
    for cache in (0, 3, 1000):
        record, calls = new_game("hex", size=3), []
        opinion = scrambled(record.rules)
        core = with_function(
            lambda batch, calls=calls, f=opinion: calls.append(1) or f(batch),
            record, batch=1, cache=cache,
        )  # fmt: skip
        tree = [(each.step, each.visits, each.total) for each in think(core, 3000).branches]
        found[cache] = len(calls), tree
    assert found[0][1] == found[3][1] == found[1000][1] and found[1000][0] < found[0][0]


def test_the_cache_does_not_outlast_a_search_since_a_function_may_learn():
    values = [0.5]
    core = with_function(lambda batch: (None, values * len(batch)))
    assert means(think(core, 1)) == [-0.5]
    values[0] = -0.25
    assert means(think(core, 1)) == [0.25]


@pytest.mark.parametrize("mix", [0, 0.25, 1])
def test_mix_is_the_share_of_the_playout(mix):
    # With this komi, Black wins every playout.
    core = with_function(constant(0.5), new_game("go", size=5, komi=-30), mix=mix)
    report = think(core, 1)
    assert means(report) == [mix - 0.5 * (1 - mix)]
    assert report.win_rate == (1 + means(report)[0]) / 2


def test_at_a_mix_of_one_only_the_nodes_that_get_edges_are_evaluated():
    core = with_function(function := constant(0), settings="set_search expand=100", mix=1)
    think(core, 99)
    assert function.sizes == [1]


@pytest.mark.parametrize("selection", ["puct", "gumbel", "rave; set_prior learned"])
def test_at_a_mix_of_one_the_evaluators_value_counts_for_nothing(selection):
    def tree(value):
        settings = f"set_selection {selection}; set_search expand=4"
        report = think(with_function(constant(value), settings=settings, mix=1), 300)
        return [each[:3] for each in report.branches], report.nodes

    assert tree(0.9) == tree(-0.9)


@pytest.mark.parametrize(
    ("reward", "expected"),
    [
        # White, to move, wins 3 times in 4 with a quality of 0.8, and Black's wins have 0.4.
        ("quality", 0.25 * 0.4 - 0.75 * 0.8),
        ("decay gamma=0.9", -0.5 * 0.9 ** (1 + 6)),
    ],
)
def test_a_reward_shapes_a_predicted_quality_and_length(reward, expected):
    function = constant(0.5, (0.8, 0.4), 6)
    report = think(with_function(function, settings=f"set_reward {reward}"), 1)
    assert means(report) == pytest.approx([expected]) and report.win_rate == 0.25


def test_qb_prefers_the_better_predicted_win():
    record = new_game("hex", size=5)
    (best := record.state.copy()).advance(record.rules.read_move(record.state, "b4")[0])
    wanted = planes_of(record.rules).of(best)

    def evaluate(batch):
        quality = [0.9 if (planes == wanted).all() else planes.std() / 9 for planes in batch.planes]
        return None, [-0.9] * len(batch), quality

    settings = "set_reward qb warmup=0; set_search expand=1000"
    assert chosen(with_function(evaluate, record, settings), 500) == "b4"


@pytest.mark.parametrize("value", [0.8, -0.6])
def test_greed_goes_by_the_predicted_chances(value):
    def evaluate(batch):
        quality = [planes[1].argmax() / 121 for planes in batch.planes]
        return None, [value] * len(batch), quality

    def bonuses(keys):
        settings = f"set_reward qb warmup=0.3 {keys}; set_search expand=1000"
        report = think(with_function(evaluate, new_game("hex", size=11), settings), 121)
        return {branch.step: branch.total + value for branch in report.branches}

    expected = bonuses(f"a={value**2}")
    assert max(map(abs, expected.values())) > 0.1
    assert bonuses("a=0 greed=1") == pytest.approx(expected, rel=0.08, abs=1e-6)


def test_what_cannot_be_used_is_said():
    with pytest.warns(SearchWarning, match="qb does not shape"):
        assert means(think(with_function(constant(0.5), settings="set_reward qb"), 9)) == [-0.5] * 9
    with pytest.warns(SearchWarning, match="uct has no use for the logits"):
        think(
            with_function(scrambled(new_game("hex", size=5).rules), settings="set_reward winloss"),
            9,
        )
    with pytest.warns(SearchWarning, match="`leaf` threads"):
        think(with_function(constant(0), settings="set_parallel leaf threads=2"), 9)


def test_the_solver_overrules_an_evaluator_that_is_wrong():
    record = position("tictactoe", "x x . \n o o . \n . . .")
    logits = np.zeros(planes_of(record.rules).actions)
    (win,) = record.rules.read_move(record.state, "c3")
    logits[planes_of(record.rules).action_of(record.state, win)] = -math.inf
    settings = "set_selection puct; set_search solver=on"
    core = with_function(lambda batch: ([logits] * len(batch), [1] * len(batch)), record, settings)
    assert chosen(core, 10) == "c3" and core.last.verdict == 1


def test_a_reused_tree_keeps_its_priors():
    record = new_game("hex", size=4)
    core = with_function(scrambled(record.rules), record, "set_selection puct; set_search reuse=on")
    record.play(chosen(core, 300))
    reused = think(core, 10)
    core.search.forget()
    assert reused.reused > 0 and reused.priors == pytest.approx(think(core, 10).priors)


def test_ownership_comes_from_the_evaluator_or_else_from_playouts():
    def ownership(function):
        core = with_function(function, new_game("go", size=3, komi=0), "set_search expand=99")
        return core.think(core.record.state, Budget(40), focus=Focus(ownership=True)).ownership

    start = new_game("go", size=3).state
    predicted = ownership(constant(0, 0, 0, np.arange(9) / 10, 4))
    assert predicted.owner(start.step_at(2, 1)) == pytest.approx(-0.5)
    assert predicted.lead_after(start.step_at(0, 0)) == (-4, 0)
    assert ownership(constant(0)).overall.playouts == 40


def test_a_game_in_python_gives_its_own_states():
    def nim_sum(batch):
        return None, [1 if a ^ b ^ c else -1 for a, b, c in (s.heaps for s in batch.states)]

    core = with_function(nim_sum, Record(make_or_load_rules(NIM, {})), "set_selection uct")
    assert chosen(core, 30) == "a2"


@pytest.mark.parametrize("broken", ["planes", "action"])
def test_a_fault_in_a_games_own_planes_or_actions_ends_the_search(broken):
    class Faulty(type(make_or_load_rules(NIM, {}).adapter.game)):
        actions = 18

        def planes(self, state):
            return [[[1 / (broken != "planes" or sum(state.heaps) > 9), *state.heaps]]]

        def action(self, state, move):
            place = 6 * "abc".index(move[0]) + int(move[1])
            return place // (broken != "action" or sum(state.heaps) > 9)

    def evaluate(batch):
        return np.zeros((len(batch), 18)), np.zeros(len(batch))

    with pytest.raises(InputError, match=f"ZeroDivisionError.*in {broken}"):
        think(with_function(evaluate, Record(UserRules(Faulty()))), 500)


def failing(batch):
    return 1 / 0


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (failing, r"it raised ZeroDivisionError.*test_evaluators.py, line \d+, in failing"),
        (lambda batch: [0], "must return logits and values"),
        (lambda batch: (None, None), "values are None"),
        (lambda batch: (None, "good"), "values are not an array of numbers"),
        (lambda batch: (None, [0] * 99), r"values have the shape \[99\], not \[\d+\]"),
        (lambda batch: (np.zeros((len(batch), 7)), [0] * len(batch)), r"logits have .*, 26\]"),
        (lambda batch: (np.full((len(batch), 26), np.nan), [0] * len(batch)), "logits hold nan"),
        (lambda batch: (np.full((len(batch), 26), np.inf), [0] * len(batch)), "logits hold inf"),
        (constant(math.nan), "values hold nan"),
        (constant(2), "values hold 2, and must be in -1..1"),
        (constant(0, 0.5, -3), "lengths hold -3"),
        (lambda batch: batch.states, "only a game in Python has batch.states"),
    ],
)
@pytest.mark.parametrize("good_calls", [0, 5])
def test_a_bad_answer_is_a_clear_error_and_the_engine_lives_on(function, cause, good_calls):
    calls, good = itertools.count(), constant(0)

    def sometimes(batch):
        return function(batch) if next(calls) == good_calls else good(batch)

    settings = "set_selection puct; set_search reuse=on; set_parallel threads=2"
    core = with_function(sometimes, settings=settings)
    with pytest.raises(InputError, match=f"the evaluator sometimes: .*{cause}"):
        think(core, 200)
    report = think(core, 200)
    assert report.reused == 0 and set(means(report)) == {0}


def test_ctrl_c_inside_the_function_comes_through():
    def interrupted(batch):
        if len(batch) > 1:
            raise KeyboardInterrupt
        return None, [0]

    with pytest.raises(KeyboardInterrupt):
        think(with_function(interrupted), 100)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="it needs a timer's signal")
def test_a_signal_that_comes_during_a_playout_ends_the_search():
    core = with_function(lambda batch: (None, np.zeros(len(batch))), new_game("go"), mix=0.5)
    think(core, 10)
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        for _ in range(5):
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.03)
                core.think(core.record.state, Budget(seconds=10))
    finally:
        signal.signal(signal.SIGALRM, usual)
