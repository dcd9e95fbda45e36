"""`sweep`: one match for each value of a setting."""

from argparse import Namespace
from dataclasses import replace

from arena.commands.flags import Command, add_playing
from arena.commands.playing import plan_of, play
from arena.experiments.template import blanks, fill
from games.base.errors import InputError


def sweep(flags: Namespace) -> None:
    template, opponent = flags.players
    values, *others = blanks(template)
    if others or not isinstance(values, list):
        raise InputError("a sweep takes one list of values, such as k={1|2|5}")
    plan = plan_of(flags, "sweep", [(fill(template, [value]), opponent) for value in values])
    cells = zip(plan.pairings, values, strict=True)
    pairings = [replace(pairing, label=value, group=template) for pairing, value in cells]
    play(flags, replace(plan, pairings=pairings))


def declare(command: Command) -> None:
    add_playing(sub := command("sweep", "plot the score against a setting's values", sweep))
    sub.add_argument("players", nargs=2, metavar="PLAYER", help="the first has a {1|2|5} in it")
