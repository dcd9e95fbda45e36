"""`--plugin`, in the engine, the arena's workers and a cluster's."""

import json
from contextlib import ExitStack

import pytest

from tests.arena.match.test_workers import Cluster
from tests.arena.runs import arena, games_in
from tests.pipes import replies, run

# Its search plays the one move that it has a prior for: the first free cell, or the last.
PLUGIN = """
import warnings
import numpy as np
from plyout import SearchWarning
print("loading")

def Corner(batch):
    warnings.warn("a note\\nof two lines", SearchWarning)
    return np.tile(np.arange(9) * {slope}, (len(batch), 1)), np.zeros(len(batch))
"""
SETTINGS = "set_preset plain; set_selection puct; set_evaluator python name=corner"
GAME = "--game", "tictactoe", "--sims", 2


def plugin(path, slope):
    path.write_text(PLUGIN.format(slope=slope))
    return "--plugin", path


def match(folder, *flags, games=1, **options):
    flags = *GAME, "--opening-moves", 0, "--games", games, "--out", folder, *flags
    return arena("match", *flags, SETTINGS, "plain", **options)


def first_move(slope, folder):
    script = SETTINGS.replace("; ", "\n") + "\ngenmove b\n"
    flags = *GAME, "--protocol", "gtp", *plugin(folder / "reference.py", slope)
    return replies(script, *flags)[-1][2:]


def test_the_engine_keeps_a_plugins_output_off_stdout_and_warns_in_one_line(tmp_path):
    script = SETTINGS.replace("; ", "\n") + "\ngenmove\ngenmove\n"
    done = run(script, *GAME, "--quiet", *plugin(tmp_path / "mine.py", 20))
    assert done.stderr == "loading\nplyout: warning: a note of two lines\n"
    assert done.stdout.count("bestmove") == 2 and "error" not in done.stdout
    assert {first_move(20, tmp_path), first_move(-20, tmp_path)} in ({"a1", "c3"}, {"a3", "c1"})


def test_no_command_or_config_file_loads_a_plugin(tmp_path):
    plugin(tmp_path / "mine.py", 1)
    for name in ("Corner", "mine.py", "mine.py:Corner", "mine.Corner"):
        (tmp_path / "a.cfg").write_text(command := f"set_evaluator python name={name}\n")
        done = run(command, cwd=tmp_path)
        assert done.stdout.startswith("?") and "--plugin" in done.stdout and not done.stderr
        done = run("", "--config", "a.cfg", cwd=tmp_path)
        assert done.returncode == 2 and "loading" not in done.stderr


def test_workers_load_it_whatever_its_name_and_a_changed_one_is_not_pooled(tmp_path):
    folder = tmp_path / "run"
    done = match(folder, *plugin(tmp_path / "engine.py", 20), "--jobs", 1)
    assert "loading" not in done.stdout
    assert "plyout-arena: warning: a note of two lines\n" in done.stderr
    assert games_in(folder)[0]["moves"][0] == first_move(20, tmp_path)
    for name in ("engine.py", "renamed.py"):
        done = match(folder, *plugin(tmp_path / name, -20), games=2, status=2)
        assert "has changed" in done.stderr
    match(folder, *plugin(tmp_path / "renamed.py", 20), "--jobs", 1, games=2)
    assert len(games_in(folder)) == 2


@pytest.mark.parametrize("metric", ["score", "disagreement-empty"])
def test_a_report_runs_no_file_that_a_plan_names(metric, tmp_path):
    arena("match", *GAME, "--games", 1, "--jobs", 1, "--out", tmp_path, "plain", "plain")
    plugin(tmp_path / "rules.py", 1)
    plan = json.loads((tmp_path / "plan.json").read_text())
    plan["pairings"][0] |= {"game": f"{tmp_path}/rules.py:Game", "metric": metric}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    done = arena("report", tmp_path, "--json", "--games", status=0 if metric == "score" else 2)
    assert "loading" not in done.stdout + done.stderr


def test_a_clusters_worker_plays_each_run_with_that_runs_plugin(tmp_path):
    with ExitStack() as stack:
        cluster = Cluster(tmp_path, stack)
        flags = cluster.scheduler()[:2]
        cluster.worker()
        for number, (name, slope) in enumerate([("a.py", 20), ("a.py", -20), ("b.py", 20)]):
            match(folder := tmp_path / str(number), *flags, *plugin(tmp_path / name, slope))
            assert games_in(folder)[0]["moves"][0] == first_move(slope, tmp_path)
