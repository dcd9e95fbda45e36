"""No command keeps or sends anything about the machine."""

import os
import shutil
import subprocess

import pytest

from games.registry import make_rules
from tests import outside
from tests.engine.networks import linear_model, saved
from tests.pages import shell
from tests.pipes import PATIENCE

NET = "set_evaluator net file=mine.onnx"
SMALL = "--game tictactoe --sims 8 --games 2 --jobs 1"
COMMANDS = {
    "engine": f"printf '{NET}\\ngo nodes 9\\n' | plyout --game tictactoe | grep 'bestmove [abc]'",
    "api": "python -c \"import plyout as p; p.Engine(p.make('tictactoe'), 'plain', 'mine.onnx')\"",
    "board": "PLYOUT_PORTABLE=1 plyout-play --terminal --game amazons --sims 9 --side 2 </dev/null",
    "tune": f"plyout-arena tune {SMALL} --trials 1 --confirm 2 '{NET} mix={{0..1}}' plain",
    "openspiel": "echo go nodes 9 | plyout --game openspiel:tic_tac_toe",
    "train": f"PLYOUT_PORTABLE=1 plyout-arena train --net {SMALL} --rounds 1 --blocks 1",
    "plug-in": "echo import onnxruntime > mine.py; echo name | plyout --plugin mine.py",
    "libraries": "python -c 'import distributed, onnxscript, starlette, uvicorn, websockets'",
}


def files_left_by(command, folder):
    """In an empty home, and with no network, so that a leak stays a file."""
    offline = ["unshare", "--map-root-user", "--net"]
    if not shutil.which("unshare") or subprocess.run([*offline, "true"]).returncode:
        pytest.skip("the network cannot be taken from a process here")
    saved(linear_model(make_rules("tictactoe", {}))[0], folder / "mine.onnx")
    (home := folder / "home").mkdir()
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "TMPDIR": str(home)}
    subprocess.run(
        [*offline, *shell(command)], env=environment, cwd=folder, timeout=PATIENCE, check=True
    )
    files = (path.relative_to(home) for path in home.rglob("*") if path.is_file())
    return [path for path in files if not path.match("matplotlib/fontlist-*.json")]


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_leaves_nothing_in_the_home_folder_but_a_list_of_fonts(name, tmp_path):
    if need := {"train": outside.torch, "openspiel": outside.pyspiel}.get(name):
        need()
    assert files_left_by(COMMANDS[name], tmp_path) == []
