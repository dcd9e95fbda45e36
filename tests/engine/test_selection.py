from collections import Counter

import pytest

from tests.boards import configure, engine, new_game, think
from tests.engine.reference import Bonus, audit, rave, uct, with_bonuses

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
    ],
)
def test_every_choice_has_the_highest_score(game, options, setting, score):
    core = engine(new_game(game, **options), f"set_preset plain; set_selection {setting}")
    assert max(trace.depth for trace in audit(core, 800, score)) >= 3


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
