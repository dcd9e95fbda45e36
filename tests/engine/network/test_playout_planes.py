"""The plane of playouts that a network may ask for."""

import numpy as np
import pytest
from onnx import TensorProto, helper, numpy_helper

from engine.network.evaluator.source import Inputs
from games.support.errors import InputError
from tests.boards import engine, new_game, position, think
from tests.engine.guided_reference import planes_of
from tests.engine.networks import linear_model, saved

# White's long chain has one eye, and Black's has two.
ONE_EYE = """
    o . o o o . x
    o o o o o x x
    x x x x x x .
    x x x x x x x
    . x x x x x x
"""
# Both chains live, and Black has 15 points more than White.
BOTH_ALIVE = """
    o . o . o x .
    o o o o o x x
    x x x x x x .
    x x x x x x x
    . x x x x x x
"""


@pytest.mark.parametrize(("mover", "sign"), [("x", 1), ("o", -1)])
def test_the_last_plane_has_the_owners_for_the_player_to_move(mover, sign):
    record = position("go", BOTH_ALIVE, mover)
    found = Inputs(playouts=5).planes(record.rules, record.state).of(record.state)
    owners = np.ones((5, 7))
    owners[:2, :5] = -1
    assert (found[:-1] == planes_of(record.rules).of(record.state)).all()
    assert (found[-1] == sign * owners).all()


def test_a_long_chain_with_one_eye_is_seen_to_die():
    """After its capture, White can still live on a part of the space."""
    record = position("go", ONE_EYE, "x")
    assert (
        Inputs(playouts=200).planes(record.rules, record.state).of(record.state)[-1, :2, :5].min()
        > 0
    )


def test_the_playouts_differ_and_a_position_always_looks_the_same():
    record = new_game("go", "c3 g7", size=9)
    planes = Inputs(playouts=4).planes(record.rules, record.rules.start())
    first = planes.of(record.state)
    planes.of(record.rules.start())
    assert (planes.of(record.state) == first).all()
    assert {-0.5, 0, 0.5} <= set(first[-1].ravel())


def test_the_owners_turn_with_the_stones():
    record = position("go", BOTH_ALIVE, "x")
    planes = Inputs(playouts=1).planes(record.rules, record.state)
    found = planes.of(record.state)
    images = {found.ravel()[cells].tobytes() for cells, _ in planes.symmetries()}
    assert images == {found[:, ::y, ::x].tobytes() for y in (1, -1) for x in (1, -1)}


def mean_owner_model(playouts):
    """For Go. Its value is the mean of the last plane."""
    nodes = [
        helper.make_node("Gather", ["planes", "last"], ["owners"], axis=1),
        helper.make_node("ReduceMean", ["owners"], ["values"], axes=[1, 2], keepdims=0),
    ]
    planes = helper.make_tensor_value_info("planes", TensorProto.FLOAT, ["n", 17, "h", "w"])
    values = helper.make_tensor_value_info("values", TensorProto.FLOAT, ["n"])
    last = numpy_helper.from_array(np.array(16), "last")
    graph = helper.make_graph(nodes, "owners", [planes], [values], [last])
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    helper.set_model_props(model, {"plyout.game": "go", "plyout.playouts": playouts})
    return model


@pytest.mark.parametrize("keys", ["", "symmetries=on batch=4", "cache=0"])
def test_a_search_gives_it_to_a_network_that_asks(tmp_path, keys):
    file, record = (
        saved(mean_owner_model("3"), tmp_path / "a.onnx"),
        position("go", BOTH_ALIVE, "x"),
    )
    core = engine(record, f"set_preset plain; set_evaluator net file={file} {keys}")
    (branch,) = think(core, 1).branches
    assert branch.total == pytest.approx((25 - 10) / 35)


@pytest.mark.parametrize(
    ("playouts", "cause"),
    [("0", r"this game's are \[16"), ("few", "plyout.playouts"), ("-1", "plyout.playouts")],
)
def test_a_network_must_say_how_many_it_wants(tmp_path, playouts, cause):
    file = saved(mean_owner_model(playouts), tmp_path / "net.onnx")
    with pytest.raises(InputError, match=cause):
        engine(new_game("go", size=5), f"set_evaluator net file={file}")


def test_a_game_without_ownership_refuses_it(tmp_path):
    record, notes = new_game("hex", size=5), {"plyout.game": "hex", "plyout.playouts": "2"}
    file = saved(linear_model(record.rules, notes=notes)[0], tmp_path / "net.onnx")
    with pytest.raises(InputError, match="hex has no ownership"):
        engine(record, f"set_evaluator net file={file}")
