"""One thread's methods, built from the settings."""

from functools import reduce
from typing import Any, NamedTuple

from engine.methods.playout.heuristic import AdvisedPolicy, Advisor
from engine.methods.selection.amaf import WithAmaf
from engine.methods.backup.base import Backup
from engine.methods.playout.base import Policy
from engine.methods.prune.base import Pruner
from engine.methods.reward.base import Joined, Reward
from engine.methods.selection.base import Selection
from engine.settings.current import Settings
from games.base.state import State


class Kit(NamedTuple):
    selection: Selection
    policy: Policy
    reward: Reward
    backup: Backup
    pruner: Pruner


def build_kit(settings: Settings, start: State) -> Kit:
    def build(group: str) -> list[Any]:
        return settings[group].build(settings.rules, start)

    (selection,), playouts = build("selection"), build("playout")
    policy = next((unit for unit in playouts if isinstance(unit, Policy)), Policy(heavy=False))
    advisors = [unit for unit in playouts if isinstance(unit, Advisor)]
    if advisors:
        policy = AdvisedPolicy(policy, advisors)
    (prior,), (pruner,) = build("prior"), build("prune")
    keeps_amaf = selection.needs_amaf or any(advisor.needs_amaf for advisor in advisors)
    if prior is not None:
        selection = prior.around(selection, keeps_amaf)
    selection = pruner.around(start, selection)
    if keeps_amaf:
        selection = WithAmaf(start, selection)
    (backup,) = build("backup")
    return Kit(selection, policy, reduce(Joined, build("reward")), backup, pruner)
