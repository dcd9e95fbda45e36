"""Reads TOML within limits. The parser recurses into brackets, and is quadratic in a key's dots."""

import re
import tomllib
from typing import Any

from games.base.errors import InputError
from protocols.io.text import read_text

MAX_TEXT = 1 << 20
MAX_DEPTH = 32
ESCAPE = re.compile(r'\\[\\"]')
STRING_OR_COMMENT = re.compile(
    r"""(?s:"{3}.*?(?:"{3,5}|\Z)|'{3}.*?(?:'{3,5}|\Z))|"[^"\n]*"?|'[^'\n]*'?|#.*"""
)
DEPTH = {"[": 1, "{": 1, "]": -1, "}": -1}


def check_depth(text: str) -> None:
    bare = STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), ESCAPE.sub("", text))
    number, depth, dots = 1, 0, 0
    for sign in re.findall(r"[\[\]{}.,=\n]", bare):
        number, depth = number + (sign == "\n"), max(depth + DEPTH.get(sign, 0), 0)
        dots = dots + 1 if sign == "." else 0
        if max(depth, dots) > MAX_DEPTH:
            raise InputError(f"line {number} is nested more than {MAX_DEPTH} deep")


def read_toml(path: str) -> dict[str, Any]:
    text = read_text(path)
    if len(text) > MAX_TEXT:
        raise InputError(f"larger than {MAX_TEXT >> 20} MiB")
    if stray := re.search("[\udc80-\udcff]", text):
        number = text.count("\n", 0, stray.start()) + 1
        raise InputError(f"line {number} is not UTF-8; save the file in that encoding")
    check_depth(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(error)) from None
    except ValueError:
        raise InputError("a number has too many digits") from None
