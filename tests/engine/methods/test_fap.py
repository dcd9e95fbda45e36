import pytest

from engine.simulation import Budget
from tests.boards import configure, engine, new_game, think
from tests.engine.reference import Bonus, audit, fap, rave, start_run, traces_of, uct, with_bonuses

SCHEMES = [("equal", "linear"), ("exp", "linear"), ("equal", "exp"), ("exp", "exp")]


def with_fap(partition, weight, segments, size=4):
    keys = f"partition={partition} weight={weight} segments={segments}"
    return engine(new_game("hex", size=size), f"set_preset plain; set_backup fap {keys}")


@pytest.mark.parametrize("parallel", ["tree", "tree threads=2", "leaf threads=3", "root threads=2"])
@pytest.mark.parametrize(
    ("scheme", "total"),
    # Of 800 simulations, equal parts are 160 each; exp parts are 50, 50, 100, 200 and 400.
    list(zip(SCHEMES, [160 * 15, 3250, 160 * 31, 8550], strict=True)),
)
def test_the_papers_schemes_give_the_worked_totals(scheme, total, parallel):
    core = with_fap(*scheme, 5)
    configure(core, f"set_parallel {parallel}")
    report = think(core, 800)
    assert (report.simulations, sum(branch.visits for branch in report.branches)) == (800, total)


@pytest.mark.parametrize("scheme", SCHEMES)
@pytest.mark.parametrize("segments", [1, 3, 7, 32])
def test_each_simulation_has_its_segments_weight(scheme, segments):
    weights = [trace.weight for trace in traces_of(with_fap(*scheme, segments), 210)]
    assert weights == list(map(fap(210, *scheme, segments), range(210)))


@pytest.mark.parametrize(("selection", "score"), [("uct", uct(0.7)), ("rave", rave(0.1, 1000))])
def test_a_weight_counts_as_that_many_simulations_everywhere(selection, score):
    core = with_fap("exp", "exp", 5)
    configure(core, f"set_selection {selection}; set_reward qb k=10")
    audit(core, 500, score, with_bonuses(quality=Bonus(1, 10)), fap(500, "exp", "exp", 5))


def test_under_a_time_limit_the_weights_follow_the_clock():
    core = with_fap("equal", "linear", 4, size=19)
    budget = Budget(seconds=0.2)
    worker = start_run(core, budget).workers[0]
    # However slow the machine, a weight lies between those of the moments around it.
    while True:
        before, trace, after = budget.elapsed, worker.step(), budget.elapsed
        if trace is None:
            break
        assert min(before // 0.05, 3) + 1 <= trace.weight <= after // 0.05 + 1
    assert worker.counts().simulations > 0 and after >= 0.2
