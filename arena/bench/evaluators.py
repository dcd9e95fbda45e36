"""What the search costs around an evaluator, and how fast the built-in network runs."""

import time
from pathlib import Path
from typing import Any

import numpy as np

from engine.core import Core
from engine.network.evaluator.batch import Batch
from engine.network.network import Network, load, path_of
from engine.network.runtime import RuntimeRunner
from engine.simulation import Budget
from games.knowledge.catalog import knowledge_of
from games.registry import make_rules
from games.support.extras import require
from games.support.keys import BUILT_IN

BATCH, ACTIONS = 64, 82
BLOCKS, CHANNELS = 4, 32


def search_with(function: Any, seconds: float, **keys: int) -> float:
    """The seconds that the search took."""
    core = Core(make_rules("go", {"size": 9}))
    core.set_preset("plain")
    core.change("selection", "puct", {})
    core.change("evaluator", "python", {"name": function, **keys})
    return core.think(core.record.state, Budget(seconds=seconds)).seconds


def leaves_a_second(seconds: float) -> float:
    """Those that a function of constants is given, so a leaf from the cache does not count."""
    logits, values, sizes = np.zeros((BATCH, ACTIONS), "f"), np.zeros(BATCH, "f"), []

    def constant(batch: Batch) -> object:
        sizes.append(count := len(batch))
        return logits[:count], values[:count]

    took = search_with(constant, seconds, batch=BATCH)
    return sum(sizes) / took


def openspiel_leaves_a_second(seconds: float) -> float:
    """Its MCTS in Python, with PUCT and the same constants. It is given no planes."""
    pyspiel, mcts = require("pyspiel", "test"), require("open_spiel.python.algorithms.mcts", "test")
    game, values = pyspiel.load_game("go(board_size=9)"), np.zeros(2)

    class Constant:
        def evaluate(self, state: Any) -> Any:
            return values

        def prior(self, state: Any) -> list[tuple[int, float]]:
            actions = state.legal_actions()
            return [(action, 1 / len(actions)) for action in actions]

    def timed(leaves: int) -> float:
        rule = mcts.SearchNode.puct_value
        bot = mcts.MCTSBot(game, 1.5, leaves, Constant(), solve=False, child_selection_fn=rule)
        started = time.perf_counter()
        bot.mcts_search(game.new_initial_state())
        return leaves / (time.perf_counter() - started)

    return timed(max(round(timed(200) * seconds), 2))


def random_network() -> bytes:
    """A residual tower, with linear heads."""
    onnx, rules, rng = (
        require("onnx", "test"),
        make_rules("go", {"size": 9}),
        np.random.default_rng(1),
    )
    helper, nodes, weights = onnx.helper, list[Any](), list[Any]()
    planes = knowledge_of(rules).planes
    assert planes is not None
    shape = planes(rules.start()).shape

    def node(kind: str, *inputs: str, name: str = "", **keys: Any) -> str:
        nodes.append(helper.make_node(kind, inputs, [name := name or f"n{len(nodes)}"], **keys))
        return name

    def weight(*sizes: int) -> str:
        array = rng.normal(0, 0.03, sizes).astype("f")
        weights.append(onnx.numpy_helper.from_array(array, name := f"w{len(weights)}"))
        return name

    def conv(source: str, count: int = CHANNELS) -> str:
        return node("Conv", source, weight(CHANNELS, count, 3, 3), pads=[1] * 4)

    trunk = node("Relu", conv("planes", shape[0]))
    for _ in range(BLOCKS):
        trunk = node("Relu", node("Add", conv(node("Relu", conv(trunk))), trunk))
    flat = node("Flatten", node("Conv", trunk, weight(1, CHANNELS, 1, 1)))
    node("MatMul", flat, weight(81, ACTIONS), name="logits")
    node("Tanh", node("MatMul", flat, weight(81, 1)), name="values")
    given, *answers = (
        helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, ["n", *sizes])
        for name, sizes in (("planes", shape), ("logits", [ACTIONS]), ("values", [1]))
    )
    graph = helper.make_graph(nodes, "tower", [given], answers, weights)
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    return bytes(model.SerializeToString())


def built_in_rates(seconds: float) -> tuple[float, float]:
    """`best`'s simulations a second in Hex: on Plyout's own convolution, and on ONNX Runtime."""
    rules, rates = make_rules("hex", {}), []
    network = load(path := path_of(rules, BUILT_IN))
    for run in (RuntimeRunner(Path(path).read_bytes()), network.run):
        network.run, core = run, Core(rules)
        core.change("search", None, {"early": False})
        core.prepare()
        rates.append(core.think(core.record.state, Budget(seconds=seconds)).rate)
    return rates[1], rates[0]


class Timed:
    def __init__(self, run: Any) -> None:
        self.run, self.seconds, self.leaves = run, 0.0, 0

    def __call__(self, inputs: dict[str, Any]) -> Any:
        started = time.perf_counter()
        answer = self.run(inputs)
        self.seconds += time.perf_counter() - started
        self.leaves += len(answer[0])
        return answer


def runtime_share(seconds: float) -> tuple[float, float]:
    """The share of a search's time that is spent inside ONNX Runtime, and its leaves a second."""
    network: Any = Network(random_network())
    network.run = timed = Timed(network.run)
    took = search_with(network, seconds)
    return timed.seconds / took, timed.leaves / took
