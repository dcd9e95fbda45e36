"""The text side of a game written in Python."""

import re
import warnings
from contextlib import AbstractContextManager
from functools import cached_property, partial
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from games.base.rules import Move, Rules
from games.base.state import NO_STEP, Result
from games.drawing import text as drawing
from games.knowledge import Evaluation
from games.knowledge.catalog import Knowledge
from games.support.errors import InputError, SearchWarning, quote
from games.support.keys import Values, parse_values
from games.user.adapter import GUARD, MAX_CHOICES, SEEDS, START, Adapter, Situation, offers
from games.user.audit import check_legal, check_same
from games.user.compiled import adapter_for
from games.user.names import find_step, words_for
from games.user.protocol import GameRules
from games.user.state import (
    CompiledEvaluation,
    CompiledPlanes,
    CompiledState,
    PythonState,
    StepRewards,
    UserEvaluation,
    UserPlanes,
    UserPrior,
    UserState,
)

if TYPE_CHECKING:
    from games.user.appearance import UserAppearance

# Between a game's own text for a position and the moves since. UGI keeps `moves` for itself.
THEN = "then"
# The setting by which `classic` and `best` use a method of the rules.
USES = {"move_prior": ("prior", "own"), "playout_weight": ("playout", "heavy")}


def draws_itself(state: object) -> bool:
    writer = next(kind for kind in type(state).__mro__ if "__str__" in vars(kind))
    return writer.__module__ not in ("builtins", "numpy")


def start_of(adapter: Adapter) -> UserState:
    return (CompiledState if adapter.is_compiled else PythonState)(adapter)


def steps_to(state: UserState) -> list[int]:
    steps, history = [], state.history
    while history:
        history, step = history
        steps.append(step)
    return steps[::-1]


class UserRules(Rules[UserState]):
    notation = (
        "A move is the game's own name for it; `query moves` lists them. "
        f"A position is the word {START} and the moves since."
    )
    free_names = True
    exact_names = False  # whether names are written with their `#`, and may differ only in case
    algebraic = False  # whether they are those of chess

    def __init__(
        self,
        game: GameRules[Any, Any],
        name: str | None = None,
        source: str | None = None,
    ) -> None:
        """`source` is the text that loads the game, if any. A trusted one is not audited."""
        trusted = hasattr(type(game), "plyout_trusted")
        self.name = name or f"python:{type(game).__name__.lower()}"
        super().__init__({})
        self.adapter, self.loaded_from = adapter_for(game, trusted), source
        if not (trusted or self.adapter.is_compiled):  # whose own check has played some games
            self.adapter.scale.probe()
        scored, self.bounds = self.adapter.scale.scored, self.adapter.bounds
        self.has_quality = self.adapter.grade is not None or scored
        # A library's states hold their whole past, and a simulator's are kept by their paths.
        self.has_keys = not trusted and (self.adapter.is_compiled or self.adapter.dice is None)
        self.tuning = {"qb.even": self.adapter.even}
        with GUARD:
            evaluates = offers(game, "evaluate") and self.adapter.players == 2 and not scored
            has_planes = offers(game, "planes") or offers(game, "action")
        has_prior = "move_prior" in self.adapter.weighers
        self.knowledge = Knowledge(
            evaluation=self.new_evaluation if evaluates else None,
            planes=(CompiledPlanes if self.adapter.is_compiled else UserPlanes)
            if has_planes
            else None,
            immediate_reward=StepRewards if self.adapter.earn else None,
            own_state=attrgetter("situation.state"),
            own_prior=partial(UserPrior, MAX_CHOICES) if has_prior else None,
        )
        self.classic = dict(USES[name] for name in self.adapter.weighers)
        self.named: tuple[Situation | None, dict[int, str]] = None, {}

    @property
    def source(self) -> Any:
        return self.loaded_from or self.adapter.game

    def with_options(self, options: Values) -> "UserRules":
        parse_values((), options, self.name)
        return self

    def start(self) -> UserState:
        return start_of(self.adapter)

    def new_evaluation(self) -> Evaluation:
        return CompiledEvaluation(self.start()) if self.adapter.is_compiled else UserEvaluation()

    def result(self, state: UserState) -> Result:
        """With the rewards as the rules gave them, added up."""
        result = state.result()
        return result._replace(rewards=state.scores, quality=max(result.quality, 0))

    def scores(self, state: UserState) -> tuple[float, ...] | None:
        return state.scores if self.adapter.scale.scored else None

    def roll(self, state: UserState, seed: int) -> Move:
        return (state.roll(seed),)

    def is_seed(self, state: UserState) -> bool:
        return state.waiting != NO_STEP

    def seeded(self, seed: int) -> AbstractContextManager[None]:
        return self.adapter.dice.seeded(seed) if self.adapter.dice else super().seeded(seed)

    def move_names(self, situation: Situation) -> dict[int, str]:
        last, names = self.named
        if last is not situation:
            names = words_for(self.own_names(situation), self.exact_names)
            self.named = situation, names
        return names

    def own_names(self, situation: Situation) -> dict[int, str]:
        namer = getattr(self.adapter.game, "move_name", lambda state, move: move)
        with GUARD:
            return {
                step: str(namer(situation.state, self.adapter.moves[step]))
                for step in situation.steps
            }

    def read_move(self, state: UserState, text: str) -> Move:
        if self.is_seed(state):
            if not re.fullmatch("~[0-9]{1,9}", text) or int(text[1:]) >= SEEDS:
                raise InputError(f"a roll is due, written ~SEED with a number, not {quote(text)}")
            return (int(text[1:]),)
        names = self.own_names(state.situation)
        try:
            return (find_step(names, text, self.exact_names, self.algebraic),)
        except InputError:
            if self.appearance and (move := self.appearance.read_cells(state, text)):
                return move
            raise

    def write_move(self, state: UserState, move: Move) -> str:
        if self.is_seed(state):
            return f"~{move[0]}"
        check_legal(state.situation, move[0])
        return self.move_names(state.situation)[move[0]]

    def read_origin(self, fields: list[str]) -> UserState:
        """A position other than the start, in the game's own text."""
        raise InputError(f"a position is written {START} MOVE...")

    def read_position(self, fields: list[str]) -> UserState:
        lowered = [field.lower() for field in fields]
        if lowered[:1] == [START]:
            state, split = self.start(), 0
        else:
            split = [*lowered, THEN].index(THEN)
            state = self.read_origin(fields[:split])
        for text in fields[split + 1 :]:
            state.advance(self.read_move(state, text)[0])
        return state

    def write_position(self, state: UserState) -> str:
        words, walked, end = [state.adapter.origin], start_of(state.adapter), state.situation
        words += [THEN] * (words != [START] and bool(state.history))
        for step in steps_to(state):
            words.append(self.write_move(walked, (step,)))
            walked.advance(step)
        check_same(walked.situation, end.player, end.steps, end.rewards)
        return " ".join(words)

    def identity(self, state: UserState) -> str:
        return f"{state.adapter.origin} {state.line_key}"

    @cached_property
    def appearance(self) -> "UserAppearance | None":
        if not offers(self.adapter.game, "board"):
            return None
        # Imported here, because the protocols start faster without numpy.
        from games.user.appearance import UserAppearance
        from games.user.grid import Grid

        try:
            grid = Grid(self.adapter.game, self.adapter.start.state)
        except InputError as error:  # the rules may mean something else by `board`
            warnings.warn(f"the game is shown as text: {error}", SearchWarning, stacklevel=2)
            return None
        return UserAppearance(self, grid)

    def draw(self, state: UserState) -> str:
        if not draws_itself(state.situation.state) and self.appearance:
            return drawing.draw(self.appearance.board, self.appearance.pieces(state))
        with GUARD:
            return str(state.situation.state).rstrip()
