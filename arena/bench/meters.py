"""Whole-search simulations a second from the start position, for Plyout and for OpenSpiel."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE
from tempfile import TemporaryDirectory

from arena.match import runner
from arena.match.plan import Pairing, Plan, all_options
from arena.match.workers import available_cores, local_workers
from engine.core import Core
from engine.simulation import Budget
from games.registry import make_or_load_rules
from games.support.extras import require
from protocols.common.commands import run_setting

# Runs one search of about so many seconds, and returns its simulations a second.
Meter = Callable[[float], float]
# Sends text, and returns the seconds until a line that starts with an answer.
Ask = Callable[[str, str], float]

CALIBRATION_SECONDS = 0.05


def core_with(settings: str, game: str) -> Core:
    core = Core(make_or_load_rules(game, {}))
    for command in f"set_preset plain; {settings}".strip("; ").split(";"):
        run_setting(core, command)
    return core


def plyout_meter(settings: str, game: str = "go") -> Meter:
    """Each search is on a new engine, so it pays for its own memory."""

    def measure(seconds: float) -> float:
        core = core_with(settings, game)
        return core.think(core.record.state, Budget(seconds=seconds)).rate

    return measure


def separate_meter(settings: str, count: int) -> Meter:
    """The sum of so many engines that share nothing: what the machine's cores allow threads."""

    def measure(seconds: float) -> float:
        with ThreadPoolExecutor(count) as pool:
            return sum(pool.map(plyout_meter(settings), [seconds] * count))

    return measure


def by_count(timed: Callable[[int], float]) -> Meter:
    """For work that takes only a count; `timed` does so many, and returns their rate."""

    def measure(seconds: float) -> float:
        trial = 8
        while trial / (rate := timed(trial)) < CALIBRATION_SECONDS:
            trial *= 2
        return timed(max(round(rate * seconds), 2))

    return measure


def playout_meter(settings: str, game: str) -> Meter:
    """The game's random playouts from its start, with no tree: the ceiling of its searches."""
    start = core_with(settings, game).record.state

    def timed(playouts: int) -> float:
        started = time.perf_counter()
        start.repeat_playout(1, playouts)
        return playouts / (time.perf_counter() - started)

    return by_count(timed)


def openspiel_meter(game_name: str) -> Meter:
    """The C++ MCTSBot with one random rollout and no solver."""
    pyspiel = require("pyspiel", "test")
    game = pyspiel.load_game(game_name)

    def timed(simulations: int) -> float:
        evaluator = pyspiel.RandomRolloutEvaluator(n_rollouts=1, seed=1)
        bot = pyspiel.MCTSBot(
            game,
            evaluator,
            uct_c=1.0,
            max_simulations=simulations,
            max_memory_mb=1024,
            solve=False,
            seed=1,
            verbose=False,
        )
        state = game.new_initial_state()
        started = time.perf_counter()
        root = bot.mcts_search(state)
        return float(root.explore_count / (time.perf_counter() - started))

    return by_count(timed)


@contextmanager
def engine_process(settings: str) -> Iterator[tuple[int, Ask]]:
    """A real engine speaking UGI: its process id, and a way to ask it things."""
    command = [sys.executable, "-m", "protocols", "--protocol", "ugi", "--quiet"]
    with subprocess.Popen(command, stdin=PIPE, stdout=PIPE, text=True) as engine:

        def ask(text: str, answer: str) -> float:
            assert engine.stdin is not None and engine.stdout is not None
            started = time.perf_counter()
            print(text, file=engine.stdin, flush=True)
            while not (line := engine.stdout.readline()).startswith(answer):
                if not line or "error:" in line:
                    raise RuntimeError(f"the engine answered {text!r} with {line!r}")
            return time.perf_counter() - started

        ask(f"{settings}; isready".replace(";", "\n"), "readyok")
        yield engine.pid, ask


def peak_memory(settings: str) -> float:
    """MiB resident at the peak of an engine that makes two moves, on Linux."""
    with engine_process(settings) as (pid, ask):
        for _ in range(2):
            ask("genmove", "bestmove")
        status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def slowest_answer(game: str, seconds: float, rounds: int) -> float:
    """The longest wait for `isready` or `stop` during an endless search, in seconds."""
    waits = []
    with engine_process(f"set_game {game}") as (_, ask):
        for _ in range(rounds):
            ask("go infinite\nisready", "readyok")
            time.sleep(seconds)
            waits += [ask("isready", "readyok"), ask("stop", "bestmove")]
    return max(waits)


def arena_overhead(games: int) -> float:
    """The cores' time that a match of Hex at 1,000 simulations takes beyond its players' own, as a
    share of theirs. Starting the workers, and the wait for the last game, are part of it."""
    pairing = Pairing("hex", all_options("hex", {}), ["set_preset plain"] * 2, games, sims=1000)
    jobs, started = available_cores(), time.perf_counter()
    with TemporaryDirectory() as folder, local_workers(jobs) as workers:
        (tally,) = runner.run(
            Plan("match", 1, [pairing]), Path(folder), workers, runner.Options()
        ).tallies
        spent = jobs * (time.perf_counter() - started)
    return spent / sum(sum(game.seconds) for game in tally.counted()) - 1
