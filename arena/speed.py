"""Whole-search simulations a second from the start position, for Plyout and for OpenSpiel."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from arena.extras import require
from engine.budget import Budget
from engine.core import Core
from games.registry import make_rules
from protocols.commands import SETTERS

# Runs one search of about so many seconds, and returns its simulations a second.
Meter = Callable[[float], float]

CALIBRATION_SECONDS = 0.05


def plyout_meter(settings: str) -> Meter:
    """Each search is on a new engine, so it pays for its own memory."""

    def measure(seconds: float) -> float:
        core = Core(make_rules("go", {}))
        for command in f"set_preset plain; {settings}".split(";"):
            name, *words = command.split()
            SETTERS[name](core, words)
        return core.think(core.record.state, Budget(seconds=seconds)).rate

    return measure


def openspiel_meter(game_name: str) -> Meter:
    """The C++ MCTSBot with one random rollout and no solver. It takes only a simulation limit."""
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

    def measure(seconds: float) -> float:
        trial = 8
        while trial / (rate := timed(trial)) < CALIBRATION_SECONDS:
            trial *= 2
        return timed(max(round(rate * seconds), 2))

    return measure


def peak_memory(settings: str) -> float | None:
    """MiB resident at the peak, in an engine process that makes two moves; None off Linux."""
    if sys.platform != "linux":
        return None
    commands = [*f"set_preset plain; {settings}".split(";"), "genmove b", "genmove w"]
    with subprocess.Popen(
        [sys.executable, "-m", "protocols", "--quiet"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as engine:
        assert engine.stdin is not None and engine.stdout is not None
        for command in commands:
            print(command, file=engine.stdin, flush=True)
            if not (reply := engine.stdout.readline()).startswith("="):
                raise RuntimeError(f"the engine answered {command!r} with {reply!r}")
            engine.stdout.readline()
        status = Path(f"/proc/{engine.pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024
