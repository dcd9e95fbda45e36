"""The `plyout` command."""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout
from itertools import chain
from typing import TextIO

from engine import plugins
from engine.core import Core
from engine.settings.presets import PRESETS
from engine.version import VERSION
from games.registry import GAMES, VARIANTS, make_or_load_rules
from games.support.errors import InputError, context
from games.support.paths import path_of
from protocols.common.commands import game_of, load_config
from protocols.io.channel import Channel, ClosedError, explain, name_in
from protocols.io.flags import Once
from protocols.io.notices import show_warnings_plainly
from protocols.io.signals import exit_status, treat_termination_as_interrupt

GTP_FIRST = ("go", "hex")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="plyout",
        description="A Monte-Carlo tree search engine that speaks GTP and UGI on stdin and stdout.",
        epilog="Type `help` at the running engine for its commands and settings.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "--game",
        action=Once,
        metavar="NAME",
        help=f"go by default; {', '.join([*GAMES, *VARIANTS])}, FILE.py:Class, openspiel:NAME "
        "or gym:ID. "
        "Options go with the name, as in 'hex size=9 swap=on'",
    )
    add("--size", metavar="N|WxH", help="the board's size")
    add(
        "--protocol",
        type=str.lower,
        choices=("gtp", "ugi"),
        help="by default, the first line tells",
    )
    add(
        "--coordinates",
        type=str.lower,
        choices=("native", "gogui"),
        help="gogui: every GTP move is written as a Go vertex",
    )
    add("--preset", type=str.lower, choices=PRESETS, help="best by default")
    add("--sims", metavar="N", help="simulations a move")
    add("--movetime", metavar="SECONDS", help="time a move; 2 if there is no other limit")
    add("--level", metavar="N", help="1 for a beginner, up to 10, the default")
    add("--threads", metavar="N", help="search threads")
    add("--seed", metavar="N", help="makes a one-thread run with --sims repeat exactly")
    add("--config", action=Once, metavar="FILE", help="setting commands, one a line")
    add(
        "--plugin",
        action="append",
        default=[],
        metavar="FILE.py",
        help="run this file, so that settings can name its functions; may be repeated",
    )
    add("--log", metavar="FILE", help="append the whole dialogue to this file")
    add("--quiet", action="store_true", help="no summary of each move on stderr")
    add("--rules", metavar="NAME", help="for Go: chinese, japanese, tromp-taylor and more")
    add("--gtp-name", metavar="TEXT", default="Plyout", help="the reply to `name`")
    add("--gtp-version", metavar="TEXT", default=VERSION, help="the reply to `version`")
    add("--version", action="version", version=f"plyout {VERSION}")
    return parser


def make_core(flags: argparse.Namespace) -> tuple[Core, bool]:
    """The engine, and whether its game was asked for. The flags override the config file."""
    for path in flags.plugin:
        plugins.load(path)
    game, options = game_of(flags.game or "go")
    flagged = {key: value for key in ("size", "rules") if (value := vars(flags)[key]) is not None}
    if ":" in game:
        # A user's class is called once, and may require these.
        options |= flagged
    first_rules = make_or_load_rules(game or "go", options)
    if not flags.plugin and first_rules.name in GAMES:
        # A network imports numpy, whose BLAS would keep a thread and its memory for every core.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    core = Core(first_rules)
    core.set_preset(flags.preset or "best")
    if flags.config is not None:
        load_config(core, flags.config)
    if flags.game and core.rules.name != first_rules.name:
        raise InputError(f"--game is {first_rules.name}, but {flags.config} sets {core.rules.name}")
    game_chosen = bool(flags.game) or core.rules is not first_rules
    if options and core.rules is not first_rules:
        core.new_game(core.rules.with_options(options))
    for key, value in flagged.items():
        with context(f"--{key}"):
            core.new_game(core.rules.with_options({key: value}))
    if flags.sims is not None:
        core.change("limit", None, {"time": 0})
    for flag, group, key in (
        ("sims", "limit", "sims"),
        ("movetime", "limit", "time"),
        ("level", "limit", "level"),
        ("threads", "parallel", "threads"),
        ("seed", "search", "seed"),
    ):
        if getattr(flags, flag) is not None:
            with context(f"--{flag}"):
                core.change(group, None, {key: getattr(flags, flag)})
    return core, game_chosen


def open_log(path: str | None) -> TextIO | None:
    try:
        return None if path is None else path_of(path).open("a", 1, "utf-8", "backslashreplace")
    except OSError as error:
        raise InputError(f"--log: cannot open {path}: {error.strerror}") from None


def choose_protocol(core: Core, lines: Iterator[str]) -> tuple[str, Iterator[str]]:
    if core.rules.name not in GTP_FIRST:
        return "ugi", lines
    first = next((line for line in lines if name_in(line) is not None), "")
    return "ugi" if name_in(first) == "ugi" else "gtp", chain([first], lines)


def greeting(core: Core, protocol: str | None) -> str:
    speaks_gtp = protocol == "gtp" or (protocol is None and core.rules.name in GTP_FIRST)
    return (
        f"Plyout {VERSION} is playing {core.rules.name}. Try `play MOVE`, `genmove`, `undo`, "
        f"`{'showboard' if speaks_gtp else 'd'}`, `help` or `quit`.\n"
        f"Notation: {core.rules.notation}\n"
        "To play on a board, run `plyout-play`, or `plyout-play --terminal`."
    )


def serve(flags: argparse.Namespace) -> None:
    core, game_chosen = make_core(flags)
    channel = Channel(flags.quiet, open_log(flags.log))
    if channel.interactive:
        channel.remark(greeting(core, flags.protocol))
    protocol, lines = flags.protocol, channel.lines()
    if protocol is None:
        protocol, lines = choose_protocol(core, lines)
    try:
        # Each front end is imported only if it is used, for the sake of the start-up time.
        if protocol == "gtp":
            from protocols.gtp.controller import Controller
            from protocols.gtp.frontend import Gtp

            controller = Controller(flags.coordinates == "gogui")
            names = (" ".join(text.split()) for text in (flags.gtp_name, flags.gtp_version))
            Gtp(core, channel, game_chosen, controller, *names).serve(lines)
        elif flags.coordinates == "gogui":
            raise InputError("--coordinates gogui is for GTP; add --protocol gtp")
        else:
            from protocols.ugi.frontend import Ugi

            Ugi(core, channel).serve(lines)
    finally:
        core.stop_pondering()


def main(arguments: Sequence[str] | None = None) -> int:
    parser = make_parser()
    flags = parser.parse_args(arguments)
    treat_termination_as_interrupt()
    show_warnings_plainly("plyout")
    try:
        # The channel writes to the descriptor itself; a `print` in a user's game goes to stderr.
        with redirect_stdout(sys.stderr):
            serve(flags)
    except (InputError, MemoryError) as error:
        parser.exit(2, f"plyout: error: {explain(error)}\n")
    except ClosedError:
        pass
    except KeyboardInterrupt as interrupt:
        return exit_status(interrupt)
    return 0
