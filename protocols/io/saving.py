"""Writes a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from games.support.errors import InputError
from games.support.paths import path_of


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def write_whole(path: Path, content: bytes) -> None:
    """A draft beside the file takes its place, and its permissions. A link is followed."""
    if "\0" in str(path):
        raise InputError("not a valid file name")
    with writing(path):
        target = Path(os.path.realpath(path_of(path)))
        if target.exists() and not target.is_file():
            raise InputError(f"cannot write {path}: not a regular file")
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        draft = target.with_name(f".{target.name[:40]}.{os.getpid()}.part")
        try:
            draft.write_bytes(content)
            with suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
