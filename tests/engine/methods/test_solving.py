"""The solver's turns in a search."""

import pytest

from engine.search.run import Focus
from engine.simulation import Budget
from games.knowledge.catalog import solver_of
from tests.boards import engine, new_game, think

# On 6×6, Black wins after any first stone but a1 to e1, a2, and their mirror images.
WON, LOST = "a1", "c3"


def best(moves, commands="set_search solver=on", size=6, **options):
    return engine(new_game("hex", moves, size=size, **options), f"set_preset best; {commands}")


def truth(core):
    return solver_of(core.rules).solve(core.record.state, 1e8)


@pytest.mark.parametrize(
    "commands",
    [
        "set_search reuse=off",
        "set_search solver=off",
        "set_prune prove=0",
        "set_selection gumbel",
        "set_parallel tree threads=2",
        "set_parallel leaf threads=2",
        "set_parallel root threads=2",
    ],
)
def test_a_win_is_proven_and_played(commands):
    core = best(WON, commands)
    report = think(core, 20_000 if "solver=off" in commands else 100_000)
    assert report.verdict == 1 and truth(core)[report.move[0]]
    assert report.simulations < 100_000


@pytest.mark.parametrize("commands", ["set_preset classic", "set_limit level=9"])
def test_classic_and_the_lower_levels_do_without(commands):
    assert think(best(WON), 10_000).verdict == 1
    assert think(best(WON, commands), 10_000).verdict is None


def test_a_timed_search_proves_too():
    core = best(WON)
    assert core.think(core.record.state, Budget(seconds=60)).verdict == 1


def test_a_seeded_search_repeats():
    reports = [think(best("c3 d6", size=7), 100_000) for _ in range(2)]
    assert reports[0].branches == reports[1].branches
    assert reports[0].simulations == reports[1].simulations < 100_000


@pytest.mark.parametrize("prove", [0, 250])
def test_a_proven_win_is_carried_through_against_a_solver(prove):
    winner, loser = best("", f"set_prune prove={prove}"), best("")
    loser.load(game := winner.record)
    while not game.state.over:
        report = think((winner, loser)[game.state.player], 5000 if game.turns else 100_000)
        assert report.verdict == 1 or game.state.player == 1
        game.play(game.rules.write_move(game.state, report.move))
    assert game.state.result().winner == 0


def test_a_lost_position_is_searched_to_the_end_and_not_given_up():
    core = best(LOST)
    assert not any(truth(core).values())
    for _ in range(2):
        report = think(core, 10_000)
        assert (report.simulations, report.verdict) == (10_000, None)
        assert sum(branch.verdict is None for branch in report.branches) > 5


def test_only_the_given_moves_are_solved_and_those_that_lose_are_left():
    core = best("")
    state = core.record.state
    a1, b1, a3 = state.step_at(0, 0), state.step_at(1, 0), state.step_at(0, 2)
    report = core.think(state, Budget(100_000), focus=Focus(only=(a1, b1, a3)))
    assert (report.move, report.verdict) == ((a3,), 1)
    report = core.think(state, Budget(20_000), focus=Focus(only=(a1, b1)))
    assert report.verdict != 1 and report.move[0] in (a1, b1)


def test_under_the_swap_rule_a_winning_stone_is_taken_and_a_losing_one_is_answered():
    def reply(moves):
        core = best(moves, size=5, swap=True)
        report = think(core, 10_000)
        return core.rules.write_move(report.start, report.move) == "swap-pieces", report.verdict

    assert reply("")[1] != 1
    assert all(reply(first)[0] for first in ("c3", "e1", "b2"))
    assert all(reply(first) == (False, 1) for first in ("a1", "a3", "d1"))


def test_what_pondering_proves_is_known_at_once():
    core = best(LOST)
    core.ponder(core.record, core.record.state, Budget(20_000))
    core.record.play(core.rules.write_move(core.record.state, core.grown.move))
    report = think(core, 5)
    assert report.verdict == 1 and truth(core)[report.move[0]]
