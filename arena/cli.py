"""The `plyout-arena` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from arena.bench import NAMES, bench
from engine.version import VERSION
from games.errors import InputError
from games.keys import Integer, Number
from protocols.cli import INTERRUPTED


def run_bench(flags: argparse.Namespace) -> None:
    seconds = Number(0.001, 3600).parse("--seconds", flags.seconds)
    rounds = Integer(1, 1000).parse("--rounds", flags.rounds)
    for line in bench(flags.names, seconds, rounds):
        print(line, flush=True)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plyout-arena", description="Measures the Plyout engine.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"plyout-arena {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    command = commands.add_parser(
        "bench", help="simulations a second, side by side with OpenSpiel", allow_abbrev=False
    )
    command.set_defaults(run=run_bench)
    add = command.add_argument
    add("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; all by default")
    add("--seconds", default="1", help="the length of one search (1)")
    add("--rounds", default="5", help="searches of each kind (5)")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    try:
        flags.run(flags)
    except InputError as error:
        parser.exit(2, f"plyout-arena: error: {error}\n")
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Python would otherwise complain when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
