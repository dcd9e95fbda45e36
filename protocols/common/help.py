"""The settings table as `help` text, and as the reference page that this module prints."""

from collections.abc import Collection, Iterator
from typing import Any

from engine.core import Core
from engine.settings.current import Settings
from engine.settings.entries import Group
from engine.settings.presets import PRESETS
from engine.settings.table import GROUPS
from games.base.rules import Rules
from games.registry import GAMES, make_rules
from games.support.errors import unknown
from games.support.keys import Key, show
from protocols.common.commands import SETTERS, SHARED
from protocols.common.tree import TREE_KEYS

SUMMARIES = {
    "set_preset": f"{' | '.join(PRESETS)}: reset the methods, but not limits, threads or seed",
    "set_game": f"{' | '.join(GAMES)}: start a new game",
    **{
        f"set_{name}": f"{' | '.join(m.name for m in group.methods or group.keys)}: {group.help}"
        for name, group in GROUPS.items()
    },
    "get_config": "the commands that recreate the current settings",
    "search_stats": "figures of the last search, one `key value` a line",
    "search_moves": "the last search's root, its choice first, one `move visits mean` a line",
    "search_tree": "text | dot: the tree, one `move visits mean prior proven hidden` a line",
}


def key_label(key: Key) -> str:
    return f"{key.name} or {key.alias}" if key.alias else key.name


def key_help(key: Key) -> str:
    return f"{key.help}; with {'='.join(key.needs)}" if key.needs else key.help


def key_line(key: Key, default: object) -> str:
    return f"    {key_label(key)}: {key_help(key)} ({key.kind.describe()}; default {show(default)})"


def group_lines(group: Group, rules: Rules[Any]) -> Iterator[str]:
    for method in group.methods:
        yield f"  {method.name}: {method.help}"
        for key in method.keys:
            yield key_line(key, method.default(key, rules))
    if group.keys:
        yield "  keys:"
        yield from (key_line(key, key.default) for key in group.keys)


def help_text(rules: Rules[Any], words: list[str], commands: Collection[str]) -> str:
    """An overview, or the details of one shared command."""
    if not words:
        return "\n".join([
            f"Commands: {' '.join(name for name in commands if name not in SHARED)}",
            *(f"{name} {summary}" for name, summary in SUMMARIES.items()),
            "A setting command takes a method and key=value pairs, as in `set_reward qb k=10`.",
            "Alone, it prints its value; `help set_reward` lists its keys.",
            f"Notation: {rules.notation}",
        ])  # fmt: skip
    topic = words[0].lower()
    topic = f"set_{topic}" if f"set_{topic}" in SUMMARIES else topic
    if topic not in SUMMARIES:
        raise unknown("help topic", words[0], SUMMARIES)
    lines = [f"{topic} {SUMMARIES[topic]}"]
    if topic == "set_game":
        for name in GAMES:
            lines += [f"  {name}", *(key_line(k, k.default) for k in make_rules(name, {}).keys)]
        if rules.name not in GAMES:
            lines += [f"  {rules.name}", *(f"    {key.name}: {key.help}" for key in rules.keys)]
    elif topic == "search_tree":
        lines += (key_line(key, key.default) for key in TREE_KEYS)
    elif topic.removeprefix("set_") in GROUPS:
        lines += group_lines(GROUPS[topic.removeprefix("set_")], rules)
    return "\n".join(lines)


INTRODUCTION = """\
# Settings

<!-- `make docs` writes this page from engine/settings/table.py and the games' options. -->

The same commands work in GTP, in UGI and in a `--config` file, in any letter case.

- A command takes method names, joined by `+` where they combine, and `key=value` pairs:
  `set_reward rb+qb kr=8 kq=2 a=auto`.
- A value with spaces goes in double or single quotes. A file's name keeps its letter case.
- Naming a method resets its keys to the game's defaults. Keys alone change only those keys,
  and only for the method in effect.
- With no argument, a command prints its value. `get_config` prints them all.
- A bad name, key or value is refused with the valid ones listed, and changes nothing.
- `set_preset` resets every method and `set_search`, but not limits, threads, `seed` or `live`.
- `set_game` keeps what you have set; the rest follows the preset for the new game.
- With a seed, a simulation limit and one thread, a run repeats exactly.

## Settings that need playouts

Under `best`, a setting that needs playouts also does `set_evaluator none`, with a warning, unless
you have named an evaluator. Those are a selection other than `puct` or `gumbel`, a key that only
`classic`'s selection has, a change of the prior or the playout, `leaf` threads, and the `immediate`
reward. Whatever you have not set then has `best`'s value for playouts, until `set_evaluator net`
brings the network back.
"""
TABLE_HEAD = ["| name | key | values | default | meaning |", "| --- | --- | --- | --- | --- |"]


def key_row(key: Key) -> str:
    label = key_label(key).replace(" or ", "` or `")
    return f"| | `{label}` | {key.kind.describe()} | {show(key.default)} | {key_help(key)} |"


def page_lines() -> Iterator[str]:
    yield from (INTRODUCTION, "## set_game\n", *TABLE_HEAD)
    for name in GAMES:
        yield f"| `{name}` | | | | |"
        yield from map(key_row, make_rules(name, {}).keys)
    for name, group in GROUPS.items():
        yield from (f"\n## set_{name}\n", f"{group.help[0].upper()}{group.help[1:]}.\n")
        yield from (*TABLE_HEAD, *map(key_row, group.keys))
        for method in group.methods:
            yield f"| `{method.name}` | | | | {method.help} |"
            yield from map(key_row, method.keys)
    yield "\n## Each game's defaults and presets\n"
    yield "`plain` is the first method and the default keys of each table above: textbook UCT."
    yield "`classic` differs from it as follows, and stays as it is from release to release."
    yield "`best`, the default, is the strongest known, and is `classic` where no more is said."
    yield "It has a network [on some boards](networks.md#in-best)."
    for name in GAMES:
        game = make_rules(name, {})
        own = {path: value for path, value in game.tuning.items() if not path.startswith("level.")}
        defaults = ", ".join(f"`{path}={show(value)}`" for path, value in own.items())
        yield f"\n### {name}\n\nOwn defaults: {defaults or 'none'}.\n"
        yield from ("```", *differences(game, "classic", "plain"), "```")
        if more := differences(game, "best", "classic"):
            yield from ("\n`best` changes these:\n\n```", *more, "```")


def differences(rules: Rules[Any], preset: str, other: str) -> list[str]:
    ours, theirs = (Core(rules, Settings(rules, name)) for name in (preset, other))
    setters = list(SETTERS.items())[1:]
    return [f"{name} {ask(ours, [])}" for name, ask in setters if ask(ours, []) != ask(theirs, [])]


if __name__ == "__main__":
    print("\n".join(page_lines()))
