"""Small ONNX files whose answers can be worked out with numpy."""

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from tests.engine.guided_reference import planes_of


def linear_model(rules, leaves="n", notes=None):
    """Returns the model, and the same function in numpy."""
    planes, rng = planes_of(rules), np.random.default_rng(1)
    area = np.prod(planes.shape)
    policy, value = (rng.normal(0, 0.05, (area, n)).astype("f") for n in (planes.actions, 1))
    nodes = [
        helper.make_node("Flatten", ["planes"], ["flat"]),
        helper.make_node("MatMul", ["flat", "policy"], ["logits"]),
        helper.make_node("MatMul", ["flat", "value"], ["sum"]),
        helper.make_node("Tanh", ["sum"], ["values"]),
    ]
    inputs, logits, values = (
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [leaves, *shape])
        for name, shape in (("planes", planes.shape), ("logits", [planes.actions]), ("values", [1]))
    )
    weights = [numpy_helper.from_array(policy, "policy"), numpy_helper.from_array(value, "value")]
    graph = helper.make_graph(nodes, "linear", [inputs], [logits, values], weights)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    helper.set_model_props(model, {"plyout.game": rules.name} if notes is None else notes)

    def function(batch):
        flat = batch.planes.reshape(len(batch), -1)
        return flat @ policy, np.tanh(flat @ value)

    return model, function


def saved(model, path):
    path.write_bytes(model.SerializeToString())
    return path
