"""Files that were stored by the release. `test_programs` plays with its weights."""

import json
import shlex
import shutil

import pytest

from tests.arena.runs import arena, report
from tests.pipes import PLYOUT, replies
from tests.released.surface import STORED

COMMANDS = (STORED / "commands.txt").read_text().splitlines()
RUNS = ["match", "tournament", "sweep", "tune/confirmation", "study"]
# The release divided these by a wrong count of moves, and a game played again has its own time.
CORRECTED = ("seconds", "simulations")


def assert_holds(now, then):
    """A report may have gained fields."""
    if isinstance(then, dict):
        for key in then.keys() - CORRECTED:
            assert_holds(now[key], then[key])
    elif isinstance(then, list):
        for parts in zip(now, then, strict=True):
            assert_holds(*parts)
    else:
        assert now == pytest.approx(then)


def stored_report(run):
    """The release left the order of equal ratings to rounding. These were named alphabetically."""
    stored = json.loads((STORED / run / "report.json").read_text())
    stored.get("ratings", []).sort(key=lambda row: (-round(row["elo"]), row["player"]))
    return stored


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


@pytest.mark.parametrize("run", RUNS)
def test_a_run_reports_the_same_figures(run, copy):
    assert_holds(report(copy / run), stored_report(run))
    arena("report", copy / run)
    assert b"<table>" in (copy / run / "report.html").read_bytes()


@pytest.mark.parametrize(("command", "run"), [*zip(COMMANDS, RUNS, strict=True)])
def test_a_run_that_lost_its_last_game_resumes_to_the_same_figures(command, run, copy):
    games = copy / run / "games.jsonl"
    games.write_text("".join(games.read_text().splitlines(keepends=True)[:-1]))
    arena(*shlex.split(command), cwd=copy)
    assert_holds(report(copy / run), stored_report(run))


@pytest.mark.parametrize("config", ["go.cfg", "hex.cfg"])
def test_a_config_sets_every_value_that_it_names(config):
    (reply,) = replies("get_config\n", "--config", STORED / config, command=PLYOUT)
    now = {line.split()[0]: line.split() for line in reply.removeprefix("= ").splitlines()}
    for line in (STORED / config).read_text().splitlines():
        assert set(line.split()) <= set(now[line.split()[0]])
