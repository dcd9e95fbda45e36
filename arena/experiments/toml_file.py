"""Reads TOML, also with the byte-order mark that Windows' editors and PowerShell write."""

import tomllib
from typing import Any

import webencodings

from games.support.errors import InputError
from protocols.io.text import read_file, with_newlines

MAX_BYTES = 1 << 20


def read_toml(path: str) -> dict[str, Any]:
    if len(content := read_file(path)) > MAX_BYTES:
        raise InputError(f"larger than {MAX_BYTES >> 20} MiB")
    try:
        text, _ = webencodings.decode(content, "utf-8", errors="strict")
        return tomllib.loads(with_newlines(text))
    except UnicodeDecodeError as error:
        number = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {number} is not UTF-8; save the file in that encoding") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(str(error)) from None
    except RecursionError:
        raise InputError("it is nested too deeply") from None
    except ValueError:
        raise InputError("a number has too many digits") from None
