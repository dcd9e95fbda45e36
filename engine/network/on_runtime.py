"""Runs a forward pass on ONNX Runtime, by tracing it into a graph for each size of board."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from onnx import TensorProto, helper, numpy_helper

from engine.network.operations import Convolution, Forward, Scaling
from engine.network.residual.tiles import Array
from engine.network.runtime import RuntimeRunner, in_runtime

OPSET, IR_VERSION = 18, 8


@dataclass
class Value:
    graph: "Graph"
    name: str
    shape: tuple[int, ...]  # with 1 for the number of boards

    def __add__(self, other: Any) -> "Value":
        return self.graph.node("Add", self, other)

    def __sub__(self, other: Any) -> "Value":
        return self.graph.node("Sub", self, other)

    def __mul__(self, other: Any) -> "Value":
        return self.graph.node("Mul", self, other)


class Graph:
    def __init__(self) -> None:
        versions = [helper.make_opsetid("", OPSET)]
        empty = helper.make_graph([], "network", [], [])
        self.model = helper.make_model(empty, opset_imports=versions, ir_version=IR_VERSION)

    def name_of(self, given: Any) -> str:
        """A list is of integers, and any other constant of floats."""
        if isinstance(given, Value):
            return given.name
        constants = self.model.graph.initializer
        array = np.asarray(given, np.int64 if isinstance(given, list) else np.float32)
        constants.append(numpy_helper.from_array(array, f"constant{len(constants)}"))
        return str(constants[-1].name)

    def node(
        self, kind: str, x: Value, *others: Any, shape: Sequence[int] = (), **attributes: Any
    ) -> Value:
        """Its shape is that of x, unless it is given."""
        nodes, inputs = self.model.graph.node, [self.name_of(each) for each in (x, *others)]
        nodes.append(helper.make_node(kind, inputs, [name := f"value{len(nodes)}"], **attributes))
        return Value(self, name, tuple(shape) or x.shape)

    def transpose(self, x: Value, *order: int) -> Value:
        return self.node("Transpose", x, perm=order, shape=[x.shape[axis] for axis in order])

    def finish(self, layer: Convolution | Scaling, x: Value, *terms: Any) -> Value:
        x = sum((term for term in terms if term is not None), x)
        if layer.activation == "silu":
            return x * self.node("Sigmoid", x)
        return self.node(layer.activation.title(), x)

    def convolve(self, layer: Convolution, x: Value, added: Value | None = None) -> Value:
        kernel, shape = layer.kernel, (*x.shape[:3], layer.outputs)
        if kernel.shape[:2] == (1, 1):
            x = self.node("MatMul", x, kernel[0, 0], shape=shape)
        else:
            # The runtime cancels the transpositions between one convolution and the next.
            x, border = self.transpose(x, 0, 3, 1, 2), [side // 2 for side in kernel.shape[:2]]
            x = self.node("Conv", x, kernel.transpose(3, 2, 0, 1), pads=border * 2)
            x = self.node("Transpose", x, perm=(0, 2, 3, 1), shape=shape)
        return self.finish(layer, x, layer.bias, added)

    def scale(self, layer: Scaling, x: Value) -> Value:
        return self.finish(layer, x * layer.factor, layer.bias)

    def mean(self, x: Value) -> Value:
        return self.node("ReduceMean", x, [1, 2], shape=(1, 1, 1, x.shape[3]))

    def maximum(self, x: Value) -> Value:
        return self.node("ReduceMax", x, [1, 2], shape=(1, 1, 1, x.shape[3]))

    def join(self, parts: Sequence[Value]) -> Value:
        shape = *parts[0].shape[:3], sum(part.shape[3] for part in parts)
        return self.node("Concat", *parts, axis=3, shape=shape)

    def widen(self, x: Value) -> Value:
        return x

    def normalize(self, x: Value, axes: int, epsilon: float) -> Value:
        square = self.node("ReduceMean", x * x, list(range(4 - axes, 4)))
        return self.node("Div", x, self.node("Sqrt", square + epsilon))

    def reshape(self, x: Value, *shape: int) -> Value:
        return self.node("Reshape", x, [-1, *shape], shape=(1, *shape))

    def attend(self, queries: Value, keys: Value, values: Value) -> Value:
        queries = self.transpose(queries * queries.shape[3] ** -0.5, 0, 2, 1, 3)
        shares = self.node(
            "Softmax", self.node("MatMul", queries, self.transpose(keys, 0, 2, 3, 1))
        )
        values = self.transpose(values, 0, 2, 1, 3)
        return self.transpose(self.node("MatMul", shares, values, shape=values.shape), 0, 2, 1, 3)


class OnRuntime:
    def __init__(self, forward: Forward) -> None:
        # Each has its own copy of the weights.
        self.forward, self.runner_for = forward, lru_cache(maxsize=2)(self.trace)

    def trace(self, *shapes: tuple[int, ...]) -> RuntimeRunner:
        graph, describe = Graph(), helper.make_tensor_value_info
        inputs = [Value(graph, f"input{i}", (1, *shape)) for i, shape in enumerate(shapes)]
        for each in inputs:
            graph.model.graph.input.append(
                describe(each.name, TensorProto.FLOAT, ["n", *each.shape[1:]])
            )
        for each in self.forward(graph, *inputs):
            graph.model.graph.output.append(describe(each.name, TensorProto.FLOAT, None))
        return RuntimeRunner(graph.model.SerializeToString())

    def __call__(self, planes: Array, vectors: Array) -> list[Array]:
        inputs = {"input0": planes.transpose(0, 2, 3, 1), "input1": vectors[:, None, None]}
        runner = self.runner_for(*(each.shape[1:] for each in inputs.values()))
        with in_runtime():
            return list(runner.session.run(None, inputs))
