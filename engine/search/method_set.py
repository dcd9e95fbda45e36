"""One thread's methods, built from the settings."""

from functools import reduce
from typing import Any, NamedTuple

from engine.methods.backup import Backup
from engine.methods.playout import Playout, chained
from engine.methods.prune import Pruner
from engine.methods.reward import Joined, Reward
from engine.methods.selection import Selection, WithAmaf
from engine.search.worker import OwnershipRecorder
from engine.settings.current import Settings
from games.base.state import State


class MethodSet(NamedTuple):
    selection: Selection
    playout: Playout
    reward: Reward
    backup: Backup
    pruner: Pruner
    recorder: OwnershipRecorder | None = None


def build_methods(settings: Settings, start: State) -> MethodSet:
    def build(group: str) -> list[Any]:
        return settings[group].build(settings.rules, start)

    (selection,), (prior,), (pruner,) = build("selection"), build("prior"), build("prune")
    playout, (backup,) = chained(build("playout")), build("backup")
    keeps_amaf = selection.needs_amaf or playout.needs_amaf
    if prior is not None and selection.guide is None:
        selection = prior.around(selection)
    if selection.guide is not None:
        selection.guide.use(None if prior is None else prior.prior, keeps_amaf)
    selection = pruner.around(start, selection)
    if keeps_amaf:
        selection = WithAmaf(start, selection)
    return MethodSet(selection, playout, reduce(Joined, build("reward")), backup, pruner)
