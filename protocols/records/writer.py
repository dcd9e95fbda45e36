"""Writes SGF."""

import re
from collections.abc import Iterable, Mapping
from string import ascii_lowercase
from typing import Any

from sgfmill import sgf_grammar

from engine.version import VERSION
from games.base.record import Record
from games.go import handicap
from games.go.kata_rules import read_rules
from games.go.rules import COLUMNS, GoRules
from games.support.errors import InputError
from games.support.keys import show
from protocols.records.dialects import AMAZONS_SIDE, Cell
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import APPLICATION
from protocols.records.replay import StoneSetup
from protocols.records.tree import Node

SETUP_NAMES = {None: "AE", 0: "AB", 1: "AW", 2: "AA"}


def point(game: str, height: int, move: str) -> str:
    """The value for a cell, or for a move."""
    if game == "hex":
        return move
    columns = COLUMNS if game == "go" else ascii_lowercase
    return "".join(
        ascii_lowercase[columns.index(column)] + ascii_lowercase[height - int(row)]
        for column, row in re.findall("([a-z])([0-9]+)", move.lower())
    )


def root_texts(game: str, options: Mapping[str, str]) -> dict[str, str]:
    size = options.get("size", str(AMAZONS_SIDE)).replace("x", ":")
    texts = {"FF": "4", "GM": GAME_NUMBERS[game], "CA": "UTF-8", "SZ": size}
    texts["AP"] = f"{APPLICATION}:{VERSION}"
    if "komi" in options:
        texts |= {"KM": options["komi"], "RU": read_rules(options.get("rules", "chinese")).title}
    if options.get("swap") == "on":
        texts["RU"] = "Swap rule"
    return texts


def texts_for(rules: Any) -> dict[str, str]:
    return root_texts(rules.name, {key: show(value) for key, value in rules.options.items()})


def node_of(texts: Mapping[str, str]) -> Node:
    node = Node()
    for name, text in texts.items():
        node.put(name, text)
    return node


def set_up(node: Node, rules: Any, owners: Mapping[Cell, int | None], player: int) -> Node:
    for (x, y), owner in owners.items():
        text = point(rules.name, rules.height, f"{rules.columns[x]}{y + 1}")
        node.properties.setdefault(SETUP_NAMES[owner], []).append(text)
    node.put("PL", "BW"[player])
    return node


def root_for(record: Record, texts: Mapping[str, str] = {}) -> Node:
    rules: Any = record.rules
    root, stones = node_of({**texts_for(rules), **texts}), rules.stones(record.start)
    if isinstance(rules, GoRules) and (count := handicap.placed_count(record)):
        root.put("HA", str(count))
    if stones != rules.stones(rules.start()) or record.start.player:
        set_up(root, rules, stones, record.start.player)
    return root


def serialised(root: Node) -> bytes:
    waiting = [(root, whole := sgf_grammar.Coarse_game_tree())]
    while waiting:
        node, tree = waiting.pop()
        properties = node.properties.items()
        tree.sequence.append(
            {name: [raw.encode(errors="replace") for raw in values] for name, values in properties}
        )
        if len(node.children) > 1:
            tree.children = [sgf_grammar.Coarse_game_tree() for _ in node.children]
        waiting += zip(node.children, tree.children or [tree], strict=False)
    return bytes(sgf_grammar.serialise_game_tree(whole))


def dump(
    game: str,
    options: Mapping[str, str],
    turns: Iterable[tuple[int, str]],
    texts: Mapping[str, str],
) -> bytes:
    """From the usual start, with turns as (player, move), which need not be played out."""
    root = node = node_of({**root_texts(game, options), **texts})
    height = int(root.text("SZ").rpartition(":")[2])
    for player, move in turns:
        node = node.add(Node({"BW"[player]: [point(game, height, move)]}))
    return serialised(root)


def dump_record(record: Record, texts: Mapping[str, str] = {}) -> bytes:
    """`texts` are more properties for the root."""
    rules: Any = record.rules
    if rules.name not in GAME_NUMBERS:
        raise InputError(f"SGF is for go, hex and amazons, and the engine is playing {rules.name}")
    root = node = root_for(record, texts)
    player = record.start.player
    for count, turn in enumerate(record.turns, start=1):
        text = point(rules.name, rules.height, rules.write_move(record.start, turn.move))
        node, player = node.add(Node({"BW"[turn.player]: [text]})), 1 - turn.player
        if isinstance(setup := record.setups.get(count), StoneSetup):
            node = node.add(set_up(Node(), rules, setup.owners, player := setup.player))
    if record.state.player != player:
        node.add(set_up(Node(), rules, {}, record.state.player))
    return serialised(root)
