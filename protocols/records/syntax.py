"""Finds an SGF record in a text, and reads the properties of its main line.

The main line is all that comes before the first `)`, so it can be read in one pass. A parser that
builds the whole tree, as sgfmill's does, needs gigabytes for a deeply nested file of the largest
size that is allowed, and cannot say where a fault lies.

No pattern here repeats a group. That takes memory for each repeat, unless it is possessive, and
the `re` of Python 3.11.2 mishandles possessive groups.
"""

import re
from collections.abc import Iterator
from itertools import accumulate, groupby, repeat
from operator import itemgetter
from typing import NamedTuple

from games.support.errors import InputError, quote

MAX_VALUES = 500_000
MAX_TEXT = 1000

VALUE = re.compile(r"\[[^\]]*\]?")
# Mail programs break lines anywhere, even inside a name.
NEXT_VALUE = re.compile(r"([\s;(]*)([A-Za-z][A-Za-z\s]*)?\[([^\]]*)\]")
# Some servers do not escape the brackets in a name.
REST_OF_NAME = re.compile(r"[^\[;()\n]{0,40}\]")
PUNCTUATION = re.compile(r"[\s;(]*")
UNCLOSED = re.compile(r"[A-Za-z\s]*\[[^\]]*\Z")
STRETCH = re.compile(rf"([^\[]*)(?:{VALUE.pattern})?")
DEPTH = {"(": 1, ")": -1}
BRANCHING = re.compile(rf"{VALUE.pattern}|[()]")
# A node's properties may be written in any order. They act in this one, and then all the others.
RANKS = {"AB": 0, "AW": 0, "AE": 0, "B": 1, "W": 1}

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
    return name.upper() if len(name) <= 2 else LOWER_CASE.sub("", name)


def find_start(text: str) -> int | None:
    start = START.search(text) or BARE_START.search(text)
    return start.start() if start else None


def main_line(text: str) -> Iterator[Property]:
    """The properties of the first game. A fault in the syntax is raised when reached."""
    for _, node in groupby(as_written(text), itemgetter(0)):
        yield from sorted((each for _, each in node), key=lambda each: RANKS.get(each.name, 2))


def as_written(text: str) -> Iterator[tuple[int, Property]]:
    """Each property of the main line, after the number of its node."""
    if (start := find_start(text)) is None:
        raise InputError("no SGF record: nothing in it begins with `(;`; nor is it GIB or NGF")
    plain, offset, name, count, depth, node = masked(text), start, "", 0, 0, 0
    while (match := NEXT_VALUE.match(plain, offset)) and (match[2] or not match[1].strip()):
        name = short_name(match[2]) if match[2] else name
        count, depth, offset = count + 1, depth + match[1].count("("), match.end()
        check_count(count)
        may_go_on = name in ("PB", "PW") or (name not in (*RANKS, "C") and "[" in match[3])
        if may_go_on and (rest := REST_OF_NAME.match(plain, offset)):
            offset = rest.end()
        node += bool(match[1].strip())
        yield node, Property(name, text[match.start(3) : offset - 1], match.end(1))
    punctuation = PUNCTUATION.match(plain, offset)
    assert punctuation is not None
    end = punctuation.end()
    if end < len(text) and text[end] != ")":
        found = quote(text[end : end + 20])
        if UNCLOSED.match(plain, end):
            raise InputError(f"{place(text, end)}: the value at {found} has no closing `]`")
        raise InputError(f"{place(text, end)}: expected a property, `;`, `(` or `)`, not {found}")
    if not is_closed(plain, end, depth + punctuation[0].count("("), count):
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


def variations(text: str) -> Iterator[tuple[int, str]]:
    """The text of the branches beside the main line, after the offset at which it leaves them."""
    forks, depth, left = list[int](), 0, None
    for count, match in enumerate(BRANCHING.finditer(masked(text), find_start(text) or 0)):
        # A variation of one value takes three.
        check_count(count // 3)
        if match[0] == "(" and left is None:
            forks.append(match.start())
        elif match[0] == "(" or (match[0] == ")" and depth):
            depth += DEPTH[match[0]]
        elif match[0] == ")":
            if left is not None and (branches := text[left[1] : match.start()].strip()):
                yield left[0], branches
            left = forks.pop(), match.end()
            if not forks:
                return
