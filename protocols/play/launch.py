"""What the command line has asked for, and how a new game starts."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.settings.current import Settings
from games.base.errors import context
from games.base.keys import Choice, Integer, Key, parse_values
from games.base.record import Record
from games.base.rules import Rules
from games.go.counting import CHINESE, RULE_SETS
from games.go.rules import GoRules
from protocols.play import go
from protocols.records.transcript import Transcript, rules_named

GO_KEYS = (
    Key("handicap", Integer(0, 99), 0, "Black's stones at the start"),
    Key("rules", Choice(tuple(RULE_SETS)), CHINESE.name, "how the game is counted"),
)


class Stored(NamedTuple):
    """A game that the command line has named: a record, or one of a run's."""

    title: str
    read: Callable[[], Transcript]


@dataclass(frozen=True)
class Launch:
    settings: Settings  # with the game's rules
    side: int | None  # the person's; None if people play every side
    library: Sequence[Stored] = ()
    chosen: bool = False  # whether it names a game, so that no other is taken up in its place
    go_options: Mapping[str, str] = field(default_factory=dict)
    id: str = field(default_factory=lambda: secrets.token_hex(8))

    @property
    def rules(self) -> Rules[Any]:
        return self.settings.rules

    def first_game(self) -> Transcript:
        return self.library[0].read() if self.library else start(self.rules, self.go_options)

    def new_game(self, name: str, options: Mapping[str, str]) -> Transcript:
        extra = {key.name for key in GO_KEYS} if name == "go" else set()
        own = {key: value for key, value in options.items() if key not in extra}
        rules = rules_named(name, own, self.rules)
        return start(rules, {key: options[key] for key in extra & options.keys()})


def start(rules: Rules[Any], go_options: Mapping[str, str]) -> Transcript:
    values = parse_values(GO_KEYS if isinstance(rules, GoRules) else (), go_options, rules.name)
    if not isinstance(rules, GoRules):
        return Transcript(Record(rules))
    with context("handicap"):
        record = go.start(rules, values.get("handicap", 0))
    return Transcript(record, rule_set=RULE_SETS[values.get("rules", CHINESE.name)])
