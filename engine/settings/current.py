"""The current settings: a preset for a game, and what the user has changed since."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from engine.clock import Share, allowance
from engine.methods.evaluator.batch import Source
from engine.methods.evaluator.network import can_run_built_in
from engine.settings import blend
from engine.settings.entries import Group, Method
from engine.settings.levels import Level
from engine.settings.table import GROUPS, PRESETS, TOP_LEVEL
from engine.simulation.budget import Budget
from games.base.errors import InputError, unknown
from games.base.keys import BUILT_IN, Key, Values, parse_values
from games.base.rules import Rules
from games.base.state import State
from games.knowledge.catalog import weights_of

DEFAULT_SECONDS = 2.0


@dataclass(frozen=True)
class Setting:
    """One group's methods, and the value of each key that applies."""

    name: str  # as it was typed
    methods: tuple[Method, ...]  # in the table's order
    keys: tuple[Key, ...]
    values: Values

    def goes_unsaid(self, key: Key, rules: Rules[Any]) -> bool:
        defaults = (method.default(key, rules) for method in self.methods if key in method.keys)
        return key.quiet and self.values[key.name] in defaults

    def acts_as(self, other: "Setting") -> bool:
        return (self.methods, self.values) == (other.methods, other.values)

    def has_key(self, name: str) -> bool:
        return any(name.lower() in (key.name, key.alias) for key in method_keys(self.methods))

    def build(self, rules: Rules[Any], start: State) -> list[Any]:
        """A fresh unit for each method."""
        return [method.unit(rules, start, self.values) for method in self.methods]


@dataclass(frozen=True)
class Settings:
    """Immutable, so that a refused change leaves nothing behind.

    `changes` is written like a preset: "reward" names methods, and "reward.a" holds a key. Where
    the preset still chooses the method, "selection.puct.c" holds a key for that method alone.
    """

    rules: Rules[Any]
    preset: str = "best"
    changes: Mapping[str, Any] = field(default_factory=dict)
    # The groups that a change has left as they were.
    unchanged: Mapping[str, Setting] = field(default_factory=dict, compare=False)

    def __getitem__(self, group: str) -> Setting:
        return self.resolved[group]

    @property
    def ponders(self) -> bool:
        return bool(self["search"].values["ponder"])

    @property
    def weakened(self) -> bool:
        return bool(self["limit"].values["level"] < TOP_LEVEL)

    @property
    def level(self) -> Level | None:
        """None at the top. A game's own efforts were not measured for `plain`."""
        if not self.weakened:
            return None
        own = self.rules.tuning if self.preset != "plain" else {}
        return Level.numbered(self["limit"].values["level"], own)

    @property
    def offers_network(self) -> bool:
        """Whether the preset has a network for this board, and the user has chosen no evaluator."""
        has_one = self.preset == "best" and self.rules.network and self.rules.suits_network
        return bool(has_one) and "evaluator" not in self.changes and can_run_built_in()

    @cached_property
    def displacer(self) -> str:
        """The group, if there is one, whose setting turns the preset's network off."""
        if not self.offers_network:
            return ""
        classic = Settings(self.rules, "classic")
        changed = (
            name
            for name in ("prior", "playout")
            if name in self.changes
            and not self.resolve(GROUPS[name], {}).acts_as(classic.resolve(GROUPS[name]))
        )
        return blend.at_odds(self.changes) or next(changed, "")

    @property
    def network_note(self) -> str:
        """Empty unless a setting has turned the preset's network off."""
        if not (group := self.displacer):
            return ""
        return f"{group} {self[group].name} does not go with best's network, which is left out"

    @property
    def blends_network(self) -> bool:
        """Whether the preset's values are those that go with a network."""
        if self.preset == "best" and self.changes.get("evaluator") == "net":
            return True
        return self.offers_network and not self.displacer

    @cached_property
    def without_network(self) -> "Settings":
        """A network that the user asked for stays."""
        drops = self.offers_network and not self.displacer
        return self.with_change("evaluator", "none", {}) if drops else self

    @cached_property
    def for_level(self) -> "Settings":
        """What a level below the top searches with: playouts, one thread, a new tree, no proofs,
        and no bonus but the user's."""
        simple = {"solver": False, "reuse": False, "ponder": False, "variety": 0}
        plain = self.without_network.with_change("search", None, simple)
        if self["prune"].name == "inferior":
            plain = plain.with_change("prune", "none", {})
        if "reward" not in self.changes:
            plain = plain.with_change("reward", "winloss", {})
        return plain.with_change("parallel", None, {"threads": 1})

    def at_full_strength(self) -> "Settings":
        return self.with_change("limit", None, {"level": TOP_LEVEL}) if self.weakened else self

    @property
    def lag(self) -> float:
        return float(self["limit"].values["lag"])

    def evaluator(self) -> Source | None:
        setting = self["evaluator"]
        source: Source | None = setting.methods[0].build(self.rules, **setting.values)
        return source

    def within_level(self, simulations: int) -> int:
        """A limit of simulations, where 0 is none, lowered to the level's."""
        if (level := self.level) is None:
            return simulations
        return min(simulations or level.simulations, level.simulations)

    @property
    def resign_below(self) -> float:
        """A low level may have overlooked a win, and playouts that a horizon cuts show none."""
        unsure = self.weakened or self["reward"].values.get("horizon")
        return 0 if unsure else float(self["search"].values["resign"])

    def budget(self, share: Share | None = None, depth: int = 0) -> Budget:
        """The limits for a search that starts now, within a move's share of a clock."""
        limit = self["limit"].values
        simulations, seconds = self.within_level(limit["sims"]), limit["time"]
        if share is None:
            return Budget(simulations, seconds or (0 if limit["sims"] else DEFAULT_SECONDS), depth)
        return Budget(simulations, min(seconds or math.inf, share.most), depth, share.usual)

    def share(self, time_for: Callable[[float], float], moves: int) -> Share:
        """`time_for` gives the time for one of so many moves that are left."""
        fewer = max(moves / self["search"].values["stretch"], min(moves, 2))
        return Share(time_for(moves), time_for(fewer))

    def share_of_clock(
        self, state: State, left: float, increment: float, moves_to_go: int = 0
    ) -> Share:
        """Of a clock that must last the game, or so many moves."""
        most = moves_to_go or self.rules.most_moves(state)
        return self.share(
            lambda moves: allowance(left, moves, increment, self.lag, most),
            moves_to_go or self.rules.moves_left(state),
        )

    def with_rules(self, rules: Rules[Any]) -> "Settings":
        return replace(self, rules=rules, unchanged={}).checked()

    def with_preset(self, preset: str) -> "Settings":
        if preset not in PRESETS:
            raise unknown("preset", preset, PRESETS)
        kept = {
            path: value
            for path, value in self.changes.items()
            if path.startswith(("limit", "parallel", "search.seed", "search.live"))
        }
        return replace(self, preset=preset, changes=kept, unchanged={}).checked()

    def with_change(self, name: str, methods: str | None, given: Values) -> "Settings":
        """Set a group's methods, whose keys then start from their defaults, or only some keys."""
        if name not in GROUPS:
            raise unknown("setting", name, GROUPS)
        group, current, changes = GROUPS[name], self[name], dict(self.changes)
        chosen = current.methods if methods is None else parse_methods(group, methods)
        fixes_methods = bool(chosen)
        if methods is None and name not in changes and name == "selection" and self.blends_network:
            # A key of the selection that goes with playouts chooses that one. A key that both
            # have chooses neither, and is for the one in effect.
            other = self.resolve(group, self.own_values())
            if any(other.has_key(key) and not current.has_key(key) for key in given):
                return self.with_change(name, other.name, other.values).with_change(
                    name, None, given
                )
            fixes_methods = not all(map(other.has_key, given))
        title = current.name if methods is None else methods.lower()
        values = parse_values(method_keys(chosen) + group.keys, given, title or name)
        if fixes_methods:
            # The preset's methods become the user's own, together with the preset's keys.
            preset = {} if name in changes else keys_under(self.preset_values(), name)
            kept = preset | self.given(name)
            if methods is not None:
                kept = {key.name: kept[key.name] for key in group.keys if key.name in kept}
            changes = blend.without_groups(changes, [name]) | {name: title}
            changes |= {f"{name}.{key}": value for key, value in kept.items()}
        owner = f"{name}.{title}" if chosen and not fixes_methods else name
        changes |= {f"{owner}.{key}": value for key, value in values.items()}
        changed = replace(self, changes=changes, unchanged={})
        if changed.preset_values() == self.preset_values():
            others = {each: setting for each, setting in self.resolved.items() if each != name}
            changed = replace(changed, unchanged=others)
        changed.checked()
        for key in method_keys(chosen):
            if key.needs and key.name in values and key.name not in changed[name].values:
                raise InputError(f"{key.name} means nothing without {'='.join(key.needs)}")
        return changed

    def given(self, name: str) -> dict[str, Any]:
        """The user's keys for a group's present methods."""
        return keys_under(self.changes, name, self[name].name)

    def checked(self) -> "Settings":
        for group, setting in self.resolved.items():
            for method in setting.methods:
                if lack := method.lack(self.rules, setting.values):
                    game = self.rules.name
                    raise InputError(f"{group} {method.name} needs {lack}, and {game} has none")
            if (file := setting.values.get("weights", BUILT_IN)) != BUILT_IN:
                weights_of(self.rules, file)
        if "evaluator" in self.changes:
            self.evaluator()
        if self.ponders and not self["search"].values["reuse"]:
            raise InputError("ponder=on needs reuse=on, or its work would be thrown away")
        return self

    def preset_values(self) -> Mapping[str, Any]:
        own = self.own_values()
        if self.blends_network:
            own = blend.with_network(own, self.rules)
        if not blend.has_own_evaluator(self.changes):
            return own
        # A preset's bonus needs a quality, which an evaluator may not predict.
        more = blend.WITH_EVALUATOR if self.preset == "best" else {}
        return blend.without_groups(own, ["reward"]) | more

    def own_values(self) -> Mapping[str, Any]:
        """The preset's, without a network."""
        classic = dict(self.rules.classic)
        own = {"best": classic | dict(self.rules.best), "classic": classic}
        return PRESETS[self.preset] | own.get(self.preset, {})

    @cached_property
    def resolved(self) -> dict[str, Setting]:
        return {name: self.unchanged.get(name) or self.resolve(GROUPS[name]) for name in GROUPS}

    def resolve(self, group: Group, preset: Mapping[str, Any] | None = None) -> Setting:
        """A key's value is the user's, else the preset's, else the game's, else the table's."""
        name, preset = group.name, self.preset_values() if preset is None else preset
        layers = self.changes if name in self.changes else {**preset, **self.changes}
        methods = parse_methods(group, layers[name]) if name in layers else group.methods[:1]
        values = {key.name: key.default for key in group.keys}
        for method in methods:
            for key in method.keys:
                values[key.name] = method.default(key, self.rules)
        title = layers.get(name, methods[0].name if methods else "")
        values |= keys_under(layers, name, title)
        keys = tuple(
            key
            for key in method_keys(methods) + group.keys
            if key.needs is None or values[key.needs[0]] == key.needs[1]
        )
        return Setting(title, methods, keys, {key.name: values[key.name] for key in keys})


def keys_under(paths: Mapping[str, Any], group: str, method: str = "") -> dict[str, Any]:
    """A group's keys, and over them those that are for this method alone."""
    parts = [(*path.rpartition("."), value) for path, value in paths.items()]
    owners = group, f"{group}.{method}"
    return {key: value for owner in owners for head, _, key, value in parts if head == owner}


def method_keys(methods: Sequence[Method]) -> tuple[Key, ...]:
    """The keys of joined methods, a shared one once, and those with an alias first."""
    keys = {key.name: key for method in methods for key in method.keys}
    return tuple(sorted(keys.values(), key=lambda key: key.alias is None))


def parse_methods(group: Group, text: str) -> tuple[Method, ...]:
    names = text.lower().split("+")
    valid = [method.name for method in group.methods]
    if not valid:
        keys = ", ".join(key.name for key in group.keys)
        raise InputError(f"{group.name} has no methods, only key=value pairs; valid: {keys}")
    for name in names:
        if name not in valid:
            raise unknown(group.name, name, valid)
    methods = tuple(method for method in group.methods if method.name in names)
    if len(methods) < len(names):
        raise InputError(f"a {group.name} method is named twice")
    for index, first in enumerate(methods):
        for second in methods[index + 1 :]:
            if first.role is None or second.role is None or first.role == second.role:
                raise InputError(f"{first.name} and {second.name} are alternatives: choose one")
    return methods
