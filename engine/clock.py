"""A player's clock, and how much of it one move may take."""

from dataclasses import dataclass

# Kept back from every period for the pipe, the controller and the scheduler.
LAG_SECONDS = 0.05
LEAST_SECONDS = 0.001


def allowance(left: float, moves: int, increment: float = 0) -> float:
    """The time for one of `moves` moves that must fit into `left` seconds."""
    usable = max(left - LAG_SECONDS, left / 4) * 0.9
    most = usable if moves == 1 else usable / 2
    return max(min(usable / moves + increment * 0.8, most), LEAST_SECONDS)


@dataclass
class Clock:
    """Main time, then Canadian overtime: `stones` moves in each `period`, if there is one."""

    main: float
    period: float = 0
    stones: int = 0

    def __post_init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.set_left(self.main, 0)

    def set_left(self, seconds: float, stones: int) -> None:
        """`stones` is how many are still due in this period, or 0 in main time."""
        self.left, self.stones_left = seconds, stones
        if seconds <= 0 and not stones and self.stones:
            self.left, self.stones_left = self.period + seconds, self.stones

    def allowance(self, moves_left: int) -> float:
        if self.stones_left:
            return allowance(self.left, self.stones_left)
        overtime = allowance(self.period, self.stones) if self.stones else 0
        return max(allowance(self.left, moves_left), overtime)

    def spend(self, seconds: float) -> None:
        """Count a move, for controllers that never say how much time is left."""
        if not self.stones_left:
            self.set_left(self.left - seconds, 0)
            seconds = 0
        if self.stones_left == 1:
            self.set_left(self.period, self.stones)
        elif self.stones_left:
            self.set_left(self.left - seconds, self.stones_left - 1)
