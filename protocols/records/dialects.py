"""What the moves and the setup of a record mean in Go and in Hex."""

import re
from string import ascii_lowercase
from typing import Any

from games.base import grid
from games.base.record import Record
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
SWAP_RULE = re.compile(r"(?!.*\b(?:no|off|without)\b).*\b(?:swap|pie)\b", re.I)


def lettered_cell(text: str, width: int, height: int) -> Cell:
    """The column, and the row from the top."""
    columns, rows = ascii_lowercase[:width], ascii_lowercase[:height]
    if len(text) != 2 or text[0] not in columns or text[1] not in rows:
        raise InputError(f"{quote(text)} is not on the board")
    return columns.index(text[0]), rows.index(text[1])


def has_swap(header: Header) -> bool:
    return any(point_text(each.raw) in SWAPS for each in header.moves[1:2])


class GoReader:
    first_colour = "B"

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

    def cell(self, text: str) -> Cell:
        """Some programs write GTP's vertices."""
        if grid.CELL.fullmatch(text):
            return grid.read_cell(text, self.rules.columns, self.rules.height)
        x, row = lettered_cell(text, *self.rules.sides)
        return x, self.rules.height - 1 - row

    def move(self, state: GoState, text: str) -> Move | None:
        if text == "resign":
            return None
        if text in self.passes:
            return (state.pass_step,)
        step = state.step_at(*self.cell(text))
        self.rules.check_step(state, step, self.rules.rule_set.tolerated)
        return (step,)


class HexReader:
    """Little Golem writes cells as Go's points, and its first player, who is PB, as W."""

    def __init__(self, header: Header, allows_swap: bool) -> None:
        is_golem = has_letter_points(header) or header.is_from(LITTLE_GOLEM)
        self.first_colour = "W" if is_golem and header.white_starts and not header.placed else "B"
        self.mirrors, self.has_swapped_sides = self.is_mirrored(header), False
        self.rules = HexRules({"size": header.size("11"), "swap": self.mirrors})
        allows_swap |= has_swap(header) or bool(SWAP_RULE.match(header.get("RU")))
        if allows_swap and self.rules.width == self.rules.height:
            self.rules = HexRules(self.rules.options | {"swap": True})

    def is_mirrored(self, header: Header) -> bool:
        """HexGui's swap mirrors the stone, and Black is next. MoHex's leaves it, and White is."""
        if len(header.moves) < 2 or point_text(header.moves[1].raw) not in (SWAP_NAME, "swap"):
            return False
        if len(header.moves) > 2 and not header.is_ours:
            return header.moves[2].name == self.first_colour
        return "benzene" not in header.get("AP").lower()

    def start(self) -> Record:
        return Record(self.rules)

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
        """None for what leaves the board as it is."""
        if text in (SWAP_NAME, "swap") and self.mirrors:
            return self.rules.read_move(state, SWAP_NAME)
        self.has_swapped_sides |= text in SWAPS
        if text in ("resign", "forfeit", *SWAPS, *PASSES):
            return None
        x, y = self.cell(text)
        return self.rules.read_move(state, f"{self.rules.columns[x]}{y + 1}")
