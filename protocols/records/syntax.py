"""Finds an SGF record in a text, and reads its properties.

The main line is all that comes before the first `)`, so it can be read in one pass. sgfmill's
parser cannot say where a fault lies, has no limits, and refuses many files that servers write.

No pattern here repeats a group. That takes memory for each repeat, unless it is possessive, and
the `re` of Python 3.11.2 mishandles possessive groups.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import NamedTuple

from games.support.errors import InputError, quote

MAX_VALUES = 500_000
MAX_TEXT = 1000
MOST_NOTES = 10

VALUE = re.compile(r"\[[^\]]*\]?")
# Mail programs break lines anywhere, even inside a name.
NEXT_VALUE = re.compile(r"([A-Za-z][A-Za-z\s]*)?\[([^\]]*)\]")
# Some servers do not escape the brackets in a name.
REST_OF_NAME = re.compile(r"[^\[;()\n]{0,40}\]")
PUNCTUATION = re.compile(r"[\s;(]*")
ANY_PUNCTUATION = re.compile(r"[\s;()]*")
JUNK = re.compile(rf"{VALUE.pattern}|[A-Za-z][A-Za-z\s]*|[^A-Za-z;()\[]+")
UNCLOSED = re.compile(r"[A-Za-z\s]*\[[^\]]*\Z")
STRETCH = re.compile(rf"([^\[]*)(?:{VALUE.pattern})?")
DEPTH = {"(": 1, ";": 0, ")": -1}
BRANCHING = re.compile(rf"{VALUE.pattern}|[()]")
# A node's properties may be written in any order. They act in this one, and then all the others.
RANKS = {"AB": 0, "AW": 0, "AE": 0, "AA": 0, "B": 1, "W": 1}

# Some old editors leave out the first `;`.
START = re.compile(r"\(\s*(?:;[\s;]*[A-Za-z]+\s*|[A-Z]{2})\[|^\(\s*[A-Za-z]+\s*\[", re.M)
BARE_START = re.compile(r"\(\s*;")
QUOTED_START = re.compile(r"^ *>[> ]*\( *;", re.M)
QUOTE_MARKS = re.compile(r"^ *>[> ]*", re.M)
LOWER_CASE = re.compile(r"[a-z]+")
ESCAPE = re.compile(r"\\\n|\\(.)")


class Property(NamedTuple):
    """One value. A property with several is one of these for each."""

    name: str
    raw: str
    offset: int

    @property
    def text(self) -> str:
        """Short, on one line, and with its escapes undone."""
        return " ".join(unescaped(self.raw[:MAX_TEXT]).split())


def unescaped(raw: str) -> str:
    return ESCAPE.sub(r"\1", raw)


def escaped(text: str) -> str:
    return text.replace("\\", "\\\\").replace("]", "\\]")


def masked(text: str) -> str:
    """As long as the text, with no `]` left that does not end a value."""
    return text.replace("\\\\", "__").replace("\\]", "__")


def place(text: str, offset: int) -> str:
    line_start = text.rfind("\n", 0, offset) + 1
    number = text.count("\n", 0, offset) + 1
    return f"line {number}, column {offset - line_start + 1}"


def unquoted(text: str) -> str:
    """Without the `>` marks, if the first record is quoted in a reply."""
    quoted = QUOTED_START.search(text) if ">" in text else None
    is_first = quoted and not START.search(text, 0, quoted.start())
    return QUOTE_MARKS.sub("", text) if is_first else text


def short_name(name: str) -> str:
    """Before FF[4], a name could be spelled out in lower case, as in AddBlack."""
    name = "".join(name[:MAX_TEXT].split())
    return name.upper() if len(name) <= 2 else LOWER_CASE.sub("", name) or name


def find_start(text: str) -> int | None:
    start = START.search(text) or BARE_START.search(text)
    return start.start() if start else None


def main_line(text: str) -> Iterator[Property]:
    """The properties of the first game. A fault in the syntax is raised when reached."""
    node = list[Property]()
    for signs, each in as_written(text, None):
        if signs:
            yield from sorted(node, key=lambda each: RANKS.get(each.name, 2))
            node = []
        node += [each] if each else []


def as_written(text: str, notes: list[str] | None) -> Iterator[tuple[str, Property | None]]:
    """Each property of the first game, after the signs before it; and then the last signs.

    Without `notes`, it stops at the end of the main line. With them, what makes no sense in a
    variation is noted and passed over.
    """
    if (start := find_start(text)) is None:
        raise InputError(
            "no SGF record: nothing in it begins with `(;`; nor is it of another format"
        )
    plain, offset, name, count, depth, is_main = masked(text), start, "", 0, 0, True
    while True:
        check_count(count := count + 1)
        gap = (PUNCTUATION if is_main else ANY_PUNCTUATION).match(plain, offset)
        assert gap is not None
        signs, offset = "".join(gap[0].split()), gap.end()
        check_count(len(signs) // 3 if notes is not None else 0)
        depths = [] if is_main else [*accumulate((DEPTH[sign] for sign in signs), initial=depth)]
        if 0 in depths:
            yield signs[: depths.index(0)], None
            return
        depth += signs.count("(") - signs.count(")")
        if (match := NEXT_VALUE.match(plain, offset)) and (match[1] or not signs):
            name = short_name(match[1]) if match[1] else name
            raw, end = text[match.start(2) : match.end(2)], match.end()
            may_go_on = name in ("PB", "PW") or (name not in (*RANKS, "C") and "[" in match[2])
            if may_go_on and (rest := REST_OF_NAME.match(plain, end)):
                raw, end = escaped(unescaped(text[match.start(2) : rest.end() - 1])), rest.end()
            yield signs, Property(name, raw, offset)
            offset = end
        elif is_main:
            check_end(text, plain, offset, depth, count)
            yield signs if notes is not None else ")", None
            if notes is None:
                return
            is_main = False
        elif junk := JUNK.match(plain, offset):
            yield signs, None
            if notes is not None and len(notes) < MOST_NOTES:
                notes.append(f"{place(text, offset)}: {quote(junk[0])} in a variation is dropped")
            offset = junk.end()
        else:
            return


def check_end(text: str, plain: str, end: int, depth: int, values: int) -> None:
    """Of the main line."""
    if end < len(text) and text[end] != ")":
        found = quote(text[end : end + 20])
        if UNCLOSED.match(plain, end):
            raise InputError(f"{place(text, end)}: the value at {found} has no closing `]`")
        raise InputError(f"{place(text, end)}: expected a property, `;`, `(` or `)`, not {found}")
    if not is_closed(plain, end, depth, values):
        raise InputError(f"{place(text, len(text))}: the record is cut short before its last `)`")


def check_count(values: int) -> None:
    if values > MAX_VALUES:
        raise InputError(f"the game has more than {MAX_VALUES} values, with its variations")


def is_closed(plain: str, offset: int, depth: int, values: int) -> bool:
    """Whether the `depth` round brackets that are open at `offset` are all closed."""
    for count, match in enumerate(STRETCH.finditer(plain, offset), start=values):
        check_count(count)
        opened, closed = match[1].count("("), match[1].count(")")
        if closed >= depth + opened:
            return True
        if closed >= depth and 0 in accumulate(map(DEPTH.get, match[1], repeat(0)), initial=depth):
            return True
        depth += opened - closed
    return False


def game_starts(text: str) -> Iterator[int]:
    """Of the games after the first."""
    plain, start = masked(text), START.search(text)
    while start:
        depth = 0
        for count, match in enumerate(BRANCHING.finditer(plain, start.start())):
            check_count(count // 3)
            if not (depth := depth + DEPTH.get(match[0], 0)):
                break
        if start := START.search(text, match.end()):
            yield start.start()
