"""One thread's methods, built from the settings."""

from functools import reduce
from typing import Any, NamedTuple

from engine.methods.backup.base import Backup
from engine.methods.playout.base import Playout
from engine.methods.playout.heuristic import Heuristic, HeuristicPlayout
from engine.methods.prune.base import Pruner
from engine.methods.reward.base import Joined, Reward
from engine.methods.selection.amaf import WithAmaf
from engine.methods.selection.base import Selection
from engine.methods.selection.guided import Guided
from engine.settings.current import Settings
from games.base.state import State


class MethodSet(NamedTuple):
    selection: Selection
    playout: Playout
    reward: Reward
    backup: Backup
    pruner: Pruner
    guide: Guided | None  # the part of the selection that keeps the priors


def build_methods(settings: Settings, start: State) -> MethodSet:
    def build(group: str) -> list[Any]:
        return settings[group].build(settings.rules, start)

    (selection,), playouts = build("selection"), build("playout")
    playout = next((unit for unit in playouts if isinstance(unit, Playout)), Playout(heavy=False))
    heuristics = [unit for unit in playouts if isinstance(unit, Heuristic)]
    if heuristics:
        playout = HeuristicPlayout(playout, heuristics)
    (prior,), (pruner,) = build("prior"), build("prune")
    keeps_amaf = selection.needs_amaf or any(heuristic.needs_amaf for heuristic in heuristics)
    if prior is not None and not isinstance(selection, Guided):
        selection = prior.around(selection)
    if (guide := selection if isinstance(selection, Guided) else None) is not None:
        guide.use(None if prior is None else prior.prior, keeps_amaf)
    selection = pruner.around(start, selection)
    if keeps_amaf:
        selection = WithAmaf(start, selection)
    (backup,) = build("backup")
    return MethodSet(selection, playout, reduce(Joined, build("reward")), backup, pruner, guide)
