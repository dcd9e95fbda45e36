"""The `plyout` package, as a user's program meets it."""

import os
import subprocess
import sys

import pytest

import engine
import games
import plyout
from tests.pipes import PATIENCE, ROOT


def python(*arguments, cwd, **environment):
    return subprocess.run(
        [sys.executable, *arguments], cwd=cwd, capture_output=True, text=True, timeout=PATIENCE,
        env=os.environ | environment,
    )  # fmt: skip


def test_it_hands_on_every_public_name():
    for package in (games, engine):
        for name in package.__all__:
            assert name in plyout.__all__ and getattr(plyout, name) is getattr(package, name)
    assert set(plyout.__all__) <= set(dir(plyout)) and not hasattr(plyout, "nothing")


def test_importing_it_loads_no_extra_and_a_match_says_which_it_needs(tmp_path):
    program = """
import sys
sys.modules.update(dict.fromkeys(["rich", "matplotlib", "optuna", "cloudpickle", "dask"]))
import plyout
print([name for name in ("arena", "numpy", "onnxruntime") if name in sys.modules])
from plyout import *
match("hex", "plain", "best")
"""
    done = python("-c", program, cwd=tmp_path)
    assert done.stdout == "[]\n" and "[arena] extra" in done.stderr


@pytest.mark.parametrize(
    ("package", "file"),
    [
        ("plyout", "games.py"), ("plyout", "engine.py"), ("plyout", "arena.py"),
        ("plyout", "protocols/__init__.py"), ("engine", "games.py"), ("protocols.cli", "engine.py"),
        ("arena.cli", "games/__init__.py"),
    ],
)  # fmt: skip
def test_a_users_file_that_hides_a_package_is_named_and_not_run(package, file, tmp_path):
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text("print('ran')")
    done = python("-c", f"import {package}", cwd=tmp_path)
    place = tmp_path / file.removesuffix("/__init__.py")
    assert f"ImportError: {place} hides Plyout's" in done.stderr and not done.stdout


def test_a_name_that_hides_nothing_is_let_be(tmp_path):
    (tmp_path / "games").mkdir()
    (tmp_path / "arena.py").touch()
    done = python("-c", "import engine", cwd=tmp_path, PYTHONPATH=str(ROOT))
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "call",
    [
        "Engine('hex')", "Engine(game, 1)", "Engine(game, None)", "Engine(game, evaluator=3)",
        "e.configure(None)", "e.configure(['reward'])", "e.configure('reward', 3)",
        "e.configure('preset', 3)", "e.configure('selection', print)",
        "e.configure('reward', 'qb', k=[1])", "e.configure('reward', 'qb', k=None)",
        "e.search(sims=[])", "e.search(sims=True)", "e.search(sims=2.5)", "e.search(time='')",
        "e.tree(depth='deep')", "e.tree(depth=-1)", "e.tree(1.5)", "e.tree().to_dot(None)",
    ],
)  # fmt: skip
def test_a_wrong_type_is_an_input_error(call):
    player = plyout.Engine(game := plyout.make("hex", size=3), "plain")
    player.search(sims=5)
    with pytest.raises(plyout.InputError):
        eval(call, {"Engine": plyout.Engine, "game": game, "e": player})
    assert player.tree().visits == 5


def test_a_function_that_calls_its_own_engine_is_refused_and_does_not_hang():
    player = plyout.Engine(plyout.make("hex", size=3), "plain")
    player.configure("reward", lambda r: player.tree().value)
    with pytest.raises(plyout.InputError, match="its own search"):
        player.search(sims=5)


def test_a_path_is_taken_for_a_network(tmp_path):
    game, path = plyout.make("hex", size=3), tmp_path / "absent.onnx"
    for each in (path, str(path)):
        with pytest.raises(plyout.InputError, match=r"the network .*no such file"):
            plyout.Engine(game, evaluator=each)
        with pytest.raises(plyout.InputError, match=r"the network .*no such file"):
            plyout.Engine(game).configure("evaluator", each, batch=4)
