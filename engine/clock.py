"""A player's clock, and how much of it one move may take."""

import math
from typing import NamedTuple

# What the pipe and the controller are taken to add to each move, and the scheduler now and then.
LAG_SECONDS = 0.02
STALL_SECONDS = 0.04
LEAST_SECONDS = 0.001
# So many times the lag of the remaining moves is kept back.
RESERVE_FACTOR = 1.5
# Controllers report whole seconds, and a larger loss a move is a clock that was set, not lag.
REPORT_ERROR = 1.0
MOST_OBSERVED_LAG = 2.0


class Share(NamedTuple):
    """A move's seconds: as a rule, and where the choice is close."""

    usual: float
    most: float


def allowance(
    left: float, moves: float, increment: float = 0, lag: float = LAG_SECONDS, most_moves: int = 1
) -> float:
    """The time for one of about `moves` moves in `left` seconds, with lag for `most_moves`."""
    later_lag = max(lag + LEAST_SECONDS - increment, 0) * (most_moves - 1)
    reserve = STALL_SECONDS + lag + RESERVE_FACTOR * later_lag
    # A clock that cannot cover the reserve is still spent, but slowly.
    usable = max(left - reserve, left / 4 * moves / max(moves, most_moves)) * 0.9
    most = usable if moves == 1 else usable / 2
    return max(min(usable / moves + max(increment - lag, 0) * 0.9, most), LEAST_SECONDS)


class Clock:
    """Absolute time, or Fischer time if there is an increment.

    It keeps its own account, for controllers that never say how much time is left. Where one does,
    the difference between its account and the time spent thinking measures the lag.
    """

    def __init__(self, main: float, increment: float = 0) -> None:
        self.main, self.increment = main, increment
        self.reset()

    def reset(self) -> None:
        self.set_left(self.main, 0)
        self.observed_lag = 0.0
        self.without_lag: float | None = None  # what would be left, from the first report on
        self.moves = 0  # since that report

    def set_left(self, seconds: float, count: int) -> None:
        """`count` is 0 in main time; what it counts in overtime depends on the kind of clock."""
        self.left = seconds

    def report(self, seconds: float, count: int) -> None:
        """Take the controller's word."""
        self.set_left(seconds, count)
        if count or not seconds:
            return
        if self.without_lag is None:
            self.without_lag, self.moves = seconds, 0
        elif self.moves:
            lost = self.without_lag - seconds - REPORT_ERROR
            self.observed_lag = min(lost / self.moves, MOST_OBSERVED_LAG)

    def allowance(self, moves: float, most_moves: int, lag: float) -> float:
        return self.share(moves, most_moves, max(lag, self.observed_lag))

    def spend(self, seconds: float, lag: float) -> None:
        self.charge(seconds + max(lag, self.observed_lag))
        self.moves += 1
        if self.without_lag is not None:
            self.without_lag += self.increment - seconds

    def share(self, moves: float, most_moves: int, lag: float) -> float:
        return allowance(self.left, moves, self.increment, lag, most_moves)

    def charge(self, seconds: float) -> None:
        self.left = max(self.left - seconds, 0) + self.increment


class CappedFischer(Clock):
    """The clock never holds more than `most_left`, and no move may take more than `most_a_move`."""

    def __init__(self, main: float, increment: float, most_left: float, most_a_move: float) -> None:
        self.most_left, self.most_a_move = most_left, most_a_move
        super().__init__(main, increment)

    def share(self, moves: float, most_moves: int, lag: float) -> float:
        usual = super().share(moves, most_moves, lag)
        return min(usual, allowance(min(self.most_a_move, self.left), 1, 0, lag))

    def spend(self, seconds: float, lag: float) -> None:
        """What the cap takes away is not lag."""
        super().spend(seconds, lag)
        self.left = min(self.left, self.most_left)
        if self.without_lag is not None:
            self.without_lag = min(self.without_lag, self.most_left)


class Canadian(Clock):
    """Main time, then `stones` moves in each `period`."""

    def __init__(self, main: float, period: float, stones: int) -> None:
        self.period, self.stones = period, stones
        super().__init__(main)

    def set_left(self, seconds: float, count: int) -> None:
        self.left, self.stones_left = seconds, count
        if seconds <= 0 and not count:
            self.left, self.stones_left = self.period + seconds, self.stones

    def share(self, moves: float, most_moves: int, lag: float) -> float:
        if self.stones_left:
            return allowance(self.left, self.stones_left, 0, lag, self.stones_left)
        overtime = allowance(self.period, self.stones, 0, lag, self.stones)
        return max(allowance(self.left, moves, 0, lag), overtime)

    def charge(self, seconds: float) -> None:
        if not self.stones_left:
            self.set_left(self.left - seconds, 0)
            seconds = 0
        if self.stones_left == 1:
            self.set_left(self.period, self.stones)
        elif self.stones_left:
            self.set_left(self.left - seconds, self.stones_left - 1)


class ByoYomi(Clock):
    """Main time, then a `period` for each move. Spare periods are kept for accidents."""

    def __init__(self, main: float, period: float) -> None:
        self.period = period
        super().__init__(main)

    def set_left(self, seconds: float, count: int) -> None:
        self.left = 0 if count else seconds
        self.period_left = seconds if count and seconds else math.inf

    def share(self, moves: float, most_moves: int, lag: float) -> float:
        overtime = allowance(min(self.period, self.period_left), 1, 0, lag)
        return max(allowance(self.left, moves, 0, lag), overtime)

    def charge(self, seconds: float) -> None:
        self.set_left(max(self.left - seconds, 0), 0)
