"""Drives real executables through pipes."""

import queue
import subprocess
import sys
import threading
from pathlib import Path

PLYOUT = str(Path(sys.executable).with_name("plyout"))
ARENA = str(Path(sys.executable).with_name("plyout-arena"))
PLAY = str(Path(sys.executable).with_name("plyout-play"))
ROOT = Path(__file__).parent.parent
PATIENCE = 120
# Every engine starts with this, so that no test searches without a seed. A later flag overrides it.
SEEDED = [PLYOUT, "--seed", "1"]


def run(script, *flags, command=None, **options):
    """Pipe in a whole script, as text or bytes, and return the finished process."""
    data = script.encode() if isinstance(script, str) else script
    done = subprocess.run(
        [*([command] if command else SEEDED), *map(str, flags)],
        input=data,
        capture_output=True,
        timeout=PATIENCE,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    return done


def replies(script, *flags, **options):
    done = run(script, *flags, **options)
    assert done.returncode == 0
    assert done.stdout.endswith("\n\n")
    return [reply.strip() for reply in done.stdout[:-2].split("\n\n")]


class Process:
    def __init__(self, command):
        self.process = subprocess.Popen(
            list(map(str, command)), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        self.output = queue.Queue()
        self.reader = threading.Thread(target=self.read_all, daemon=True)
        self.reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.reader.join()
        self.process.__exit__(*error)

    def read_all(self):
        for line in self.process.stdout:
            self.output.put(line.rstrip("\n"))
        self.output.put(None)

    def send(self, line):
        print(line, file=self.process.stdin, flush=True)

    def until(self, is_last):
        lines = []
        while not lines or not is_last(lines[-1]):
            lines.append(self.output.get(timeout=PATIENCE))
            assert lines[-1] is not None, f"the process ended after {lines}"
        return lines

    def gtp(self, command):
        """The text of a GTP reply, which must be a success."""
        self.send(command)
        reply = "\n".join(self.until(lambda line: not line))
        assert reply.startswith("="), f"{command}: {reply}"
        return reply[1:].strip()

    def ugi(self, command, last):
        self.send(command)
        return self.until(lambda line: line.startswith(last))


def plyout(*flags):
    return Process([*SEEDED, "--quiet", *flags])
