import pytest

import games
from tests.boards import engine, new_game, think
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
        ("qb k=1 a=0.1 greed=1.5", None, (1, 0.1, 0.05, 1.5)),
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


def bonuses_of(traces):
    return [trace.rewards[0] - trace.result.rewards[0] for trace in traces]


@pytest.mark.parametrize(("game", "pieces"), [("breakthrough", 16), ("cannon", 15)])
def test_auto_counts_from_a_lead_of_no_pieces(game, pieces):
    def lead(quality):
        return round(2 * pieces * quality) - pieces

    setting = "set_preset plain; set_selection uct c=1; set_reward qb k=2 a=auto"
    shape = with_bonuses(None, Bonus(1, 2, "auto"), lead)
    assert any(bonuses_of(audit(engine(new_game(game), setting), 300, uct(1), shape)))


class Dice:
    """Six throws are summed modulo 4. The first player wins with 0 or 1, the lowest qualities."""

    players = 2

    def initial_state(self):
        return ()

    def player(self, state):
        return len(state) % 2

    def legal_moves(self, state):
        return range(4) if len(state) < 6 else ()

    def next_state(self, state, move):
        return (*state, move)

    def rewards(self, state):
        return [1, -1] if sum(state) % 4 < 2 else [-1, 1]

    def quality(self, state):
        return 0.6 + sum(state) % 4 / 10


def test_auto_gives_no_bonus_while_the_covariance_is_negative():
    record, setting = games.make(Dice())._record, "set_preset plain; set_reward qb"
    assert not any(bonuses_of(traces_of(engine(record, f"{setting} a=auto"), 300)))
    assert any(bonuses_of(traces_of(engine(record, setting), 300)))


def test_a_users_game_may_say_which_quality_is_even():
    dice = Dice()
    dice.even_quality = 0.75
    core = engine(games.make(dice)._record, "set_preset plain; set_reward qb a=auto")
    shape = with_bonuses(None, Bonus(1, 2, "auto"), lambda quality: quality - 0.75)
    assert any(bonuses_of(audit(core, 300, uct(1), shape)))
    dice.even_quality = 2
    with pytest.raises(games.InputError, match="even_quality"):
        games.make(dice)


def test_the_estimate_lasts_a_game_and_each_player_has_their_own(monkeypatch):
    def check(run, watch):
        """In place of the search's own loop."""
        length, quality = bonuses[run.start.player]
        length.by_winner.clear()
        quality.by_winner.clear()
        for trace in iter(run.workers[0].step, None):
            wanted = with_bonuses(length, quality)(trace, run.start, 1)
            assert trace.rewards == pytest.approx(wanted, abs=1e-4)
            traces.append(trace)

    monkeypatch.setattr("engine.search.run.Run.complete", check)
    core = engine(new_game("hex", size=5), "set_preset plain; set_reward rb+qb k=2 a=auto warmup=0")
    for _ in range(2):
        bonuses = [(Bonus(-1, 2, "auto", 0), Bonus(1, 2, "auto", 0)) for _ in range(2)]
        for move in ("a1", "e5", "b4", "d2"):
            traces = []
            think(core, 200)
            assert any(bonuses_of(traces))
            core.record.play(move)
        core.new_game()
