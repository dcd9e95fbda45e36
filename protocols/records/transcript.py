"""A whole record: its tree, its players and its outcome."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from games.base.record import Record
from games.base.rules import Rules
from protocols.records.notation import Notation
from protocols.records.syntax import MAX_TEXT
from protocols.records.tree import Node

# SGF's letters for the ways to win.
WAYS = {"R": "resignation", "T": "time", "F": "forfeit"}
MAX_GAMES = 50_000
SGF_FACTS, PDN_FACTS = ("GN", "EV", "RO", "DT"), ("Event", "Round", "Date")


class Outcome(NamedTuple):
    winner: int | None
    by: str = ""  # such as `resignation`, or `2.5 points`

    def as_sgf(self, colours: str = "BW") -> str:
        if self.winner is None:
            return "0"
        letters = {way: letter for letter, way in WAYS.items()}
        points = re.fullmatch(r"([0-9.]+) points?", self.by)
        return f"{colours[self.winner]}+{points[1] if points else letters.get(self.by, '')}"

    def in_words(self, sides: Sequence[str]) -> str:
        if self.winner is None:
            return "The game is drawn"
        if self.winner == len(sides):
            return f"{sides[0]} loses"
        return f"{sides[self.winner]} wins{f' by {self.by}' if self.by else ''}"


def by_points(margin: float) -> str:
    return f"{abs(margin):g} point{'s' * (abs(margin) != 1)}"


def read_result(text: str, colours: str = "BW") -> Outcome | None:
    """From SGF's RE."""
    if text.lower() in ("0", "draw", "jigo"):
        return Outcome(None)
    if not (match := re.match(r"([BW])\+ ?([0-9]+(?:\.[0-9]+)?)?(.?)", text.upper())):
        return None
    by = by_points(float(match[2])) if match[2] else WAYS.get(match[3], "")
    return Outcome(colours.index(match[1]), by)


@dataclass
class Transcript:
    notation: Notation
    root: Node = field(default_factory=Node)
    names: list[str] = field(default_factory=list)  # by side; empty where unknown
    outcome: Outcome | None = None
    notes: list[str] = field(default_factory=list)  # what its reader had to guess
    # PDN's tags, or the fields of JSON that mean nothing here. They are written back.
    tags: list[tuple[str, Any]] = field(default_factory=list)
    shown: int | None = None  # the node of the main line to begin at, if not its last

    @property
    def rules(self) -> Rules[Any]:
        return self.notation.rules

    @property
    def ranks(self) -> list[str]:
        return [self.root.text(f"{colour}R") for colour in self.notation.colours]

    @property
    def facts(self) -> list[str]:
        """Where and when it was played."""
        texts = [*map(self.root.text, SGF_FACTS), *(v for k, v in self.tags if k in PDN_FACTS)]
        return [str(text)[:MAX_TEXT] for text in texts if str(text).strip("?. ")]

    @property
    def record(self) -> Record:
        """The main line, played out."""
        walk = self.notation.walk()
        for node in self.root.main_line():
            walk.enter(node)
        return walk.position()


class Stored(NamedTuple):
    """One of the games of a file or of a run. It is read when it is chosen."""

    title: str
    read: Callable[[], Transcript]
