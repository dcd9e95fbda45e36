"""The settings table as the parameter dialogs of GoGui and HexGui."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from typing import Any

from engine.settings.current import parse_methods
from engine.settings.entries import Group
from engine.settings.presets import PRESETS
from engine.settings.table import GROUPS
from games.base.record import Record
from games.base.rules import Rules
from games.go.rules import GoRules
from games.go.scoring.counting import RULE_SETS
from games.support.errors import InputError, unknown
from games.support.keys import Choice, Kind, Switch, show
from protocols.common.commands import assignment, set_group, set_preset, unquoted
from protocols.gtp.arguments import Arguments, Handler
from protocols.gtp.commands.board import BoardCommands


def field(name: str, kind: Kind, value: object) -> str:
    if isinstance(kind, Choice):
        return f"[list/{'/'.join(dict.fromkeys([*kind.words, show(value)]))}] {name} {value}"
    if isinstance(kind, Switch):
        return f"[bool] {name} {int(bool(value))}"
    return f"[string] {name} {show(value)}"


def method_choices(group: Group, rules: Rules[Any]) -> Iterator[str]:
    """Each method that the game supports, and then each way to join them."""
    names = [method.name for method in group.methods if not method.lack(rules)]
    yield from names
    joinable = [method.name for method in group.methods if method.role and method.name in names]
    for count in range(2, len(joinable) + 1):
        for joined in map("+".join, combinations(joinable, count)):
            try:
                parse_methods(group, joined)
            except InputError:
                continue
            yield joined


class DialogCommands:
    """Alone, a command lists its fields; with a field and a value, it sets that one."""

    def __init__(self, board: BoardCommands) -> None:
        self.core = board.core

    def handlers(self) -> dict[str, Handler]:
        groups = {f"plyout-param_{name}": partial(self.group, name) for name in GROUPS}
        return {"plyout-param_general": self.general, **groups}

    def menu(self) -> list[str]:
        return [f"param/Settings: {name.partition('_')[2]}/{name}" for name in self.handlers()]

    def group(self, name: str, arguments: Arguments) -> str:
        if arguments.words:
            key, value = arguments.words[0].lower(), " ".join(arguments.words[1:])
            if not value:
                arguments.expect("KEY VALUE")
            word = value if key == "method" else assignment(key, unquoted(value))
            return set_group(name, self.core, [word])
        setting = self.core.settings[name]
        fields = [field(key.name, key.kind, setting.values[key.name]) for key in setting.keys]
        if setting.methods:
            choices = method_choices(GROUPS[name], self.core.rules)
            methods = Choice(tuple(each for each in choices if self.can_choose(name, each)))
            fields.insert(0, field("method", methods, setting.name))
        return "\n".join(fields)

    def can_choose(self, group: str, method: str) -> bool:
        """A dialog sends a method without keys, and an evaluator may need a file or a name."""
        try:
            if group == "evaluator":
                self.core.settings.with_change(group, method, {})
        except InputError:
            return False
        return True

    def general_fields(self) -> dict[str, tuple[Kind, object]]:
        """The size and the komi are left out: the GUI sets those."""
        fields: dict[str, tuple[Kind, object]] = {
            "preset": (Choice(tuple(PRESETS)), self.core.settings.preset)
        }
        if isinstance(self.core.rules, GoRules):
            fields["rules"] = Choice(tuple(RULE_SETS)), self.core.rules.rule_set.name
        if "swap" in self.core.rules.options:
            fields["swap"] = Switch(), self.core.rules.options["swap"]
        return fields

    def general(self, arguments: Arguments) -> str:
        fields = self.general_fields()
        if not arguments.words:
            return "\n".join(field(name, *entry) for name, entry in fields.items())
        key, value = (word.lower() for word in arguments.expect("KEY VALUE"))
        if key not in fields:
            raise unknown("key", key, fields)
        if key == "preset":
            set_preset(self.core, [value])
        elif key == "rules":
            self.core.load(self.core.record.with_options({key: value}))
        else:
            self.core.load(with_swap(self.core.record, value))
        return ""


def with_swap(record: Record, value: str) -> Record:
    changed = record.with_options({"swap": value})
    swapped = any(
        record.rules.write_move(record.start, m) == "swap-pieces" for _, m in record.turns
    )
    if swapped and not changed.rules.options["swap"]:
        raise InputError("this game has a swap in it")
    return changed
