from dataclasses import replace

import pytest

from arena.experiments import study
from arena.match import runner
from arena.match.referee import Task, play_game
from games.support.errors import InputError
from tests.arena.runs import arena, games_in
from tests.pipes import ROOT


@pytest.mark.parametrize("name", ["pepels", "moghadam", "xie", "hung", "klassert"])
def test_every_study_is_valid_and_its_cells_play(name):
    full, quick = study.read_study(name, quick=False), study.read_study(name, quick=True)
    runner.check(full, local=True)
    games = [pairing.games for pairing in full.pairings]
    assert min(games) >= 200 and max(games) >= 400 and quick.total < full.total / 3
    for pairing in {pairing.group: pairing for pairing in full.pairings}.values():
        played = play_game(Task(replace(pairing, sims=2), 0, 0, 1, [], 1))
        assert played.reason == "rules" and played.moves


STUDY = """version = 1
sims = 1
both = "set_preset plain"
[[experiment]]
title = "Random tic-tac-toe"
game = "tictactoe"
opening_moves = 0
games = 600
cells = [{ label = "first", metric = "first-wins", paper = 58.5 }]
"""


def test_a_users_study_finds_the_known_odds_of_random_tic_tac_toe(tmp_path):
    (path := tmp_path / "mine.toml").write_text(STUDY)
    table = arena("study", path, "--out", tmp_path).stdout
    assert "58.5%" in table and "consistent" in table and (tmp_path / "plot.png").exists()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 1", "version = 9", "version = 1"),
        ("games =", "gaems =", "experiment 1: unknown key 'gaems'"),
        ('"tictactoe"', '"rules.py:Trap"', "unknown game"),
        ("58.5", "158", "paper must be"),
        ("cells = [", "cells = ", "line 9"),
        ("Random", "Zoë's", "line 5 is not UTF-8"),
    ],
)
def test_a_bad_study_names_the_cause(tmp_path, old, new, cause):
    (path := tmp_path / "mine.toml").write_text(STUDY.replace(old, new), "cp1252")
    with pytest.raises(InputError, match=cause):
        study.read_study(str(path), quick=False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_reads_as_windows_saves_it(tmp_path, encoding):
    (path := tmp_path / "mine.toml").write_text(f'title = "Zoë"\n{STUDY}', encoding, newline="\r\n")
    assert study.read_study(str(path), quick=False).title == "Zoë"


def test_a_study_plays_a_users_own_game(tmp_path):
    (path := tmp_path / "mine.toml").write_text(STUDY.replace("600", "2"))
    arena("study", path, "--game", f"{ROOT}/examples/nim.py:Nim", "--out", tmp_path)
    for game in games_in(tmp_path):
        assert sum(int(move[1:]) for move in game["moves"]) == 3 + 4 + 5
    assert len(games_in(tmp_path)) == 2
