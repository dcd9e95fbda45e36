"""UGI's `go`: its limits in, and `info` lines out."""

import math

from engine.clock import LEAST_SECONDS
from engine.core import Core
from engine.search.report import Report
from engine.settings.table import MAX_SIMULATIONS
from engine.simulation import Budget
from games.support.errors import InputError, unknown
from games.support.keys import Integer
from protocols.common.commands import variation
from protocols.common.outlook import return_of

MILLISECONDS = Integer(0, 10**13)
# A manager may report a clock that has just run out.
CLOCK = Integer(-(10**13), 10**13)
LIMITS = {
    "nodes": Integer(1, MAX_SIMULATIONS),
    "movetime": MILLISECONDS,
    "depth": Integer(1, 10**6),
    "movestogo": Integer(1, 10**6),
    **{f"p{number}time": CLOCK for number in range(1, 7)},
    **{f"p{number}inc": MILLISECONDS for number in range(1, 7)},
}


def read_limits(words: list[str]) -> dict[str, int]:
    limits = {}
    rest = (word.lower() for word in words)
    for name in rest:
        if name == "infinite":
            limits[name] = 1
        elif name in LIMITS:
            limits[name] = LIMITS[name].parse(name, next(rest, ""))
        else:
            raise unknown("limit", name, [*LIMITS, "infinite"])
    if "infinite" in limits and len(limits) > 1:
        raise InputError("infinite cannot be combined with a limit")
    return limits


def budget_for(core: Core, limits: dict[str, int]) -> Budget:
    """`nodes`, `movetime` and `infinite` replace the settings' limits; the others add to them."""
    if "infinite" in limits:
        return Budget()
    state, depth, share = core.record.state, limits.get("depth", 0), None
    mover = f"p{state.player + 1}"
    if f"{mover}time" in limits:
        left, increment = limits[f"{mover}time"] / 1000, limits.get(f"{mover}inc", 0) / 1000
        share = core.settings.share_of_clock(state, left, increment, limits.get("movestogo", 0))
    if "nodes" not in limits and "movetime" not in limits:
        return core.settings.budget(share, depth)
    seconds = share.usual if share else 0
    if "movetime" in limits:
        seconds = min(max(limits["movetime"] / 1000, LEAST_SECONDS), seconds or math.inf)
    return Budget(core.settings.within_level(limits.get("nodes", 0)), seconds, depth)


def value_of(report: Report) -> str:
    """A score is the win rate's odds on the Elo scale, so a game with returns has none."""
    if (expected := return_of(report)) is not None:
        return f"return {expected:z.6g}"
    rate = min(max(report.win_rate, 1e-4), 1 - 1e-4)
    return f"score cp {round(400 * math.log10(rate / (1 - rate)))}"


def info_line(core: Core, report: Report) -> str:
    return (
        f"info depth {len(report.variation)} seldepth {report.depth} {value_of(report)} "
        f"nodes {report.simulations} time {round(report.seconds * 1000)} nps {report.rate:.0f} "
        f"pv {variation(core, report)}"
    )
