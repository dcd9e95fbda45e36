"""`sweep`: one match for each value of a setting, or for each pair of values of two."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from arena.commands.flags import Command, add_playing
from arena.commands.playing import plan_of, play
from arena.experiments.template import blanks, fill
from arena.match.plan import Plan
from games.support.errors import InputError


def filled_plan(flags: Namespace, kind: str, choices: Sequence[Sequence[str]]) -> Plan:
    """A pairing for each way of filling the first player's blanks."""
    template, opponent = flags.players
    plan = plan_of(flags, kind, [(fill(template, values), opponent) for values in choices])
    if not flags.template_names:
        return plan
    name, opponent_name = flags.template_names
    pairings = [
        replace(pairing, names=[f"{name} ({', '.join(values)})", opponent_name])
        for pairing, values in zip(plan.pairings, choices, strict=True)
    ]
    return replace(plan, pairings=pairings)


def add_template(parser: ArgumentParser, blank: str) -> None:
    add_playing(parser)
    parser.add_argument("players", nargs=2, metavar="PLAYER", help=f"the first has {blank}")
    parser.add_argument(
        "--names", nargs=2, metavar="NAME", dest="template_names",
        help="for the two players; the first gets its values added",
    )  # fmt: skip


def sweep(flags: Namespace) -> None:
    template = flags.players[0]
    lists = [blank for blank in blanks(template) if isinstance(blank, list)]
    if len(lists) > 2 or lists != blanks(template):
        raise InputError("a sweep takes one list of values, such as k={1|2|5}, or two")
    choices = list(product(*lists))
    plan = filled_plan(flags, "sweep", choices)
    cells = zip(plan.pairings, map(", ".join, choices), strict=True)
    pairings = [replace(pairing, label=label, group=template) for pairing, label in cells]
    play(flags, replace(plan, pairings=pairings))


def declare(command: Command) -> None:
    sub = command("sweep", "plot the score against the values of a setting, or of two", sweep)
    add_template(sub, "a {1|2|5} in it, or two")
