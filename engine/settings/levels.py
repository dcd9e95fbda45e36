"""What each level below the top may spend on a move, and how much of the board it takes in."""

from dataclasses import dataclass

# The efforts of levels 1 to 9, for a game that has no `tuning` of its own under this name.
TUNING_NAME = "level.efforts"
EFFORTS = (4, 9, 18, 35, 65, 120, 220, 420, 850)
# The simulations that even no effort gets.
LEAST_SIMULATIONS = 10


@dataclass(frozen=True)
class Level:
    """Strength rises smoothly with the one number, from random play at 0."""

    effort: float

    @property
    def simulations(self) -> int:
        return LEAST_SIMULATIONS + round(self.effort)

    @property
    def sight(self) -> float:
        """The share of its moves that it considers."""
        return self.effort / (LEAST_SIMULATIONS + self.effort)
