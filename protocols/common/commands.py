"""The commands that both protocols share: settings, and questions about the last search."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial

from engine.core import Core, noting_displacement
from engine.methods.final import mean
from engine.search.report import Report
from engine.settings.table import GROUPS
from games.registry import GAMES, make_rules, resolve_variant
from games.support.errors import InputError, context, quote, unknown
from games.support.keys import Values, show
from protocols.common.outlook import return_of, return_text
from protocols.common.tree import write_tree
from protocols.io.channel import clean
from protocols.io.text import config_lines

Command = Callable[[Core, list[str]], str]

COLOURS = {"b": 0, "black": 0, "w": 1, "white": 1}

# An apostrophe may be a part of a file's name, so it quotes only a whole value.
QUOTED = r'"[^"]*"|' + r"'[^']*'(?![^ ])"
# A path may hold spaces and `=`, and a value `:`, so the options begin after the class's name.
SOURCE_AND_OPTIONS = re.compile(r"((?i:gym):\S+|.+?:\w+)\s([^:]*|\s*\w+\s*=.*)", re.DOTALL)


def setting_words(text: str) -> list[str]:
    """Outside quotes, a space beside `=` or `+` parts no words."""
    text = re.sub(rf" ?(=) ?({QUOTED})| ?([=+]) ?", r"\1\2\3", " ".join(text.split()))
    return re.findall(rf"[^ =]*=(?:{QUOTED})|[^ ]+", text)


def unquoted(value: str) -> str:
    return value[1:-1] if re.fullmatch(QUOTED, value) else value


def assignment(key: str, value: str) -> str:
    """`key=value`, with quotes if the value would not read back whole without them."""
    return f'{key}="{value}"' if re.search(r"^$|^'| |[=+]$", value) else f"{key}={value}"


def split_setting(words: list[str]) -> tuple[str | None, dict[str, str]]:
    """The method's name, if one comes first, and the key=value pairs. A value may be quoted."""
    words = setting_words(" ".join(words))
    name = words.pop(0).lower() if words and "=" not in words[0] else None
    values: dict[str, str] = {}
    for word in words:
        key, equals, value = word.partition("=")
        key = key.lower()
        if not equals:
            hint = "; a value with spaces goes in quotes" if values else ""
            raise InputError(f"expected key=value, not {quote(word)}{hint}")
        if key in values:
            raise InputError(f"{quote(key)} is given twice")
        if value.startswith('"') and value.count('"') == 1:
            raise InputError(f"the quote after {quote(key)} is not closed; no value holds # or ;")
        values[key] = unquoted(value)
    return name, values


def game_of(text: str) -> tuple[str, dict[str, str]]:
    """A `--game` flag's game, and its options."""
    if ":" not in text:
        game, options = split_setting(text.split())
        return resolve_variant(game or "", options)
    found = SOURCE_AND_OPTIONS.fullmatch(text)
    return (found[1], split_setting(["game", found[2]])[1]) if found else (text, {})


def join_setting(name: str, values: Values) -> str:
    pairs = (assignment(key, show(value)) for key, value in values.items())
    return " ".join([name, *pairs]).strip()


def set_game(core: Core, words: list[str]) -> str:
    if not words:
        return join_setting(core.rules.name, core.rules.options)
    name, options = split_setting(words)
    # A user's game can be started again by its name, but no command loads one.
    same = name is None or (name == core.rules.name and name not in GAMES)
    # A controller names Go's rules once, and they last from game to game.
    if name == core.rules.name and "rules" in core.rules.options:
        options.setdefault("rules", core.rules.options["rules"])
    core.new_game(core.rules.with_options(options) if same else make_rules(str(name), options))
    return ""


def set_preset(core: Core, words: list[str]) -> str:
    if not words:
        return core.settings.preset
    core.set_preset(" ".join(words).lower())
    return ""


def set_group(group: str, core: Core, words: list[str]) -> str:
    if words:
        core.change(group, *split_setting(words))
        return ""
    setting = core.settings[group]
    sharers = Counter(key.alias for key in setting.keys)
    values = {
        key.alias if key.alias and sharers[key.alias] == 1 else key.name: setting.values[key.name]
        for key in setting.keys
    }
    return join_setting(setting.name, values)


# The preset comes first: it clears any method that the next game could not support.
SETTERS: dict[str, Command] = {
    "set_preset": set_preset,
    "set_game": set_game,
    **{f"set_{group}": partial(set_group, group) for group in GROUPS},
}


def get_config(core: Core) -> str:
    return "\n".join(f"{name} {setter(core, [])}" for name, setter in SETTERS.items())


def last_search(core: Core) -> Report:
    if core.last is None:
        raise InputError("there has been no search yet")
    return core.last


def variation(core: Core, report: Report) -> str:
    return " ".join(core.rules.write_move(state, move) for state, move in report.variation)


def search_stats(core: Core) -> str:
    report = last_search(core)
    expected = return_of(report)
    value = (
        {"winrate": f"{report.win_rate:.4f}"}
        if expected is None
        else {"return": f"{expected:z.6g}"}
    )
    stats = {
        "simulations": report.simulations,
        "seconds": f"{report.seconds:.6f}",
        "nodes": report.nodes,
        "rate": round(report.rate),
        "depth": report.depth,
        "reused": round(report.reused),
        "memory": f"{report.memory / 2**20:.2f}",
        **value,
        "proven": {None: "no", 1: "win", 0: "draw", -1: "loss"}[report.verdict],
    }
    return "\n".join(f"{key} {value}" for key, value in stats.items())


def search_moves(core: Core) -> str:
    report = last_search(core)
    return "\n".join(
        f"{core.rules.write_move(report.start, move)} {branch.visits:.0f} {mean(branch):.4f}"
        for move, branch in zip(report.moves, report.branches, strict=True)
    )


def search_tree(core: Core, words: list[str], spell: Callable[[str], str] = str) -> str:
    return write_tree(core, *split_setting(words), spell)


def summary(core: Core, report: Report, move: str) -> str:
    """The line for stderr. Clients that merge it into stdout must not take it for a reply."""
    expected = return_of(report)
    value = (
        f"win rate {report.win_rate:.1%}" if expected is None else f"return {return_text(expected)}"
    )
    return (
        f"move {move}: {value}, {report.simulations} simulations in "
        f"{report.seconds:.2f} s, {report.rate:.0f}/s, pv {variation(core, report)}"
    )


def without_arguments(query: Callable[[Core], str]) -> Command:
    def command(core: Core, words: list[str]) -> str:
        if words:
            raise InputError(f"{query.__name__} takes no argument")
        return query(core)

    return command


def with_note(setter: Command) -> Command:
    def command(core: Core, words: list[str]) -> str:
        with noting_displacement(core):
            return setter(core, words)

    return command


SHARED: dict[str, Command] = {name: with_note(setter) for name, setter in SETTERS.items()} | {
    query.__name__: without_arguments(query) for query in (get_config, search_stats, search_moves)
}
SHARED["search_tree"] = search_tree


def run_setting(core: Core, command: str, setters: Mapping[str, Command] = SETTERS) -> None:
    """Carry out one setting command; a blank one does nothing."""
    if words := command.split():
        if words[0].lower() not in setters:
            raise unknown("setting command", words[0], setters)
        setters[words[0].lower()](core, words[1:])


def load_config(core: Core, path: str) -> None:
    for number, line in config_lines(path):
        with context(f"{path}, line {number}"):
            run_setting(core, clean(line))
