"""What a referee needs of a player."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from games.base.record import Record

RESIGN = "resign"


@dataclass(frozen=True)
class Request:
    """All that a player is told when it is to move."""

    record: Record
    moves: list[str]  # the record's, as text
    sims: int
    movetime: float
    clocks: list[float] | None  # seconds left, by player
    increment: float
    deadline: float  # on the monotonic clock
    disputed: bool  # in Go: play has resumed, and the board will be counted as it stands


class Player(ABC):
    @abstractmethod
    def choose(self, request: Request) -> str:
        """A move or RESIGN. An outside engine that fails raises EngineError."""

    def claimed_winner(self, request: Request) -> int | None:
        """Who won a game of Go that two passes have ended."""
        return request.record.state.result().winner

    @abstractmethod
    def close(self) -> None: ...
