"""Engines that fail, arenas that are killed, and disks that fill."""

import json
import resource
import signal

import psutil
import pytest

from tests.arena.runs import (
    PLAIN,
    QUICK_HEX,
    arena,
    games_in,
    has_games,
    is_alive,
    mock,
    report,
    started,
    untimed,
    wait_until,
)

GAMES = 60
MATCH = "match", "--game", "hex", "--size", 7, "--sims", 400, "--games", GAMES, PLAIN, ""


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("undisturbed")
    arena(*MATCH, "--jobs", 2, "--out", folder)
    return folder


@pytest.mark.parametrize(
    ("action", "reason"),
    [
        ("crash", "forfeit: crashed"),
        ("z99", "forfeit: illegal move: 'z99' is not on the board"),
        ("babble", "forfeit: no answer in time"),
        ("hang:pids", "forfeit: no answer in time"),
        ("resign", "resignation"),
    ],
)
def test_a_faulty_engine_loses_that_game_and_starts_the_next(tmp_path, action, reason):
    limit = ("--clock", 1) if "time" in reason else ()
    flags = *QUICK_HEX, *limit, "--games", 2, "--out", tmp_path
    arena("match", *flags, PLAIN, mock(action), cwd=tmp_path)
    assert [game["reason"][: len(reason)] for game in games_in(tmp_path)] == [reason] * 2
    assert report(tmp_path)["wins"] == 2


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_child_outlives_the_arena(tmp_path, sent):
    pids = tmp_path / "pids"
    flags = *QUICK_HEX, "--jobs", 2, "--timeout", 1000, "--out", tmp_path
    with started("match", *flags, PLAIN, mock(f"hang:{pids}")) as process:
        wait_until(lambda: pids.exists() and pids.read_text().count("\n") == 2)
        children = psutil.Process(process.pid).children(recursive=True)
        assert set(pids.read_text().split()) < {str(child.pid) for child in children}
        process.send_signal(sent)
        wait_until(lambda: not any(map(is_alive, children)))
        assert "Traceback" not in process.stderr.read()


def test_after_ctrl_c_a_kill_and_a_torn_line_the_run_ends_the_same(tmp_path, undisturbed):
    for sent, jobs, games in ((signal.SIGINT, 1, 4), (signal.SIGKILL, 3, 15)):
        with started(*MATCH, "--jobs", jobs, "--out", tmp_path) as process:
            wait_until(has_games(tmp_path, games))
            process.send_signal(sent)
            assert "Traceback" not in process.stderr.read()
    path = tmp_path / "games.jsonl"
    path.write_bytes(path.read_bytes()[:-40])
    assert report(tmp_path)["games"] == path.read_bytes().count(b"\n")
    arena(*MATCH, "--out", tmp_path)
    assert untimed(tmp_path) == untimed(undisturbed)


def test_a_different_run_in_the_same_folder_is_refused(undisturbed):
    before = (undisturbed / "games.jsonl").read_bytes()
    error = arena(*MATCH, "--seed", 2, "--out", undisturbed, status=2).stderr
    assert "holds a different run: seed is 1 there, and 2 here" in error
    assert (undisturbed / "games.jsonl").read_bytes() == before


def test_a_second_arena_in_the_same_folder_is_refused(tmp_path):
    command = "match", *QUICK_HEX, "--games", 10**8, "--jobs", 1, "--out", tmp_path, PLAIN, PLAIN
    with started(*command) as first:
        try:
            wait_until(has_games(tmp_path, 1))
            assert "another arena is running" in arena(*command, status=2).stderr
        finally:
            first.kill()


def test_a_disk_that_fills_is_a_clear_error_and_the_run_resumes(tmp_path, undisturbed):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    error = arena(*MATCH, "--out", tmp_path, status=2, preexec_fn=small_disk).stderr
    assert f"cannot write {tmp_path}/games.jsonl: File too large" in error
    arena(*MATCH, "--out", tmp_path)
    assert untimed(tmp_path) == untimed(undisturbed)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda line: line[:30], "line 2 is damaged"),
        (lambda line: line.replace('"version": 1', '"version": 2'), "format version 2"),
        (lambda line: json.dumps(json.loads(line) | {"index": 99}), "not a game of this run"),
    ],
)
def test_damage_inside_the_file_is_named_and_not_skipped(tmp_path, undisturbed, damage, cause):
    (tmp_path / "plan.json").write_bytes((undisturbed / "plan.json").read_bytes())
    first, second, third, *_ = (undisturbed / "games.jsonl").read_text().splitlines()
    (tmp_path / "games.jsonl").write_text(f"{first}\n{damage(second)}\n{third}\n")
    assert cause in arena("report", tmp_path, "--json", status=2).stderr
