"""The game on the board: its moves, the one that is shown, and how it ended."""

import re
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar

from games.appearances import appearance_of
from games.base.record import Record, Turn
from games.base.rules import Move, Rules, winners_by
from games.base.state import State
from games.drawing.appearance import Hop
from games.go.appearance import GoAppearance
from games.support.errors import InputError, context
from plyout.play.go import Count, GoTurn
from protocols.records.transcript import Outcome, Transcript

T = TypeVar("T")


class Played(NamedTuple):
    turn: Turn
    name: str
    path: list[Hop]


class Game:
    def __init__(self, transcript: Transcript) -> None:
        self.rules: Rules[Any] = transcript.record.rules
        self.appearance = appearance_of(self.rules)
        self.comments, self.variations = transcript.comments, transcript.variations
        self.properties = transcript.properties
        self.names = [*transcript.names, *[""] * len(self.appearance.sides)][
            : len(self.appearance.sides)
        ]
        self.setups = dict(transcript.record.setups)
        self.record = transcript.record.rewound()  # up to the move that is shown
        self.moves: list[Played] = []
        self.counted: Count | None = None
        for turn in transcript.record.turns:
            self.append(turn)
        # An ending that the position does not show, such as a resignation, or that a record gave.
        self.declared = transcript.outcome
        # Who moves after the last move, if the record gave the turn away.
        self.next_player: int | None = transcript.record.state.player
        # The game as it was before a move from an earlier position replaced its end.
        self.main_line: Transcript | None = None
        self.unsaved = False
        self.show(len(self.moves))

    @property
    def state(self) -> State:
        return self.record.state

    @property
    def shown(self) -> int:
        return len(self.record.turns)

    @property
    def at_end(self) -> bool:
        return self.shown == len(self.moves)

    @property
    def over(self) -> bool:
        return self.state.over or (self.at_end and self.declared is not None)

    def record_to(self, number: int) -> Record:
        """After so many moves. A record need not alternate, so its next says whose turn it is."""
        turns = [played.turn for played in self.moves]
        record = Record(self.rules, self.record.start, turns[:number], self.setups)
        player = turns[number].player if number < len(turns) else self.next_player
        if player is not None and player != record.state.player:
            record.state.set_turn(player)
        return record

    def show(self, number: int) -> None:
        self.record, self.counted = self.record_to(max(number, 0)), None

    def append(self, turn: Turn) -> None:
        state, appearance = self.record.state_for(turn.player), self.appearance
        played = Played(turn, appearance.spell(state, turn.move), appearance.path(state, turn.move))
        self.record.push(turn)
        self.moves.append(played)
        self.counted = self.next_player = None

    def keep_main_line(self) -> None:
        if not self.at_end and self.main_line is None:
            self.main_line = self.transcript()

    def cut(self) -> None:
        """Drop all that comes after the position shown."""
        del self.moves[self.shown :]
        self.comments, self.variations = self.so_far(self.comments), self.so_far(self.variations)
        self.properties, self.next_player = self.so_far(self.properties), self.state.player
        self.setups, self.declared, self.unsaved = dict(self.record.setups), None, True

    def so_far(self, by_move: dict[int, T]) -> dict[int, T]:
        return {at: each for at, each in by_move.items() if at <= self.shown}

    def read(self, text: str) -> Move:
        """As a person types it, perhaps with spaces."""
        if self.over:
            raise InputError("the game is over")
        with context("illegal move"):
            text = self.appearance.aliases.get(text.strip().lower(), text)
            text = re.sub(r"(?<=[0-9])\s+(?=[0-9])", "-", text) if self.appearance.board else text
            return self.appearance.read(self.state, "".join(text.split()))

    def play(self, move: Move) -> None:
        self.keep_main_line()
        self.cut()
        self.append(Turn(self.state.player, move))

    def take_back(self, players: set[int]) -> None:
        """To before the last move by one of these; or only a resignation, if that came last."""
        if not (self.at_end and self.declared is not None and not self.state.over):
            numbers = [at for at, turn in enumerate(self.record.turns) if turn.player in players]
            if not numbers:
                raise InputError("there is no move to take back")
            self.keep_main_line()
            self.show(numbers[-1])
        self.cut()

    def resign(self, player: int) -> None:
        if self.over:
            raise InputError("the game is over")
        if len(self.appearance.sides) > 2:
            raise InputError("nobody can resign a game of more than two players")
        self.show(len(self.moves))
        self.declared, self.unsaved = Outcome(1 - player, "resignation"), True

    def count(self) -> Count | None:
        """Of a game of Go, after two passes."""
        if self.counted is None and self.state.over and isinstance(self.appearance, GoAppearance):
            self.counted = GoTurn(self.record).count(self.appearance)
        return self.counted

    def outcome(self) -> Outcome | None:
        if self.at_end and self.declared is not None:
            return self.declared
        if count := self.count():
            return count.outcome
        return Outcome(self.state.result().winner) if self.state.over else None

    def status(self) -> str:
        sides, outcome = self.appearance.sides, self.outcome()
        if outcome is None:
            passed = self.shown and self.moves[self.shown - 1].name == "pass"
            lead = f"{sides[self.record.turns[-1].player]} passed. " if passed else ""
            return f"{lead}{sides[self.state.player]} to move"
        if self.state.over and len(team := winners_by(self.state.result().rewards)) > 1:
            return f"{' and '.join(sides[each] for each in team)} win"
        return outcome.in_words(sides)

    def transcript(self) -> Transcript:
        """The whole game, whichever move is shown. Its outcome is only one that was declared."""
        record = self.record_to(len(self.moves))
        return Transcript(
            record, self.names, self.declared, self.comments, [], self.variations, self.properties
        )

    def for_saving(self, names: list[str]) -> Transcript:
        """With its outcome, these names where it has none, and a side line as a variation."""
        transcript = self.transcript()
        if self.main_line is not None:
            transcript = self.main_line.with_variation(transcript.record)
        names = [own or other for own, other in zip(self.names, names, strict=True)]
        return replace(transcript, names=names, outcome=Game(transcript).outcome())
