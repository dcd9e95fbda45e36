"""What a referee needs of a player."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from games.base.record import Record
from games.go.scoring.counting import RuleSet
from protocols.clients.process import Child

RESIGN = "resign"


@dataclass(frozen=True)
class Terms:
    """What a game is refereed by, beside its rules and options."""

    sims: int
    movetime: float
    clock: float
    increment: float
    rule_set: RuleSet
    handicap: int
    wants_win_rates: bool


@dataclass(frozen=True)
class Request:
    """All that a player is told when it is to move."""

    record: Record
    moves: list[str]  # the record's, as text, with the rolls
    clocks: list[float] | None  # seconds left, by player
    deadline: float  # on the monotonic clock
    disputed: bool  # in Go: play has resumed, and the board will be counted as it stands
    irregular: bool  # whether Plyout's own rules would refuse one of the moves


class Player(ABC):
    win_rate: float | None = None  # its own, in 0..1, at its last move
    simulations = 0

    @abstractmethod
    def choose(self, request: Request) -> str:
        """A move or RESIGN. An outside engine that fails raises EngineError."""

    def claimed_winner(self, request: Request, as_it_stands: int | None) -> int | None:
        """Who won a game of Go that two passes have ended."""
        return as_it_stands


class Client(Player):
    """An outside engine. Each of its own methods may raise EngineError."""

    def __init__(self, child: Child, terms: Terms) -> None:
        self.child, self.terms = child, terms
        self.name = ""  # with its version, as it gives them
        self.notes: list[str] = []  # what it could not be told

    @abstractmethod
    def begin(self, request: Request) -> None:
        """Set up a game, and tell it the terms."""

    @abstractmethod
    def verify(self, request: Request) -> None:
        """After `begin`, and in place of a game: look for signs that it plays another."""
