"""A folder's run is the one that was asked for, and no missing file costs its network."""

import json
import shlex
import shutil

import pytest

from engine.network.onnx_file import Outline
from engine.network.residual.runner import weights_in
from tests import outside
from tests.arena.runs import arena
from tests.released.surface import STORED

TINY = shlex.split("train --net --blocks 1 --channels 4 --jobs 1 --games 4 --sims 8 --player plain")
LARGER = "--game", "tictactoe size=4 line=4"


@pytest.fixture
def folder(tmp_path):
    """Two rounds of tic-tac-toe."""
    outside.torch()
    return shutil.copytree(
        STORED.with_name("f782641") / "training", tmp_path / "runs/net-tictactoe"
    )


def test_other_options_get_a_folder_of_their_own(folder, tmp_path):
    before = (folder / "net.onnx").read_bytes()
    done = arena(*TINY, *LARGER, "--rounds", 1, cwd=tmp_path)
    assert "round 1" in done.stdout and "net-tictactoe-size-4-line-4/net.onnx" in done.stderr
    assert (folder / "net.onnx").read_bytes() == before
    done = arena(*TINY, "--game", "tictactoe", "--rounds", 2, cwd=tmp_path)
    assert "nothing is trained" in done.stderr and "net-tictactoe/net.onnx" in done.stderr


def test_a_finished_run_is_not_offered_for_what_it_did_not_learn(folder):
    flags = *TINY, "--out", folder, "--rounds"
    assert "run of other options" in arena(*flags, 2, *LARGER, status=2).stderr
    assert "round 3" in arena(*flags, 3, *LARGER).stdout
    assert "another --reward" in arena(*flags, 3, *LARGER, "--reward", "qb", status=2).stderr


def test_with_no_checkpoint_it_goes_on_from_the_newest_network(folder):
    (folder / "checkpoint.pt").unlink()
    # Another seed would begin with other weights.
    arena(*TINY, "--game", "tictactoe", "--out", folder, "--rounds", 3, "--seed", 2)
    before, after = (
        weights_in(Outline((folder / f"nets/00{number}.onnx").read_bytes())) for number in (2, 3)
    )
    assert after["stem.matrix"] == pytest.approx(before["stem.matrix"], abs=0.01)
    rounds = json.loads((folder / "training.json").read_text())["rounds"]
    assert rounds[2]["samples"] > rounds[1]["samples"]


@pytest.mark.parametrize(
    ("missing", "cause"),
    [
        (["checkpoint.pt", "nets/002.onnx"], "checkpoint.pt is missing"),
        (["training.json"], "but no"),
    ],
)
def test_a_run_that_cannot_go_on_keeps_its_network(folder, missing, cause):
    before = (folder / "net.onnx").read_bytes()
    for name in missing:
        (folder / name).unlink()
    done = arena(*TINY, "--game", "tictactoe", "--out", folder, "--rounds", 3, status=2)
    assert cause in done.stderr and (folder / "net.onnx").read_bytes() == before
