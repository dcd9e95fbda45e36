"""Writes a game of Go or Hex that began on an empty board as SGF."""

from collections.abc import Mapping, Sequence
from string import ascii_lowercase

from sgfmill import sgf_grammar

from games.go.rules import COLUMNS
from protocols.sgf import GAME_NAMES

GAME_NUMBERS = {name: number for number, name in GAME_NAMES.items()}


def point(game: str, height: int, move: str) -> str:
    if game == "hex":
        return move
    if move == "pass":
        return ""
    return ascii_lowercase[COLUMNS.index(move[0].lower())] + ascii_lowercase[height - int(move[1:])]


def dump(
    game: str, options: Mapping[str, str], moves: Sequence[str], notes: Mapping[str, str]
) -> bytes:
    """`notes` are further properties of the root, such as PB and RE."""
    size = options["size"]
    root = {"FF": "4", "GM": GAME_NUMBERS[game], "CA": "UTF-8", "SZ": size.replace("x", ":")}
    if "komi" in options:
        root |= {"KM": options["komi"], "RU": "Chinese"}
    height = int(size.rpartition("x")[2])
    nodes = [root | dict(notes)]
    nodes += [{"BW"[ply % 2]: point(game, height, move)} for ply, move in enumerate(moves)]
    tree = sgf_grammar.Coarse_game_tree()
    tree.sequence = [
        {
            name: [sgf_grammar.escape_text(text.encode(errors="replace"))]
            for name, text in node.items()
        }
        for node in nodes
    ]
    return bytes(sgf_grammar.serialise_game_tree(tree))
