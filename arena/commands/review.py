"""`review`: a recorded game's worst moves."""

import sys
from argparse import Namespace
from pathlib import Path

from arena.commands.flags import SECONDS, Command, add_plugin, typed
from arena.review.analysis import review
from arena.review.page import review_page
from engine.settings.table import MAX_SIMULATIONS, SEED
from games.base.errors import InputError
from games.base.extras import require
from games.base.keys import Integer
from protocols.io.saving import write_whole

REVIEW_SECONDS = 0.5


def review_game(flags: Namespace) -> None:
    require("matplotlib", "arena")
    out = flags.out or flags.record.with_suffix(".html")
    if out.is_dir():
        out /= flags.record.with_suffix(".html").name
    if out.exists() and flags.record.exists() and out.samefile(flags.record):
        raise InputError("the page would replace the record; choose another --out")
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: there is no such folder")
    seconds = flags.movetime or (0 if flags.sims else REVIEW_SECONDS)
    found = review(str(flags.record), flags.player, flags.sims, seconds, flags.seed)
    write_whole(out, review_page(found, flags.worst))
    print(f"The review is {out}", file=sys.stderr)


def declare(command: Command) -> None:
    add_plugin(sub := command("review", "find the worst moves of a game of Go or Hex", review_game))
    add = sub.add_argument
    add("record", type=Path, metavar="GAME.sgf")
    add("--out", type=Path, metavar="FILE", help="the HTML page; by default beside the record")
    add("--sims", type=typed(Integer(1, MAX_SIMULATIONS)), default=0, help="for each position")
    add("--movetime", type=typed(SECONDS), default=0, help=f"for each position ({REVIEW_SECONDS})")
    add("--worst", type=typed(Integer(0, 1000)), default=6, help="how many moves to draw (6)")
    add("--player", default="", metavar="SETTINGS", help="the reviewer's, joined by `;`")
    add("--seed", type=typed(SEED), default=1, help="fixes the searches (1)")
