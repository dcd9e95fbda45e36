"""`report`: a stored run's figures."""

import sys
from argparse import Namespace
from pathlib import Path

from arena.commands.flags import Command
from arena.match import store
from arena.match.results import Results
from arena.reports import tables
from arena.reports.page import page
from arena.reports.plots import plot
from protocols.io.saving import write_whole


def publish(results: Results, folder: Path, with_page: bool) -> None:
    summaries = results.summaries()
    tables.print_tables(results.plan, summaries)
    if with_page:
        write_whole(folder / "plot.png", png := plot(results, summaries))
        write_whole(folder / "report.html", page(results.plan, summaries, png))
    print(
        f"The {'report is report.html' if with_page else 'games are'} in {folder}", file=sys.stderr
    )


def report(flags: Namespace) -> None:
    plan = store.read_plan(flags.folder)
    results = Results(plan, store.read_games(flags.folder, plan)[0])
    if flags.json:
        print(tables.to_json(plan, results.summaries()))
    elif flags.csv:
        print(tables.to_csv(results.summaries()), end="")
    else:
        publish(results, flags.folder, with_page=True)


def declare(command: Command) -> None:
    sub = command("report", "print a run's results, and write its HTML page", report)
    sub.add_argument("folder", type=Path)
    add = sub.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON, and write no page")
    add("--csv", action="store_true", help="print CSV, and write no page")
