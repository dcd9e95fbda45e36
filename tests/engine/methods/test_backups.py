import pytest

from engine.simulation import Budget
from games import CHANCE, InputError
from games.base.record import Record
from games.user.rules import UserRules
from tests.boards import configure, engine, new_game, think
from tests.dice import Market
from tests.engine.reference import Bonus, audit, fap, rave, start_run, traces_of, uct, with_bonuses
from tests.games.user.test_user_games import Race
from tests.pages import blocks_of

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


@pytest.mark.parametrize(
    ("setting", "scheme"),
    list(zip(blocks_of("docs/formulas.md", "")[1].splitlines(), SCHEMES, strict=True)),
)
def test_the_manuals_formulas_are_the_papers_schemes(setting, scheme):
    core = engine(new_game("hex", size=4), f"set_preset plain; {setting}")
    assert traces_of(core, 480) == traces_of(with_fap(*scheme, 5), 480)


@pytest.mark.parametrize(
    "f", ["1.5 + r / 4 + q + d / 8", lambda r, q, d: 1.5 + r / 4 + q + d / 8], ids=["text", "code"]
)
def test_a_weight_may_depend_on_the_outcome_and_need_not_be_whole(f):
    core = engine(new_game("hex", "a1", size=4), "set_preset plain; set_selection uct c=0.7")
    core.change("backup", "formula", {"f": f})
    traces = traces_of(core, 400)
    for trace in traces:
        wanted = 1.5 + trace.result.rewards[1] / 4 + trace.result.quality + len(trace.line) / 8
        assert trace.weight == pytest.approx(wanted)
    audit(core, 400, uct(0.7), weigh=lambda index: traces[index].weight)


def test_with_no_playout_the_length_is_the_way_to_the_leaf():
    core = engine(new_game("hex", size=4), 'set_preset plain; set_backup formula f="d + q + zq"')
    core.change("evaluator", "python", {"name": lambda batch: (None, [0.5] * len(batch))})
    assert sum(branch.visits for branch in think(core, 16).branches) == 16


def test_a_weight_of_zero_leaves_a_mean_and_a_negative_one_is_refused():
    core = engine(new_game("hex", size=4), "set_preset plain; set_backup formula f=0")
    assert {abs(branch.total / branch.visits) for branch in think(core, 16).branches} == {1}
    configure(core, "set_backup formula f=r")
    with pytest.raises(InputError, match=r"weight r gave -1 for r=-1: .* from 0 to 2147483648"):
        think(core, 100)


@pytest.mark.parametrize("expand", [1, 4])
@pytest.mark.parametrize("evaluator", [None, lambda batch: (None, [0.5] * len(batch))])
def test_the_tree_grows_alike_whatever_the_scale_of_the_weights(expand, evaluator):
    def paths(weight):
        commands = f"set_preset plain; set_selection formula f=-visits; set_search expand={expand}"
        core = engine(new_game("hex", size=3), f"{commands}; set_backup formula f={weight}")
        if evaluator:
            core.change("evaluator", "python", {"name": evaluator})
        return [trace.line[: trace.depth] for trace in traces_of(core, 200)]

    assert max(map(len, paths(1))) > 1
    assert paths(1 / 64) == paths(1) == paths(64)


def power_value(node, p):
    """For the player who chose it. Its first playout counts as it is, without a bonus."""
    children = [(c.count, power_value(c, p)) for c in node.children.values() if c.count]
    visits = sum(n for n, _ in children)
    if not visits:
        return node.mean
    own = node.unshaped + sum(child.unshaped for child in node.children.values())
    low = min(-1, *(q for _, q in children))
    best = low + (sum(n * (q - low) ** p for n, q in children) / visits) ** (1 / p)
    return (own - visits * best) / node.count


@pytest.mark.parametrize("p", [1, 2.2, 30])
@pytest.mark.parametrize("bonus", [0, 0.25])
def test_selection_follows_the_power_means(p, bonus):
    def score(path, step):
        child = path[-1].children[step]
        bound = uct(0.7)(path, step)
        return bound - child.mean + power_value(child, p) if child.count else bound

    commands = f"set_preset plain; set_selection uct c=0.7; set_backup power p={p}"
    core = engine(new_game("hex", size=3), f"{commands}; set_reward qb k=10 a={bonus}")
    shape = with_bonuses(quality=Bonus(1, 10, a=bonus))
    audit(core, 400, score, shape, value=lambda node: power_value(node, p))


@pytest.mark.parametrize("graph", ["off", "on"])
@pytest.mark.parametrize("rules", [Market(), Market(players=3), Race(2, 9)], ids=["1", "3", "2"])
def test_the_first_power_is_the_mean(rules, graph):
    def values(backup):
        commands = f"set_preset plain; set_search graph={graph}; set_backup {backup}"
        # Each move gets the same visits, whatever the rounding of its value.
        core = engine(Record(UserRules(rules)), f"{commands}; set_selection formula f=-visits")
        return {branch.step: branch.total for branch in think(core, 600).branches}

    assert values("power p=1") == pytest.approx(values("mean"))


class Doors:
    """A toll of 1, a fair coin, and one of two doors: 0 or 4 after heads, and 2 after tails."""

    players, reward_range, discount = 1, (-1, 1), 0.5

    def initial_state(self):
        return ()

    def player(self, state):
        return CHANCE if len(state) == 1 else 0

    def legal_moves(self, state):
        return [["pay"], ["heads", "tails"], [0, 1], []][len(state)]

    def next_state(self, state, move):
        return (*state, move)

    def step_rewards(self, state, move):
        return [-1 if not state else 0 if len(state) == 1 else 4 * move if "heads" in state else 2]


@pytest.mark.parametrize(("p", "heads"), [(1, 2), (2, 8**0.5), (1000, 4)])
def test_a_roll_is_averaged_and_step_rewards_stay_as_they_are(p, heads):
    commands = f"set_preset plain; set_selection formula f=-visits; set_backup power p={p}"
    (branch,) = think(engine(Record(UserRules(Doors())), commands), 20_000).branches
    assert branch.total / branch.visits == pytest.approx(-1 + (heads + 2) / 4, abs=0.02)
    assert branch.unshaped / branch.visits == pytest.approx(0, abs=0.02)
