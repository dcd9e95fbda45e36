"""What the moves and the setup of a record mean in Go, Hex and the Amazons."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from string import ascii_lowercase
from types import MappingProxyType
from typing import Any

from games.amazons.rules import AmazonsRules
from games.base import grid
from games.base.record import Record, read_move
from games.base.rules import Move
from games.base.state import State
from games.go import handicap
from games.go.rules import GoRules
from games.go.state import GoState
from games.hex.rules import SWAP_NAME, HexRules
from games.support.errors import InputError, context, quote
from protocols.records.game_names import LITTLE_GOLEM, SWAPS, TWO_LETTERS, has_letter_points
from protocols.records.header import Header, point_text

Cell = tuple[int, int]
PASSES = ("", "pass")
AMAZONS_SIDE = AmazonsRules.height
SWAP_RULE = re.compile(r"(?!.*\b(?:no|off|without)\b).*\b(?:swap|pie)\b", re.I)


def lettered_cell(text: str, width: int, height: int) -> Cell:
    """The column, and the row from the top."""
    columns, rows = ascii_lowercase[:width], ascii_lowercase[:height]
    if len(text) != 2 or text[0] not in columns or text[1] not in rows:
        raise InputError(f"{quote(text)} is not on the board")
    return columns.index(text[0]), rows.index(text[1])


def has_swap(header: Header, words: tuple[str, ...] = SWAPS) -> bool:
    return any(point_text(each.raw) in words for each in header.moves[1:2])


class Reader(ABC):
    rules: Any
    colours = "BW"  # of the first player and the second
    owners: Mapping[str, int | None] = MappingProxyType({"AE": None, "AB": 0, "AW": 1})
    cleared: tuple[Cell, ...] = ()  # of the usual start, since the record has its own

    def start(self) -> Record:
        return Record(self.rules)

    def finish(self, record: Record) -> Record:
        return record

    def cell(self, text: str) -> Cell:
        """SGF's point, or the players' own name for it, which some programs write."""
        columns, height = self.rules.columns, self.rules.height
        if grid.CELL.fullmatch(text):
            return grid.read_cell(text, columns, height)
        x, row = lettered_cell(text, len(columns), height)
        return x, height - 1 - row

    @abstractmethod
    def move(self, state: Any, text: str) -> Move | None:
        """None for what leaves the board as it is."""

    def cells_in(self, text: str) -> list[Cell]:
        """One cell, or the rectangle between two."""
        first, colon, second = text.partition(":")
        (x1, y1), (x2, y2) = self.cell(first), self.cell(second if colon else first)
        xs, ys = range(min(x1, x2), max(x1, x2) + 1), range(min(y1, y2), max(y1, y2) + 1)
        return [(x, y) for x in xs for y in ys]


class GoReader(Reader):
    rules: GoRules

    def __init__(self, header: Header, rules: GoRules) -> None:
        self.rules, self.header, self.passes = rules, header, set(PASSES)
        if header.is_sgf:
            # FF[3]'s pass lies just beyond the corner of 19x19, and some put it so on any board.
            self.passes.add("".join(ascii_lowercase[side] for side in rules.sides))
            self.passes.update(["tt"] * (min(rules.sides) <= 19))
        # HA counts only if the record does not set its stones up itself.
        self.handicap = 0 if header.placed else header.handicap

    def start(self) -> Record:
        """Old servers give only the number of handicap stones."""
        if self.handicap < 2 or (self.header.moves and not self.header.white_starts):
            return Record(self.rules)
        with context("HA"):
            cells = handicap.fixed_cells(self.rules.sides, self.handicap)
        return Record(self.rules, self.rules.set_up([(cell, 0) for cell in cells], 1))

    def finish(self, record: Record) -> Record:
        """Others give them as Black's first moves."""
        cells, count = handicap.opening_run(record), self.handicap
        if count < 2 or len(cells) != count or any(at < count for at in record.setups):
            return record
        start: State = self.rules.set_up([(cell, 0) for cell in cells], 1)
        setups = {at - count: setup for at, setup in record.setups.items()}
        if 0 in setups:
            start = setups.pop(0).applied(self.rules, start)
        return Record(self.rules, start, record.turns[count:], setups)

    def move(self, state: GoState, text: str) -> Move | None:
        if text == "resign":
            return None
        if text in self.passes:
            return (state.pass_step,)
        step = state.step_at(*self.cell(text))
        self.rules.check_step(state, step, self.rules.rule_set.tolerated)
        return (step,)


class HexReader(Reader):
    """Little Golem writes cells as Go's points, and its first player, who is PB, as W."""

    rules: HexRules

    def __init__(self, header: Header, usual: HexRules | None) -> None:
        is_golem = not header.is_ours and (
            has_letter_points(header) or header.is_from(LITTLE_GOLEM)
        )
        self.colours = "WB" if is_golem and header.white_starts and not header.placed else "BW"
        self.mirrors, self.has_swapped_sides = self.is_mirrored(header), False
        self.rules = HexRules(
            {"size": header.size("11"), "swap": self.mirrors and has_swap(header, SWAPS[:2])}
        )
        self.is_square = self.rules.width == self.rules.height
        is_named = has_swap(header) or SWAP_RULE.match(header.get("RU"))
        if self.is_square and (is_named or (usual and usual.options["swap"])):
            self.rules = HexRules(self.rules.options | {"swap": True})

    def is_mirrored(self, header: Header) -> bool:
        """HexGui's swap mirrors the stone, and Black is next. MoHex's leaves it, and White is."""
        if len(header.moves) > 2 and has_swap(header, SWAPS[:2]) and not header.is_ours:
            return header.moves[2].name == self.colours[0]
        return "benzene" not in header.get("AP").lower()

    def finish(self, record: Record) -> Record:
        """A swap of sides leaves a position that could be swapped again."""
        if self.has_swapped_sides and len(record.turns) == 1:
            return record.with_options({"swap": False})
        return record

    def cell(self, text: str) -> Cell:
        if TWO_LETTERS.fullmatch(text):
            return lettered_cell(text, self.rules.width, self.rules.height)
        return grid.read_cell(text, self.rules.columns, self.rules.height)

    def move(self, state: Any, text: str) -> Move | None:
        if text in (SWAP_NAME, "swap") and self.mirrors:
            return self.rules.read_move(state, SWAP_NAME)
        self.has_swapped_sides |= text in SWAPS
        if text in ("resign", "forfeit", *SWAPS, *PASSES):
            return None
        x, y = self.cell(text)
        return self.rules.read_move(state, f"{self.rules.columns[x]}{y + 1}")


class AmazonsReader(Reader):
    """The standard has Black at the bottom, to move first. Most players call that side White."""

    def __init__(self, header: Header, usual: AmazonsRules | None) -> None:
        if header.size(str(AMAZONS_SIDE)) not in ("10", "10x10"):
            raise InputError(
                f"the Amazons are played on 10x10, and SZ is {quote(header.get('SZ'))}"
            )
        self.rules, self.owners = usual or AmazonsRules({}), {**self.owners, "AA": 2}
        if header.placed:
            self.cleared = tuple(self.rules.stones(self.rules.start()))
        elif header.moves and (
            origin := re.match(r"[a-j](?:[a-j]|\d+)", point_text(header.moves[0].raw))
        ):
            is_at_bottom = self.cell(origin[0])[1] < AMAZONS_SIDE // 2
            self.colours = "WB" if is_at_bottom == header.white_starts else "BW"
            self.owners |= {f"A{colour}": player for player, colour in enumerate(self.colours)}

    def move(self, state: Any, text: str) -> Move | None:
        """Three points, or the players' own notation."""
        if text in ("resign", "forfeit"):
            return None
        if re.fullmatch("[a-z]{6}", text):
            cells = (self.cell(text[at : at + 2]) for at in (0, 2, 4))
            text = "{}{}/{}".format(*(f"{self.rules.columns[x]}{y + 1}" for x, y in cells))
        return read_move(self.rules, state, text)
