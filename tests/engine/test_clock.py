"""Each clock is played against a referee's own account of the same moves."""

import math

import pytest

from engine.clock import ByoYomi, Canadian, Clock
from engine.search.report import doubt_among
from engine.tree.view import Branch
from tests.boards import engine, new_game


class Referee:
    def __init__(self, main, period=0, stones=0, increment=0):
        self.period, self.stones, self.increment = period, stones, increment
        self.left, self.due = main, 0

    def charge(self, seconds):
        self.left -= seconds
        if not self.due and self.left <= 0 and self.stones:
            self.left, self.due = self.left + self.period, self.stones
        assert self.left > 0, "lost on time"
        self.left += self.increment
        if self.due == 1:
            self.left, self.due = self.period, self.stones
        elif self.due:
            self.due -= 1


def play(clock, referee, moves, lag, setting, reports):
    """A game that always seems 15 moves from its end. Returns the time of each move."""
    times = []
    for move in range(moves):
        if reports:
            clock.report(math.floor(referee.left), referee.due)
        times.append(clock.allowance(15, moves - move, setting))
        clock.spend(times[-1], setting)
        referee.charge(times[-1] + lag)
    return times


@pytest.mark.parametrize("reports", [False, True])
@pytest.mark.parametrize("lag", [0.01, 0.4])
@pytest.mark.parametrize(
    ("clock", "referee"),
    [
        ((Clock, 300), (300,)),
        ((Clock, 10, 2), (10, 0, 0, 2)),
        ((Canadian, 0, 10, 5), (0, 10, 5)),
        ((Canadian, 20, 60, 25), (20, 60, 25)),
        ((ByoYomi, 30, 3), (30, 3, 1)),
        ((ByoYomi, 0, 5), (0, 5, 1)),
    ],
)
def test_a_very_long_game_uses_the_time_and_never_overruns_it(clock, referee, lag, reports):
    referee = Referee(*referee)
    each = referee.increment + referee.period / max(referee.stones, 1)
    available = referee.left + 400 * (each - lag)
    assert sum(play(clock[0](*clock[1:]), referee, 400, lag, lag, reports)) > 0.7 * available


def test_lag_that_nobody_declared_is_learned_from_the_reports():
    clock = Clock(120)
    play(clock, Referee(120), 150, lag=0.3, setting=0, reports=True)
    assert clock.observed_lag == pytest.approx(0.3, abs=0.02)
    with pytest.raises(AssertionError, match="lost on time"):
        play(Clock(120), Referee(120), 150, lag=0.3, setting=0, reports=False)


def test_a_report_corrects_the_clock():
    clock = Clock(600)
    clock.report(2, 0)
    assert clock.allowance(10, 10, 0) < 0.2


def test_the_count_of_byo_yomi_is_periods_and_not_stones():
    clock = ByoYomi(0, 10)
    clock.report(10, 5)
    assert 8 < clock.allowance(30, 100, 0.05) < 10


@pytest.mark.parametrize(("stretch", "most"), [(1, 1), (2.5, 2.5), (10, 5)])
def test_a_close_choice_may_take_the_share_of_several_moves_but_never_the_last(stretch, most):
    settings = engine(new_game("hex"), f"set_search stretch={stretch}").settings
    budget = settings.budget(settings.share(lambda moves: 10 / moves, 10))
    assert (budget.seconds, budget.usual) == (most, 1 if stretch > 1 else 0)


@pytest.mark.parametrize(("rival", "doubt"), [((20, -4), 0.2), ((20, 10), 0.4), ((90, 80), 1)])
def test_doubt_grows_with_the_runner_up_s_visits_and_its_mean(rival, doubt):
    def branch(visits, total):
        return Branch(0, 0, visits, total, total, None, 0)

    assert doubt_among([branch(100, 10), branch(*rival)]) == pytest.approx(doubt)
