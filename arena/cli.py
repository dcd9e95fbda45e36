"""The `plyout-arena` command."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout

from arena.commands import bench, match, report, review, study, survey, sweep, train, tune
from arena.match import runner
from arena.match.user_code import UserCode
from engine import plugins
from engine.version import VERSION
from games.support.errors import InputError
from protocols.io.notices import show_warnings_plainly
from protocols.io.signals import exit_status, treat_termination_as_interrupt
from protocols.io.streams import accept_any_text


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plyout-arena", description="Is it stronger, and how sure can I be?"
    )
    parser.add_argument("--version", action="version", version=f"plyout-arena {VERSION}")
    commands = parser.add_subparsers(required=True, dest="command", metavar="COMMAND")

    def command(
        name: str, summary: str, run: Callable[[argparse.Namespace], None]
    ) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(run=run)
        return sub

    for module in (match, sweep, tune, study, survey, report, train, review, bench):
        module.declare(command)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    treat_termination_as_interrupt()
    for stream in (sys.stdout, sys.stderr):
        accept_any_text(stream)
    show_warnings_plainly("plyout-arena")
    try:
        with redirect_stdout(sys.stderr):
            for path in getattr(flags, "plugin", ()):
                plugins.load(path)
        with UserCode(tuple(map(str, plugins.loaded()))).in_effect():
            flags.run(flags)
    except InputError as error:
        parser.exit(2, f"plyout-arena: error: {error}\n")
    except KeyboardInterrupt as interrupt:
        advice = f": {runner.RESUME}" if "jobs" in flags else ""
        parser.exit(exit_status(interrupt), f"Interrupted{advice}.\n")
    except BrokenPipeError:
        # Python would otherwise complain when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
