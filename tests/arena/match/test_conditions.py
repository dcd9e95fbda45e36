"""Handicaps, rule sets, colours, move limits, adjudication, and the ways to name a player."""

import pytest
from sgfmill import sgf

from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, mock, report, told
from tests.pipes import ROOT, replies

GO = "--game", "go", "--size", 9, "--sims", 20, "--games", 2


def test_a_handicap_match_keeps_its_colours_and_its_stones(tmp_path):
    flags = *GO, "--handicap", 4, "--max-moves", 4, "--log", "--names", "weak", "strong"
    arena("match", *flags, "--out", tmp_path, PLAIN, mock())
    for index in (0, 1):
        game = sgf.Sgf_game.from_bytes((tmp_path / f"sgf/0-0000{index}.sgf").read_bytes())
        assert game.get_root().get("AB") == {(2, 2), (2, 6), (6, 2), (6, 6)}
        assert (game.get_player_name("b"), game.get_komi()) == ("weak", 0.5)
        assert game.get_main_sequence()[1].get_move()[0] == "w"
    (placed,) = (line.split()[1:] for line in told(tmp_path) if "handicap" in line)
    assert sorted(map(str.lower, placed)) == ["c3", "c7", "g3", "g7"]
    assert sum(report(tmp_path)["as_black"]) == 2


@pytest.mark.parametrize(("rules", "margin"), [("chinese", 81 - 7.5), ("japanese", 79 - 7.5)])
def test_the_count_follows_the_rules(tmp_path, rules, margin):
    flags = *GO, "--opening-moves", 0, "--rules", rules, "--fixed-colours"
    arena("match", *flags, "--out", tmp_path, mock("e5", "e4"), mock())
    assert [game["margin"] for game in games_in(tmp_path)] == [margin] * 2


def test_a_game_that_reaches_the_move_limit_is_a_draw(tmp_path):
    arena("match", *QUICK_HEX, "--games", 2, "--max-moves", 6, "--out", tmp_path, PLAIN, PLAIN)
    found = {(len(game["moves"]), game["score"], game["reason"]) for game in games_in(tmp_path)}
    assert found == {(6, 0.5, "move limit")}


def test_adjudication_ends_a_decided_game_early_and_gives_it_to_its_winner(tmp_path):
    flags = "--game", "go", "--size", 5, "--komi", -30, "--sims", 50, "--games", 2
    arena("match", *flags, "--adjudicate", 0.95, "--out", tmp_path, PLAIN, PLAIN)
    found = {(len(game["moves"]), game["winner"], game["reason"]) for game in games_in(tmp_path)}
    assert found == {(2 + 6, 0, "adjudicated")}


def test_a_preset_or_a_file_plays_as_its_settings_do(tmp_path):
    config = ROOT / "examples/qb-rave.cfg"
    (written := tmp_path / "written.cfg").write_text(
        replies("get_config", "--game", "hex", "--config", config)[0][1:].strip()
    )
    typed = f"{PLAIN}; set_selection rave equiv=1000; set_reward qb k=10"
    moves = []
    for number, players in enumerate(
        [(typed, PLAIN), (f"@{config}", "plain"), (f"@{written}", "plain")]
    ):
        arena("match", *QUICK_HEX, "--games", 2, "--out", tmp_path / str(number), *players)
        moves.append([game["moves"] for game in games_in(tmp_path / str(number))])
    assert moves[0] == moves[1] == moves[2]
    assert report(tmp_path / "1")["opponent_name"] == "plain"
