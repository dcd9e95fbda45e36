"""`set_evaluator net symmetries=on`."""

from collections import Counter

import numpy as np
import pytest
from onnx import TensorProto, helper, numpy_helper

from engine.network.evaluator.batch import Batch
from engine.search.run import Focus
from engine.simulation import Budget
from games.support.errors import SearchWarning
from tests.boards import configure, engine, new_game, think
from tests.engine.guided_reference import planes_of
from tests.engine.networks import linear_model, saved


def cell_by_cell_model(rules):
    """For Go. It has no sense of direction, so it says the same of every image of a position."""
    planes = planes_of(rules)
    kernel = np.random.default_rng(1).normal(0, 0.3, (1, planes.count, 1, 1)).astype("f")
    nodes = [
        helper.make_node("Conv", ["planes", "kernel"], ["map"]),
        helper.make_node("Flatten", ["map"], ["cells"]),
        helper.make_node("Tanh", ["cells"], ["ownership"]),
        helper.make_node("ReduceMax", ["ownership"], ["values"], axes=[1]),
        helper.make_node("ReduceMin", ["cells"], ["score"], axes=[1]),
        helper.make_node("Concat", ["cells", "score"], ["own"], axis=1),
        helper.make_node("Add", ["own", "priors"], ["logits"]),
    ]
    shapes = {"planes": planes.shape, "priors": [planes.actions], "logits": [planes.actions]}
    shapes |= {"values": [1], "ownership": [planes.actions - 1], "score": [1]}
    ports = [
        helper.make_tensor_value_info(name, TensorProto.FLOAT, ["n", *shape])
        for name, shape in shapes.items()
    ]
    weights = [numpy_helper.from_array(kernel, "kernel")]
    graph = helper.make_graph(nodes, "cells", ports[:2], ports[2:], weights)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    helper.set_model_props(model, {"plyout.game": "go"})
    return model


def with_net(record, file, **keys):
    core = engine(record, "set_preset plain; set_selection puct")
    core.change("evaluator", "net", {"file": file, **keys})
    return core


@pytest.mark.parametrize("cache", [0, 1000])
@pytest.mark.parametrize("size", ["5", "6x5"])
def test_every_answer_is_turned_back(tmp_path, size, cache):
    def search(symmetries):
        record = new_game("go", "b1 c2 d5 a4", size=size)
        file = saved(cell_by_cell_model(record.rules), tmp_path / "net.onnx")
        core = with_net(record, file, symmetries=symmetries, cache=cache)
        report = core.think(record.state, Budget(200), focus=Focus(ownership=True))
        owners = [report.ownership.owner(step) for step in sorted(report.priors)[1:]]
        return {each.step: each.visits for each in report.branches}, report.priors, owners

    for turned, straight in zip(search(True), search(False), strict=True):
        assert turned == pytest.approx(straight, abs=1e-5)


@pytest.mark.parametrize(("game", "images"), [("go", 8), ("hex", 2)])
def test_a_leaf_gets_the_value_of_one_of_its_images_and_all_are_used(tmp_path, game, images):
    record = new_game(game, "b1 c2", size=9)
    model, function = linear_model(record.rules)
    core = with_net(record, saved(model, tmp_path / "net.onnx"), symmetries=True)
    configure(core, "set_selection uct")
    with pytest.warns(SearchWarning, match="no use for the logits"):
        report = think(core, 70)
    planes, used = planes_of(record.rules), Counter()
    for branch in report.branches:
        (leaf := record.state.copy()).advance(branch.step)
        turned = np.array([planes.of(leaf).ravel()[cells] for cells, _ in planes.symmetries()])
        _, values = function(Batch([leaf.player] * images, turned, None, None))
        errors = abs(values[:, 0] + branch.total)
        assert errors.min() < 1e-5
        used[errors.argmin()] += 1
    assert len(used) == images


def test_a_config_file_keeps_it_on_or_off():
    for setting, wanted in ("batch=2", True), ("symmetries=off", False), ("net", True):
        first = engine(new_game("go", size=9), f"set_preset best; set_evaluator {setting}")
        line = configure(first, "set_evaluator")
        second = engine(new_game("go", size=9), f"set_preset best; set_evaluator {line}")
        assert second.settings.evaluator().symmetries == wanted
