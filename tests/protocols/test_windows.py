"""What is done for Windows alone, run here with its name."""

import io
import sys

from protocols.io.streams import accept_any_text
from tests.pipes import run

READER = """
import os, sys
from protocols.io.channel import Channel
sys.platform = "win32"
lines = Channel().lines()
print(next(lines), os.path.samestat(os.fstat(0), os.stat(os.devnull)), *lines)
"""


def test_libraries_find_no_pipe_at_stdin_while_the_engine_reads_all_of_it():
    done = run("name\nquit\n", "-c", READER, command=sys.executable)
    assert done.stdout.split() == ["name", "True", "quit"]


def test_a_redirected_report_keeps_every_name():
    stream = io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    accept_any_text(stream)
    stream.write("± 黑")
    assert stream.buffer.getvalue() == "± 黑".encode()
