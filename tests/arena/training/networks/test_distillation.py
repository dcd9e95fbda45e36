"""Whole runs of `train --net --teacher`."""

import json
import signal
from itertools import islice
from random import Random

import pytest

import plyout
from arena.training.networks.episodes import planes_of
from arena.training.networks.labels import read_about
from engine.network.evaluator.source import Inputs
from engine.network.network import Network
from tests import outside
from tests.arena.match.test_workers import cluster  # noqa: F401
from tests.arena.runs import arena, started, wait_until
from tests.boards import new_game
from tests.engine.network.katago_files import random_network

TINY = "train", "--net", "--blocks", 1, "--channels", 16
# It likes the cells that win, and values the mover's stone in the middle.
PLUGIN = """
def teach(batch):
    planes = batch.planes
    return 6 * planes[:, 3].reshape(-1, 9), 0.8 * (planes[:, 0, 1, 1] - planes[:, 1, 1, 1])
"""


@pytest.fixture(autouse=True)
def torch():
    return outside.torch()


def shards_in(folder):
    return sorted((folder / "labels").glob("*.npz"))


def test_a_network_learns_a_functions_answers(tmp_path, torch):
    torch.set_num_threads(1)
    (plugin := tmp_path / "teacher.py").write_text(PLUGIN)
    flags = "--game", "tictactoe", "--plugin", plugin, "--teacher", "python:teach", "--jobs", 1
    done = arena(*TINY, *flags, "--minutes", 1, "--rounds", 1, "--out", tmp_path)
    assert "the teacher's first choice" in done.stdout
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    # A round goes by time, so this fits the run's labels for a fixed number of steps.
    from arena.training.networks.distillation import WEIGHTS
    from arena.training.networks.export import export, shape_for
    from arena.training.networks.fitting import TowerLearner
    from arena.training.networks.shards import Shards

    rules, game = new_game("tictactoe").rules, plyout.make("tictactoe")
    learner = TowerLearner(shape_for(rules, 1, 16), 1, tmp_path / "none.pt")
    for batch in islice(
        Shards([tmp_path], rules, Inputs(), "cpu").stream(lambda _: 128, Random(1)), 400
    ):
        learner.weights = WEIGHTS
        learner.step(batch, 1)
    network = Network(export(learner.average, planes_of(rules), rules.name, False))
    for move in ["b2", "a1", "a2", "c1"]:
        game.play(move)
    (logits,), (value,), *_ = network.run({"planes": game.planes()[None]})
    assert max(game.legal_moves(), key=lambda move: logits[game.action(move)]) == "c2"
    assert value == pytest.approx(0.8, abs=0.2)


def test_a_killed_run_keeps_its_labels_and_labels_each_record_once(tmp_path):
    (teacher := tmp_path / "teacher.bin.gz").write_bytes(random_network())
    (records := tmp_path / "records").mkdir()
    for name, size in zip("abc", (5, 6, 5), strict=True):
        (records / f"{name}.sgf").write_text(f"(;GM[1]SZ[{size}]KM[7]RU[Japanese];B[cc];W[bc])")
    flags = "--game", "go", "--sizes", "5,4x3", "--games", 4, "--teacher", teacher, "--jobs", 1
    command = *TINY, *flags, "--minutes", 1, "--rounds", 1, "--out", (run := tmp_path / "run")
    with started(*command, "--minutes", 60, records) as process:
        wait_until(lambda: len(shards_in(run)) > 2)
        process.send_signal(signal.SIGKILL)
    before = {path: path.read_bytes() for path in shards_in(run)}
    assert "round 1: " in arena(*command, records).stdout
    assert {path: path.read_bytes() for path in before} == before
    abouts = [read_about(path) for path in shards_in(run)]
    # The records are numbered as they are read, in any order.
    alone, pair = sorted((each.episodes for each in abouts if each.episodes), key=len)
    assert len(pair) == 2 and sorted(alone + pair) == [0, 1, 2]
    network = Network((run / "net.onnx").read_bytes())
    assert network.inputs == Inputs("katago")
    engine = plyout.Engine(plyout.make("go", size=7))
    engine.configure("evaluator", "net", file=str(run / "net.onnx"))
    assert engine.search(sims=20).simulations == 20


def test_a_cluster_labels_and_another_run_shares_the_labels(tmp_path, cluster):  # noqa: F811
    (teacher := tmp_path / "teacher.bin.gz").write_bytes(random_network())
    flags = *TINY, "--game", "go size=4", "--games", 4, "--minutes", 1, "--rounds", 1
    first, second, third = (tmp_path / name for name in "abc")
    scheduler = cluster.scheduler()
    cluster.worker()
    arena(*flags, "--teacher", teacher, *scheduler, "--out", first)
    arena(*flags, "--teacher", teacher, "--jobs", 1, "--out", second, first)
    (done,) = json.loads((second / "training.json").read_text())["rounds"]
    own = sum(read_about(path).positions for path in shards_in(second))
    assert done["positions"] >= sum(read_about(path).positions for path in shards_in(first)) > 0
    assert own < done["samples"] + 1000
    other = "--game", "hex", "--teacher", "builtin", "--out", third, first
    assert "labels for another game" in arena(*TINY, *other, status=2).stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--teacher", "builtin", "--sims", 9], "--sims does not go with --teacher"),
        (["--teacher", "missing.bin.gz"], "no such file"),
        (["--teacher", "builtin", "--device", "cuda:99"], "--device: PyTorch cannot use 'cuda:99'"),
        (["--teacher", "python:absent"], "absent"),
    ],
)
def test_bad_flags_are_refused_before_a_folder_is_made(tmp_path, flags, message):
    done = arena(*TINY, "--game", "hex", *flags, "--out", tmp_path / "run", status=2)
    assert message in done.stderr and not (tmp_path / "run").exists()
