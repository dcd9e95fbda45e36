"""Games for Python programs."""

import operator
from copy import deepcopy
from typing import TYPE_CHECKING, Any, Protocol, Self

from games.base.record import Record, legal_moves, read_move
from games.base.rules import winners_by
from games.base.state import Result
from games.registry import make_or_load_rules
from games.support.errors import InputError, context
from games.support.keys import SEED
from games.support.user_files import FaultGuard
from games.user.names import uncluttered
from games.user.protocol import GameRules

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from games.knowledge import Planes

PICKLE_VERSION = 1


class Game:
    """A game in progress, from `make`. Players count from 0, and moves are text.

    A method that refuses its input raises InputError and changes nothing.
    """

    # Kept until the position changes, since Go's takes a judgement of the dead stones.
    _judged: Result | None = None

    def __init__(self, record: Record) -> None:
        if not isinstance(record, Record):
            raise InputError("a Game comes from make(), as in make('hex', size=7)")
        self._record = record

    @property
    def player(self) -> int:
        """Who is to move, or CHANCE where the dice do."""
        return self._record.state.player

    @property
    def over(self) -> bool:
        return self._record.state.over

    @property
    def winner(self) -> int | None:
        """The first of the winners, or None."""
        return next(iter(self.winners), None)

    @property
    def winners(self) -> tuple[int, ...]:
        """All who share the win, as a team does."""
        rewards = self.rewards or (0,)
        return tuple(player for player in winners_by(rewards) if player < len(rewards))

    @property
    def rewards(self) -> tuple[float, ...] | None:
        """One for each player, with all that they earned on the way; None until the end."""
        return self._result().rewards if self.over else None

    @property
    def scores(self) -> tuple[float, ...] | None:
        """What each player has earned so far; None in a game that has no scores."""
        return self._record.rules.scores(self._record.state)

    def _result(self) -> Result:
        self._judged = self._judged or self._record.result()
        return self._judged

    @property
    def state(self) -> Any:
        """A copy of the rules' own state, for a game in Python or one of OpenSpiel's."""
        from games.knowledge.catalog import knowledge_of

        rules = self._record.rules
        if (own_state := knowledge_of(rules).own_state) is None:
            raise InputError(f"{rules.name} is built in and has no state; see position or planes()")
        with FaultGuard("copying the state"):
            own: Any = own_state(self._record.state)
            # OpenSpiel's deepcopy replays the moves, in some games from the usual start.
            return own.clone() if rules.name.startswith("openspiel:") else deepcopy(own)

    @property
    def position(self) -> str:
        """The position string, which `set_position` reads back."""
        return self._record.rules.write_position(self._record.state)

    def set_position(self, position: str) -> None:
        """Start afresh from a position string."""
        rules = self._record.rules
        self._record = simulated(Record(rules, rules.read_position(str(position).split())))
        self._judged = None

    def legal_moves(self) -> list[str]:
        return legal_moves(self._record.rules, self._record.state)

    def play(self, move: str, seed: int | None = None) -> None:
        """A move, or an outcome of the dice. A simulator draws the move's result from `seed`."""
        record = self._record
        seed, before = checked_seed(seed), len(record.turns)
        record.play(str(move))
        try:
            simulated(record, seed)
        except BaseException:
            record.replay(record.turns[:before])
            raise
        self._judged = None

    def roll(self, seed: int | None = None) -> str:
        """Where the dice move: draw an outcome, play it, and return it."""
        self._judged, outcome = None, self._record.roll(seed := checked_seed(seed))
        simulated(self._record, seed)
        return outcome

    def undo(self) -> None:
        """A simulator's move goes with its result."""
        record = self._record.copy()
        record.undo()
        if record.rules.is_seed(record.state):
            record.undo()
        self._record, self._judged = record, None

    def copy(self) -> Self:
        """The same game, moves and all, to be played on apart from this one."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _record=self._record.copy())
        return twin

    def planes(self) -> "NDArray[np.float32]":
        """The position as a network sees it: [planes, height, width]."""
        return self._layout("planes").of(self._record.state)

    @property
    def actions(self) -> int:
        """The length of a policy."""
        return self._layout("actions").actions

    def action(self, move: str, step: int = 0) -> int:
        """A legal move's index in a policy. A move of several steps has one for each."""
        layout, state = self._layout("actions"), self._record.state.copy()
        with context("illegal move"):
            steps = read_move(self._record.rules, state, str(move))
        if not hasattr(step, "__index__") or not 0 <= operator.index(step) < len(steps):
            raise InputError(f"step must be an integer from 0 to {len(steps) - 1}, not {step!r}")
        for earlier in steps[:step]:
            state.advance(earlier)
        return layout.action_of(state, steps[step])

    def symmetries(self) -> "list[tuple[NDArray[np.intp], NDArray[np.intp]]]":
        """Pairs of index arrays, the identity first: an equivalent position has the planes
        `planes.ravel()[first]` and the policy `policy[second]`."""
        return self._layout("planes").symmetries()

    def _layout(self, wanted: str) -> "Planes":
        from games.knowledge.catalog import knowledge_of

        rules = self._record.rules
        make_layout = knowledge_of(rules).planes
        layout = None if make_layout is None else make_layout(self._record.state)
        if layout is None or not (layout.count if wanted == "planes" else layout.actions):
            needs = "planes(state)" if wanted == "planes" else "actions and action(state, move)"
            if rules.name.startswith("openspiel:"):
                needs = "an observation tensor"
            raise InputError(f"{rules.name} has no {wanted}: its rules lack {needs}")
        return layout

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: dict[int, object]) -> Self:
        """Rules and their states never change, so they are shared."""
        return self.copy()

    def __getstate__(self) -> dict[str, Any]:
        record, rules = self._record, self._record.rules
        state, moves = record.start.copy(), []
        for turn in record.turns:
            moves.append(rules.write_move(state, turn.move))
            for step in turn.move:
                state.advance(step)
        return {
            "version": PICKLE_VERSION,
            "game": rules.source,
            "options": rules.options,
            "start": rules.write_position(record.start),
            "moves": moves,
            "legal": sorted(self.legal_moves()) if ":" in rules.name else None,
        }

    def __setstate__(self, saved: dict[str, Any]) -> None:
        with context("cannot unpickle the game"):
            if saved["version"] != PICKLE_VERSION:
                raise InputError(f"it has version {saved['version']}, not {PICKLE_VERSION}")
            rules = make(saved["game"], **saved["options"])._record.rules
            self._record = Record(rules, rules.read_position(saved["start"].split()))
            for move in saved["moves"]:
                self._record.play(move)
            legal = saved["legal"] and sorted(map(uncluttered, saved["legal"]))
            if legal is not None and legal != sorted(self.legal_moves()):
                raise InputError("its rules now give other legal moves")

    def __str__(self) -> str:
        return self._record.rules.draw(self._record.state)


def checked_seed(seed: int | None) -> int | None:
    return None if seed is None else int(SEED.parse("seed", seed))


def simulated(record: Record, seed: int | None = None) -> Record:
    """In Python, a simulator's roll is part of its move."""
    if record.rules.is_seed(record.state):
        record.roll(seed)
    return record


class Steps(Protocol):
    """A Gymnasium environment, to a type checker that may not have that package."""

    def step(self, action: Any, /) -> Any: ...


def make(game: "str | GameRules[Any, Any] | Steps", /, **options: object) -> Game:
    """A new game: `make("hex", size=9)`, anything that `--game` takes, or rules as an object.

    A Gymnasium environment is copied as it is now, and is never changed.
    """
    if isinstance(game, str):
        return Game(simulated(Record(make_or_load_rules(game, options))))
    from games.user.loader import rules_of

    return Game(simulated(Record(rules_of(game, options))))
