import pytest

from engine.clock import Clock


def test_an_absolute_clock_lasts_a_game_far_longer_than_expected():
    clock = Clock(60)
    for _ in range(150):
        clock.spend(clock.allowance(moves_left=15) + 0.0002)
        assert clock.left > 0


@pytest.mark.parametrize(("main", "period", "stones"), [(0, 10, 5), (3, 1, 1), (20, 30, 25)])
def test_canadian_overtime_is_used_and_never_overrun(main, period, stones):
    clock, times = Clock(main, period, stones), []
    for _ in range(40 * stones):
        times.append(clock.allowance(moves_left=20))
        clock.spend(times[-1])
    # A referee's own account of the same moves.
    left, due = main, 0
    for seconds in times:
        left -= seconds
        if not due and left <= 0:
            left, due = left + period, stones
        if due:
            assert left > 0
            left, due = (period, stones) if due == 1 else (left, due - 1)
    assert sum(times[-stones:]) > 0.8 * period


def test_time_left_corrects_the_clock():
    clock = Clock(600)
    clock.set_left(2, 0)
    assert clock.allowance(moves_left=10) < 0.2
