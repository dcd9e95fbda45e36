"""A game in progress: where it began, the moves since, and the position now."""

import random
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, Protocol

from games.base.rules import Move, Rules
from games.base.state import CHANCE, Result, State
from games.support.errors import InputError, context
from games.support.keys import Values


class Turn(NamedTuple):
    player: int
    move: Move


class Setup(Protocol):
    """A change to the position that is no move, as a game's editor makes."""

    def applied(self, rules: Any, state: State) -> State: ...


class Record:
    """The working form of a game, in steps, which the engine and the protocols share."""

    def __init__(
        self,
        rules: Rules[Any],
        start: State | None = None,
        turns: Iterable[Turn] = (),
        setups: Mapping[int, Setup] | None = None,
    ) -> None:
        self.rules = rules
        self.start: State = rules.start() if start is None else start
        self.setups = dict(setups or {})  # by the number of turns before each
        self.replay(turns)

    def replay(self, turns: Iterable[Turn]) -> None:
        self.state = self.start.copy()
        self.turns: list[Turn] = []
        for turn in turns:
            self.push(turn)
        self.setups = {at: setup for at, setup in self.setups.items() if at <= len(self.turns)}

    def copy(self) -> "Record":
        twin = self.rewound()
        twin.state, twin.turns = self.state.copy(), list(self.turns)
        return twin

    def rewound(self) -> "Record":
        """The start, on which to push the same turns again; each setup comes in its place."""
        twin = Record(self.rules, self.start.copy())
        twin.setups = dict(self.setups)
        return twin

    def push(self, turn: Turn) -> None:
        """Add a move that is known to be legal."""
        self.state.set_turn(turn.player)
        for step in turn.move:
            self.state.advance(step)
        self.turns.append(turn)
        if len(self.turns) in self.setups:
            self.set_up(self.setups[len(self.turns)])

    def set_up(self, setup: Setup) -> None:
        """After at least one turn, with which it is undone."""
        self.state = setup.applied(self.rules, self.state)
        self.setups[len(self.turns)] = setup

    def play(self, text: str) -> None:
        with context("illegal move"):
            move = read_move(self.rules, self.state, text)
        self.push(Turn(self.state.player, move))

    @property
    def awaits_roll(self) -> bool:
        return self.state.player == CHANCE and not self.state.over

    def roll(self, seed: int | None = None) -> str:
        """Draw an outcome, play it, and return its name."""
        if not self.awaits_roll:
            raise InputError("the game is over" if self.state.over else "no roll is due")
        move = self.rules.roll(self.state, random.getrandbits(64) if seed is None else seed)
        name = self.rules.write_move(self.state, move)
        self.push(Turn(CHANCE, move))
        return name

    def undo(self) -> None:
        if not self.turns:
            raise InputError("cannot undo")
        self.replay(self.turns[:-1])

    def give_turn(self, player: int) -> None:
        self.state.set_turn(player)
        if not self.turns:
            self.start.set_turn(player)

    def with_options(self, options: Values) -> "Record":
        """The same game, under options that leave the board as it is."""
        return self.with_rules(self.rules.with_options(options))

    def with_rules(self, rules: Rules[Any]) -> "Record":
        start = rules.read_position(self.rules.write_position(self.start).split())
        record = Record(rules, start, self.turns, self.setups)
        if record.state.player != self.state.player:
            record.give_turn(self.state.player)
        return record

    def result(self) -> Result:
        return self.rules.result(self.state)

    def state_for(self, player: int) -> State:
        """A copy of the position with `player` to move."""
        state = self.state.copy()
        state.set_turn(player)
        return state


def read_move(rules: Rules[Any], state: State, text: str) -> Move:
    if state.over:
        raise InputError("the game is over")
    return rules.read_move(state, text if rules.free_names else text.lower())


def state_after(state: State, move: Move) -> State:
    after = state.copy()
    for step in move:
        after.advance(step)
    return after


def whole_moves(state: State) -> Iterator[Move]:
    """Every legal move, however many steps it takes."""
    for step in state.legal_steps():
        after = state.copy()
        after.advance(step)
        if after.partial:
            yield from ((step, *rest) for rest in whole_moves(after))
        else:
            yield (step,)


def legal_moves(rules: Rules[Any], state: State) -> list[str]:
    if rules.is_seed(state):
        return []
    return [rules.write_move(state, move) for move in sorted(whole_moves(state))]
