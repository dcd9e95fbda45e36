"""What the command line has asked for, and how a new game starts."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any

from engine.settings.current import Settings
from games.base.record import Record
from games.base.rules import Rules
from games.go import handicap
from games.go.rules import GoRules
from games.hex.rules import HexRules
from games.support.errors import InputError, context
from games.support.keys import Integer, Key, Values
from protocols.records.files import first_sound, transcript_of
from protocols.records.json_record import rules_named
from protocols.records.transcript import Stored, Transcript

HANDICAP = Key("handicap", Integer(0, 99), 0, "Black's stones at the start")


@dataclass(frozen=True)
class Launch:
    settings: Settings  # with the game's rules
    side: int | None  # the person's; None if people play every side
    library: Sequence[Stored] = ()
    chosen: bool = False  # whether it names a game, so that no other is taken up in its place
    stones: int = 0  # of the handicap
    id: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def rules(self) -> Rules[Any]:
        return self.settings.rules

    def dice(self) -> Random:
        """They follow the seed, but share no numbers with a search."""
        seed = self.settings["search"].values["seed"]
        return Random(None if seed == "random" else f"dice {seed}")

    def first_game(self) -> tuple[int, Transcript]:
        """With its place in the library."""
        return first_sound(self.library) if self.library else (0, start(self.rules, self.stones))

    def new_game(self, name: str, options: Mapping[str, str]) -> Transcript:
        own = dict(options)
        stones = HANDICAP.kind.parse("handicap", own.pop("handicap", 0) if name == "go" else 0)
        rules = rules_named(name, {**usual_options(stones), **own}, self.rules)
        return start(rules if "swap" in own else with_swap_rule(rules), stones)


def usual_options(stones: int) -> Values:
    return {"komi": handicap.KOMI} if stones else {}


def with_swap_rule(rules: Rules[Any]) -> Rules[Any]:
    """People play Hex with it, where the board allows."""
    is_square = isinstance(rules, HexRules) and rules.width == rules.height
    return rules.with_options({"swap": True}) if is_square else rules


def start(rules: Rules[Any], stones: int = 0) -> Transcript:
    if not stones:
        return transcript_of(Record(rules))
    if not isinstance(rules, GoRules):
        raise InputError(f"a handicap is for go, not for {rules.name}")
    with context("handicap"):
        return transcript_of(handicap.start(rules, stones))
