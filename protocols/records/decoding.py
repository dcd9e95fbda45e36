r"""Turns a record's bytes into text, whatever encoding it has or claims.

Only comments and names are outside ASCII, but in Shift-JIS, GBK and Big5 the second byte of a
character may look like `]` or `\`. A wrong guess either breaks the syntax or swallows a closing
bracket and the next property with it, so the right reading is the one with the most properties.
"""

import re
from collections.abc import Iterator
from contextlib import suppress

from games.base.errors import InputError
from protocols.io.text import marked_encoding, with_newlines
from protocols.records.syntax import main_line, unquoted

DECLARATION = re.compile(rb"CA\s{0,9}\[\s{0,9}([\w-]{1,40})\s{0,9}\]", re.I)
AMBIGUOUS = re.compile(rb"[\x80-\xff][\\\]]")
DOUBLE_BYTE = ("cp932", "gb18030", "big5")
SYNTAX = "(;AB[\\]+)"
MAIL_HEADER = re.compile(rb"^Content-Transfer-Encoding: *+(?:base64|quoted-printable)", re.I | re.M)
MAX_MAIL_BYTES = 1 << 20


def out_of_mail(content: bytes) -> bytes:
    """The part of a saved message that holds a record, if its encoding would hide that."""
    if len(content) <= MAX_MAIL_BYTES and MAIL_HEADER.search(content):
        from email import message_from_bytes

        with suppress(RecursionError, ValueError):
            for part in message_from_bytes(content).walk():
                body = part.get_payload(decode=True)
                if isinstance(body, bytes) and re.search(rb"\(\s*+;\s*+[A-Za-z]++\[", body):
                    return body
    return content


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, from where the zero bytes of `(;` stand."""
    for width, name in ((4, "utf-32"), (2, "utf-16")):
        if (offset := content.find(b"(" + bytes(width - 1) + b";")) >= 0:
            return f"{name}-{'be' if offset % width else 'le'}"
    return None


def declared_encoding(content: bytes) -> str | None:
    """CA's value, if it names an encoding in which the declaration could have been written."""
    if declared := DECLARATION.search(content):
        with suppress(LookupError, ValueError):
            if SYNTAX.encode().decode(declared[1].decode(), "replace") == SYNTAX:
                return declared[1].decode()
    return None


def readings(content: bytes) -> Iterator[str]:
    """The likeliest first. Editors convert files to UTF-8 and leave CA as it was."""
    if encoding := wide_encoding(content) or marked_encoding(content):
        yield content.decode(encoding, "replace")
    elif b"\x1b$" in content and content.isascii():
        yield content.decode("iso2022_jp_2", "replace")
    else:
        try:
            yield content.decode()
        except UnicodeError:
            yield content.decode(declared_encoding(content) or "cp1252", "replace")
            if AMBIGUOUS.search(content):
                yield from (content.decode(name, "replace") for name in ("latin-1", *DOUBLE_BYTE))


def count_properties(text: str) -> int:
    try:
        return sum(1 for _ in main_line(text))
    except InputError:
        return -1


def decode(content: bytes) -> str:
    texts = (unquoted(with_newlines(text)) for text in readings(out_of_mail(content)))
    best = next(texts)
    for text in texts:
        best = max(best, text, key=count_properties)
    return best
