"""Plays the games of a plan that its folder does not hold yet."""

from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from itertools import islice
from pathlib import Path

from arena.plan import Plan
from arena.players import check_players
from arena.progress import progress
from arena.referee import Played, Task, play_game
from arena.results import Results
from arena.store import open_store
from arena.workers import Workers
from games.errors import InputError
from protocols.channel import explain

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
    check(plan, workers.local)
    with open_store(folder, plan) as store:
        results = Results(plan, store.games)
        tasks = (
            Task(plan.pairings[number], number, index, plan.seed, opening(plan, index), timeout)
            for number, index in plan.slots()
            if results.wants(number, index)
        )
        pending: set[Future[Played]] = set()
        with progress(results) as update:
            while not all(tally.decided for tally in results.tallies):
                room = max(QUEUE_DEPTH * workers.count() - len(pending), 0)
                pending |= {
                    workers.executor.submit(play_game, task) for task in islice(tasks, room)
                }
                if not pending:
                    break
                finished, pending = wait(pending, return_when=FIRST_COMPLETED)
                for future in finished:
                    store.append(game := result_of(future))
                    results.add(game)
                update()
    return results


def opening(plan: Plan, index: int) -> list[str] | None:
    return plan.openings[index // 2 % len(plan.openings)] if plan.openings else None


def result_of(future: Future[Played]) -> Played:
    try:
        return future.result()
    except (BrokenExecutor, CancelledError):
        raise InputError(f"a worker or the scheduler was lost; {RESUME}") from None
    except Exception as error:
        raise InputError(f"a game failed: {explain(error)}; {RESUME}") from None
