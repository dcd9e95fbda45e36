"""Plays the games of a plan that its folder does not hold yet."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from itertools import islice
from pathlib import Path

from arena.match.plan import Plan
from arena.match.played import Played
from arena.match.players import check_players, cores_needed
from arena.match.progress import progress
from arena.match.referee import Task, play_game
from arena.match.results import Results
from arena.match.store import open_store
from arena.match.workers import Workers
from games.base.errors import InputError
from protocols.io.channel import explain

# Games handed out for each worker, so that none waits for its next.
QUEUE_DEPTH = 2
RESUME = "the finished games are kept, and the same command resumes"


def check(plan: Plan, local: bool) -> None:
    for pairing in plan.pairings:
        players = pairing.rules().start().players
        if players != 2 and not (players == 1 and plan.kind == "study"):
            raise InputError(f"{pairing.game} is not a game for two players")
        check_players(pairing, local)


def run(plan: Plan, folder: Path, workers: Workers, timeout: float) -> Results:
    """Timed games on several threads come last, and fewer at a time, so that each has its cores."""
    check(plan, workers.local)
    cores = [cores_needed(pairing) for pairing in plan.pairings]
    with open_store(folder, plan) as store:
        results = Results(plan, store.games)
        if results.decided:
            return results
        with progress(results) as update:
            for each in sorted(set(cores)):
                tasks = (
                    Task(plan.pairings[number], number, i, plan.seed, opening(plan, i), timeout)
                    for number, i in plan.slots()
                    if cores[number] == each and results.wants(number, i)
                )
                for game in play_all(tasks, each, workers):
                    store.append(game)
                    results.add(game)
                    update()
                    if results.decided:
                        return results
    return results


def play_all(tasks: Iterator[Task], cores_each: int, workers: Workers) -> Iterator[Played]:
    pending: set[Future[Played]] = set()
    while True:
        count = workers.count()
        most = QUEUE_DEPTH * count if cores_each == 1 else max(count // cores_each, 1)
        for task in islice(tasks, max(most - len(pending), 0)):
            pending.add(workers.executor.submit(play_game, task))
        if not pending:
            return
        finished, pending = wait(pending, return_when=FIRST_COMPLETED)
        yield from map(result_of, finished)


def opening(plan: Plan, index: int) -> list[str] | None:
    return plan.openings[index // 2 % len(plan.openings)] if plan.openings else None


def result_of(future: Future[Played]) -> Played:
    try:
        return future.result()
    except (BrokenExecutor, CancelledError):
        raise InputError(f"a worker or the scheduler was lost; {RESUME}") from None
    except Exception as error:
        raise InputError(f"a game failed: {explain(error)}; {RESUME}") from None
