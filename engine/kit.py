"""One thread's methods, built from the settings."""

from functools import reduce
from typing import NamedTuple

from engine.methods.backup import Backup
from engine.methods.playout import Policy
from engine.methods.prune import Pruner
from engine.methods.reward import Joined, Reward
from engine.methods.selection import Selection
from engine.settings import Settings
from games.state import State


class Kit(NamedTuple):
    selection: Selection
    policy: Policy
    reward: Reward
    backup: Backup
    pruner: Pruner


def build_kit(settings: Settings, start: State) -> Kit:
    return Kit(
        settings["selection"].build(start)[0],
        settings["playout"].build(start)[0],
        reduce(Joined, settings["reward"].build(start)),
        settings["backup"].build(start)[0],
        settings["prune"].build(start)[0],
    )
