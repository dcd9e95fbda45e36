"""Another engine as a child process that can neither hang its controller nor outlive it."""

import ctypes
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from protocols.io.channel import MAX_LINE

QUIT_SECONDS = 1.0
MAX_WAITING_LINES = 1000
LAST_LINES, LAST_LINE_LENGTH = 12, 200
MAX_LOG_CHARACTERS = 16 << 20
PR_SET_PDEATHSIG = 1

RUNNING: set["Child"] = set()


class EngineError(Exception):
    """The engine crashed, hung, or broke the protocol."""


def dying_with_parent() -> Callable[[], object] | None:
    """On Linux the kernel ends the child even if this process is killed outright."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


class Child:
    def __init__(self, command: list[str], owner: str = "", logs: bool = False) -> None:
        """`owner` is for `kill_all`. With `logs`, `log` gathers every line and its time."""
        self.command, self.owner, self.started = command, owner, time.monotonic()
        self.log: list[str] = []
        self.log_room = MAX_LOG_CHARACTERS * logs
        self.last_output: deque[str] = deque(maxlen=LAST_LINES)
        self.last_errors: deque[str] = deque(maxlen=LAST_LINES)
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
                preexec_fn=dying_with_parent(),
            )
        except OSError as error:
            raise EngineError(f"cannot start: {error.strerror}") from None
        RUNNING.add(self)
        self.incoming: queue.Queue[str | None] = queue.Queue(MAX_WAITING_LINES)
        self.outgoing: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        # Every pipe has a thread, since an engine that has stopped reading blocks a writer too.
        pumps = self.read_errors, self.read_all, self.write_all
        self.pumps = [threading.Thread(target=pump, daemon=True) for pump in pumps]
        for pump in self.pumps:
            pump.start()

    def record(self, mark: str, line: str) -> None:
        if self.log_room > 0:
            self.log.append(f"{time.monotonic() - self.started:8.3f} {mark} {line}\n")
            self.log_room -= len(self.log[-1])
            if self.log_room <= 0:
                self.log.append("The log stops here, at its largest size.\n")

    def read_errors(self) -> None:
        assert self.process.stderr is not None
        with self.process.stderr as pipe:
            while data := pipe.readline(MAX_LINE):
                self.record("#", line := data.decode(errors="replace").rstrip())
                self.last_errors.append(line[:LAST_LINE_LENGTH])

    def read_all(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as pipe:
            while self in RUNNING and (data := pipe.readline(MAX_LINE)):
                self.record("<", line := data.decode(errors="replace").strip())
                self.last_output.append(line[:LAST_LINE_LENGTH])
                self.incoming.put(line)
        self.incoming.put(None)

    def write_all(self) -> None:
        assert self.process.stdin is not None
        with suppress(OSError), self.process.stdin as pipe:
            while (line := self.outgoing.get()) is not None:
                pipe.write(f"{line}\n".encode())
                pipe.flush()

    def send(self, line: str) -> None:
        self.record(">", line)
        self.outgoing.put(line)

    def receive(self, deadline: float) -> str:
        """The next line, which must come before a time on the monotonic clock."""
        left = deadline - time.monotonic()
        with suppress(queue.Empty):
            if left > 0:
                line = self.incoming.get(timeout=left)
                if line is None:
                    raise EngineError("crashed")
                return line
        raise EngineError("no answer in time")

    def close(self) -> None:
        self.send("quit")
        self.outgoing.put(None)
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(QUIT_SECONDS)
        self.kill()
        self.process.wait()
        with suppress(queue.Empty):
            while True:
                self.incoming.get_nowait()
        self.pumps[0].join(QUIT_SECONDS)

    def last_words(self) -> str:
        """Once it is closed: the end of its stderr, or of its stdout if it failed without any."""
        lines = self.last_errors or (self.last_output if self.process.returncode > 0 else ())
        shown = ("".join(c if c.isprintable() else " " for c in line) for line in list(lines))
        return "\n".join(filter(str.strip, shown))

    def kill(self) -> None:
        """With its whole process group, in case the command was a wrapper."""
        with suppress(OSError):
            if sys.platform == "win32":
                self.process.kill()
            else:
                os.killpg(self.process.pid, signal.SIGKILL)
        RUNNING.discard(self)


def kill_all(owner: str | None = None) -> None:
    for child in list(RUNNING):
        if owner in (None, child.owner):
            child.kill()
