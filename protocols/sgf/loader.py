"""Loads the main line of a Go or Hex record."""

import re
from collections.abc import Iterator
from contextlib import suppress
from string import ascii_lowercase
from typing import Any

from sgfmill import sgf_grammar

from games import grid
from games.errors import InputError, quote
from games.go.rules import GoRules
from games.go.state import GoState
from games.hex.rules import SWAP_NAME, HexRules
from games.record import Record, Turn
from games.rules import Rules
from protocols.text import marked_encoding

Cell = tuple[int, int]
Node = dict[str, list[str]]

GAME_NAMES = {"1": "go", "11": "hex"}
SETUP = {"AE": None, "AB": 0, "AW": 1}
PLAYERS = {"b": 0, "1": 0, "black": 0, "w": 1, "2": 1, "white": 1}


def as_utf8(content: bytes) -> bytes:
    """Decoded first, because in some encodings half of a character looks like `]` or `\\`."""
    declared = re.search(rb"CA\s*\[([\w -]{1,40})\]", content)
    encoding = marked_encoding(content) or (declared[1].decode() if declared else "latin-1")
    with suppress(LookupError, UnicodeError):
        recoded = content.decode(encoding, "replace").encode(errors="replace")
        if b";" in recoded:
            return recoded
    return content


def main_line(content: bytes) -> Iterator[Node]:
    try:
        tree = sgf_grammar.parse_sgf_game(as_utf8(content))
    except ValueError as error:
        raise InputError(f"not a whole SGF record: {error}") from None
    for properties in sgf_grammar.main_sequence_iter(tree):
        yield {
            name: [value.decode(errors="replace").strip().lower() for value in values]
            for name, values in properties.items()
        }


class GoReader:
    def __init__(self, rules: GoRules, root: Node) -> None:
        options = {"size": root.get("SZ", ["19"])[0].replace(":", "x")}
        if komi := root.get("KM", [""])[0]:
            options["komi"] = komi
        self.rules = GoRules(rules.options | options)

    def cell(self, text: str) -> Cell:
        letters = ascii_lowercase[: self.rules.size]
        if len(text) != 2 or not set(text) <= set(letters):
            raise InputError(f"{quote(text)} is not on the board")
        return letters.index(text[0]), self.rules.size - 1 - letters.index(text[1])

    def stones(self, record: Record) -> dict[Cell, int]:
        assert isinstance(record.state, GoState)
        return dict(grid.stones_in(self.rules.rows(record.state)[::-1]))

    def play(self, record: Record, player: int, text: str) -> None:
        state = record.state
        assert isinstance(state, GoState)
        passes = text in ("", "pass") or (text == "tt" and self.rules.size <= 19)
        step = state.pass_step if passes else state.step_at(*self.cell(text))
        state.set_turn(player)
        self.rules.check_step(state, step, superko=False)
        record.push(Turn(player, (step,)))


class HexReader:
    def __init__(self, rules: HexRules, root: Node, swaps: bool) -> None:
        size = root.get("SZ", ["11"])[0].replace(":", "x")
        self.rules = HexRules({"size": size, "swap": swaps})
        if rules.options["swap"] and self.rules.width == self.rules.height:
            self.rules = HexRules({"size": size, "swap": True})

    def cell(self, text: str) -> Cell:
        return grid.read_cell(text, self.rules.columns, self.rules.height)

    def stones(self, record: Record) -> dict[Cell, int]:
        state: Any = record.state
        return dict(grid.stones_in(self.rules.rows(state)))

    def play(self, record: Record, player: int, text: str) -> None:
        # These leave the board as it is.
        if text not in ("resign", "forfeit", "swap-sides", "pass", ""):
            state: Any = record.state
            state.set_turn(player)
            record.push(Turn(player, self.rules.read_move(state, text)))


Reader = GoReader | HexReader


def reader_for(rules: Rules[Any], nodes: list[Node]) -> Reader:
    if rules.name not in GAME_NAMES.values():
        raise InputError(f"SGF is for go and hex, and the engine is playing {rules.name}")
    number = nodes[0].get("GM", [""])[0]
    if number and GAME_NAMES.get(number) != rules.name:
        kind = GAME_NAMES.get(number, f"game number {quote(number)}")
        raise InputError(f"it is a record of {kind}, and the engine is playing {rules.name}")
    if isinstance(rules, GoRules):
        return GoReader(rules, nodes[0])
    assert isinstance(rules, HexRules)
    return HexReader(rules, nodes[0], any(node.get("W") == [SWAP_NAME] for node in nodes))


def cells_in(reader: Reader, text: str) -> list[Cell]:
    """One cell, or the rectangle between two."""
    first, colon, second = text.partition(":")
    (x1, y1), (x2, y2) = reader.cell(first), reader.cell(second if colon else first)
    xs, ys = range(min(x1, x2), max(x1, x2) + 1), range(min(y1, y2), max(y1, y2) + 1)
    return [(x, y) for x in xs for y in ys]


def set_up(reader: Reader, record: Record, node: Node) -> Record:
    """Setup stones start the record afresh. Black ones alone are a handicap: White moves next."""
    stones: dict[Cell, int | None] = dict(reader.stones(record))
    for name, owner in SETUP.items():
        for text in filter(None, node.get(name, [])):
            stones |= dict.fromkeys(cells_in(reader, text), owner)
    placed = [(cell, owner) for cell, owner in stones.items() if owner is not None]
    player = 1 if {owner for _, owner in placed} == {0} else record.state.player
    if "PL" in node:
        if node["PL"][0] not in PLAYERS:
            raise InputError(f"PL must be B or W, not {quote(node['PL'][0])}")
        player = PLAYERS[node["PL"][0]]
    return Record(reader.rules, reader.rules.set_up(placed, player))


def load(content: bytes, rules: Rules[Any], before_move: int | None = None) -> Record:
    """The game up to a move number, counted from 1, or to its end."""
    nodes = list(main_line(content))
    reader = reader_for(rules, nodes)
    record, number = Record(reader.rules), 1
    try:
        for node in nodes:
            if node.keys() & {*SETUP, "PL"}:
                record = set_up(reader, record, node)
            for player, name in enumerate("BW"):
                for text in node.get(name, []):
                    if number == before_move:
                        record.state.set_turn(player)
                        return record
                    reader.play(record, player, text)
                    number += 1
    except InputError as error:
        raise InputError(f"at move {number}: {error}") from None
    return record
