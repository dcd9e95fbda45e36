"""What the properties of a record mean in Go and in Hex, as servers and editors write them."""

import re
from collections.abc import Sequence
from functools import cached_property
from string import ascii_lowercase
from typing import Any

from games.base import grid
from games.base.errors import InputError, context, quote
from games.base.record import Record
from games.base.rules import Move
from games.go import handicap
from games.go.counting import CHINESE, RuleSet, find_rule_set
from games.go.rules import GoRules
from games.go.state import GoState
from games.hex.rules import SWAP_NAME, HexRules
from protocols.records.syntax import Property

Cell = tuple[int, int]

GAME_NUMBERS = {"go": "1", "hex": "11"}
APPLICATION = "Plyout"
KOMI_TEXT = re.compile(
    r"([+-]?[0-9]*(?:[.,][0-9]*)?) ?(½|1/2)? ?(?:points?|pts?|moku|目|点|점|집)?"
)
# A larger whole komi is in hundredths.
MOST_WHOLE_KOMI = 200


class Header:
    """The first properties of the main line, which say how to read the rest."""

    def __init__(self, properties: Sequence[Property]) -> None:
        self.properties = properties
        self.moves = [each for each in properties if each.name in ("B", "W")]

    def get(self, name: str, default: str = "") -> str:
        texts = (each.text for each in self.properties if each.name == name)
        return next(filter(None, texts), default)

    def size(self, default: str) -> str:
        sizes = {each.text for each in self.properties if each.name == "SZ"} - {""}
        if len(sizes) > 1:
            raise InputError(f"SZ is given as {' and as '.join(map(quote, sorted(sizes)[:2]))}")
        return self.get("SZ", default).replace(" ", "").replace(":", "x")

    @property
    def is_ours(self) -> bool:
        return self.get("AP").startswith(APPLICATION)


def point_text(value: str) -> str:
    return "".join(value.replace("\\\n", "").split()).lower()


def read_komi(text: str) -> float:
    """Chinese servers count komi in stones, each worth two points, and some in hundredths."""
    match = KOMI_TEXT.fullmatch(text.lower())
    if not match or not (match[2] or re.search("[0-9]", match[1])):
        raise InputError(f"KM must be a number, not {quote(text)}")
    number = match[1].replace(",", ".")
    komi = float(number if re.search("[0-9]", number) else "0") + 0.5 * bool(match[2])
    komi -= bool(match[2]) and number.startswith("-")
    if komi > MOST_WHOLE_KOMI and komi % 25 == 0:
        komi /= 100
    return 2 * komi if komi % 0.5 == 0.25 else komi


class GoReader:
    def __init__(self, rules: GoRules, header: Header) -> None:
        options: dict[str, Any] = {"size": header.size("19")}
        if komi := header.get("KM"):
            options["komi"] = komi if header.is_ours else read_komi(komi)
        self.rules, self.header = GoRules(rules.options | options), header
        self.rule_set: RuleSet | None = find_rule_set(header.get("RU"))

    @cached_property
    def handicap(self) -> int:
        """HA, unless the record sets its stones up itself."""
        text = self.header.get("HA")
        sets_up = any(each.name in ("AB", "AW") for each in self.header.properties)
        return int(text) if re.fullmatch("[0-9]{1,3}", text) and not sets_up else 0

    def start(self) -> Record:
        """Old servers give only the number of handicap stones."""
        moves = self.header.moves
        if self.handicap < 2 or (moves and moves[0].name == "B"):
            return Record(self.rules)
        with context("HA"):
            cells = handicap.fixed_cells(self.rules.sides, self.handicap)
        return Record(self.rules, self.rules.set_up([(cell, 0) for cell in cells], 1))

    def finish(self, record: Record) -> Record:
        """Others give them as Black's first moves."""
        cells = handicap.opening_run(record)
        if self.handicap < 2 or len(cells) != self.handicap:
            return record
        start = self.rules.set_up([(cell, 0) for cell in cells], 1)
        return Record(self.rules, start, record.turns[self.handicap :])

    def cell(self, text: str) -> Cell:
        columns, rows = (ascii_lowercase[:side] for side in self.rules.sides)
        if len(text) != 2 or text[0] not in columns or text[1] not in rows:
            raise InputError(f"{quote(text)} is not on the board")
        return columns.index(text[0]), len(rows) - 1 - rows.index(text[1])

    def move(self, state: GoState, text: str) -> Move | None:
        if text == "resign":
            return None
        if text in ("", "pass") or (text == "tt" and min(self.rules.sides) <= 19):
            return (state.pass_step,)
        step = state.step_at(*self.cell(text))
        self.rules.check_step(state, step, (self.rule_set or CHINESE).tolerated)
        return (step,)


class HexReader:
    rule_set = None

    def __init__(self, rules: HexRules, header: Header) -> None:
        self.mirrors = self.is_mirrored(header)
        self.rules = HexRules({"size": header.size("11"), "swap": self.mirrors})
        if rules.options["swap"] and self.rules.width == self.rules.height:
            self.rules = HexRules(self.rules.options | {"swap": True})

    @staticmethod
    def is_mirrored(header: Header) -> bool:
        """HexGui's swap mirrors the stone, and Black is next. MoHex's leaves it, and White is."""
        if len(header.moves) < 2 or point_text(header.moves[1].text) not in (SWAP_NAME, "swap"):
            return False
        if len(header.moves) > 2 and not header.is_ours:
            return header.moves[2].name == "B"
        return "benzene" not in header.get("AP").lower()

    def start(self) -> Record:
        return Record(self.rules)

    def finish(self, record: Record) -> Record:
        return record

    def cell(self, text: str) -> Cell:
        return grid.read_cell(text, self.rules.columns, self.rules.height)

    def move(self, state: Any, text: str) -> Move | None:
        """None for what leaves the board as it is."""
        if text in (SWAP_NAME, "swap"):
            return self.rules.read_move(state, SWAP_NAME) if self.mirrors else None
        if text in ("resign", "forfeit", "swap-sides", "pass", ""):
            return None
        return self.rules.read_move(state, text)
