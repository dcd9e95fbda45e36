r"""Turns a record's bytes into text, whatever encoding it has or claims.

Only comments and names are outside ASCII, but in Shift-JIS, GBK and Big5 the second byte of a
character may look like `]` or `\`. So a wrong encoding can do two things to the tree. It may end a
value early, which leaves words outside the brackets. Or it may swallow a `]`, which joins two
values and loses the `;`, `(` and `)` between them. The right reading has the least outside its
values, and then the most values in the whole file.
"""

import re
from collections import deque
from contextlib import suppress
from typing import NamedTuple

from games.base.errors import InputError
from protocols.io.text import with_newlines
from protocols.records.encodings import candidates, reads_cleanly
from protocols.records.syntax import MAX_VALUES, VALUE, find_start, main_line, masked, unquoted

AMBIGUOUS = re.compile(rb"[\x80-\xff][\\\]]|\x1b\$")
# Between two values: what is no SGF, a value with no name, a property or a node after a `)`, or a
# comment's second value.
STRAY = re.compile(r"(?:[^\s;()A-Za-z\[]|[;(]\s*(?=\[)|\)\s*(?=[;A-Za-z\[])|C\[\s*(?=\[))[^\[]*")
TREE_END = re.compile(rb"\][\s;(>]*\)[\s;()>]*")
MAIL_HEADER = re.compile(rb"^Content-Transfer-Encoding: *(?:base64|quoted-printable)", re.I | re.M)
MAX_MAIL_BYTES = 1 << 20
# Each reading of a larger file takes seconds, so the encoding is chosen by this much of it.
MAX_COMPARED_BYTES = 4 << 20


class Shape(NamedTuple):
    """The smaller the fields before the last, the likelier the reading."""

    is_broken: bool
    loose_brackets: int  # each `]` that ends no value
    strays: int  # stretches between values that are not SGF
    lost_values: int
    outline: int  # a hash of all but the values


def out_of_mail(content: bytes) -> bytes:
    """The part of a saved message that holds a record, if its encoding would hide that."""
    if len(content) <= MAX_MAIL_BYTES and MAIL_HEADER.search(content):
        from email import message_from_bytes

        with suppress(RecursionError, ValueError):
            for part in message_from_bytes(content).walk():
                body = part.get_payload(decode=True)
                if isinstance(body, bytes) and re.search(
                    rb"\(\s*;\s*[A-Za-z]+\[|\\HS|\nPMAB", body
                ):
                    return body
    return content


def read_as(content: bytes, encoding: str) -> str:
    return unquoted(with_newlines(content.decode(encoding, "replace").removeprefix("\ufeff")))


def parses(text: str) -> bool:
    try:
        deque(main_line(text), maxlen=0)
    except InputError:
        return False
    return True


def shape_of(text: str) -> Shape:
    """A record that is merely cut short is not broken: no other reading should mend that."""
    if (start := find_start(text)) is None:
        return Shape(True, 0, 0, 0, 0)
    outside, values = VALUE.subn("[", masked(text[start:]), MAX_VALUES)
    strays = sum(1 for _ in STRAY.finditer(outside)) + (not outside.rstrip().endswith(")"))
    is_broken = strays > 0 and not parses(text)
    return Shape(is_broken, outside.count("]"), strays, -values, hash(outside))


def compared_part(content: bytes) -> bytes:
    """Without the words after the last game, which a wrong reading could hide in a value."""
    last = deque(TREE_END.finditer(content, 0, MAX_COMPARED_BYTES), maxlen=1)
    return content[: last[0].end() if last else MAX_COMPARED_BYTES]


def decode(content: bytes, notes: list[str]) -> str:
    content = out_of_mail(content)
    encodings, trusted = candidates(content)
    best, ambiguity = encodings[0], AMBIGUOUS.search(content)
    if ambiguity and len(encodings) > 1:
        sample, is_cut = compared_part(content), len(content) > MAX_COMPARED_BYTES
        shapes = {each: shape_of(read_as(sample, each)) for each in encodings}
        doubts = {each: shape[:-1] for each, shape in shapes.items()}
        best = min(encodings, key=lambda each: (doubts[each][:2], each != trusted, doubts[each]))
        is_sure = best == trusted or (best == "utf-8" and reads_cleanly(content, best))
        if is_sure and doubts[best] > min(doubts.values()):
            notes.append(f"it is read as {best}, in which a comment holds what looks like SGF")
        elif not is_sure and (is_cut or len(set(shapes.values())) > 1):
            notes.append(f"its encoding is guessed to be {best}")
    return read_as(content, best)
