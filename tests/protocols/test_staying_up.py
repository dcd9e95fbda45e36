"""Signals, closed pipes, and too little memory."""

import os
import resource
import signal
import subprocess
import sys

import pytest

from engine.tree.memory import container_limits
from tests.pipes import PATIENCE, PLYOUT, plyout, replies, run

MIB = 1 << 20


def capped(mebibytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB,) * 2)


@pytest.mark.parametrize("script", [b"name\n" * 3, b"genmove b\n", b"ugi\ngo nodes 10\n"])
def test_a_closed_stdout_ends_the_engine_quietly(script):
    reader, writer = os.pipe()
    os.close(reader)
    command = [PLYOUT, "--movetime", "100000"]
    done = subprocess.run(
        command, input=script, stdout=writer, stderr=subprocess.PIPE, timeout=PATIENCE
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("script", ["name", "name\ngenmove b", "lz-analyze 1", "ugi\ngo infinite"])
def test_a_signal_ends_the_engine_whatever_it_is_doing(script, number):
    with plyout("--movetime", 100000, "--threads", 2) as engine:
        engine.ugi(script, ("=", "info"))
        engine.process.send_signal(number)
        assert engine.process.wait(PATIENCE) == 128 + number


@pytest.mark.parametrize(("preset", "sims"), [("classic", 20_000), ("best", 500)])
def test_a_search_fits_itself_into_a_memory_cap(preset, sims):
    script = "genmove b\nset_parallel threads=256\ngenmove w\nset_parallel threads=1\ngenmove w"
    flags = "--game", "hex", "--preset", preset, "--sims", sims
    answers = replies(script, *flags, preexec_fn=capped(300))
    assert [answer[0] for answer in answers] == list("==?==")
    assert "internal error" not in answers[2]


def test_huge_inputs_are_handled_under_a_memory_cap(tmp_path):
    depth = 4_000_000
    (deep := tmp_path / "deep.sgf").write_text(f"(;SZ[2]{'(;' * depth}B[aa]{')' * depth})")
    (torn := tmp_path / "torn.sgf").write_text("(;SZ[2]C[" + "[" * (31 * MIB))
    script = f"loadsgf {torn}\n{'x' * 200 * MIB}\nloadsgf {deep}\nall_legal_moves w"
    answers = replies(script, preexec_fn=capped(200))
    assert "no closing" in answers[0] and "longer than 1 MiB" in answers[1]
    assert answers[2] == "=" and set(answers[3].split()) == {"=", "A1", "B1", "B2", "pass"}


def test_a_config_of_the_largest_size_is_read_under_a_memory_cap(tmp_path):
    (path := tmp_path / "big.cfg").write_text("#\n\n" * 10 * MIB + "oops")
    done = run("", "--config", path, preexec_fn=capped(300))
    assert f"line {20 * MIB + 1}: unknown setting command" in done.stderr


def test_a_containers_limits_are_found_in_either_version(tmp_path):
    files = {"a/b/memory.max": "max", "a/memory.max": "500", "memory/c/memory.limit_in_bytes": "7"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert container_limits(tmp_path, "0::/a/b\n4:memory:/c\n3:cpu:/a\n") == [500, 7]


def test_a_table_finds_room_in_memory_that_malloc_has_kept():
    program = """if True:
        from games.support.pages import Pages
        blocks = []
        try:
            while True:
                blocks.append(bytes(50_000))
        except MemoryError:
            del blocks[:-3]  # the last ones keep the heap from shrinking
        Pages(20 << 20, 1)"""
    subprocess.run([sys.executable, "-c", program], preexec_fn=capped(200), check=True)
