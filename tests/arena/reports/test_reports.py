import csv
import io
import os
import pty
import subprocess
from html.parser import HTMLParser

import pytest
from sgfmill import sgf_grammar

from arena.match.plan import Pairing, Plan
from arena.match.played import Played
from arena.match.results import Results
from arena.match.summary import verdict
from arena.reports import exports
from arena.reports.page import pages
from arena.reports.plots import plot
from arena.reports.run import Run
from protocols.records import writer
from tests.arena.runs import PLAIN, QUICK_HEX, arena
from tests.pipes import ARENA, PATIENCE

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


def test_player_names_stay_text_in_html_csv_and_sgf(tmp_path):
    results = results_of([1, 0])
    run, tags, texts = Run(results, tmp_path), [], []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.append(tag), texts.append
    parser.feed(pages(run, plot(run))["report.html"].decode())
    assert "script" not in tags and "img" in tags and f"{NASTY} vs b" in texts
    assert next(csv.DictReader(io.StringIO(exports.to_csv(run))))["player"] == f"'{NASTY}"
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


def test_a_terminal_gets_a_bar_and_a_pipe_gets_lines(tmp_path):
    flags = ["match", *map(str, QUICK_HEX), "--games", "4", "--out", str(tmp_path), PLAIN, PLAIN]
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    subprocess.run([ARENA, *flags], stderr=terminal, timeout=PATIENCE, check=True, env=environment)
    shown = os.read(screen, 1 << 16).decode(errors="replace")
    os.close(screen), os.close(terminal)
    assert "━" in shown and "4/4 games, score" in shown
    assert arena(*flags).stderr.startswith("4/4 games, score")
