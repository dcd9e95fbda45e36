"""What the commands that play games share: a plan from the flags, its folder, and its workers."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from arena.commands.report import publish
from arena.experiments import tune
from arena.match import runner
from arena.match.openings import read_openings
from arena.match.plan import Pairing, Plan, all_options, derive_seed
from arena.match.workers import available_cores, cluster_workers, local_workers
from games.base.extras import require
from protocols.common.commands import split_setting


def plan_of(flags: Namespace, kind: str, matches: Sequence[Sequence[str]]) -> Plan:
    game, options = (flags.game, {}) if ":" in flags.game else split_setting(flags.game.split())
    options |= {key: value for key in ("size", "komi") if (value := getattr(flags, key))}
    pairing = Pairing(
        game or "", all_options(game or "", options), [], flags.games, flags.sims, flags.movetime,
        flags.clock[0], flags.clock[1], flags.opening_moves,
    )  # fmt: skip
    openings = read_openings(flags.openings, pairing.rules()) if flags.openings else []
    pairings = [replace(pairing, players=list(players)) for players in matches]
    return Plan(kind, flags.seed, pairings, openings)


def folder_of(flags: Namespace, plan: Plan) -> Path:
    """The default is named after the plan, so that the same command finds it again."""
    return Path(flags.out or f"runs/{flags.command}-{derive_seed(plan):012x}")


@contextmanager
def running(flags: Namespace) -> Iterator[tune.Runner]:
    require("rich", "arena")
    cluster, jobs = flags.scheduler, flags.jobs or available_cores()
    with cluster_workers(cluster) if cluster else local_workers(jobs) as workers:
        yield lambda plan, folder: runner.run(plan, folder, workers, flags.timeout)


def play(flags: Namespace, plan: Plan) -> None:
    with running(flags) as run:
        results = run(plan, folder_of(flags, plan))
    publish(results, folder_of(flags, plan), plan.kind in ("sweep", "study"))
