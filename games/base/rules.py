"""What a game provides beside its compiled state: options, notation and drawings."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Generic, TypeVar

from games.knowledge.evaluation import Evaluator
from games.knowledge.move_model import Expert
from games.knowledge.features import Model
from games.base.keys import Key, Values, parse_values
from games.knowledge.playout_policy import Reflex
from games.knowledge.immediate_reward import Scorer
from games.base.state import State
from games.knowledge.ownership import Surveyor

# The steps of one whole move.
Move = tuple[int, ...]

S = TypeVar("S", bound=State)


class Rules(ABC, Generic[S]):
    """One game with its options fixed. A subclass raises InputError for text that it refuses."""

    name: str
    notation: str
    keys: tuple[Key, ...] = ()

    # Measured figures that the game carries for the engine and never reads itself: its
    # defaults as {"uct.c": 0.7}, and its `best` preset as {"selection": "rave", ...}.
    tuning: Mapping[str, object] = MappingProxyType({})
    best: Mapping[str, object] = MappingProxyType({})

    # Makes the game's immediate reward from a state, a boundary and a formula, if it has one.
    scorer: Callable[[S, str, str], Scorer] | None = None

    # Counts the points at the end of a playout, if the game has them.
    surveyor: Callable[[], Surveyor] | None = None

    # Makes the game's knowledge of moves, if it has any, and says whether that includes proofs.
    expert: Callable[[], Expert] | None = None
    has_proofs = False

    # Makes the game's learned playouts, if it has them.
    reflex: Callable[[], Reflex] | None = None

    # Makes the game's opinion of who is winning, if it has one.
    evaluator: Callable[[], Evaluator] | None = None

    has_quality = True

    def __init__(self, options: Values) -> None:
        defaults = {key.name: key.default for key in self.keys}
        self.options = defaults | parse_values(self.keys, options, self.name)

    def learners(self) -> list[Expert]:
        """Those that a file of weights serves."""
        return [make() for make in (self.expert, self.reflex) if make is not None]

    @cached_property
    def models(self) -> tuple[Model, ...]:
        return tuple(learner.groups for learner in self.learners())

    def with_options(self, options: Values) -> "Rules[S]":
        return type(self)(self.options | dict(options))

    @abstractmethod
    def start(self) -> S: ...

    @abstractmethod
    def read_move(self, state: S, text: str) -> Move:
        """The legal move that lower-case text names in an unfinished game."""

    @abstractmethod
    def write_move(self, state: S, move: Move) -> str: ...

    @abstractmethod
    def read_position(self, fields: list[str]) -> S: ...

    @abstractmethod
    def write_position(self, state: S) -> str: ...

    @abstractmethod
    def draw(self, state: S) -> str: ...

    def identity(self, state: S) -> str:
        """Equal for two states if what a search learns of one holds for the other."""
        return self.write_position(state)

    def moves_left(self, state: S) -> int:
        """Roughly how many more moves the player to move must find time for."""
        return 30

    def most_moves(self, state: S) -> int:
        """The same, against an opponent who never resigns."""
        return 2 * self.moves_left(state)
