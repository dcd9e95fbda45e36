"""The text encoding of a command's standard streams."""

import io
import os
import sys
from typing import TextIO


def accept_any_text(stream: TextIO) -> None:
    """A player's name may hold what a terminal's encoding cannot, and is then shown escaped.

    Windows gives a file or a pipe its legacy code page, so there it gets UTF-8, as elsewhere.
    """
    if isinstance(stream, io.TextIOWrapper):
        legacy = sys.platform == "win32" and "PYTHONIOENCODING" not in os.environ
        stream.reconfigure(encoding="utf-8" if legacy else None, errors="backslashreplace")
