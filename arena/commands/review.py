"""`review`: a recorded game's worst moves."""

import re
import sys
import zlib
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from arena.commands.flags import SECONDS, Command, add_plugin, typed
from arena.review.analysis import SIGNATURE, Review, read_game, review
from arena.review.page import review_page
from engine.settings.table import MAX_SIMULATIONS
from games.go.rules import KOMI
from games.go.scoring.counting import RULE_SETS, read_rule_set
from games.support.errors import InputError, context
from games.support.extras import require
from games.support.keys import SEED, Integer
from games.support.paths import path_of
from protocols.io.flags import Once
from protocols.io.saving import write_whole
from protocols.io.text import read_file
from protocols.records.files import converted
from protocols.records.loader import Terms
from protocols.records.transcript import MAX_GAMES

REVIEW_SECONDS = 0.5
SEAL = re.compile(rb"Review [0-9a-f]{8}\. ")


def sealed(review: bytes) -> bytes:
    """With a checksum of itself, to tell it from one that somebody has worked on since."""
    plain = SEAL.sub(b"", review)
    seal = f"Review {zlib.crc32(plain):08x}. "
    return plain.replace(SIGNATURE.encode(), (seal + SIGNATURE).encode(), 1)


def is_spare(path: Path) -> bool:
    with context(str(path)):
        content = read_file(str(path))
    is_page = content.startswith(b"<!doctype")
    return not content or (
        SIGNATURE.encode() in content and (is_page or sealed(content) == content)
    )


def output_path(path: Path, name: str, record: Path, what: str, flag: str) -> Path:
    """Checked before the search, which takes minutes. In a folder, the file gets `name`."""
    path = path / name if path.is_dir() else path
    if path.exists() and record.exists() and path.samefile(record):
        raise InputError(f"the {what} would replace the record; choose another {flag}")
    if path.exists() and not is_spare(path):
        raise InputError(
            f"{path} exists, and is no review as Plyout wrote it; choose another {flag}"
        )
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no such folder")
    return path


def review_game(flags: Namespace) -> None:
    record, outputs = flags.record, dict[Path, Callable[[Review], bytes]]()
    terms = Terms(flags.komi, read_rule_set(flags.rules) if flags.rules else None)
    game = flags.game and (flags.game if ":" in flags.game else flags.game.lower())
    transcript = read_game(str(record), flags.number, game, terms)
    if flags.sgf:
        transcript = converted(transcript, flags.sgf.suffix)
    stem = record.stem + (f"-{flags.number}" if flags.number else "")
    if flags.out or not flags.sgf:
        require("matplotlib", "arena")
        page = output_path(flags.out or record.parent, f"{stem}.html", record, "page", "--out")
        outputs[page] = lambda found: review_page(found, flags.worst)
    if flags.sgf:
        name = f"{stem}-review{transcript.notation.suffix}"
        annotated = output_path(flags.sgf, name, record, "review", "--sgf")
        if annotated.resolve() in map(Path.resolve, outputs):
            raise InputError("--out and --sgf name the same file")
        outputs[annotated] = lambda found: sealed(found.annotated())
    seconds = flags.movetime or (0 if flags.sims else REVIEW_SECONDS)
    found = review(transcript, flags.player, flags.sims, seconds, flags.seed)
    for path, write in outputs.items():
        write_whole(path, write(found))
        print(f"The review is {path}", file=sys.stderr)


def declare(command: Command) -> None:
    add_plugin(sub := command("review", "find the worst moves of a recorded game", review_game))
    add = sub.add_argument
    add("record", type=path_of, metavar="RECORD", help="SGF, PDN, or Plyout's JSON")
    add("--number", type=typed(Integer(1, MAX_GAMES)), help="of the game, in a file of several")
    add("--out", type=path_of, metavar="FILE", help="the HTML page; by default beside the record")
    add(
        "--sgf",
        type=path_of,
        metavar="FILE",
        help="write the record annotated, in its own format, and no page but --out's",
    )
    add(
        "--game",
        action=Once,
        metavar="NAME",
        help="go or hex, if the record does not say; or FILE.py:Class",
    )
    add("--komi", type=typed(KOMI), help="in place of the record's")
    add("--rules", metavar="NAME", help=f"in place of the record's: {', '.join(RULE_SETS)}")
    add("--sims", type=typed(Integer(1, MAX_SIMULATIONS)), default=0, help="for each position")
    add("--movetime", type=typed(SECONDS), default=0, help=f"for each position ({REVIEW_SECONDS})")
    add("--worst", type=typed(Integer(0, 1000)), default=6, help="how many mistakes to draw (6)")
    add(
        "--player",
        action=Once,
        default="",
        metavar="SETTINGS",
        help="the reviewer's, joined by `;`",
    )
    add("--seed", type=typed(SEED), default=1, help="fixes the searches (1)")
