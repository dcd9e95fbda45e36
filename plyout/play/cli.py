"""The `plyout-play` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext, redirect_stdout
from dataclasses import replace
from typing import Any

from engine.settings.presets import PRESETS
from engine.version import VERSION
from games.appearances import appearance_of
from games.base.rules import Rules
from games.registry import GAMES, VARIANTS
from games.support.errors import InputError, context, unknown
from games.support.extras import require
from games.support.keys import Integer
from games.support.paths import path_of
from plyout.play.launch import HANDICAP, Launch, usual_options, with_swap_rule
from plyout.play.runs import read_run
from protocols import cli
from protocols.common.commands import game_of
from protocols.io.channel import explain
from protocols.io.flags import Once
from protocols.io.notices import show_warnings_plainly
from protocols.io.signals import exit_status, treat_termination_as_interrupt
from protocols.io.streams import accept_any_text
from protocols.records.files import content_of, games_in
from protocols.records.komi import AREA_KOMI
from protocols.records.transcript import Stored

USUAL_LEVEL = 5
FIRST_SIZE = "9"
TERMINAL_NEEDS, SERVER_NEEDS = ("prompt_toolkit",), ("starlette", "uvicorn", "websockets")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plyout-play",
        description="Play any of Plyout's games, and watch its search think.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "record",
        nargs="?",
        type=path_of,
        metavar="RECORD, LINK or RUN FOLDER",
        help="games to replay",
    )
    games = ", ".join([*GAMES, *VARIANTS])
    others = "FILE.py:Class, openspiel:NAME or gym:ID"
    add("--game", action=Once, metavar="NAME", help=f"{games}, {others}")
    add("--size", metavar="N|WxH", help="the board's size")
    add("--handicap", metavar="N", help="Black's stones at the start, in Go; the komi is then 0.5")
    add("--rules", metavar="NAME", help="for Go: chinese, japanese, tromp-taylor and more")
    add("--side", metavar="NAME|N", help="yours, such as white or 2, or all; the first by default")
    add("--level", metavar="N", help=f"1 for a beginner, up to 10; {USUAL_LEVEL} by default")
    add("--terminal", action="store_true", help="play here, without a browser")
    add("--no-browser", action="store_true", help="only print the page's address")
    add("--port", metavar="N", help="to listen on; 0 for any free one")
    add("--preset", type=str.lower, choices=PRESETS, help="best by default")
    add("--sims", metavar="N", help="the most simulations a move")
    add("--movetime", metavar="SECONDS", help="the most time a move")
    add("--threads", metavar="N", help="search threads")
    add("--seed", metavar="N", help="start of the random numbers")
    add("--config", action=Once, metavar="FILE", help="setting commands, one a line")
    add("--plugin", action="append", default=[], metavar="FILE.py", help="functions for settings")
    add("--version", action="version", version=f"plyout-play {VERSION}")
    return parser


def read_side(text: str, rules: Rules[Any]) -> int | None:
    sides = appearance_of(rules).sides
    valid: dict[str, int | None] = {name.lower(): side for side, name in enumerate(sides)}
    valid |= {str(side + 1): side for side in range(len(sides))} | {"all": None}
    if text.lower() not in valid:
        raise unknown("side", text, valid)
    return valid[text.lower()]


def make_launch(flags: argparse.Namespace) -> Launch:
    engine_flags = argparse.Namespace(**vars(cli.make_parser().parse_args([])) | vars(flags))
    core, chosen = cli.make_core(engine_flags)
    if not chosen and flags.size is None:
        core.new_game(core.rules.with_options({"size": FIRST_SIZE}))
    stones = HANDICAP.kind.parse("--handicap", flags.handicap or 0)
    has_usual_komi = core.rules.options.get("komi") == AREA_KOMI
    if has_usual_komi and "komi" not in game_of(flags.game or "")[1]:
        core.new_game(core.rules.with_options(usual_options(stones)))
    if "swap" not in game_of(flags.game or "")[1] and not flags.config:
        core.new_game(with_swap_rule(core.rules))
    if "limit.level" not in core.settings.changes and not (flags.sims or flags.movetime):
        core.change("limit", None, {"level": USUAL_LEVEL})
    library: Sequence[Stored] = ()
    if flags.record is not None and flags.record.is_dir():
        library = read_run(flags.record, core.rules)
    elif flags.record is not None:
        with context(str(flags.record)):
            content = content_of(str(flags.record))
            library = games_in(content, core.rules, flags.game and core.rules.name)
    named = ("size", "side", "level", "preset", "sims", "movetime", "config", "threads", "seed")
    chosen = (
        chosen or bool(library or stones or flags.rules) or any(vars(flags)[key] for key in named)
    )
    launch = Launch(core.settings, None, library, chosen, stones)
    with context(str(flags.record)) if library else nullcontext():
        rules = launch.first_game()[1].rules
    if flags.game and rules.name != core.rules.name:
        raise InputError(f"--game is {core.rules.name}, but {flags.record} holds {rules.name}")
    return replace(launch, side=read_side(flags.side or ("all" if library else "1"), rules))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    treat_termination_as_interrupt()
    show_warnings_plainly("plyout-play")
    for stream in (sys.stdin, sys.stdout):
        accept_any_text(stream)
    try:
        for module in TERMINAL_NEEDS if flags.terminal else SERVER_NEEDS:
            require(module, "play")
        # A `print` in a user's game must not come before the address.
        with redirect_stdout(sys.stderr):
            launch = make_launch(flags)
        if flags.terminal:
            from plyout.play.terminal import Terminal

            Terminal(launch).run()
        else:
            from plyout.play.server import serve

            port = None if flags.port is None else Integer(0, 65535).parse("--port", flags.port)
            serve(launch, port, not flags.no_browser)
    except (InputError, MemoryError) as error:
        parser.exit(2, f"plyout-play: error: {explain(error)}\n")
    except KeyboardInterrupt as interrupt:
        return exit_status(interrupt)
    except BrokenPipeError:
        # Python would otherwise complain when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
