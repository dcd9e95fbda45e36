import pytest

from tests.boards import engine, new_game
from tests.engine.reference import Bonus, audit, traces_of, uct, with_bonuses


def test_the_reference_gives_the_worked_values():
    # After lengths 10, 20 and 30 the mean is 20 and the deviation 10, so 15 has λ = 0.5:
    # with k = 2 that is 0.25·(2 / (1 + 1/e) - 1) = 0.11553.
    bonus = Bonus(-1, k=2, warmup=0)
    values = [bonus(length, 0, 0, 1) for length in (10, 20, 30, 15)]
    assert values[:2] == [0, 0]
    assert values[3] == pytest.approx(0.11553, abs=1e-5)
    # Y = 1, 2, 3, 4 and Yʷ = 1, 0, 3, 0: the co-scatter is 0.
    bonus = Bonus(1, k=2, a="auto")
    for y, winner in ((1, 0), (2, 1), (3, 0), (4, 1)):
        bonus(y, winner, 0, 0)
    assert bonus.weight() == pytest.approx(0)
    bonus(5, 0, 0, 0)
    # With a fifth, won: Yʷ = 1, 0, 3, 0, 5 has a co-scatter of 8, and Y a scatter of 10.
    assert bonus.weight() == pytest.approx(0.8)


@pytest.mark.parametrize(
    ("game", "moves", "options"), [("hex", "c3", {"size": 5}), ("go", "", {"size": 6, "komi": 2})]
)
@pytest.mark.parametrize(
    ("setting", "length", "quality"),
    [
        ("rb k=3", (3,), None),
        ("qb k=10", None, (10,)),
        ("qb k=1.5 a=0.5 warmup=0.5", None, (1.5, 0.5, 0.5)),
        ("rb+qb kr=8 kq=2", (8,), (2,)),
        ("rb+qb kr=8 kq=2 a=auto warmup=0", (8, "auto", 0), (2, "auto", 0)),
    ],
)
def test_bonuses_match_the_reference(game, moves, options, setting, length, quality):
    core = engine(
        new_game(game, moves, **options),
        f"set_preset plain; set_selection uct c=1; set_reward {setting}",
    )
    shape = with_bonuses(length and Bonus(-1, *length), quality and Bonus(1, *quality))
    traces = audit(core, 400, uct(1), shape)
    assert len({trace.rewards[0] for trace in traces}) > 50
    assert game == "hex" or any(trace.result.winner is None for trace in traces)


def test_on_hex_the_two_bonuses_are_the_same():
    rb, qb = (
        traces_of(engine(new_game("hex", size=5), f"set_preset plain; set_reward {name} k=10"), 25)
        for name in ("rb", "qb")
    )
    assert [t.rewards[0] for t in rb] == pytest.approx([t.rewards[0] for t in qb], abs=1e-4)
