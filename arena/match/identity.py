"""Sees that every game of a run was played by the same two players, under the same rules."""

import hashlib
import shutil
import sys
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from arena.match.plan import Pairing
from arena.match.played import Played
from arena.match.user_code import user_code
from engine import plugins
from engine.core import Core
from engine.network.network import path_of
from engine.settings.table import GROUPS, TOP_LEVEL
from games.knowledge import weights
from games.support.errors import InputError, quote
from games.support.keys import BUILT_IN, FileName, show
from protocols.clients.base import Client
from protocols.common.commands import get_config

# Settings whose meaning was corrected at the release that began to store identities.
CORRECTED = ("a=auto", *(f"level={level}" for level in range(1, TOP_LEVEL)))
# The keys that only choose among games of the same strength.
CHANCE = ("seed=", "variety=")


class Identity(NamedTuple):
    settings: list[str]  # a built-in player's `get_config`
    # A digest of each file that it depends on, and an engine's own name, by what they are.
    parts: dict[str, str]


@lru_cache(maxsize=64)
def digest_of(path: Path, changed: int, size: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def digest(path: str | Path) -> str:
    try:
        status = Path(path).stat()
        return digest_of(Path(path), status.st_mtime_ns, status.st_size)
    except OSError:
        return "unreadable"


def code_files(path: Path) -> dict[str, str]:
    """A file of a user's code, and those beside it that have been imported."""
    folder = path.resolve().parent
    # The program that starts a match is not one of them: it may be edited to ask for more games.
    modules = (
        module for module in list(sys.modules.values()) if module is not sys.modules["__main__"]
    )
    loaded = (getattr(module, "__file__", None) for module in modules)
    within = (file for file in loaded if isinstance(file, str) and file.startswith(str(folder)))
    beside = [Path(file) for file in within if file.endswith(".py")]
    return {each.name: digest(each) for each in (path, *(p for p in beside if p.parent == folder))}


def shared_parts(pairing: Pairing) -> dict[str, str]:
    if parcel := user_code().games.get(pairing.game):
        return dict(parcel.parts)
    source = pairing.game.rpartition(":")[0]
    return code_files(Path(source)) if source and Path(source).is_file() else {}


def plugin_parts() -> dict[str, str]:
    """The digest of them all does not depend on their names, so renaming one hides no change."""
    parts = {name: each for path in plugins.loaded() for name, each in code_files(path).items()}
    digests = sorted(hashlib.sha256(each.source).hexdigest()[:16] for each in plugins.active())
    return parts | ({"a plug-in": " ".join(digests)} if digests else {})


def code_parts(pairing: Pairing, description: str) -> dict[str, str]:
    parcel = user_code().players.get(description)
    return shared_parts(pairing) | plugin_parts() | (parcel.parts if parcel else {})


def of_baseline(pairing: Pairing, description: str) -> Identity:
    return Identity([], code_parts(pairing, description))


def of_built_in(core: Core, pairing: Pairing, description: str) -> Identity:
    parts = code_parts(pairing, description)
    for group, setting in core.settings.resolved.items():
        for file in (setting.values[k.name] for k in setting.keys if isinstance(k.kind, FileName)):
            if file == BUILT_IN and group == "evaluator":
                parts["the built-in network"] = digest(path_of(core.rules, file))
            elif file == BUILT_IN:
                parts["the built-in weights"] = digest(weights.built_in(core.rules.name))
            else:
                parts[file] = digest(file)
    return Identity(get_config(core).split("\n"), parts)


def of_client(player: Client, pairing: Pairing, local: bool) -> Identity:
    """The machines of a cluster may each have their own build of a program."""
    parts = shared_parts(pairing) | {"its name and version": player.name}
    if local and (program := shutil.which(player.child.command[0])):
        parts["its program"] = digest(program)
    return Identity([], parts)


@lru_cache(maxsize=256)
def changed_setting(
    then: tuple[str, ...], now: tuple[str, ...], plain: tuple[str, ...], defaults: frozenset[str]
) -> str:
    """A later release may write more commands, which `plain` leaves switched off, and more keys,
    whose defaults do nothing."""
    stored = {line.split()[0]: line for line in (*plain, *then) if line}
    for line in now:
        command = line.split()[0]
        differing = set(line.split()) ^ set(stored[command].split())
        differing -= {word for word in defaults if f" {word.split('=')[0]}=" not in stored[command]}
        if command != "set_game" and not all(word.startswith(CHANCE) for word in differing):
            return f"`{stored[command]}` has become `{line}`"
    return ""


class Roster:
    """Who each pairing's players are now."""

    def __init__(self, pairing: Pairing, identities: list[Identity]) -> None:
        self.pairing, self.identities = pairing, identities
        # A file that is imported only during play is known from the first game that names it.
        self.parts = [dict(each.parts) for each in identities]
        core = Core(pairing.rules())
        core.set_preset("plain")
        self.plain = tuple(get_config(core).split("\n"))
        methods = (method for group in GROUPS.values() for method in group.methods)
        self.defaults = frozenset(
            f"{key.name}={show(each.default(key, core.rules))}"
            for each in methods
            for key in each.keys
        ) | {"memorize=off", *(f"{key.name}={show(key.default)}" for key in GROUPS["search"].keys)}

    def difference(self, game: Played, seat: int, side: int) -> str:
        now = self.identities[side]
        then, ours = tuple(game.settings[seat]), tuple(now.settings)
        if then and (change := changed_setting(then, ours, self.plain, self.defaults)):
            return change
        if game.identities is None:
            words = " ".join(then).split()
            return next((f"{word} has been corrected" for word in CORRECTED if word in words), "")
        known, parts = self.parts[side], game.identities[seat].items()
        changed = [name for name, each in parts if known.setdefault(name, each) != each]
        return next((f"{name} has changed" for name in changed), "")

    def check(self, game: Played) -> None:
        for seat, side in enumerate(self.pairing.sides_in(game.index)):
            if change := self.difference(game, seat, side):
                raise InputError(
                    f"{quote(self.pairing.shown_names[side])} is not the player of game "
                    f"{game.index}: {change}. The games so far still report; for new ones, "
                    "choose another --out"
                )
