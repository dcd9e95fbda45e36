"""The text encoding of a command's standard streams."""

import io
from typing import TextIO


def accept_any_text(stream: TextIO) -> None:
    """UTF-8, as the engine writes. Windows would give a file or a pipe its legacy code page."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")
