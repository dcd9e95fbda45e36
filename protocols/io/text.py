"""Reads a user's file, as bytes, text or lines, within limits."""

import os
import re
import stat

import webencodings

from games.support.errors import InputError, context
from games.support.paths import path_of

MAX_FILE_BYTES = 32 << 20
MAX_CONFIG_LINES = 10_000
MAX_CONFIG_TEXT = 1 << 20
FILLED_LINE = re.compile(r"^[ \t]*[^#\n \t].*", re.M)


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
    """UTF-8, or what a byte-order mark names. GTP drops NULs, so unmarked UTF-16 reads too."""
    text, _ = webencodings.decode(read_file(path), "utf-8")
    return with_newlines(text.replace("\0", ""))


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
