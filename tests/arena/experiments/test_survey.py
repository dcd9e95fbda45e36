import json
import math
from dataclasses import replace
from random import Random

import pytest

import plyout
from arena.match import stats
from arena.reports.page import REPORT, pages
from arena.reports.plots import plot
from arena.reports.survey import survey_tables
from tests.arena.reports.records import PAIRING, game, run_of
from tests.arena.runs import arena, games_in, report, untimed
from tests.pipes import ROOT

EQUALS = replace(PAIRING, games=20, sims=64, fixed_colours=True, group="<b>$a$", max_moves=50)
RUNG = replace(EQUALS, fixed_colours=False)
RACE = """
class Race:
    '''Player 1 begins, and wins with the third move.'''
    players = 2
    def initial_state(self): return 0
    def player(self, state): return (state + 1) % 2
    def legal_moves(self, state): return list(range(2 + state)) * (state < 3)
    def next_state(self, state, move): return state + 1
    def rewards(self, state): return [-1, 1]
"""


def survey(folder, name, *flags):
    flags = "--doublings", 1, "--jobs", 1, "--json", "--out", folder, *flags
    return json.loads(arena("survey", "--game", name, *flags).stdout)


def test_good_players_draw_tictactoe_and_more_simulations_beat_few(tmp_path):
    found = survey(tmp_path, "tictactoe", "--games", 20, "--sims", 4096, "--doublings", 11)
    assert found["record"] == [0, 0, 20]
    values = [found[name]["value"] for name in ("first_player", "draws", "length", "branching")]
    assert values == [0.5, 1, 9, 5]
    assert found["branching_by_move"] == [9, 8, 7, 6, 5, 4, 3, 2, 1]
    assert [(r["against"], r["sims"]) for r in found["ladder"]] == [
        (2**n, 2 ** (n + 1)) for n in range(1, 12)
    ]
    assert found["ladder"][-1]["elo"]["value"] == 0 < found["doubling"]["value"]
    assert report(tmp_path) == found


def test_hex_is_the_first_players_and_with_the_swap_the_seconds(tmp_path):
    """One random move could lose it, and the loser would resign."""
    found = survey(tmp_path, "hex size=3 swap={off|on}", "--games", 10, "--sims", 4096)
    assert [each["record"] for each in found["variants"]] == [[10, 0, 0], [0, 10, 0]]
    assert {(g["opening"], g["reason"]) for g in games_in(tmp_path)} == {(0, "rules")}
    assert any("one side nearly always wins" in note for note in found["notes"])
    page = (tmp_path / REPORT).read_text()
    assert "<td>swap=on</td><td>0-10-0</td>" in page and "data:image/png" in page


def test_nim_is_lost_if_its_heaps_cancel_and_a_longer_survey_keeps_its_games(tmp_path):
    for last in 3, 4:
        source = (ROOT / "examples/nim.py").read_text().replace("(3, 4, 5)", f"(1, 2, {last})")
        (tmp_path / f"nim{last}.py").write_text(source)
    nim, folder = f"{tmp_path}/nim{{3|4}}.py:Nim", tmp_path / "run"
    survey(folder, nim, "--games", 2, "--sims", 2048)
    before = untimed(folder)
    variants = survey(folder, nim, "--games", 4, "--sims", 2048)["variants"]
    assert [each["record"] for each in variants] == [[0, 4, 0], [4, 0, 0]]
    assert variants[1]["branching_by_move"][:2] == [7, 6]
    assert [each for each in untimed(folder) if each["index"] < 2] == before


def test_the_first_player_is_whoever_begins_and_a_report_needs_no_rules(tmp_path):
    (rules := tmp_path / "race.py").write_text(RACE)
    found = survey(tmp_path / "run", f"{rules}:Race", "--games", 4, "--sims", 8)
    assert found["record"] == [4, 0, 0] and found["branching"]["value"] == 3
    rules.unlink()
    assert "4-0-0" in arena("report", tmp_path / "run").stdout


def test_branching_counts_whole_moves(tmp_path):
    survey(tmp_path, "{amazons|checkers}", "--games", 1, "--sims", 2, "--player", "plain")
    amazons, _, checkers, _ = games_in(tmp_path)
    assert amazons["branching"][0] == 2176
    position, counts = plyout.make("checkers"), []
    for move in checkers["moves"]:
        counts.append(len(position.legal_moves()))
        position.play(move)
    assert checkers["branching"] == counts


def test_a_cut_game_is_no_draw(tmp_path):
    found = survey(tmp_path, "tictactoe", "--games", 30, "--sims", 8, "--max-moves", 7)
    lengths = [len(g["moves"]) for g in games_in(tmp_path)[:30] if g["winner"] is not None]
    assert 0 < found["cut"] == 30 - len(lengths) and found["draws"]["value"] == 0
    assert found["length"]["value"] == pytest.approx(sum(lengths) / len(lengths))
    assert found["ladder"][0]["cut"] > found["ladder"][0]["record"][2] == 0
    assert any("cut at 7 moves" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["examples/pig.py:Pig players={1|2}"], "survey it by itself"),
        (["hex size={3..7}"], "no range"),
        (["hex size={3|4|5|6|7}x{3|4|5|6|7}"], "at most 20 variants"),
        (["hex size={3|5}", "--size", 7], "given twice"),
        (["hex", "--player", "gtp:absent"], "built-in player"),
    ],
)
def test_refusals(tmp_path, flags, message):
    assert message in arena("survey", "--out", tmp_path / "run", "--game", *flags, status=2).stderr
    assert not (tmp_path / "run").exists()


def test_a_clean_sweep_has_only_a_lower_bound(tmp_path):
    games = [game(i, i % 2, moves=i + 1, pairing=RUNG, number=1) for i in range(20)]
    run = run_of(tmp_path, games, EQUALS, RUNG, kind="survey", title="<i>")
    # Ten pairs that all ended alike count as ten games, for which Wilson's odds are 10 / z².
    low = 400 * math.log10(10 / 1.959964**2)
    assert vars(run.variants[0].ladder[0].elo) == pytest.approx(
        {"value": None, "low": low, "high": None}
    )
    assert survey_tables(run.variants)[2].rows[0][-1] == "+166 or more"
    page = pages(run, plot(run))[REPORT].decode()
    assert "&lt;b&gt;$a$" in page and "<b>" not in page and "<i>" not in page


def test_one_game_repeated_is_one_game(tmp_path):
    games = [game(i, 0, moves=3, pairing=EQUALS, branching=[3, 2, 1]) for i in range(20)]
    (variant,) = run_of(tmp_path, games, EQUALS, RUNG, kind="survey").variants
    assert variant.first_player.low < 0.5 and variant.draws.high == pytest.approx(0.7935, abs=1e-4)
    assert vars(variant.branching) == {"value": 2, "low": None, "high": None}


def test_a_mean_of_single_values_has_students_interval():
    mean, margin = stats.clustered_mean([[n] for n in range(10)], 1)
    assert (mean, margin) == pytest.approx((4.5, 2.262 * math.sqrt(82.5 / 9 / 10)), rel=0.003)


def test_the_interval_of_turns_that_are_alike_covers_the_truth():
    rng = Random(1)

    def turns():
        level = rng.randint(10, 30)
        return [level + rng.randint(-1, 1) for _ in range(rng.randint(5, 15))]

    found = [stats.clustered_mean([turns() for _ in range(20)], 1) for _ in range(500)]
    assert 0.92 < sum(abs(mean - 20) < margin for mean, margin in found) / 500 < 0.98
