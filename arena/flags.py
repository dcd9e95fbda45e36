"""The flags of `plyout-arena`."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import Any

from arena.bench.cases import NAMES
from arena.experiments import study
from arena.training import PARTS
from engine.settings.table import MAX_SECONDS, MAX_SIMULATIONS, SEED
from engine.version import VERSION
from games.base.errors import InputError
from games.base.keys import Integer, Kind, Number

PLAYER = "settings joined by `;`, gtp:COMMAND or ugi:COMMAND"
SECONDS = Number(0.001, MAX_SECONDS)
PRACTICE = 2_000_000
REVIEW_SECONDS = 0.5
TRAINING_GAMES, TRAINING_SIMULATIONS = 100, 1000


def typed(kind: Kind) -> Callable[[str], Any]:
    def convert(text: str) -> Any:
        try:
            return kind.parse("it", text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def clock(text: str) -> tuple[float, float]:
    seconds, _, increment = text.partition("+")
    return typed(SECONDS)(seconds), typed(Number(0, MAX_SECONDS))(increment or "0")


def add_running(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, metavar="FOLDER", help="for the results; by default a folder in runs/")
    add("--timeout", type=typed(SECONDS), default=60, help="seconds for an outside engine (60)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--jobs", type=typed(Integer(1, 1024)), help="games at a time; by default one a core")
    add("--scheduler", metavar="ADDRESS", help="play on this Dask cluster")


def add_playing(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--game", default="go", help='a name, perhaps with options, as in "hex swap=on" (go)')
    add("--size", metavar="N|WxH")
    add("--komi")
    add("--games", type=typed(study.GAMES), default=100, help="for each pairing (100)")
    add("--sims", type=typed(Integer(1, MAX_SIMULATIONS)), default=0, help="simulations a move")
    add("--movetime", type=typed(SECONDS), default=0, help="seconds a move")
    add("--clock", type=clock, default=(0, 0), metavar="SECONDS[+INCREMENT]", help="for each side")
    add("--seed", type=typed(SEED), default=1, help="fixes the openings and searches (1)")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--openings", metavar="FILE", help="one a line, as moves")
    add("--opening-moves", type=typed(Integer(0, 1000)), metavar="N", help="random first moves")
    add_running(parser)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plyout-arena", description="Is it stronger, and how sure can I be?"
    )
    parser.add_argument("--version", action="version", version=f"plyout-arena {VERSION}")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    add_playing(sub := command("match", "play two players against each other"))
    sub.add_argument("players", nargs=2, metavar="PLAYER", help=PLAYER)
    elo = typed(Number(-1000, 1000))
    sub.add_argument("--sprt", nargs=2, type=elo, metavar=("ELO0", "ELO1"), help="stop when sure")

    add_playing(sub := command("tournament", "play a round robin, or a gauntlet"))
    sub.add_argument("players", nargs="+", metavar="PLAYER", help=PLAYER)
    sub.add_argument("--gauntlet", action="store_true", help="only the first against the others")

    add_playing(sub := command("sweep", "plot the score against a setting's values"))
    sub.add_argument("players", nargs=2, metavar="PLAYER", help="the first has a {1|2|5} in it")

    add_playing(sub := command("tune", "search several settings, and confirm the winner"))
    sub.add_argument("players", nargs=2, metavar="PLAYER", help="the first has {0.1..2} or {a|b}")
    sub.add_argument("--trials", type=typed(Integer(1, 10**6)), default=30, help="matches (30)")
    sub.add_argument("--confirm", type=typed(study.GAMES), default=400, help="fresh games (400)")

    add_running(sub := command("study", "repeat a paper's experiments"))
    sub.add_argument("name", help=f"{', '.join(study.names())}, or a study file")
    sub.add_argument("--quick", action="store_true", help="a small version, of about a minute")

    sub = command("report", "print a run's results, and write its HTML page")
    sub.add_argument("folder", type=Path)
    add = sub.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON, and write no page")
    add("--csv", action="store_true", help="print CSV, and write no page")

    add_playing(sub := command("train", "learn a game's weights from self-play or SGF files"))
    sub.add_argument("folders", nargs="*", type=Path, metavar="FOLDER", help="of SGF, or of a run")
    sub.add_argument("--player", default="", metavar="SETTINGS", help="for self-play")
    sub.add_argument("--weights", type=Path, metavar="FILE", help="by default weights.bin in --out")
    sub.add_argument("--only", choices=PARTS, help="the other stays as built in")
    practice = typed(Integer(1, MAX_SIMULATIONS))
    sub.add_argument(
        "--practice",
        type=practice,
        default=PRACTICE,
        metavar="N",
        help=f"Hex playouts ({PRACTICE})",
    )
    sub.set_defaults(games=None)

    add = command("review", "find the worst moves of a game of Go or Hex").add_argument
    add("record", type=Path, metavar="GAME.sgf")
    add("--out", type=Path, metavar="FILE", help="the HTML page; by default beside the record")
    add("--sims", type=typed(Integer(1, MAX_SIMULATIONS)), default=0, help="for each position")
    add("--movetime", type=typed(SECONDS), default=0, help=f"for each position ({REVIEW_SECONDS})")
    add("--worst", type=typed(Integer(0, 1000)), default=6, help="how many moves to draw (6)")
    add("--player", default="", metavar="SETTINGS", help="the reviewer's, joined by `;`")
    add("--seed", type=typed(SEED), default=1, help="fixes the searches (1)")

    add = command("bench", "simulations a second, side by side with OpenSpiel").add_argument
    add("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; all by default")
    add("--seconds", type=typed(SECONDS), default=1, help="the length of one search (1)")
    add("--rounds", type=typed(Integer(1, 1000)), default=5, help="searches of each kind (5)")
    return parser
