"""`study`: a paper's experiments."""

from argparse import Namespace

from arena.commands.flags import Command, add_running
from arena.commands.playing import play
from arena.experiments import study
from arena.experiments.study import read_study
from protocols.common.commands import game_of


def run_study(flags: Namespace) -> None:
    play(flags, read_study(flags.name, flags.quick, list(map(game_of, flags.game))))


def declare(command: Command) -> None:
    add_running(sub := command("study", "repeat a paper's experiments", run_study))
    sub.add_argument("name", help=f"{', '.join(study.names())}, or a study file")
    sub.add_argument(
        "--game", action="append", default=[],
        help="play it in this game, which may be FILE.py:Class; repeat it for cells of several",
    )  # fmt: skip
    sub.add_argument("--quick", action="store_true", help="a small version, of about a minute")
