"""What a KataGo network computes, on each back end."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

from engine.network.katago.network import KataGoNetwork, margins
from engine.network.on_runtime import OnRuntime
from engine.network.on_vectors import OnVectors
from engine.network.residual import is_fast
from games.support.errors import InputError
from tests import outside
from tests.engine.network.katago_files import random_network
from tests.engine.network.raw_outputs import errors, katago, planes_of, position, raw_outputs

TRANSFORMER = ["attention", "feed_forward"]
KINDS = {
    **{f"version {version}": {"version": version} for version in range(8, 18)},
    "wide stem": {"stem": 5},
    "odd channels": {"channels": 21},
    "nested": {"version": 15, "blocks": ["nested", "ordinary"], "activation": "mish"},
    "identity": {"version": 11, "activation": "identity"},
    "silu": {"version": 17, "activation": "silu"},
    "fixed positions": {"version": 17, "blocks": TRANSFORMER, "tip": "cell"},
    "odd pairs": {"version": 17, "blocks": [("attention", 3, 1, 6, 4)], "tip": "board"},
    "learned positions": {"version": 17, "blocks": [("attention", 6, 2, 8, 4, "learned")]},
    "no positions": {"version": 17, "blocks": [("attention", 2, 1, 5, 3, "none")]},
    "nested transformer": {"version": 17, "blocks": [("nested", TRANSFORMER), "pooling"]},
}
POSITIONS = [
    ((9, 9), "tromp-taylor", 7, 0),
    ((7, 11), "japanese", 6.5, 31),
    ((19, 19), "chinese", -3.5, 120),
    ((2, 3), "new-zealand", 0, 1),
]


def batch(size=(7, 5), count=5):
    return planes_of(*(position(size, "japanese", 6.5, moves)[0] for moves in range(count)))


def assert_close(found, expected, tolerance=1e-3):
    for ours, theirs in zip(found, expected, strict=True):
        if theirs is not None:
            np.testing.assert_allclose(ours, theirs, tolerance, tolerance, strict=True)


@pytest.mark.parametrize("kind", KINDS)
def test_the_outputs_are_those_of_katago(kind, tmp_path):
    program = katago((1, 17) if KINDS[kind].get("version") == 17 else (1, 16))
    (path := tmp_path / "random.bin.gz").write_bytes(content := random_network(**KINDS[kind]))
    network, positions = KataGoNetwork(content), [position(*each) for each in POSITIONS]
    answers = raw_outputs(program, path, positions, tmp_path)
    for (state, _), raw in zip(positions, answers, strict=True):
        assert (errors(network, state, raw) < [1e-4, 1e-4, 1e-3, 5e-3]).all()
    assert answers[1]["noResult"] > 0 == answers[0]["noResult"]


@pytest.mark.parametrize("kind", KINDS)
def test_the_back_ends_agree(kind, monkeypatch):
    outside.torch()
    content = random_network(**KINDS[kind])
    on_torch, usual = KataGoNetwork(content, "cpu:0"), KataGoNetwork(content)
    has_attention = "attention" in str(KINDS[kind])
    assert isinstance(usual.run, OnVectors if is_fast() and not has_attention else OnRuntime)
    monkeypatch.setenv("PLYOUT_PORTABLE", "1")
    portable = KataGoNetwork(content)
    monkeypatch.undo()
    assert isinstance(portable.run, OnRuntime)
    for inputs in batch(), batch((2, 2), 1), batch((25, 24), 3):
        expected = on_torch(inputs)
        assert_close(usual(inputs), expected)
        assert_close(portable(inputs), expected)


@pytest.mark.parametrize("kind", ["version 8", "nested", "fixed positions"])
def test_half_precision_is_close_and_its_outputs_are_float32(kind):
    torch, content = outside.torch(), random_network(**KINDS[kind])
    network, expected = KataGoNetwork(content, "cpu:0"), KataGoNetwork(content)(batch())
    network.run.precision = torch.float16
    found = network(batch())
    assert_close(found, expected, 0.05)
    assert np.abs(found[0] - expected[0]).max() > 1e-4


def test_the_outputs_have_an_evaluators_shapes():
    outputs = KataGoNetwork(random_network())(batch())
    shapes = [None if each is None else each.shape for each in outputs]
    assert shapes == [(5, 36), (5,), (5, 2), None, (5, 35), (5,)]
    assert {each.dtype.name for each in outputs if each is not None} == {"float32"}
    assert 0 < outputs[2].min() < outputs[2].max() <= 1


@pytest.mark.parametrize("kind", ["nested", "fixed positions"])
def test_threads_share_a_network_and_a_board_does_not_depend_on_its_batch(kind):
    network, planes = KataGoNetwork(random_network(**KINDS[kind])), batch((19, 19), 9)["planes"]
    with ThreadPoolExecutor(4) as pool:
        alone = list(pool.map(lambda board: network({"planes": board[None]}), planes))
    together = network({"planes": planes})
    for index, outputs in enumerate(alone):
        assert_close(outputs, [None if each is None else each[[index]] for each in together])


@pytest.mark.parametrize(("lead", "deviation"), [(0, 10), (7.5, 3), (-20, 12)])
def test_the_margins_are_the_means_of_the_two_sides_of_a_logistic(lead, deviation):
    score = stats.logistic(lead, deviation / stats.logistic.std())
    expected = score.expect(lb=0, conditional=True), -score.expect(ub=0, conditional=True)
    assert margins(np.array([lead]), np.array([deviation]))[0] == pytest.approx(expected)


def test_the_margins_of_a_certain_score_are_finite():
    found = margins(np.float32([300, -300, 0]), np.float32([0, 1e-20, 0]))
    np.testing.assert_allclose(found, [[300, 0], [0, 300], [0, 0]], atol=0.01)


def test_other_planes_and_unknown_devices_are_refused():
    with pytest.raises(InputError, match="takes 41 planes, not 22"):
        KataGoNetwork(random_network())({"planes": batch()["planes"][:, :22]})
    outside.torch()
    for device in "abacus", "cuda:99":
        with pytest.raises(InputError, match=f"cannot use '{device}'"):
            KataGoNetwork(random_network(), device)
