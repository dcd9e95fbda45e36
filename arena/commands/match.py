"""`match` and `tournament`."""

from argparse import Namespace
from dataclasses import replace
from itertools import combinations

from arena.commands.flags import PLAYER, Command, add_playing, typed
from arena.commands.playing import plan_of, play
from games.base.errors import InputError
from games.base.keys import Number


def match(flags: Namespace) -> None:
    if flags.sprt and flags.sprt[0] >= flags.sprt[1]:
        raise InputError("--sprt needs ELO0 below ELO1")
    play(flags, replace(plan_of(flags, "match", [flags.players]), sprt=flags.sprt))


def tournament(flags: Namespace) -> None:
    if len(set(flags.players)) < max(len(flags.players), 2):
        raise InputError("a tournament needs two or more players, all different")
    matches = list(combinations(flags.players, 2))
    count = len(flags.players) - 1 if flags.gauntlet else len(matches)
    play(flags, plan_of(flags, "tournament", matches[:count]))


def declare(command: Command) -> None:
    add_playing(sub := command("match", "play two players against each other", match))
    sub.add_argument("players", nargs=2, metavar="PLAYER", help=PLAYER)
    elo = typed(Number(-1000, 1000))
    sub.add_argument("--sprt", nargs=2, type=elo, metavar=("ELO0", "ELO1"), help="stop when sure")

    add_playing(sub := command("tournament", "play a round robin, or a gauntlet", tournament))
    sub.add_argument("players", nargs="+", metavar="PLAYER", help=PLAYER)
    sub.add_argument("--gauntlet", action="store_true", help="only the first against the others")
