import csv
import io
import os
import pty
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import pytest
from sgfmill import sgf_grammar

from arena.experiments import study
from arena.match import runner
from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.referee import Task, play_game
from arena.match.results import Results, verdict
from arena.reports import tables
from arena.reports.page import page
from arena.reports.plots import plot
from games.base.errors import InputError
from protocols.records import writer
from tests.arena.runs import PLAIN, QUICK_HEX, arena, games_in, report
from tests.pipes import ARENA, PATIENCE, replies

NASTY = '=1+1,"<script>alert(1)</script>" ];B[a1] \\ $\\nonsense$ [/bold] 碁'


def results_of(scores, **fields):
    plan = Plan("sweep", 1, [Pairing("hex", {}, [NASTY, "b"], len(scores), **fields)])
    games = [
        Played(0, i, [], [], [], 0, [str(i)], 0, s, "rules", [0, 0]) for i, s in enumerate(scores)
    ]
    return Results(plan, games)


def test_a_summary_has_the_worked_values():
    (summary,) = results_of([1, 1, 1, 0.5, 0, 1, 0, 0, 1]).summaries()
    assert (summary.wins, summary.losses, summary.draws) == (5, 3, 1)
    assert summary.pentanomial == [1, 0, 1, 1, 1] and summary.score == pytest.approx(5.5 / 9)


def test_player_names_stay_text_in_html_csv_and_sgf():
    results = results_of([1, 0])
    summaries, tags, texts = results.summaries(), [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(page(results.plan, summaries, plot(results, summaries)).decode())
    assert "script" not in tags and "img" in tags and f"{NASTY} vs b" in texts
    assert next(csv.DictReader(io.StringIO(tables.to_csv(summaries))))["player"] == f"'{NASTY}"
    tree = sgf_grammar.parse_sgf_game(writer.dump("hex", {"size": "3"}, [], {"PB": NASTY}))
    (root,) = tree.sequence
    assert sgf_grammar.simpletext_value(root["PB"][0]).decode() == NASTY


@pytest.mark.parametrize(
    ("wins", "claim", "expected"),
    [
        (70, "above", "confirmed"),
        (55, "above", "undecided"),
        (70, "below", "contradicted"),
        (70, "near", "differs"),
        (55, "near", "consistent"),
    ],
)
def test_a_verdict_rests_on_the_interval(wins, claim, expected):
    results = results_of([1] * wins + [0] * (100 - wins), claim=claim, paper=0.5)
    assert verdict(results.plan.pairings[0], results.summaries()[0]) == expected


def test_a_sweep_plays_each_value_and_writes_its_page(tmp_path):
    template = f"{PLAIN}; set_limit sims={{1|600}}"
    arena("sweep", *QUICK_HEX, "--games", 30, "--out", tmp_path, template, PLAIN)
    few, many = report(tmp_path)["pairings"]
    assert (few["label"], many["label"]) == ("1", "600") and few["score"] < 0.5 < many["score"]
    assert "data:image/png;base64," in (tmp_path / "report.html").read_text()
    assert len(arena("report", tmp_path, "--csv").stdout.splitlines()) == 3


def test_tuning_confirms_on_fresh_games_and_prints_a_config(tmp_path):
    template = f"{PLAIN}; set_selection uct c={{0.3..1.5}}; set_limit sims={{1|600}}"
    flags = *QUICK_HEX, "--games", 10, "--trials", 6, "--confirm", 20, "--out", tmp_path
    config = arena("tune", *flags, template, PLAIN).stdout
    (path := tmp_path / "best.cfg").write_text(config)
    assert replies("set_limit", "--config", path) == [
        "= sims=600 time=0 memory=1024 lag=0.02 level=10"
    ]
    seeds = [
        s for folder in tmp_path.glob("*/") for game in games_in(folder) for s in game["seeds"]
    ]
    assert len(seeds) == len(set(seeds)) == 2 * (6 * 10 + 20)
    assert arena("tune", *flags, template, PLAIN).stdout == config


def test_a_terminal_gets_a_bar_and_a_pipe_gets_lines(tmp_path):
    flags = ["match", *map(str, QUICK_HEX), "--games", "4", "--out", str(tmp_path), PLAIN, PLAIN]
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    subprocess.run([ARENA, *flags], stderr=terminal, timeout=PATIENCE, check=True, env=environment)
    shown = os.read(screen, 1 << 16).decode(errors="replace")
    os.close(screen), os.close(terminal)
    assert "━" in shown and "4/4 games, score" in shown
    assert arena(*flags).stderr.startswith("4/4 games, score")


@pytest.mark.parametrize("name", ["pepels", "moghadam", "xie", "hung", "klassert"])
def test_every_study_is_valid_and_its_cells_play(name):
    full, quick = study.read_study(name, quick=False), study.read_study(name, quick=True)
    runner.check(full, local=True)
    games = [pairing.games for pairing in full.pairings]
    assert min(games) >= 200 and max(games) >= 400 and quick.total < full.total / 3
    for pairing in {pairing.group: pairing for pairing in full.pairings}.values():
        played = play_game(Task(replace(pairing, sims=2), 0, 0, 1, None, 1))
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
