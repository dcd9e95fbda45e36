import random

import pytest

from engine.simulation import Budget
from engine.tree import nodes, view
from games.base.record import Turn
from games.support.errors import InputError
from tests.boards import chosen, configure, engine, new_game, play, position, think


def visits(report):
    return sum(branch.visits for branch in report.branches)


def table(report):
    return [(branch.step, branch.visits, branch.total) for branch in report.branches]


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("selection", ["uct", "rave"])
@pytest.mark.parametrize("mode", ["tree", "leaf", "root"])
def test_every_simulation_is_counted_once(threads, selection, mode):
    core = engine(new_game("hex", size=5))
    configure(core, f"set_selection {selection}; set_parallel {mode} threads={threads}")
    report = think(core, 10_007)
    assert report.simulations == visits(report) == 10_007
    assert all(branch.total == branch.unshaped for branch in report.branches)


@pytest.mark.parametrize("preset", ["plain", "best"])
def test_a_seed_repeats_a_run_and_another_seed_does_not(preset):
    def run(seed):
        core = engine(new_game("go", size=5), f"set_preset {preset}; set_search seed={seed}")
        tables = []
        for _ in range(4):
            tables.append(table(report := think(core, 500)))
            core.record.push(Turn(report.start.player, report.move))
        return tables

    assert run(5) == run(5) != run(6)


def test_leaf_threads_share_one_descent():
    core = engine(new_game("hex"), "set_preset plain; set_parallel leaf threads=4")
    report = think(core, 400)
    assert report.nodes == 100 and {branch.visits for branch in report.branches} == {4}


def test_a_time_limit_ends_the_search_no_sooner():
    report = engine(game := new_game("hex")).think(game.state, Budget(seconds=0.05))
    assert report.seconds >= 0.05 and report.simulations > 0


def test_a_search_that_is_stopped_before_it_starts_still_has_a_move():
    budget = Budget()
    budget.stop()
    report = engine(game := new_game("hex")).think(game.state, budget)
    assert report.simulations == 1 and report.move[0] in game.state.legal_steps()


def test_a_forced_move_ends_a_timed_search_early():
    core = engine(position("go", ". X\nX .", komi=0), "set_preset best; set_search solver=off")
    assert core.think(core.record.state, Budget(seconds=1000)).seconds < 1000


def test_a_finished_game_is_not_searched():
    with pytest.raises(InputError, match="over"):
        think(engine(new_game("hex", "a1", size=1)), 10)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("selection", ["uct", "rave"])
def test_the_search_goes_on_when_the_tree_is_full(selection, threads):
    core = engine(new_game("hex", size=7), "set_preset plain; set_search reuse=on")
    configure(
        core, f"set_limit memory=1; set_selection {selection}; set_parallel threads={threads}"
    )
    for _ in range(3):
        report = think(core, 60_000)
        assert report.memory == 2**20 and report.nodes < 30_000
        assert visits(report) == report.reused + 60_000
        core.record.push(Turn(report.start.player, report.move))


def test_a_full_tree_still_has_room_for_every_move_of_the_root():
    report = think(engine(new_game("hex"), "set_preset best; set_limit memory=1"), 30_000)
    assert report.memory == 2**20 and visits(report) == 30_000


def test_totals_stay_exact_past_what_float32_can_count():
    report = think(engine(new_game("hex", size=1)), 2**24 + 5)
    assert report.branches[0].visits == report.branches[0].total == 2**24 + 5


def test_win_rates_rest_on_unshaped_results():
    core = engine(new_game("hex", size=5), "set_preset plain; set_reward qb a=5")
    report = think(core, 3000)
    best = report.branches[0]
    assert best.total != best.unshaped
    assert 0 < report.win_rate == (best.unshaped / best.visits + 1) / 2 < 1


def minimax(state, known, stones=frozenset()):
    """The winner of a Hex position under perfect play."""
    if state.over:
        return state.result().winner
    if stones not in known:
        known[stones] = 1 - state.player
        for step in state.legal_steps():
            after = state.copy()
            after.advance(step)
            if minimax(after, known, stones | {(state.player, step)}) == state.player:
                known[stones] = state.player
                break
    return known[stones]


@pytest.mark.parametrize(
    "settings",
    ["set_selection uct", *(f"set_parallel {m} threads=2" for m in ("tree", "leaf", "root"))],
)
def test_the_solver_agrees_with_minimax(settings):
    rng, verdicts = random.Random(1), set()
    for _ in range(12):
        game = new_game("hex", size=4)
        for _ in range(6):
            game.push(Turn(game.state.player, (rng.choice(game.state.legal_steps()),)))
        report = think(engine(game, f"set_preset best; {settings}"), 5_000_000)
        assert report.verdict == (1 if minimax(game.state, {}) == 0 else -1)
        assert report.simulations < 5_000_000
        game.push(Turn(0, report.move))
        assert report.verdict < 0 or minimax(game.state, {}) == 0
        verdicts.add(report.verdict)
    assert verdicts == {1, -1}


def test_the_solver_proves_a_draw():
    game = position("go", ". X O .\nX X O O\nX X O O\n. X O .", komi=0)
    assert think(engine(game, "set_preset best"), 1000).verdict == 0


def test_the_solver_takes_a_win_in_one_with_its_first_simulation():
    game = position("hex", ". . X .\nO . X .\nO . . O\n. X . .")
    assert chosen(engine(game, "set_preset best"), 1) in ("b3", "c3")


def subtree(tree, ref):
    return {b.step: (b.visits, b.total, subtree(tree, b.ref)) for b in view.branches(tree, ref, 0)}


def test_reuse_keeps_the_whole_subtree_and_frees_the_rest():
    core = engine(new_game("hex", size=5), "set_preset plain; set_selection rave")
    best = think(core, 5000).branches[0]
    tree = core.search.forest.tree
    before, size = subtree(tree, best.ref), tree.size
    (root,) = nodes.keep(tree, [best.ref], 2**40)
    assert subtree(tree, root) == before and tree.size < size


@pytest.mark.parametrize("parallel", ["tree", "leaf threads=2", "root threads=2"])
def test_reuse_follows_the_moves_played(parallel):
    core = engine(new_game("hex", size=4), "set_preset plain; set_search reuse=on")
    configure(core, f"set_parallel {parallel}; set_selection uct c=10")
    # Long and wide enough for every thread's tree to reach the line, even on a busy machine.
    for state, move in think(core, 1_000_000).variation[:2]:
        core.record.push(Turn(state.player, move))
    report = think(core, 100)
    assert report.reused > 0 and visits(report) == report.reused + 100


@pytest.mark.parametrize(
    "change",
    [
        lambda core: configure(core, "set_reward qb"),
        lambda core: core.record.undo(),
        lambda core: (core.record.undo(), play(core.record, "b2")),
        lambda core: core.record.state.set_turn(0),
        lambda core: configure(core, "set_search reuse=off"),
    ],
)
def test_a_tree_for_something_else_is_not_reused(change):
    core = engine(new_game("hex", "a1", size=3), "set_preset plain; set_search reuse=on")
    think(core, 2000)
    change(core)
    assert think(core, 10).reused == 0


def test_pondering_grows_the_tree_that_the_next_search_uses():
    core = engine(new_game("hex", size=7), "set_preset best; set_search ponder=on")
    core.start_pondering(core.record, core.record.state)
    core.stop_pondering()
    assert think(core, 10).reused > 0
