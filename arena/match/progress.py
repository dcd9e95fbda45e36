"""Shows how a run is going, on stderr: a live bar at a terminal, and plain lines elsewhere."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

from arena.match.plan import RETURN
from arena.match.results import Results
from arena.match.tally import Tally
from games.support.extras import require

LINE_SECONDS = 10
BAR_SECONDS = 0.2


def standing(tally: Tally) -> str:
    pairing, sample = tally.pairing, tally.sample()
    if pairing.takes_turns:
        return f"difference in return {sample.difference.estimate(sample.independence).text('+')}"
    if pairing.metric == RETURN:
        return f"return {sample.mean.estimate(sample.independence).text()}"
    even = f" where {1 / pairing.seats:.1%} is even" * (pairing.seats > 2)
    return "score {:.1%} ({:.1%}-{:.1%})".format(*tally.score(sample)) + even


def status(results: Results, started: float, played_before: int) -> str:
    played, total = results.played, results.plan.total
    parts = [f"{played}/{total} games"]
    if len(results.tallies) == 1 and played:
        (tally,) = results.tallies
        parts.append(standing(tally))
        parts += [f"LLR {tally.llr:.2f}"] if tally.bounds else []
    if forfeits := sum(tally.forfeited for tally in results.tallies):
        parts.append(f"{forfeits} forfeited")
    if played > played_before:
        left = (time.monotonic() - started) / (played - played_before) * (total - played)
        parts.append(f"{timedelta(seconds=round(left))} left")
    return ", ".join(parts)


@contextmanager
def display(total: int) -> Iterator[tuple[float, Callable[[int, str], None]]]:
    """How often to show the status, and the function that does."""
    if not sys.stderr.isatty():
        yield LINE_SECONDS, lambda played, text: print(text, file=sys.stderr, flush=True)
        return
    rich = require("rich.progress", "arena")
    console = require("rich.console", "arena").Console(stderr=True)
    columns = rich.BarColumn(), rich.TextColumn("{task.description}", markup=False)
    with rich.Progress(*columns, console=console) as bar:
        task = bar.add_task("", total=total)
        yield BAR_SECONDS, lambda played, text: bar.update(task, completed=played, description=text)


@contextmanager
def progress(results: Results) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each game."""
    started, played_before, due = time.monotonic(), results.played, 0.0
    with display(results.plan.total) as (interval, show):

        def update() -> None:
            nonlocal due
            if time.monotonic() >= due:
                show(results.played, status(results, started, played_before))
                due = time.monotonic() + interval

        update()
        yield update
        show(results.played, status(results, started, played_before))


def counting(total: int, things: str) -> Iterator[int]:
    """The numbers below `total`, with how far they have got on show."""
    due = 0.0
    with display(total) as (interval, show):
        for done in range(total):
            if time.monotonic() >= due:
                show(done, f"{done}/{total} {things}")
                due = time.monotonic() + interval
            yield done
        show(total, f"{total}/{total} {things}")
