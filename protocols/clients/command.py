"""An outside engine's command line."""

import re
import shlex
import sys

from games.support.errors import InputError
from games.support.paths import path_of

# A drive, a network share, or a program that only Windows runs.
WINDOWS_PATH = re.compile(r"""(^|[\s"'=])([A-Za-z]:\\|\\\\\w)|\\[^\s\\]+\.(exe|bat|cmd)\b""", re.I)


def split_command(text: str) -> list[str]:
    """Like a shell's words. On Windows, or beside one of its paths, a backslash is a letter."""
    lexer = shlex.shlex(text, posix=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    if sys.platform == "win32" or WINDOWS_PATH.search(text):
        lexer.escape = ""
    try:
        words = list(lexer)
    except ValueError as error:
        raise InputError(str(error).lower()) from None
    if not words:
        raise InputError("the command is empty")
    return [str(path_of(word)) if word.startswith("~") else word for word in words]
