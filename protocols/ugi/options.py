"""The settings table as UGI options: `reward` names a method, and `reward.k` is one of its keys."""

from collections.abc import Iterator

from engine.core import Core
from engine.table import GROUPS, PRESETS
from games.errors import InputError, unknown
from games.keys import Choice, Integer, Key, Switch, show
from games.registry import GAMES
from protocols.commands import SETTERS

# The names that match runners use for any engine.
CUSTOMARY = {"hash": "limit.memory", "threads": "parallel.threads", "ponder": "search.ponder"}
MAX_SPIN = 2**31 - 1


def combo(name: str, current: str, words: list[str]) -> str:
    choices = " ".join(f"var {word}" for word in dict.fromkeys([*words, current]))
    return f"option name {name} type combo default {current} {choices}"


def key_option(name: str, key: Key, value: object) -> str:
    if isinstance(key.kind, Choice):
        return combo(name, show(value), list(key.kind.words))
    if isinstance(key.kind, Switch):
        return f"option name {name} type check default {str(value).lower()}"
    if isinstance(key.kind, Integer):
        span = f"min {key.kind.low} max {min(key.kind.high, MAX_SPIN)}"
        return f"option name {name} type spin default {value} {span}"
    return f"option name {name} type string default {show(value)}"


def options(core: Core) -> Iterator[tuple[str, str]]:
    """Each option's name and line. A key that is not in use shows its default."""
    yield "preset", combo("preset", core.settings.preset, list(PRESETS))
    yield "game", combo("game", core.rules.name, list(GAMES))
    for key in core.rules.keys:
        name = f"game.{key.name}"
        yield name, key_option(name, key, core.rules.options[key.name])
    for group in GROUPS.values():
        setting = core.settings[group.name]
        if group.methods:
            yield group.name, combo(group.name, setting.name, [m.name for m in group.methods])
        values = {key.name: (key, key.default) for key in group.keys}
        for method in reversed(group.methods):
            for key in method.keys:
                default = core.rules.tuning.get(f"{method.name}.{key.name}", key.default)
                values[key.name] = key, default
        for key, default in values.values():
            name = f"{group.name}.{key.name}"
            yield name, key_option(name, key, setting.values.get(key.name, default))


def set_option(core: Core, words: list[str]) -> None:
    lowered = [word.lower() for word in words]
    if lowered[:1] != ["name"] or lowered[2:3] != ["value"] or len(words) < 4:
        raise InputError("setoption takes: name NAME value VALUE")
    name, value = CUSTOMARY.get(lowered[1], lowered[1]), words[3:]
    group, _, key = name.partition(".")
    if f"set_{group}" not in SETTERS:
        names = [name for name, _ in options(core)]
        owners = [full for full in names if full.endswith(f".{name}")]
        if len(owners) != 1:
            raise unknown("option", words[1], names)
        group, _, key = owners[0].partition(".")
    SETTERS[f"set_{group}"](core, [f"{key}={value[0]}", *value[1:]] if key else value)
