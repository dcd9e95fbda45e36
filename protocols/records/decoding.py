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
from protocols.records.encodings import candidates
from protocols.records.syntax import MAX_VALUES, VALUE, find_start, main_line, masked, unquoted

AMBIGUOUS = re.compile(rb"[\x80-\xff][\\\]]|\x1b\$")
STRAY = re.compile(r"[^\s;()A-Za-z\[][^\[]*")
MAIL_HEADER = re.compile(rb"^Content-Transfer-Encoding: *(?:base64|quoted-printable)", re.I | re.M)
MAX_MAIL_BYTES = 1 << 20
# Each reading of a larger file takes seconds, so the encoding is chosen by this much of it.
MAX_COMPARED_BYTES = 4 << 20


class Shape(NamedTuple):
    """The smaller, the likelier."""

    is_broken: bool
    strays: int  # stretches between values that are not SGF
    lost_values: int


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


def shape_of(text: str) -> Shape:
    """A record that is merely cut short is not broken: no other reading should mend that."""
    if (start := find_start(text)) is None:
        return Shape(True, 0, 0)
    outside, values = VALUE.subn("[", masked(text[start:]), MAX_VALUES)
    strays = sum(1 for _ in STRAY.finditer(outside)) + (not outside.rstrip().endswith(")"))
    try:
        deque(main_line(text) if strays else (), maxlen=0)
    except InputError:
        return Shape(True, strays, -values)
    return Shape(False, strays, -values)


def decode(content: bytes, notes: list[str]) -> str:
    content = out_of_mail(content)
    encodings, trusted = candidates(content)
    best, ambiguity = encodings[0], AMBIGUOUS.search(content)
    if ambiguity and len(encodings) > 1:
        sample = content[:MAX_COMPARED_BYTES]
        shapes = {each: shape_of(read_as(sample, each)) for each in encodings}
        best = min(encodings, key=lambda e: (shapes[e][:2], e != trusted, shapes[e]))
        if best == trusted and shapes[best] > min(shapes.values()):
            notes.append(f"it is read as {best}, in which a comment holds what looks like SGF")
        elif best not in (trusted, "utf-8") and (len({*shapes.values()}) > 1 or sample != content):
            notes.append(f"its encoding is guessed to be {best}")
    return read_as(content, best)
