"""`match` and `tournament`."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from itertools import combinations

from arena.commands.flags import PLAYER, Command, add_playing, typed
from arena.commands.playing import plan_of, play
from arena.match.plan import Plan
from games.support.errors import InputError
from games.support.keys import Number
from games.user.adapter import MOST_REWARD

# The bounds of an SPRT are in Elo, or for one player in the game's own units.
ELO, BOUND = Number(-1000, 1000), Number(-MOST_REWARD, MOST_REWARD)


def checked(names: list[str]) -> list[str]:
    if len(set(names)) < len(names) or not all(
        name.strip() and name.isprintable() for name in names
    ):
        raise InputError("--names must all be different, and each a line of text")
    return names


def match_plan(flags: Namespace) -> Plan:
    if flags.sprt and flags.sprt[0] >= flags.sprt[1]:
        raise InputError("--sprt needs ELO0 below ELO1")
    names = flags.names and [checked(flags.names)]
    plan = plan_of(flags, "match", [flags.players], names)
    for bound in flags.sprt if flags.sprt and plan.pairings[0].seats > 1 else ():
        ELO.parse("an Elo of --sprt", bound)
    return replace(plan, sprt=flags.sprt)


def match(flags: Namespace) -> None:
    play(flags, match_plan(flags))


def tournament(flags: Namespace) -> None:
    players, names = flags.players, flags.names
    if names and not players:
        # The flag has taken the players that followed it, too.
        players, names = names[len(names) // 2 :], names[: len(names) // 2]
    if len(set(players)) < max(len(players), 2):
        raise InputError("a tournament needs two or more players, all different")
    if names and len(checked(names)) != len(players):
        raise InputError("--names needs one name for each player")
    count = len(players) - 1 if flags.gauntlet else None
    matches, shown = (list(combinations(each, 2))[:count] for each in (players, names or players))
    play(flags, plan_of(flags, "tournament", matches, shown))


def add_match(parser: ArgumentParser) -> None:
    add_playing(parser)
    add = parser.add_argument
    add("players", nargs=2, metavar="PLAYER", help=PLAYER)
    add("--names", nargs=2, metavar="NAME", help="for the players, in reports and SGF")
    add(
        "--sprt", nargs=2, type=typed(BOUND), metavar=("ELO0", "ELO1"),
        help="stop when sure; for one player, these are differences in return",
    )  # fmt: skip


def declare(command: Command) -> None:
    add_match(command("match", "play two players against each other", match))

    add_playing(sub := command("tournament", "play a round robin, or a gauntlet", tournament))
    sub.add_argument("players", nargs="*", metavar="PLAYER", help=PLAYER)
    sub.add_argument("--names", nargs="+", metavar="NAME", help="one for each player")
    sub.add_argument("--gauntlet", action="store_true", help="only the first against the others")
