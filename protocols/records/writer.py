"""Writes a game of Go or Hex as SGF."""

from collections.abc import Iterable, Mapping, Sequence
from string import ascii_lowercase
from typing import Any, NamedTuple

from sgfmill import sgf_grammar

from engine.version import VERSION
from games.base.errors import InputError
from games.base.keys import show
from games.base.record import Record, Turn
from games.base.rules import Move
from games.go import handicap
from games.go.rules import COLUMNS, GoRules
from protocols.records.dialects import Cell
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import APPLICATION
from protocols.records.replay import SETUP, StoneSetup

Node = dict[str, list[str]]

SETUP_NAMES = {owner: name for name, owner in SETUP.items()}


class Annotation(NamedTuple):
    texts: Mapping[str, str]  # more properties of the move's node, such as C
    variation: Sequence[Turn] = ()  # in place of the move
    variation_texts: Mapping[str, str] = {}  # of its first node


def point(game: str, height: int, move: str) -> str:
    if game == "hex":
        return move
    if move == "pass":
        return ""
    return ascii_lowercase[COLUMNS.index(move[0].lower())] + ascii_lowercase[height - int(move[1:])]


def node_of(texts: Mapping[str, str]) -> Node:
    return {name: [text] for name, text in texts.items()}


def root_node(game: str, options: Mapping[str, str], notes: Mapping[str, str]) -> Node:
    size = options["size"].replace("x", ":")
    texts = {"FF": "4", "GM": GAME_NUMBERS[game], "CA": "UTF-8", "SZ": size}
    texts["AP"] = f"{APPLICATION}:{VERSION}"
    if "komi" in options:
        texts |= {"KM": options["komi"], "RU": "Chinese"}
    return node_of(texts | dict(notes))


def point_in(record: Record, move: Move) -> str:
    rules: Any = record.rules
    return point(rules.name, rules.height, rules.write_move(record.start, move))


def move_node(record: Record, turn: Turn, texts: Mapping[str, str]) -> Node:
    return node_of({"BW"[turn.player]: point_in(record, turn.move), **texts})


def setup_node(record: Record, owners: Mapping[Cell, int | None]) -> Node:
    start: Any = record.start
    node: Node = {}
    for cell, owner in owners.items():
        node.setdefault(SETUP_NAMES[owner], []).append(point_in(record, (start.step_at(*cell),)))
    return node


def first_node(record: Record, notes: Mapping[str, str]) -> Node:
    rules: Any = record.rules
    stones = rules.stones(record.start)
    texts = {"PL": "BW"[record.start.player]} if stones or record.start.player else {}
    if isinstance(rules, GoRules) and (count := handicap.placed_count(record)):
        texts["HA"] = str(count)
    options = {key: show(value) for key, value in rules.options.items()}
    return root_node(rules.name, options, texts | dict(notes)) | setup_node(record, stones)


def tree_of(*nodes: Node) -> Any:
    tree = sgf_grammar.Coarse_game_tree()
    tree.sequence = list(map(encoded, nodes))
    return tree


def encoded(node: Node) -> dict[str, list[bytes]]:
    return {
        name: [sgf_grammar.escape_text(text.encode(errors="replace")) for text in values]
        for name, values in node.items()
    }


def dump(
    game: str,
    options: Mapping[str, str],
    turns: Iterable[tuple[int, str]],
    notes: Mapping[str, str],
) -> bytes:
    """From the empty board, with turns as (player, move), which need not be played out."""
    height = int(options["size"].rpartition("x")[2])
    nodes = ({"BW"[player]: [point(game, height, move)]} for player, move in turns)
    return bytes(sgf_grammar.serialise_game_tree(tree_of(root_node(game, options, notes), *nodes)))


def dump_record(
    record: Record, notes: Mapping[str, str], annotations: Sequence[Annotation] = ()
) -> bytes:
    """`notes` are more of the root, such as PB. There is an annotation for each turn, or none."""
    if record.rules.name not in GAME_NUMBERS:
        raise InputError(f"SGF is for go and hex, and the engine is playing {record.rules.name}")
    whole = tree = tree_of(first_node(record, notes))
    for index, turn in enumerate(record.turns):
        texts, line, line_texts = annotations[index] if annotations else Annotation({})
        if line:
            rest = (move_node(record, each, {}) for each in line[1:])
            tree.children = [tree_of(), tree_of(move_node(record, line[0], line_texts), *rest)]
            tree = tree.children[0]
        tree.sequence.append(encoded(move_node(record, turn, texts)))
        if isinstance(setup := record.setups.get(index + 1), StoneSetup):
            node = setup_node(record, setup.owners) | {"PL": ["BW"[setup.player]]}
            tree.sequence.append(encoded(node))
    return bytes(sgf_grammar.serialise_game_tree(whole))
