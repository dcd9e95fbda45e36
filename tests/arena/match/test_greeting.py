"""Mistakes in the set-up stop a run, and are never reported as its result."""

import shlex

import pytest

from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, mock, outside_plyout, report, told
from tests.outside import gnugo_command


def refusal(folder, *flags):
    error = arena("match", "--jobs", 1, "--out", folder, *flags, status=2).stderr
    assert not (folder / "games.jsonl").exists()
    return error


def test_a_mistyped_flag_stops_the_run_with_the_engines_own_words(tmp_path):
    engine = "gtp:" + shlex.join([*gnugo_command(), "--levle", "1"])
    error = refusal(tmp_path, "--size", 7, PLAIN, engine)
    assert "cannot play: crashed" in error and "--levle" in error.partition("It said")[2]


def test_a_go_engine_is_not_taken_for_a_hex_engine(tmp_path):
    engine = "gtp:" + shlex.join(gnugo_command())
    assert "it is playing go, not hex" in refusal(tmp_path, *QUICK_HEX, PLAIN, engine)


@pytest.mark.parametrize(
    ("engine", "cause"),
    [
        (outside_plyout("gtp", "--game", "go"), "it is playing go, not hex"),
        (outside_plyout("ugi", "--game", "amazons"), "it is playing amazons, not hex"),
        (outside_plyout("ugi", "--game", "hex", "--size", 7), "its size is 7, not 5"),
        (mock("boardsize=?"), "refused 'boardsize 5'"),
        (mock("list_commands=query_boardsize", "query_boardsize=19"), "size is 19, not 5"),
    ],
    ids=["gtp game", "ugi game", "ugi size", "size refused", "size ignored"],
)
def test_an_engine_on_another_game_or_size_is_refused(tmp_path, engine, cause):
    assert cause in refusal(tmp_path, *QUICK_HEX, PLAIN, engine)


def test_an_oblong_go_board_is_only_for_engines_that_know_one(tmp_path):
    flags = "--game", "go", "--size", "5x7", "--sims", 20, PLAIN
    assert "cannot play on 5x7" in refusal(tmp_path / "a", *flags, mock())
    engine = mock("list_commands=rectangular_boardsize", "rectangular_boardsize=?")
    assert "refused 'rectangular_boardsize 5 7'" in refusal(tmp_path / "b", *flags, engine)


def test_a_run_of_forfeits_stops_the_match_and_heads_the_report(tmp_path):
    flags = *QUICK_HEX, "--jobs", 1, "--out", tmp_path, "--names", "ours", "theirs"
    error = arena("match", *flags, "--max-forfeits", 3, PLAIN, mock("crash"), status=2).stderr
    assert "'theirs' has forfeited 3 games in a row" in error and "out of memory" in error
    (found,) = report(tmp_path)["forfeits_by_player"]
    assert (found["name"], found["cause"], found["games"]) == ("theirs", "crashed", 3)
    assert "forfeit" in arena("report", tmp_path).stdout.strip().splitlines()[0].lower()


def test_the_log_keeps_the_dialogue_and_stderr(tmp_path):
    arena("match", *QUICK_HEX, "--games", 2, "--log", "--out", tmp_path, PLAIN, mock("crash"))
    assert told(tmp_path)[-2:] == ["genmove white", "quit"]
    assert "# out of memory" in (tmp_path / "logs/0-00001-black.log").read_text()
    assert [game["stderr"] for game in games_in(tmp_path)] == ["out of memory"] * 2


def test_a_setting_that_a_later_preset_undoes_is_warned_of(tmp_path):
    players = "set_reward qb; set_preset plain", "set_limit sims=9; set_preset plain"
    error = arena("match", *QUICK_HEX, "--games", 2, "--out", tmp_path, *players).stderr
    (note,) = report(tmp_path)["notes"]
    assert "`set_reward qb` has no effect" in note and note in error
