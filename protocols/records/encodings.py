"""The encodings that a record's bytes may be in, the likeliest first."""

import codecs
import re
from contextlib import suppress

from protocols.io.text import marked_encoding

DECLARATION = re.compile(rb"CA\s{0,9}\[\s{0,9}([\w -]{1,40}?)\s{0,9}\]", re.I)
SYNTAX = "(;AB[\\]+)"
# For Latin-1 and for guesses. Where CA itself names this encoding, it is called cp1252.
WESTERN = "windows-1252"
EASTERN = ("gb18030", "cp932", "cp949", "cp950", "euc_jp")
# Programs name a standard, and write its vendor's extension.
EXTENSIONS = {
    "ascii": "utf-8",
    "iso8859-1": WESTERN,
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
    "big5": "cp950",
}
OTHER_NAMES = {"windows-31j": "cp932", "x-sjis": "cp932", "x-gbk": "gbk", "windows-949": "cp949"}
SAMPLE_BYTES = 1 << 16
# Ranks, colours, komi and results, in Chinese, Japanese and Korean.
GO_WORDS = re.compile("[段级級黑黒白目半子贴貼胜勝局棋碁コミ단급흑백집덤승]")
# Accents come one or two at a time, and five bytes are no Western letter. Nor does a lone accent
# come before a `\]` that a whole property follows.
NOT_WESTERN = re.compile(
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f]\\"
    rb"|(?<![A-Za-z]{2})[\x80-\xff]\\\][\s;()]*[A-Z]{1,2}\[[^\[\]\\]*\]"
)


def wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32: by a mark, or from where the zero bytes of `(;` stand."""
    for width, name in ((4, "utf-32"), (2, "utf-16")):
        if (offset := content.find(b"(" + bytes(width - 1) + b";")) >= 0:
            return f"{name}-{'be' if offset % width else 'le'}"
    marked = marked_encoding(content)
    return None if marked == "utf-8-sig" else marked


def declared_encoding(content: bytes) -> str | None:
    """CA's value, if it names an encoding in which the declaration could have been written."""
    if declared := DECLARATION.search(content):
        name = declared[1].decode().lower()
        with suppress(LookupError, ValueError):
            name = codecs.lookup(OTHER_NAMES.get(name, name)).name
            name = "cp932" if name.startswith("shift_jis") else name
            if SYNTAX.encode().decode(name, "replace") == SYNTAX and "escape" not in name:
                return EXTENSIONS.get(name, name)
    return None


def reads_cleanly(content: bytes, encoding: str) -> bool:
    """Latin-1 is SGF's default, which editors claim of anything, and any bytes are valid in it."""
    if encoding == WESTERN:
        return not NOT_WESTERN.search(content)
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def guesses(content: bytes) -> list[str]:
    """For bytes that say nothing true of themselves: by their faults and their words of Go."""
    if content.isascii():
        return ["iso2022_jp_2", "iso2022_kr", "utf-8"] if b"\x1b$" in content else ["utf-8"]
    first = re.search(rb"[\x80-\xff]", content)
    sample = content[first.start() if first else 0 :][:SAMPLE_BYTES]

    def doubt(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        faults = len(NOT_WESTERN.findall(sample)) if encoding == WESTERN else text.count("\ufffd")
        return faults - 2 * len(GO_WORDS.findall(text))

    return sorted((WESTERN, "utf-8", *EASTERN), key=doubt)


def candidates(content: bytes) -> tuple[list[str], str | None]:
    """The encodings to try, and the one of them that is to be trusted, if any.

    Editors convert files to UTF-8 and leave CA as it was, so between those two neither is trusted.
    """
    if wide := wide_encoding(content):
        return [wide], wide
    declared = declared_encoding(content)
    if content.isascii():
        shifts = declared and (declared == "hz" or declared.startswith("iso2022"))
        clean = [declared] if declared and shifts and reads_cleanly(content, declared) else []
        found = clean or sorted(guesses(content), key=lambda e: not reads_cleanly(content, e))
        return found, found[0] if len(found) == 1 else None
    claimed = dict.fromkeys(filter(None, ("utf-8", declared)))
    clean = [encoding for encoding in claimed if reads_cleanly(content, encoding)]
    if len(clean) == 2:
        return clean, None
    return list(dict.fromkeys([*clean, *guesses(content), *claimed])), next(iter(clean), None)
