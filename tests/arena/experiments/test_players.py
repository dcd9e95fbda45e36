"""Sweeps, tunes, surveys and studies of games for one player and for many."""

import csv
import io
import json

import pytest

from arena.experiments.study import read_study
from games.support.errors import InputError
from tests.arena.runs import PLAIN, arena, games_in, report, small_game

BET, PURSE = small_game("Bet"), small_game("Purse")
RANDOM = f"{PLAIN}; set_limit sims=1"
CHOICE = f"{PLAIN}; set_selection c=3; set_limit sims={{1|200}}"


def test_a_lone_sweep_shows_returns_and_no_rating(tmp_path):
    flags = "--game", BET, "--games", 60, "--out", tmp_path, "--jobs", 1
    text = arena("sweep", *flags, CHOICE, RANDOM).stdout
    text += (tmp_path / "report.html").read_text().replace(str(tmp_path), "")
    assert "difference (95%)" in text and " Elo" not in text and "score (" not in text
    rows = list(csv.DictReader(io.StringIO(arena("report", tmp_path, "--csv").stdout)))
    returns = [g["returns"][0] for g in games_in(tmp_path) if g["pairing"] and g["index"] % 2 == 0]
    assert float(rows[1]["mean"]) == pytest.approx(sum(returns) / 30) and rows[1]["elo"] == ""
    assert list(rows[0]).index("independence") == list(rows[0]).index("notes") + 1


def test_a_lone_tune_seeks_the_return_and_not_the_share_of_wins(tmp_path):
    flags = "--game", BET, "--games", 60, "--trials", 5, "--confirm", 20, "--out", tmp_path
    config = arena("tune", *flags, "--jobs", 1, CHOICE, RANDOM).stdout
    found = report(tmp_path)
    *trials, _ = found["pairings"]
    assert max(trials, key=lambda trial: trial["score"])["player"].endswith("sims=1")
    assert "sims=200" in config and config.startswith("# return ")
    assert found["best_trial"]["mean"] == max(trial["mean"] for trial in trials)


def surveyed(folder, game):
    flags = "--sims", 64, "--doublings", 6, "--games", 30, "--player", "plain", "--jobs", 1
    return json.loads(arena("survey", "--game", game, *flags, "--json", "--out", folder).stdout)


def test_a_survey_of_one_player_measures_returns(tmp_path):
    found = surveyed(tmp_path, BET)
    assert found["mean"]["low"] < 4.5 < found["mean"]["high"] and found["lengths"] == {"1": 30}
    assert found["doubling"]["value"] is None
    gains = [rung["gain"]["value"] for rung in found["ladder"]]
    assert found["gain"]["value"] == pytest.approx(sum(gains) / 6)
    assert "Elo" not in arena("report", tmp_path).stdout


def test_a_survey_of_many_gives_each_seat_its_share(tmp_path):
    fair, unfair = surveyed(tmp_path, f"{PURSE} bonus={{0|9}}")["variants"]
    assert [seat["value"] for seat in fair["seat_scores"]] == pytest.approx([1 / 3] * 3)
    assert [seat["value"] for seat in unfair["seat_scores"]] == [1, 0, 0]
    assert unfair["doubling"]["value"] == pytest.approx(0, abs=1e-9)
    text = arena("report", tmp_path).stdout
    assert "where 33.3% is even" in text and "nearly always wins" in text


def study_of(folder, *cells):
    path = folder / "study.toml"
    listed = ", ".join(f"{{{cell}}}" for cell in cells)
    path.write_text(f'version = 1\nboth = "plain"\ngames = 10\n[[experiment]]\ncells = [{listed}]')
    return str(path)


def test_a_study_may_mix_the_games_that_it_is_given(tmp_path):
    path = study_of(
        tmp_path,
        f"game = '{PURSE} turns=9', sims = 9, max_moves = 6, paper = 40",
        f"game = '{BET}', sims = 99, opponent = 'set_limit sims=1', claim = 'above'",
        f"game = '{BET}', sims = 99",
    )
    games = "--game", BET, "--game", PURSE
    text = arena("study", path, *games, "--out", tmp_path / "run", "--jobs", 1).stdout
    many, both, alone = report(tmp_path / "run")["pairings"]
    assert (many["games"], many["endings"]) == (12, {"move limit": 12})
    assert both["value"] == both["difference"] and alone["value"] == alone["mean"]
    assert alone["opponent_mean"] is None and "above 0" in text and "33.3% is even" in text
    assert read_study(path, False, [(BET, {}), (PURSE, {})]).pairings[0].claim == "above"
    with pytest.raises(InputError, match="give it as --game too"):
        read_study(path, False, [(BET, {})])
    with pytest.raises(InputError, match="must be the only --game"):
        read_study(path, False, [(BET, {}), ("hex", {})])


def test_a_tournament_is_for_two(tmp_path):
    done = arena("tournament", "--game", PURSE, "--out", tmp_path, "plain", RANDOM, status=2)
    assert "need a game for two players" in done.stderr
