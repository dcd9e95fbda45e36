"""What the commands that play games share: a plan from the flags, its folder, and its workers."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from arena.commands.report import publish
from arena.experiments import tune
from arena.match import runner, store
from arena.match.cluster import cluster_workers
from arena.match.descriptions import expand
from arena.match.openings import read_openings
from arena.match.plan import RETURN, Pairing, Plan, all_options, derive_seed
from arena.match.workers import Workers, available_cores, local_workers
from games.go import handicap
from games.support.errors import InputError, context
from games.support.extras import require
from protocols.common.commands import game_of


def pairing_of(flags: Namespace) -> Pairing:
    """With no players yet."""
    game, options = game_of(flags.game or "go")
    if game != "go" and (flags.handicap or flags.rules):
        raise InputError("--handicap and --rules are for go")
    options |= {key: value for key in ("size", "komi", "rules") if (value := getattr(flags, key))}
    opening_moves, fixed = flags.opening_moves, flags.fixed_colours
    if flags.handicap:
        options.setdefault("komi", str(handicap.KOMI))
        opening_moves, fixed = opening_moves or 0, fixed is not False
    options = all_options(game, options)
    rule_set = options.pop("rules", "") if game == "go" else ""
    pairing = Pairing(
        game, options, [], flags.games, flags.sims, flags.movetime,
        flags.clock[0], flags.clock[1], opening_moves, fixed_colours=bool(fixed),
        handicap=flags.handicap, rule_set=rule_set,
        max_moves=flags.max_moves, adjudicate=flags.adjudicate,
    )  # fmt: skip
    rules = pairing.rules()
    with context("--handicap"):
        seats = pairing.start(rules).state.players
    if seats == 1 and fixed:
        raise InputError(f"{game} is a game for one player, so it has no colours to fix")
    return replace(pairing, seats=seats, metric=RETURN if seats == 1 else pairing.metric)


def plan_of(
    flags: Namespace,
    kind: str,
    matches: Sequence[Sequence[str]],
    names: Sequence[Sequence[str]] | None = None,
) -> Plan:
    """Without `names`, a preset or a file is called what it was typed as."""
    empty, pairings, notes = pairing_of(flags), [], list[str]()
    for typed, shown in zip(matches, names or matches, strict=True):
        players = [expand(description, empty, notes) for description in typed]
        pairings.append(replace(empty, players=players, names=[*shown] * (players != [*shown])))
    openings = read_openings(flags.openings, empty.start(empty.rules())) if flags.openings else []
    return Plan(kind, flags.seed, pairings, openings, notes=list(dict.fromkeys(notes)))


def folder_of(flags: Namespace, plan: Plan) -> Path:
    """The default is named after the plan, so that the same command finds it again. One that asks
    for more games finds the run that it extends."""
    folder = Path(flags.out or f"runs/{flags.command}-{derive_seed(plan):012x}")
    if not flags.out and not folder.exists():
        for other in sorted(Path("runs").glob(f"{flags.command}-*")):
            with suppress(InputError):
                if not store.obstacle(store.read_plan(other), store.as_begun(plan)):
                    return other
    return folder


def workers_of(flags: Namespace) -> AbstractContextManager[Workers]:
    require("rich", "arena")
    if flags.scheduler:
        return cluster_workers(flags.scheduler, flags.timeout)
    return local_workers(flags.jobs or available_cores())


@contextmanager
def running(flags: Namespace) -> Iterator[tune.Runner]:
    options = runner.Options(flags.timeout, flags.log, flags.max_forfeits)
    with workers_of(flags) as workers:
        yield lambda plan, folder: runner.run(plan, folder, workers, options)


def play(flags: Namespace, plan: Plan) -> None:
    folder = folder_of(flags, plan)
    with running(flags) as run:
        results = run(plan, folder)
    publish(results, folder, plan.kind in ("sweep", "study"))
