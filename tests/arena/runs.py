"""Runs the real arena, and reads what it leaves."""

import json
import shlex
import subprocess
import sys
import time
from pathlib import Path

import psutil

from tests.pipes import ARENA, PATIENCE, PLYOUT, run

PLAIN = "set_preset plain"
QUICK_HEX = ("--game", "hex", "--size", 5, "--sims", 50)


def arena(*flags, status=0, **options):
    done = run("", *flags, command=ARENA, **options)
    assert done.returncode == status, done.stderr
    return done


def started(*flags):
    return subprocess.Popen(
        [ARENA, *map(str, flags)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )


def games_in(folder):
    lines = (folder / "games.jsonl").read_text().splitlines()
    return sorted(map(json.loads, lines), key=lambda game: (game["pairing"], game["index"]))


def untimed(folder):
    return [game | {"seconds": None} for game in games_in(folder)]


def report(folder):
    return json.loads(arena("report", folder, "--json").stdout)


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def has_games(folder, count):
    path = folder / "games.jsonl"
    return lambda: path.exists() and path.read_bytes().count(b"\n") >= count


def mock(*words):
    script = Path(__file__).with_name("mock_engine.py")
    return "gtp:" + shlex.join([sys.executable, "-S", str(script), *map(str, words)])


def outside_plyout(protocol, *flags):
    return f"{protocol}:" + shlex.join([PLYOUT, "--quiet", *map(str, flags)])


def told(folder, name="0-00000-white"):
    """The commands that an engine got in one game, by its log."""
    lines = (folder / "logs" / f"{name}.log").read_text().splitlines()
    return [line.split(" > ", 1)[1] for line in lines if line.split()[1:2] == [">"]]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def small_game(name):
    return f"{Path(__file__).with_name('dice_games.py')}:{name}"
