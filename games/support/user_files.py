"""Runs a user's file, and reports a fault in a user's code."""

import importlib.machinery
import importlib.util
import sys
import traceback
from pathlib import Path
from types import ModuleType, TracebackType

from games.support.errors import InputError

GAMES_PACKAGE = Path(__file__).parents[1]
# What running users' files has put on `sys.path`.
ADDED_FOLDERS: set[str] = set()


class FaultGuard:
    """Turns whatever a user's code raises, but for Ctrl-C, into one line that names the place."""

    def __init__(self, whose: str = "the game's code") -> None:
        self.whose = whose

    def __enter__(self) -> None:
        pass

    def __exit__(
        self, kind: object, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if error is not None and (reworded := self.reworded(error)) is not error:
            raise reworded from error

    def reworded(self, error: BaseException) -> BaseException:
        if isinstance(error, InputError | KeyboardInterrupt):
            return error
        # The deepest call in the user's own file, which is the first outside this package.
        frames = [
            f
            for f in traceback.extract_tb(error.__traceback__)[1:]
            if GAMES_PACKAGE not in Path(f.filename).parents and not f.filename.endswith(".pxi")
        ]
        place = ""
        for frame in frames:
            if frame.filename == frames[0].filename and not frame.filename.startswith("<frozen"):
                place = f" ({Path(frame.filename).name}, line {frame.lineno}, in {frame.name})"
        message = f"{self.whose} raised {type(error).__name__}: {error}{place}"
        return InputError(" ".join(message.split()))


def source_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise InputError("no such file")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None


def run_file(path: Path, name: str, source: bytes) -> ModuleType:
    loader = importlib.machinery.SourceFileLoader(name, str(path))
    module = importlib.util.module_from_spec(
        importlib.machinery.ModuleSpec(name, loader, origin=str(path))
    )
    module.__file__ = str(path)
    sys.modules[name] = module
    # The file may import its neighbours, as a script can; at the end, they cannot hide Plyout's.
    if (folder := str(path.resolve().parent)) not in sys.path:
        sys.path.append(folder)
        ADDED_FOLDERS.add(folder)
    exec(loader.source_to_code(source, str(path)), module.__dict__)
    return module
