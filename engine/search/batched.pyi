from engine.methods.evaluator.base import Evaluator
from engine.search.method_set import MethodSet
from engine.search.worker import Worker
from engine.simulation.simulation import Simulation

class BatchWorker(Worker):
    left_unshaped: bool
    ignored_logits: bool
    def __init__(
        self,
        sim: Simulation,
        root: int,
        methods: MethodSet,
        solver: bool,
        expand_after: float,
        evaluator: Evaluator,
    ) -> None: ...
