"""A run can be made longer, but never pools the games of two different players."""

import json
import shutil

import pytest

from games.hex.rules import HexRules
from games.knowledge import weights
from games.knowledge.catalog import weights_of
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, mock, report, untimed
from tests.pipes import ROOT


def test_more_games_extend_a_run_in_its_default_folder(tmp_path):
    for games in (2, 6):
        arena("match", *QUICK_HEX, "--games", games, PLAIN, "best", cwd=tmp_path)
    arena("match", *QUICK_HEX, "--games", 6, "--out", tmp_path / "whole", PLAIN, "best")
    (extended,) = (tmp_path / "runs").iterdir()
    assert untimed(extended) == untimed(tmp_path / "whole")


def test_an_undecided_sprt_goes_on(tmp_path):
    flags = *QUICK_HEX, "--sprt", 0, 100, "--out", tmp_path, "best", f"{PLAIN}; set_limit sims=1"
    arena("match", *flags, "--games", 2)
    assert report(tmp_path)["sprt"] == "undecided"
    arena("match", *flags, "--games", 200)
    assert report(tmp_path)["sprt"] == "H1" and 2 < report(tmp_path)["games"] < 200


def refused_after(change, folder, *flags):
    arena("match", *flags, "--games", 2, "--out", folder)
    change()
    error = arena("match", *flags, "--games", 4, "--out", folder, status=2).stderr
    assert report(folder)["games"] == len(games_in(folder)) == 2
    return error


@pytest.mark.parametrize(("now", "then"), [("solver=on", "solver=off"), (" solve=0.5", "")])
def test_a_changed_preset_is_another_player(tmp_path, now, then):
    def as_if_best_had_been_different():
        path = tmp_path / "games.jsonl"
        path.write_text(path.read_text().replace(now, then))

    error = refused_after(as_if_best_had_been_different, tmp_path, *QUICK_HEX, "best", PLAIN)
    assert "is not the player of game" in error and now in error


def test_a_changed_weights_file_is_another_player(tmp_path):
    shutil.copy(weights.built_in("hex"), path := tmp_path / "mine.bin")

    def retrain():
        untrained = {model: bytes(len(part)) for model, part in weights_of(HexRules({})).items()}
        path.write_bytes(weights.encode("hex", untrained, {}))

    player = f"set_prior learned weights={path}"
    assert f"{path} has changed" in refused_after(retrain, tmp_path, *QUICK_HEX, player, PLAIN)


def test_changed_rules_are_another_game(tmp_path):
    source = (ROOT / "examples/nim.py").read_text()
    (path := tmp_path / "nim.py").write_text(source)
    flags = "--game", f"{path}:Nim", "--sims", 5, "--opening-moves", 0, PLAIN, PLAIN
    error = refused_after(lambda: path.write_text(source.replace("4, 5", "4, 9")), tmp_path, *flags)
    assert "nim.py has changed" in error


def test_another_version_of_an_engine_is_another_player(tmp_path):
    def as_if_it_had_been_older():
        path = tmp_path / "games.jsonl"
        path.write_text(path.read_text().replace(json.dumps("Mock 2"), json.dumps("Mock 1")))

    engine = mock("name=Mock", "version=2", "resign")
    error = refused_after(as_if_it_had_been_older, tmp_path, *QUICK_HEX, PLAIN, engine)
    assert "its name and version has changed" in error


@pytest.mark.parametrize(("between", "end"), [("\n", ""), ("\r", "\r"), ("\r\n", "\r\n")])
def test_an_editor_s_line_ends_cost_no_game(tmp_path, between, end):
    flags = "match", *QUICK_HEX, "--jobs", 1, "--out", tmp_path, PLAIN, PLAIN, "--games"
    arena(*flags, 4)
    before, path = games_in(tmp_path), tmp_path / "games.jsonl"
    path.write_bytes((between.join(path.read_text().splitlines()) + end).encode())
    assert report(tmp_path)["games"] == 4
    arena(*flags, 6)
    assert games_in(tmp_path)[:4] == before and report(tmp_path)["games"] == 6
