from collections import Counter

import pytest

from engine.search.report import ranked
from engine.tree.view import Branch
from tests.boards import configure, engine, new_game, think
from tests.engine.reference import Bonus, audit, rave, ucb1_tuned, uct, with_bonuses

ROOT = [(1, 400, 80), (2, 100, 40), (3, 4, 2)]
GAMES = [("hex", {"size": 4}), ("go", {"size": 4, "komi": 2})]


@pytest.mark.parametrize(("game", "options"), GAMES)
@pytest.mark.parametrize(
    ("setting", "score"),
    [
        ("uct c=0.8", uct(0.8)),
        ("uct c=0", uct(0)),
        ("rave c=0.2 equiv=50", rave(0.2, equiv=50)),
        ("rave c=0.5 equiv=500 unvisited=first", rave(0.5, equiv=500, unvisited_first=True)),
        ("rave c=0.1 schedule=minerror bias=0.1", rave(0.1, bias=0.1)),
        ("ucb1tuned", ucb1_tuned),
        ("ucb1tuned; set_playout poolrave", ucb1_tuned),
    ],
)
def test_every_choice_has_the_highest_score(game, options, setting, score):
    core = engine(new_game(game, **options), f"set_preset plain; set_selection {setting}")
    assert max(trace.depth for trace in audit(core, 800, score)) >= 3


@pytest.mark.parametrize(
    ("keys", "score"),
    [("equiv=50", rave(0.1, 50, ref=30)), ("schedule=minerror", rave(0.1, bias=0.01, ref=30))],
)
def test_grave_borrows_from_a_well_visited_ancestor(keys, score):
    core = engine(new_game("hex", size=5), f"set_preset plain; set_selection grave ref=30 {keys}")
    assert max(trace.depth for trace in audit(core, 800, score)) >= 5


def test_ucb1_tuned_uses_the_variance_once_it_is_below_the_cap():
    # The cap of 1/4 binds until sqrt(2·ln N / n) is small, which takes hundreds of visits.
    core = engine(new_game("hex", size=2), "set_preset plain; set_selection ucb1tuned")
    audit(core, 4000, ucb1_tuned)


@pytest.mark.parametrize(("final", "step"), [("visits", 1), ("value", 3), ("lcb", 2)])
def test_the_final_choice(final, step):
    # Means 0.2, 0.4 and 0.5; less 1.96 / sqrt(n) they are 0.102, 0.204 and -0.48.
    branches = [Branch(s, 0, n, total, total, None, 0) for s, n, total in ROOT]
    assert ranked(branches, final)[0].step == step


@pytest.mark.parametrize("final", ["visits", "value", "lcb"])
def test_a_proof_outranks_any_final_choice(final):
    proofs = [(-1, 2), (1, 5), (None, 0), (-1, 8), (1, 3)]
    branches = [Branch(i, 0, 9 - i, 0, 0, *proof) for i, proof in enumerate(proofs)]
    assert [branch.step for branch in ranked(branches, final)] == [4, 1, 2, 3, 0]


@pytest.mark.parametrize(("total", "step"), [(-5, 0), (5, 1)])
def test_a_proven_draw_is_chosen_unless_the_favourite_promises_more(total, step):
    branches = [Branch(0, 0, 3, 0, 0, 0, 1), Branch(1, 0, 90, total, total, None, 0)]
    assert ranked(branches, "visits")[0].step == step


def test_the_audit_notices_another_constant():
    core = engine(new_game("hex", size=4), "set_preset plain; set_selection uct c=0.8")
    with pytest.raises(AssertionError):
        audit(core, 800, uct(0.85))


def test_shaped_rewards_feed_amaf_as_well_as_q():
    core = engine(new_game("hex", size=5))
    configure(core, "set_selection rave c=0.1 equiv=100; set_reward qb k=10")
    audit(core, 600, rave(0.1, equiv=100), with_bonuses(quality=Bonus(1, 10)))


def test_ties_fall_at_random():
    core = engine(new_game("hex", size=3))
    firsts = Counter(think(core, 1).move for _ in range(900))
    assert len(firsts) == 9 and sum((n - 100) ** 2 / 100 for n in firsts.values()) < 26.1
