"""Programs that were written against the release."""

import json
import runpy
import shlex
import shutil

import pytest

from tests.arena.runs import arena
from tests.pipes import ARENA, PLYOUT
from tests.released.surface import STORED, dialogue, surface


def stored(name):
    return json.loads((STORED / name).read_text())


def test_every_flag_command_option_and_choice_is_still_offered():
    offered = surface(PLYOUT, ARENA)
    for place, names in stored("surface.json").items():
        assert names and set(names) <= set(offered[place]), place


@pytest.mark.parametrize("script", ["go.gtp", "hex.gtp", "tictactoe.ugi", "weights.gtp"])
def test_a_script_runs_with_no_error_but_the_one_that_it_asks_for(script):
    replies = dialogue(PLYOUT, script)
    errors = [each for each in replies if each.startswith(("?", "info string error"))]
    assert len(replies) > 15 and len(errors) == (script == "go.gtp")


def test_a_program_that_uses_the_whole_python_api_runs(capsys):
    runpy.run_path(str(STORED / "program.py"))
    assert capsys.readouterr().out == "refused\n"


@pytest.mark.parametrize(
    ("command", "written"),
    [
        ("tournament --game tictactoe --movetime 0.002 --games 2 --gauntlet --out run "
         "'set_preset plain' 'set_preset best' 'set_reward qb'", "run/games.jsonl"),
        (f"match --game hex --size 3 --clock 60+0.1 --sims 9 --games 2 --out run "
         f"'gtp:{PLYOUT} --game hex --sims 9 --seed 1' "
         f"'ugi:{PLYOUT} --game hex --size 3 --sims 9 --seed 1'",
         "run/sgf/0-00001.sgf"),
        ("study study.toml --quick --out run", "run/report.html"),
        ("train --game hex --size 4 tournament --games 2 --sims 9 --player 'set_preset plain' "
         "--only playouts --practice 100 --weights new.bin --out run", "new.bin"),
        ("review match/sgf/0-00000.sgf --sims 9 --movetime 9 --worst 1 --seed 2 "
         "--player 'set_preset plain' --out page.html", "page.html"),
    ],
    ids=lambda text: text.split()[0],
)  # fmt: skip
def test_an_arena_command_still_runs(command, written, tmp_path):
    shutil.copytree(STORED, tmp_path, dirs_exist_ok=True)
    arena(*shlex.split(command), cwd=tmp_path)
    assert (tmp_path / written).stat().st_size
