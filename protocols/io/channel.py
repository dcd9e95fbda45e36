"""The engine's connection to the world: lines in, replies out, remarks and the log."""

import os
import re
import select
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TextIO

import webencodings

from games.support.errors import InputError

MAX_LINE = 1 << 20
STDIN, STDOUT, STDERR = 0, 1, 2
# What GTP drops, and a byte-order mark, which joined scripts have in their middle.
DROPPED = re.compile("[\x00-\x08\x0a-\x1f\x7f\ufeff]")


class ClosedError(BaseException):
    """Nobody reads the replies any more. Like SystemExit, no command's handler catches it."""


def clean(line: str, moves: bool = False) -> str:
    """A line without control characters and its `#` comment. Among `moves`, a comment must start a
    word, since `Qh4#` is a move."""
    if len(line) > MAX_LINE:
        raise InputError(f"the line is longer than {MAX_LINE >> 20} MiB")
    text = DROPPED.sub("", line).replace("\t", " ")
    return f" {text}".partition(" #" if moves else "#")[0].strip()


def name_in(line: str) -> str | None:
    """The command's name; None for a blank line, and empty for one that will be refused."""
    try:
        words = clean(line).split(None, 1)
    except InputError:
        return ""
    return words[0].lower() if words else None


def explain(error: BaseException) -> str:
    """Any failure as one line, for a reply."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return " ".join(f"internal error: {type(error).__name__}: {error}".split())


class Channel:
    def __init__(self, quiet: bool = False, log: TextIO | None = None) -> None:
        self.quiet, self.log = quiet, log
        self.interactive = os.isatty(STDIN)
        self.lock = threading.Lock()

    def lines(self) -> Iterator[str]:
        """Each line of input. One over the limit is cut just past it, for `clean` to refuse."""
        pending = ""
        for text in decoded_input(self.remark):
            if len(pending) > MAX_LINE and "\n" not in text:
                continue
            *whole, pending = (pending + text).split("\n")
            pending = pending[: MAX_LINE + 1]
            for line in whole:
                self.record("<", line)
                yield line
        if pending:
            self.record("<", pending)
            yield pending

    def send(self, text: str) -> None:
        self.record(">", text)
        try:
            self.write(STDOUT, text + "\n")
        except OSError:
            raise ClosedError from None

    def remark(self, text: str) -> None:
        self.record("#", text)
        if not self.quiet:
            with suppress(OSError):
                self.write(STDERR, text + "\n")

    def draw(self, text: str) -> None:
        """Live graphics, which go to stderr even when it is to be quiet."""
        with suppress(OSError):
            self.write(STDERR, text + "\n")

    def check_open(self) -> None:
        """For long work that prints nothing, and so would not notice."""
        if hasattr(select, "poll"):
            poller = select.poll()
            poller.register(STDOUT, 0)
            if any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0)):
                raise ClosedError

    def write(self, descriptor: int, text: str) -> None:
        data = text.encode(errors="backslashreplace")
        with self.lock:
            while data:
                data = data[os.write(descriptor, data) :]

    def record(self, mark: str, text: str) -> None:
        log = self.log
        if log is None:
            return
        try:
            with self.lock:
                log.writelines(f"{mark} {line}\n" for line in text.rstrip().split("\n"))
                log.flush()
        except OSError as error:
            self.log = None
            with suppress(OSError):
                log.close()
            self.remark(f"plyout: the log stops here: {error.strerror}")


def take_stdin() -> int:
    """Move the input to a descriptor of its own, and leave an empty one in its place.

    On Windows, loading NumPy looks at stdin, and waits for as long as another thread reads it.
    """
    with suppress(OSError):
        private, empty = os.dup(STDIN), os.open(os.devnull, os.O_RDONLY)
        os.dup2(empty, STDIN)
        os.close(empty)
        return private
    return STDIN


def decoded_input(remark: Callable[[str], None]) -> Iterator[str]:
    descriptor = take_stdin() if sys.platform == "win32" else STDIN

    def read() -> bytes:
        try:
            return os.read(descriptor, 1 << 16)
        except OSError:
            return b""

    line_end = ""
    try:
        # The bytes that are not UTF-8 survive, since they may spell a file's name.
        for text in webencodings.iter_decode(iter(read, b""), "utf-8", "surrogateescape")[0]:
            # GTP drops every CR, unless the input's start shows that nothing else ends a line.
            line_end = line_end or ("\r" if "\r" in text and "\n" not in text else "\n")
            yield text.replace(line_end, "\n")
    except UnicodeDecodeError as error:
        remark(f"plyout: the input stops here, as it is not {error.encoding}: {error.reason}")
