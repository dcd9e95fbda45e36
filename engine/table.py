"""The one table of settings.

The setting commands, UGI's options, `help` and the reference page are all made from it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from engine.methods.backup import Backup
from engine.methods.bonus import QualitativeBonus, RelativeBonus
from engine.methods.playout import Policy
from engine.methods.prune import Pruner
from engine.methods.rave import Rave
from engine.methods.reward import Reward
from engine.methods.selection import Uct
from games.keys import Choice, Integer, Key, Number, Switch, WordOr
from games.rules import Rules

MAX_THREADS = 256
MAX_MEMORY = 60_000
MAX_SIMULATIONS = 10**15
MAX_SECONDS = 10**7
SEED = Integer(0, 2**64 - 1)


@dataclass(frozen=True)
class Method:
    name: str
    help: str
    # Called for each thread with the root's state and the values of `keys`.
    build: Callable[..., Any]
    keys: tuple[Key, ...] = ()
    # Methods with different roles may be joined by `+`; one with none stands alone.
    role: str | None = None

    def default(self, key: Key, rules: Rules[Any]) -> object:
        return rules.tuning.get(f"{self.name}.{key.name}", key.default)


@dataclass(frozen=True)
class Group:
    """What one command sets. Its own keys keep their values when the method changes."""

    name: str
    help: str
    methods: tuple[Method, ...] = ()
    keys: tuple[Key, ...] = ()


def exploration(default: float) -> Key:
    return Key("c", Number(0, 100), default, "weight of exploration, for rewards in -1..1")


def bonus_keys(slope: str) -> tuple[Key, ...]:
    return (
        Key(slope, Number(0, 1000), 2.0, "slope of the sigmoid", alias="k"),
        Key("a", WordOr("auto", Number(0, 10)), 0.25, "the largest bonus; auto estimates it"),
        Key("warmup", Number(0, 1), 0.05, "share of the budget left unshaped"),
    )


RAVE_KEYS = (
    exploration(0.1),
    Key("schedule", Choice(("equiv", "minerror")), "equiv", "how trust moves from AMAF to Q"),
    Key(
        "equiv",
        Number(0.001, 1e9),
        1000.0,
        "visits at which Q and AMAF weigh the same",
        needs=("schedule", "equiv"),
    ),
    Key("bias", Number(0, 10), 0.01, "assumed bias of AMAF", needs=("schedule", "minerror")),
    Key("unvisited", Choice(("amaf", "first")), "amaf", "rate new moves by AMAF, or try all first"),
)

SELECTION = Group(
    "selection",
    "which move a simulation follows in the tree",
    (
        Method("uct", "upper confidence bounds", Uct, (exploration(1.0),)),
        Method("rave", "uct blended with all-moves-as-first values", Rave, RAVE_KEYS),
    ),
)

PLAYOUT = Group(
    "playout",
    "how a simulation goes on below the tree",
    (
        Method("random", "uniformly random moves", lambda start: Policy(heavy=False)),
        Method("heavy", "the game's own knowledge", lambda start: Policy(heavy=True)),
    ),
)

REWARD = Group(
    "reward",
    "what a simulation's outcome is worth",
    (
        Method("winloss", "+1, 0 or -1", Reward),
        Method("rb", "a bonus for short wins", RelativeBonus, bonus_keys("kr"), "length"),
        Method("qb", "a bonus for good wins", QualitativeBonus, bonus_keys("kq"), "quality"),
    ),
)

BACKUP = Group(
    "backup",
    "how much a simulation counts",
    (Method("mean", "every simulation counts once", Backup),),
)

PRUNE = Group(
    "prune",
    "which moves enter the tree",
    (Method("none", "every move", Pruner),),
)

PARALLEL = Group(
    "parallel",
    "how threads share the work",
    (Method("tree", "one shared tree, with virtual loss", object),),
    (Key("threads", Integer(1, MAX_THREADS), 1, "search threads"),),
)

LIMIT = Group(
    "limit",
    "when a search ends; with no limit and no clock, a move takes 2 s",
    keys=(
        Key("sims", Integer(0, MAX_SIMULATIONS), 0, "simulations a move; 0 for no limit"),
        Key("time", Number(0, MAX_SECONDS), 0.0, "seconds a move; 0 for no limit"),
        Key("memory", Integer(0, MAX_MEMORY), 1024, "MiB for the tree; 0 for no limit"),
    ),
)

SEARCH = Group(
    "search",
    "the rest of the search",
    keys=(
        Key("seed", WordOr("random", SEED), "random", "start of the random numbers"),
        Key("solver", Switch(), False, "prove wins, losses and draws"),
        Key("reuse", Switch(), False, "keep the subtree under the moves played"),
        Key("ponder", Switch(), False, "think on the opponent's time; needs reuse"),
        Key("early", Switch(), False, "end a timed search once the favourite cannot be caught"),
        Key("expand", Integer(1, 10**6), 1, "visits that a node needs before it gets edges"),
        Key("final", Choice(("visits",)), "visits", "how the move to play is chosen"),
        Key("resign", Number(0, 1), 0.0, "resign below this win rate, in GTP; 0 never does"),
    ),
)

GROUPS = {
    group.name: group
    for group in (SELECTION, PLAYOUT, REWARD, BACKUP, PRUNE, PARALLEL, LIMIT, SEARCH)
}

# What each preset changes in the table, whose defaults are `plain`. A game adds to `best`.
PRESETS: dict[str, dict[str, object]] = {
    "best": {
        "search.solver": True,
        "search.reuse": True,
        "search.early": True,
        "search.resign": 0.05,
    },
    "plain": {},
}
