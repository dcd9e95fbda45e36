"""The game on the board: its moves, the one that is shown, and how it ended."""

import re
from dataclasses import replace
from random import Random
from typing import Any, NamedTuple, TypeVar

from games.appearances import appearance_of
from games.base.record import Record, Turn
from games.base.rules import Move, Rules, winners_by
from games.base.state import CHANCE, State
from games.drawing.appearance import Hop, score_text
from games.go.appearance import GoAppearance
from games.support.errors import InputError, context
from plyout.play.go import Count, GoTurn
from protocols.records.transcript import Outcome, Transcript

T = TypeVar("T")

# After so many in a row, the dice wait to be asked.
MOST_ROLLS = 1000


class Played(NamedTuple):
    turn: Turn
    name: str
    path: list[Hop]
    written: str  # its name in a record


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

    @property
    def awaits_roll(self) -> bool:
        return self.record.awaits_roll and not self.over

    @property
    def last_move(self) -> Played | None:
        """A player's, up to the position shown."""
        played = reversed(self.moves[: self.shown])
        return next((each for each in played if each.turn.player != CHANCE), None)

    @property
    def side(self) -> int:
        """Who is to move; or, where the dice are, who moved last."""
        if self.state.player != CHANCE:
            return self.state.player
        return self.last_move.turn.player if self.last_move else 0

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
        name, path = appearance.spell(state, turn.move), appearance.path(state, turn.move)
        played = Played(turn, name, path, self.rules.write_move(state, turn.move))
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
        with context("illegal roll" if self.awaits_roll else "illegal move"):
            text = self.appearance.aliases.get(text.strip().lower(), text)
            text = re.sub(r"(?<=[0-9])\s+(?=[0-9])", "-", text) if self.appearance.board else text
            return self.appearance.read(self.state, "".join(text.split()))

    def play(self, move: Move) -> None:
        self.keep_main_line()
        self.cut()
        self.append(Turn(self.state.player, move))

    def draw(self, dice: Random) -> Move:
        if not self.awaits_roll:
            raise InputError("the game is over" if self.over else "no roll is due")
        return self.rules.roll(self.state, dice.getrandbits(64))

    def roll_on(self, dice: Random) -> None:
        """Until a player is to move. Rolls that the game has had stand, and others are drawn."""
        for _ in range(MOST_ROLLS):
            if not self.awaits_roll:
                return
            if self.at_end:
                self.append(Turn(CHANCE, self.draw(dice)))
                # The rolls that open a game are nobody's work.
                self.unsaved |= self.last_move is not None
            else:
                self.show(self.shown + 1)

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

    def news(self) -> str:
        """The last move, if the board may not show it. A simulator's seed would say nothing."""
        if not self.shown:
            return ""
        turn, name, *_ = self.moves[self.shown - 1]
        if turn.player == CHANCE:
            return "" if name.startswith("~") else f"The dice rolled {name}. "
        return f"{self.appearance.sides[turn.player]} passed. " * (name == "pass")

    def status(self) -> str:
        sides, outcome = self.appearance.sides, self.outcome()
        if outcome is None:
            mover = "The dice are" if self.awaits_roll else sides[self.state.player]
            return f"{self.news()}{mover} to move"
        if self.state.over and len(sides) == 1 and (scores := self.rules.scores(self.state)):
            return f"The game is over, with a score of {score_text(scores[0])}"
        if self.state.over and len(team := winners_by(self.state.result().rewards)) > 1:
            return f"{' and '.join(sides[each] for each in team)} win"
        return outcome.in_words(sides)

    def transcript(self) -> Transcript:
        """The whole game, whichever move is shown. Its outcome is only one that was declared."""
        record = self.record.copy() if self.at_end else self.record_to(len(self.moves))
        kept = self.variations, self.properties, [played.written for played in self.moves]
        return Transcript(record, self.names, self.declared, self.comments, [], *kept)

    def for_saving(self, names: list[str]) -> Transcript:
        """With its outcome, these names where it has none, and a side line as a variation."""
        transcript = self.transcript()
        if self.main_line is not None:
            transcript = self.main_line.with_variation(transcript.record)
        names = [own or other for own, other in zip(self.names, names, strict=True)]
        return replace(transcript, names=names, outcome=Game(transcript).outcome())
