r"""Turns a record's bytes into text.

In Shift-JIS, GBK and Big5 the second byte of a character may look like `]` or `\`. So a wrong
encoding may end a value early, or run it on over the next move, and a guess has to be checked.
"""

import re
from collections import deque
from contextlib import suppress

import webencodings

from games.support.errors import InputError
from protocols.io.text import with_newlines
from protocols.records.syntax import START, main_line, place, unquoted

DECLARATION = re.compile(rb"CA\s{0,9}\[([\w\s-]{1,40})\]", re.I)
# Editors claim Latin-1, SGF's default, of any bytes. Nor can UTF-16 be claimed in ASCII.
EMPTY_CLAIM = re.compile(rb"iso.?8859.?1\b|latin.?1\b|ascii|utf-?16|unicode|ucs", re.I)
# UTF-16, UTF-32 and ISO 2022 may pass for ASCII.
WIDE_OR_SHIFTED = re.compile(rb"\0[;\r\n]\0|\x1b\$")
# Accents come one or two at a time, and not after a sign such as ¶. Five bytes are unused.
NOT_LATIN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{3}|[\xa2-\xaa\xac-\xbe][\xa1-\xff]|[\x81\x8d\x8f\x90\x9d]"
)
LETTERS = re.compile(rb"[\x80-\xff]+[@-~]?")
RUN_ON = re.compile(r"[^\0-\x7f](?:\\\])?[\s;()]*[A-Z]{1,2}\[[^\[\]\\]*\]", re.A)
# Each reading of a large file takes seconds, so it gets fewer guesses.
MAX_GUESSED_BYTES = 8 << 20
MAIL_HEADER = re.compile(rb"^Content-Transfer-Encoding: *(?:base64|quoted-printable)", re.I | re.M)
MAX_MAIL_BYTES = 1 << 20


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


def tidied(text: str) -> str:
    return unquoted(with_newlines(text.removeprefix("\ufeff")))


def as_claimed(content: bytes) -> str | None:
    """UTF-8 comes before CA, since editors convert a file and leave CA as it was."""
    text = content.decode(errors="replace")
    # A server may cut a name in mid-character. Other encodings make more faults than characters.
    if 2 * text.count("\ufffd") <= len(content) - len(text):
        return text
    declared = DECLARATION.search(content)
    label = declared[1] if declared and not EMPTY_CLAIM.search(declared[1]) else b""
    if claim := webencodings.lookup(label.decode()):
        with suppress(UnicodeError):
            return str(claim.codec_info.decode(content)[0])
    return None


def likely_encodings(content: bytes) -> list[str]:
    import chardet  # slow to load

    found = chardet.detect_all(
        content,
        ignore_threshold=True,
        encoding_era=chardet.EncodingEra.MODERN_WEB,
        prefer_superset=True,
        compat_names=False,
    )
    return [each["encoding"] or "utf-8" for each in found]


def check_tree(text: str) -> None:
    if start := START.search(text):
        deque(main_line(text), maxlen=0)
        if run_on := RUN_ON.search(text, start.start()):
            raise InputError(f"{place(text, run_on.start())}: a value runs on into the next")


def decode(content: bytes, notes: list[str]) -> str:
    content = out_of_mail(content)
    if WIDE_OR_SHIFTED.search(content):
        return tidied(content.decode(likely_encodings(content)[0], "replace"))
    if (text := as_claimed(content)) is not None:
        return tidied(text)
    # The moves would drown the words. If those are too few to tell, single or double bytes fit.
    guesses = [*likely_encodings(b"".join(LETTERS.findall(content))), "cp1252", "gb18030"]
    if not NOT_LATIN.search(content):
        guesses.insert(0, "cp1252")
    faults = []
    for encoding in guesses[: 2 + MAX_GUESSED_BYTES // len(content)]:
        try:
            check_tree(text := tidied(content.decode(encoding, "replace")))
        except InputError as error:
            faults.append(f"{error} (read as {encoding})")
            continue
        if encoding != "cp1252":
            notes.append(f"its encoding is guessed to be {encoding}")
        return text
    raise InputError(faults[0])
