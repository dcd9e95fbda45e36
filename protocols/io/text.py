"""The one place where the bytes of a file or a pipe become text."""

import codecs
import os
import re
import stat

from games.base.errors import InputError, context
from games.base.paths import path_of

MAX_FILE_BYTES = 32 << 20
MAX_CONFIG_LINES = 10_000
MAX_CONFIG_TEXT = 1 << 20
FILLED_LINE = re.compile(r"^[ \t]*[^#\n \t].*", re.M)

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zero bytes of UTF-16 give away."""
    for mark, encoding in MARKS:
        if head.startswith(mark):
            return encoding
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else None


def decoder_for(head: bytes) -> codecs.IncrementalDecoder:
    """Unmarked text is UTF-8; its stray bytes survive, since they may spell a file's name."""
    encoding = marked_encoding(head) or "utf-8"
    errors = "surrogateescape" if encoding.startswith("utf-8") else "replace"
    return codecs.getincrementaldecoder(encoding)(errors)


def read_file(path: str) -> bytes:
    try:
        # Checked before opening, because opening a named pipe would wait for a writer.
        if not stat.S_ISREG(path_of(path).stat().st_mode):
            raise InputError("not a regular file")
        with path_of(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(os.strerror(error.errno or 0).lower()) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("not a valid file name") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"larger than {MAX_FILE_BYTES >> 20} MiB")
    return content


def with_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_text(path: str) -> str:
    content = read_file(path)
    return with_newlines(decoder_for(content).decode(content, final=True))


def filled_lines(text: str, most: int) -> list[tuple[int, str]]:
    """The lines that hold more than a comment, with their numbers."""
    lines: list[tuple[int, str]] = []
    number, offset = 1, 0
    for match in FILLED_LINE.finditer(text):
        if len(lines) == most:
            raise InputError(f"it has more than {most} lines, besides comments and blank ones")
        number += text.count("\n", offset, match.start())
        offset = match.start()
        lines.append((number, match[0]))
    return lines


def config_lines(path: str) -> list[tuple[int, str]]:
    with context(path):
        lines = filled_lines(read_text(path), MAX_CONFIG_LINES)
        if sum(len(line) for _, line in lines) > MAX_CONFIG_TEXT:
            raise InputError(f"its commands are longer than {MAX_CONFIG_TEXT >> 20} MiB in all")
    return lines
