"""Finds a record in a text, and reads the properties of its main line.

The main line is all that comes before the first `)`, so it can be read in one pass and in constant
memory. A parser that builds the whole tree, as sgfmill's does, needs gigabytes for a deeply nested
file of the largest size that is allowed, and cannot say where a fault lies.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import NamedTuple

from games.base.errors import InputError, quote

WANTED = "B|W|AB|AW|AE|PL|SZ|KM|GM|HA|RU|AP|PB|PW|RE"
INSIDE = r"(?:[^\]\\]++|\\.)*+"
VALUES = rf"(?:\[{INSIDE}\]\s*+)++"
VALUE = re.compile(rf"\[({INSIDE})\]", re.S)
SKIPPED = re.compile(rf"(?:[\s;(]++|(?!(?:{WANTED})\[)[A-Z]{{1,2}}{VALUES})*+", re.S)
# Mail programs break lines anywhere, even inside a name.
PROPERTY = re.compile(rf"{SKIPPED.pattern}([A-Za-z][A-Za-z\s]*+)({VALUES})", re.S)
# A stretch in which every round bracket is part of the tree, and then a value that may hold some.
STRETCH = re.compile(rf"((?:[^\[]++|\[[^\]\\()]*+\])*+)(?:\[{INSIDE}.?)?", re.S)
DEPTH = {"(": 1, ")": -1}

# Some old editors leave out the first `;`.
START = re.compile(r"\(\s*+(?:;[\s;]*+[A-Za-z]++\s*+|[A-Z]{2})\[")
BARE_START = re.compile(r"\(\s*+;")
QUOTED_START = re.compile(r"^ *+>[> ]*+\( *+;", re.M)
QUOTE_MARKS = re.compile(r"^ *+>[> ]*+", re.M)
LOWER_CASE = re.compile(r"[a-z]+")


class Property(NamedTuple):
    name: str
    raw: str  # the values, with their brackets
    offset: int

    def values(self) -> Iterator[str]:
        return (match[1] for match in VALUE.finditer(self.raw))

    @property
    def text(self) -> str:
        """The first value, on one line and with its escapes undone."""
        text = next(self.values()).replace("\\\n", "")
        return " ".join(re.sub(r"\\(.)", r"\1", text[:1000]).split())


def place(text: str, offset: int) -> str:
    line_start = text.rfind("\n", 0, offset) + 1
    number = text.count("\n", 0, offset) + 1
    return f"line {number}, column {offset - line_start + 1}"


def unquoted(text: str) -> str:
    """Without the `>` marks, if the first record is quoted in a reply."""
    quoted, start = QUOTED_START.search(text), START.search(text)
    is_first = quoted and not (start and start.start() < quoted.start())
    return QUOTE_MARKS.sub("", text) if is_first else text


def short_name(name: str) -> str:
    """Before FF[4], a name could be spelled out in lower case, as in AddBlack."""
    name = "".join(name.split())
    return name.upper() if len(name) <= 2 else LOWER_CASE.sub("", name)


def main_line(text: str) -> Iterator[Property]:
    """The wanted properties of the first game. A fault in the syntax is raised when reached."""
    start = START.search(text) or BARE_START.search(text)
    if start is None:
        raise InputError("no SGF record: nothing in it begins with `(;`")
    offset, wanted = start.start(), set(WANTED.split("|"))
    while match := PROPERTY.match(text, offset):
        name = match[1] if match[1] in wanted else short_name(match[1])
        if name in wanted:
            yield Property(name, match[2], match.start(1))
        offset = match.end()
    skipped = SKIPPED.match(text, offset)
    assert skipped is not None
    check_end(text, start.start(), skipped.end())


def check_end(text: str, start: int, end: int) -> None:
    if end < len(text) and text[end] != ")":
        found = quote(text[end : end + 20])
        if re.compile(r"[A-Za-z\s]*+\[").match(text, end) and not VALUE.search(
            text, end, end + 999
        ):
            raise InputError(f"{place(text, end)}: the value at {found} has no closing `]`")
        raise InputError(f"{place(text, end)}: expected a property, `;`, `(` or `)`, not {found}")
    if not is_closed(text, start):
        raise InputError(f"{place(text, len(text))}: the record is cut short before its last `)`")


def is_closed(text: str, start: int) -> bool:
    """Whether the `(` at `start` has its `)`."""
    depth = 1
    for match in STRETCH.finditer(text, start + 1):
        opened, closed = (text.count(bracket, *match.span(1)) for bracket in "()")
        depths = accumulate(map(DEPTH.get, match[1], repeat(0)), initial=depth)
        if closed >= depth + opened or (closed >= depth and 0 in depths):
            return True
        depth += opened - closed
    return False
