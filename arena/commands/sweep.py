"""`sweep`: one match for each value of a setting, or for each pair of values of two."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from arena.commands.flags import Command, add_playing
from arena.commands.playing import plan_of, play
from arena.experiments.template import BLANK, blanks, fill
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
        replace(pairing, names=[f"{name} ({', '.join(values)})" if values else name, opponent_name])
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
    """The game's lists, if it has any, come before the player's."""
    game, player = flags.game or "", flags.players[0]
    in_game = len(BLANK.findall(game))
    template = f"set_game {game}; {player}" if in_game else player
    lists = [blank for blank in blanks(template) if isinstance(blank, list)]
    if len(lists) > 2 or lists != blanks(template):
        raise InputError("a sweep takes one list of values, such as k={1|2|5}, or two")
    plans = []
    for values in product(*lists[:in_game]):
        variant = Namespace(**vars(flags) | {"game": fill(game, values)})
        plans.append(filled_plan(variant, "sweep", list(product(*lists[in_game:]))))
    pairings = (pairing for plan in plans for pairing in plan.pairings)
    cells = zip(pairings, map(", ".join, product(*lists)), strict=True)
    labelled = [replace(pairing, label=label, group=template) for pairing, label in cells]
    play(flags, replace(plans[0], pairings=labelled))


def declare(command: Command) -> None:
    sub = command("sweep", "plot the score against the values of a setting, or of two", sweep)
    add_template(sub, "a {1|2|5} in it, or two, unless --game has one")
