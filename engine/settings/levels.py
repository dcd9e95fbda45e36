"""What each level below the top may spend on a move, and how much of the board it takes in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

# The efforts of levels 1 to 9, unless a game's `tuning` has "level.efforts". They are at equal
# steps of rating, on a curve of rating against log effort that is fitted to games between efforts.
EFFORTS = (1.2, 13, 32, 62, 105, 175, 300, 530, 950)
# The share of the moves, the least likely by their priors, that even no effort leaves alone,
# unless it has "level.shunned".
SHUNNED = 0.5
# The simulations that even no effort gets.
LEAST_SIMULATIONS = 10


@dataclass(frozen=True)
class Level:
    """Its strength rises smoothly with its effort."""

    effort: float
    shunned: float

    @classmethod
    def numbered(cls, number: int, tuning: Mapping[str, Any]) -> "Level":
        efforts = tuning.get("level.efforts", EFFORTS)
        return cls(efforts[number - 1], tuning.get("level.shunned", SHUNNED))

    @property
    def simulations(self) -> int:
        return LEAST_SIMULATIONS + round(self.effort)

    @property
    def sight(self) -> float:
        """The share of its moves that it considers."""
        return self.effort / (LEAST_SIMULATIONS + self.effort)
