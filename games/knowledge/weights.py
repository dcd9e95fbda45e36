"""The file of a game's weights: a line of JSON, and then each group's bytes, deflated.

The header names each group and its size, so a file keeps working when a later release adds groups.
"""

import json
import stat
import zlib
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from games.knowledge.features import Model
from games.support.errors import InputError, context, quote

FORMAT = "plyout-weights"
FORMAT_VERSION = 1
MAX_BYTES = 32 << 20

Weights = Mapping[Model, bytes]


def encode(game: str, weights: Weights, notes: Mapping[str, Any]) -> bytes:
    sizes = {group.name: group.size for model in weights for group in model}
    header = {"format": FORMAT, "version": FORMAT_VERSION, "game": game, "groups": sizes, **notes}
    return json.dumps(header).encode() + b"\n" + zlib.compress(b"".join(weights.values()), 9)


def decode(content: bytes, game: str, models: Sequence[Model]) -> Weights:
    line, _, packed = content.partition(b"\n")
    try:
        header = json.loads(line)
        if header["format"] != FORMAT:
            raise KeyError
        if header["version"] != FORMAT_VERSION:
            version = quote(str(header["version"]))
            raise InputError(f"it has format version {version}; this Plyout reads {FORMAT_VERSION}")
        if header["game"] != game:
            raise InputError(f"it is for {quote(str(header['game']))}, not for {game}")
        sizes = {group.name: group.size for model in models for group in model}
        parts, start = {}, 0
        inflater = zlib.decompressobj()
        weights = inflater.decompress(packed, sum(sizes.values()) + 1)
        for name, size in header["groups"].items():
            if sizes.get(name) != size:
                raise InputError(f"this Plyout has no features like its {quote(name)}")
            parts[name], start = weights[start : start + size], start + size
        if start != len(weights) or not inflater.eof:
            raise KeyError
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError, zlib.error):
        raise InputError("it is not a whole file of weights") from None
    return {
        model: b"".join(parts.get(group.name) or bytes(group.size) for group in model)
        for model in models
    }


@lru_cache(maxsize=8)
def read(path: str, changed: int, game: str, models: tuple[Model, ...]) -> Weights:
    return decode(Path(path).read_bytes(), game, models)


def load(path: str, game: str, models: tuple[Model, ...]) -> Weights:
    """Every search asks, so a file is read again only when it has changed."""
    with context(f"weights {quote(path)}"):
        try:
            status = Path(path).stat()
            if not stat.S_ISREG(status.st_mode) or status.st_size > MAX_BYTES:
                raise InputError(f"not a regular file of at most {MAX_BYTES >> 20} MiB")
            return read(path, status.st_mtime_ns, game, models)
        except OSError as error:
            raise InputError(str(error.strerror).lower()) from None


@cache
def built_in(game: str) -> str:
    return str(Path(__file__).parents[1] / game / "weights.bin")
