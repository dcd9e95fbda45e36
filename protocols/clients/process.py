"""Another engine as a child process that can neither hang its controller nor outlive it."""

import ctypes
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from protocols.io.channel import MAX_LINE

QUIT_SECONDS = 1.0
MAX_WAITING_LINES = 1000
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
    def __init__(self, command: list[str]) -> None:
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                preexec_fn=dying_with_parent(),
            )
        except OSError as error:
            raise EngineError(f"cannot start: {error.strerror}") from None
        RUNNING.add(self)
        self.incoming: queue.Queue[str | None] = queue.Queue(MAX_WAITING_LINES)
        self.outgoing: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        # Both pipes have a thread, since an engine that has stopped reading blocks a writer too.
        for pump in (self.read_all, self.write_all):
            threading.Thread(target=pump, daemon=True).start()

    def read_all(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as pipe:
            while self in RUNNING and (line := pipe.readline(MAX_LINE)):
                self.incoming.put(line.decode(errors="replace").strip())
        self.incoming.put(None)

    def write_all(self) -> None:
        assert self.process.stdin is not None
        with suppress(OSError), self.process.stdin as pipe:
            while (line := self.outgoing.get()) is not None:
                pipe.write(f"{line}\n".encode())
                pipe.flush()

    def send(self, line: str) -> None:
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

    def kill(self) -> None:
        """With its whole process group, in case the command was a wrapper."""
        with suppress(OSError):
            if sys.platform == "win32":
                self.process.kill()
            else:
                os.killpg(self.process.pid, signal.SIGKILL)
        RUNNING.discard(self)


def kill_all() -> None:
    for child in list(RUNNING):
        child.kill()
