"""The `plyout-arena` command."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from arena.bench.cases import bench
from arena.experiments import tune
from arena.experiments.study import read_study
from arena.experiments.template import blanks, fill
from arena.flags import REVIEW_SECONDS, TRAINING_GAMES, TRAINING_SIMULATIONS, make_parser
from arena.match import runner, store
from arena.match.openings import read_openings
from arena.match.plan import Pairing, Plan, all_options, derive_seed
from arena.match.players import configured, outside_command
from arena.match.results import Results
from arena.match.workers import available_cores, cluster_workers, local_workers
from arena.reports import tables
from arena.reports.page import page
from arena.reports.plots import plot
from arena.review.analysis import review
from arena.review.page import review_page
from games.base.errors import InputError
from games.base.extras import require
from games.knowledge import weights
from games.knowledge.catalog import knowledge_of
from protocols.common.commands import get_config, join_setting, split_setting
from protocols.io.saving import write_whole, writing
from protocols.io.signals import exit_status, treat_termination_as_interrupt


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


def publish(results: Results, folder: Path, with_page: bool) -> None:
    summaries = results.summaries()
    tables.print_tables(results.plan, summaries)
    if with_page:
        write_whole(folder / "plot.png", png := plot(results, summaries))
        write_whole(folder / "report.html", page(results.plan, summaries, png))
    print(
        f"The {'report is report.html' if with_page else 'games are'} in {folder}", file=sys.stderr
    )


def play(flags: Namespace, plan: Plan) -> None:
    with running(flags) as run:
        results = run(plan, folder_of(flags, plan))
    publish(results, folder_of(flags, plan), plan.kind in ("sweep", "study"))


def match(flags: Namespace) -> None:
    if flags.sprt and flags.sprt[0] >= flags.sprt[1]:
        raise InputError("--sprt needs ELO0 below ELO1")
    play(flags, replace(plan_of(flags, "match", [flags.players]), sprt=flags.sprt))


def tournament(flags: Namespace) -> None:
    if len(set(flags.players)) < max(len(flags.players), 2):
        raise InputError("a tournament needs two or more players, all different")
    matches = list(combinations(flags.players, 2))
    count = len(flags.players) - 1 if flags.gauntlet else len(matches)
    play(flags, plan_of(flags, "tournament", matches[:count]))


def sweep(flags: Namespace) -> None:
    template, opponent = flags.players
    values, *others = blanks(template)
    if others or not isinstance(values, list):
        raise InputError("a sweep takes one list of values, such as k={1|2|5}")
    plan = plan_of(flags, "sweep", [(fill(template, [value]), opponent) for value in values])
    cells = zip(plan.pairings, values, strict=True)
    pairings = [replace(pairing, label=value, group=template) for pairing, value in cells]
    play(flags, replace(plan, pairings=pairings))


def tune_player(flags: Namespace) -> None:
    """Stdout gets only the config file, so that it can be redirected."""
    template, opponent = flags.players
    if outside_command(template):
        raise InputError("only a built-in player can be tuned")
    extremes = [(player, opponent) for player in tune.extremes(template)]
    runner.check(plan_of(flags, "match", extremes), local=not flags.scheduler)
    plan = plan_of(flags, "match", [flags.players])
    folder = folder_of(flags, plan)
    with running(flags) as run, store.locked(folder):
        results = tune.tune(plan, flags.trials, flags.confirm, folder, run)
    with redirect_stdout(sys.stderr):
        publish(results, folder / "confirmation", with_page=False)
    (pairing,), (summary,) = results.plan.pairings, results.summaries()
    score = tables.percent(summary.score, summary.score_low, summary.score_high)
    print(f"# {score} in {summary.games} fresh games, at {tables.limits(pairing)}")
    print(get_config(configured(pairing.players[0], pairing, pairing.rules())))


def report(flags: Namespace) -> None:
    plan = store.read_plan(flags.folder)
    results = Results(plan, store.read_games(flags.folder, plan)[0])
    if flags.json:
        print(tables.to_json(plan, results.summaries()))
    elif flags.csv:
        print(tables.to_csv(results.summaries()), end="")
    else:
        publish(results, flags.folder, with_page=True)


def train(flags: Namespace) -> None:
    """With no folder, or with --games, it first plays games of its own."""
    # Imported here, because no other command needs numpy.
    from arena.training import examples
    from arena.training.weights import learn_weights

    plays, flags.games = flags.games or not flags.folders, flags.games or TRAINING_GAMES
    if not (flags.sims or flags.movetime or flags.clock[0]):
        flags.sims = TRAINING_SIMULATIONS
    plan = plan_of(flags, "match", [[flags.player or "set_preset best"] * 2])
    rules, folder = plan.pairings[0].rules(), folder_of(flags, plan)
    if knowledge_of(rules).prior is None:
        raise InputError(f"{rules.name} has no features to learn from")
    if outside_command(flags.player):
        raise InputError("self-play is for a built-in player")
    games = [game for source in flags.folders for game in examples.games_in(source, rules)]
    if plays:
        with running(flags) as run:
            run(plan, folder)
        games += examples.games_in(folder, rules)
    learned, figures = learn_weights(rules, games, flags.seed, flags.practice, flags.only)
    path = flags.weights or folder / "weights.bin"
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, weights.encode(rules.name, learned, figures))
    print(*(f"{name}: {value}" for name, value in figures.items()), sep="\n")
    setting = join_setting("learned", {"weights": path})
    print(f"Use them with:\nset_prior {setting}\nset_playout {setting}", file=sys.stderr)


def review_game(flags: Namespace) -> None:
    require("matplotlib", "arena")
    out = flags.out or flags.record.with_suffix(".html")
    if out.is_dir():
        out /= flags.record.with_suffix(".html").name
    if out.exists() and flags.record.exists() and out.samefile(flags.record):
        raise InputError("the page would replace the record; choose another --out")
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: there is no such folder")
    seconds = flags.movetime or (0 if flags.sims else REVIEW_SECONDS)
    found = review(str(flags.record), flags.player, flags.sims, seconds, flags.seed)
    write_whole(out, review_page(found, flags.worst))
    print(f"The review is {out}", file=sys.stderr)


def run_bench(flags: Namespace) -> None:
    for line in bench(flags.names, flags.seconds, flags.rounds):
        print(line, flush=True)


COMMANDS = {
    "match": match,
    "tournament": tournament,
    "sweep": sweep,
    "tune": tune_player,
    "study": lambda flags: play(flags, read_study(flags.name, flags.quick)),
    "report": report,
    "train": train,
    "review": review_game,
    "bench": run_bench,
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    treat_termination_as_interrupt()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A player's name may hold what the terminal's encoding cannot.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        COMMANDS[flags.command](flags)
    except InputError as error:
        parser.exit(2, f"plyout-arena: error: {error}\n")
    except KeyboardInterrupt as interrupt:
        advice = f": {runner.RESUME}" if "jobs" in flags else ""
        parser.exit(exit_status(interrupt), f"Interrupted{advice}.\n")
    except BrokenPipeError:
        # Python would otherwise complain when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
