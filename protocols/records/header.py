"""What a record says of the whole game."""

import re
from collections.abc import Sequence
from itertools import takewhile

from games.support.errors import InputError, quote
from protocols.records.syntax import MAX_TEXT, Property

APPLICATION = "Plyout"
MOVES = ("B", "W")
# Where a server or an editor leaves its name.
SIGNATURES = ("AP", "SO", "PC", "US", "EV", "CP")
MOST_REPEATS = 20


class Header:
    def __init__(self, properties: Sequence[Property], is_sgf: bool) -> None:
        self.properties, self.is_sgf = properties, is_sgf
        self.moves = [each for each in properties if each.name in MOVES]
        before_moves = takewhile(lambda each: each.name not in MOVES, properties)
        self.placed = {each.name for each in before_moves if each.raw} & {"AB", "AW"}
        self.named: dict[str, list[Property]] = {}
        for each in properties:
            if each.raw and len(found := self.named.setdefault(each.name, [])) < MOST_REPEATS:
                found.append(each)

    def all(self, name: str) -> list[str]:
        return [text for each in self.named.get(name, ()) if (text := each.text)]

    def get(self, name: str, default: str = "") -> str:
        return next(iter(self.all(name)), default)

    def size(self, default: str) -> str:
        sizes = set(self.all("SZ"))
        if len(sizes) > 1 and not self.is_ours:  # our root has the one that counts
            raise InputError(f"SZ is given as {' and as '.join(map(quote, sorted(sizes)[:2]))}")
        return self.get("SZ", default).replace(" ", "").replace(":", "x")

    def is_from(self, pattern: str) -> bool:
        return any(re.search(pattern, text, re.I) for name in SIGNATURES for text in self.all(name))

    @property
    def is_ours(self) -> bool:
        return self.get("AP").startswith(APPLICATION)

    @property
    def handicap(self) -> int:
        """HA's number, with or without a unit."""
        match = re.match(r"\d{1,3}(?!\d)", self.get("HA") or self.get("HD"))
        return int(match[0]) if match else 0

    @property
    def white_starts(self) -> bool:
        return bool(self.moves) and self.moves[0].name == "W"


def point_text(value: str) -> str:
    return "".join(value[:MAX_TEXT].replace("\\\n", "").split()).lower()
