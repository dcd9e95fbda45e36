"""The controller's lines, with a look at the next one while a command runs."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress

from engine.search.threads import start
from games.support.errors import InputError

INTERRUPT = ["#", "interrupt"]


class Inbox:
    """Reads on the caller's thread, and on one of its own only when asked to look ahead."""

    def __init__(self, lines: Iterable[str] = ()) -> None:
        self.lines = iter(lines)
        self.listening = False
        self.arrived = threading.Event()
        self.ahead: str | None = None  # None for the end of input

    def __iter__(self) -> Iterator[str]:
        while (line := self.take()) is not None:
            yield line

    def take(self) -> str | None:
        if not self.listening:
            return next(self.lines, None)
        self.arrived.wait()
        self.arrived.clear()
        self.listening = False
        return self.ahead

    def listen(self) -> None:
        if not self.listening:
            start(threading.Thread(target=self.read_ahead, daemon=True))
            self.listening = True

    def read_ahead(self) -> None:
        self.ahead = None
        try:
            self.ahead = next(self.lines, None)
        finally:
            self.arrived.set()

    def wait(self, seconds: float | None) -> bool:
        """Whether a line, or the end of input, arrives within the time."""
        self.listen()
        return self.arrived.wait(seconds)

    def is_interrupted(self) -> bool:
        """Whether the next line is GoGui's `# interrupt`. Any other waits its turn."""
        with suppress(InputError):
            while self.wait(0) and self.ahead is not None:
                if self.ahead.strip():
                    return self.ahead.lower().split(None, 2) == INTERRUPT
                self.take()
        return False
