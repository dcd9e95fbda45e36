"""Writes a game of Go or Hex as SGF."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from string import ascii_lowercase
from typing import Any

from sgfmill import sgf_grammar

from engine.version import VERSION
from games.base.record import Record, Turn
from games.base.rules import Move
from games.go import handicap
from games.go.kata_rules import read_rules
from games.go.rules import COLUMNS, GoRules
from games.support.errors import InputError
from games.support.keys import show
from protocols.records.dialects import Cell
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import APPLICATION, MOVES
from protocols.records.replay import SETUP, StoneSetup

Node = dict[str, Any]  # each property's text, or a list of them

SETUP_NAMES = {owner: name for name, owner in SETUP.items()}


def point(game: str, height: int, move: str) -> str:
    if game == "hex":
        return move
    if move == "pass":
        return ""
    return ascii_lowercase[COLUMNS.index(move[0].lower())] + ascii_lowercase[height - int(move[1:])]


def root_node(game: str, options: Mapping[str, str]) -> Node:
    size = options["size"].replace("x", ":")
    node: Node = {"FF": "4", "GM": GAME_NUMBERS[game], "CA": "UTF-8", "SZ": size}
    node["AP"] = f"{APPLICATION}:{VERSION}"
    if "komi" in options:
        node |= {"KM": options["komi"], "RU": read_rules(options.get("rules", "chinese")).title}
    if options.get("swap") == "on":
        node["RU"] = "Swap rule"
    return node


def point_in(record: Record, move: Move) -> str:
    rules: Any = record.rules
    return point(rules.name, rules.height, rules.write_move(record.start, move))


def move_node(record: Record, turn: Turn) -> Node:
    return {"BW"[turn.player]: point_in(record, turn.move)}


def setup_node(record: Record, owners: Mapping[Cell, int | None]) -> Node:
    start: Any = record.start
    node: Node = {}
    for cell, owner in owners.items():
        node.setdefault(SETUP_NAMES[owner], []).append(point_in(record, (start.step_at(*cell),)))
    return node


def first_node(record: Record) -> Node:
    rules: Any = record.rules
    node = root_node(rules.name, {key: show(value) for key, value in rules.options.items()})
    if (stones := rules.stones(record.start)) or record.start.player:
        node["PL"] = "BW"[record.start.player]
    if isinstance(rules, GoRules) and (count := handicap.placed_count(record)):
        node["HA"] = str(count)
    return node | setup_node(record, stones)


def encoded(node: Node) -> dict[str, list[bytes]]:
    return {
        name: [
            sgf_grammar.escape_text(text.encode(errors="replace"))
            for text in ([values] if isinstance(values, str) else values)
        ]
        for name, values in node.items()
    }


def serialised(nodes: Iterable[Node]) -> str:
    """One sequence, with its opening bracket and without its closing one."""
    tree = sgf_grammar.Coarse_game_tree()
    tree.sequence = list(map(encoded, nodes)) or [{}]
    return str(sgf_grammar.serialise_game_tree(tree).decode().removesuffix(")\n").rstrip())


def dump(
    game: str, options: Mapping[str, str], turns: Iterable[tuple[int, str]], root: Node
) -> bytes:
    """From the empty board, with turns as (player, move), which need not be played out."""
    height = int(options["size"].rpartition("x")[2])
    nodes = ({"BW"[player]: point(game, height, move)} for player, move in turns)
    return f"{serialised([root_node(game, options) | root, *nodes])})\n".encode()


def variation(record: Record, turns: Iterable[Turn], first: Node) -> str:
    """Turns of this record's game, with more properties for the first."""
    nodes = [move_node(record, turn) for turn in turns]
    return f"{serialised([nodes[0] | first, *nodes[1:]])})"


def nodes_at(record: Record, count: int, more: Node) -> Iterator[Node]:
    """The node that leads to the position after so many turns, and those that follow from it."""
    own = move_node(record, record.turns[count - 1]) if count else first_node(record)
    yield own | {name: values for name, values in more.items() if name not in MOVES}
    yield from ({name: word} for name in MOVES for word in more.get(name, ()))
    player = 1 - record.turns[count - 1].player if count else record.start.player
    if isinstance(setup := record.setups.get(count), StoneSetup):
        yield setup_node(record, setup.owners) | {"PL": "BW"[player := setup.player]}
    if count == len(record.turns) and record.state.player != player:
        yield {"PL": "BW"[record.state.player]}


def dump_record(
    record: Record, more: Mapping[int, Node], variations: Mapping[int, Sequence[str]] = {}
) -> bytes:
    """More properties and the variations both go by the number of turns before them.

    A property B or W is a list of moves that leave the board as it is, such as `resign`.
    """
    if record.rules.name not in GAME_NUMBERS:
        raise InputError(f"SGF is for go and hex, and the engine is playing {record.rules.name}")
    sequences, ends = [list[Node]()], [")\n"]
    for count in range(len(record.turns) + 1):
        sequences[-1] += nodes_at(record, count, more.get(count, {}))
        if variations.get(count):
            sequences.append([])
            ends.append("\n".join([")", *variations[count]]))
    return "\n".join(map(serialised, sequences)).encode() + "".join(reversed(ends)).encode()
