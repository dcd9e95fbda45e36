"""Writes a game of Go or Hex as SGF."""

from collections.abc import Iterable, Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from sgfmill import sgf_grammar

from engine.version import VERSION
from games.base.errors import InputError
from games.base.keys import show
from games.base.record import Record
from games.go import handicap
from games.go.rules import COLUMNS, GoRules
from protocols.records.dialects import APPLICATION, GAME_NUMBERS


def point(game: str, height: int, move: str) -> str:
    if game == "hex":
        return move
    if move == "pass":
        return ""
    return ascii_lowercase[COLUMNS.index(move[0].lower())] + ascii_lowercase[height - int(move[1:])]


def dump(
    game: str,
    options: Mapping[str, str],
    turns: Iterable[tuple[int, str]],
    notes: Mapping[str, str],
    stones: Sequence[tuple[int, str]] = (),
) -> bytes:
    """Turns and setup stones are (player, move); `notes` are more of the root, such as PB."""
    size = options["size"]
    height = int(size.rpartition("x")[2])
    texts = {"FF": "4", "GM": GAME_NUMBERS[game], "CA": "UTF-8", "SZ": size.replace("x", ":")}
    texts["AP"] = f"{APPLICATION}:{VERSION}"
    if "komi" in options:
        texts |= {"KM": options["komi"], "RU": "Chinese"}
    root = {name: [text] for name, text in (texts | dict(notes)).items()}
    for player, move in stones:
        root.setdefault(("AB", "AW")[player], []).append(point(game, height, move))
    nodes = [root, *({"BW"[player]: [point(game, height, move)]} for player, move in turns)]
    tree = sgf_grammar.Coarse_game_tree()
    tree.sequence = [
        {
            name: [sgf_grammar.escape_text(text.encode(errors="replace")) for text in values]
            for name, values in node.items()
        }
        for node in nodes
    ]
    return bytes(sgf_grammar.serialise_game_tree(tree))


def dump_record(record: Record, notes: Mapping[str, str]) -> bytes:
    rules: Any = record.rules
    start: Any = record.start
    if rules.name not in GAME_NUMBERS:
        raise InputError(f"SGF is for go and hex, and the engine is playing {rules.name}")
    stones = [
        (owner, rules.write_move(start, (start.step_at(*cell),)))
        for cell, owner in rules.stones(start).items()
    ]
    setup = {"PL": "BW"[start.player]} if stones or start.player else {}
    if isinstance(rules, GoRules) and (count := handicap.placed_count(record)):
        setup["HA"] = str(count)
    turns = [(player, rules.write_move(start, move)) for player, move in record.turns]
    options = {key: show(value) for key, value in rules.options.items()}
    return dump(rules.name, options, turns, setup | dict(notes), stones)
