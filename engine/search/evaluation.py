"""Sets a search up for its evaluator, and says what it could not use."""

import warnings
from collections.abc import Sequence
from typing import Any

from engine.methods.parallel import Parallelism, tree_parallel
from engine.network.evaluator import Evaluator
from engine.network.evaluator.source import Source
from engine.network.network import Network
from engine.search.worker import Worker
from engine.settings.current import Settings
from games.base.rules import Rules
from games.base.state import State
from games.knowledge.catalog import knowledge_of
from games.support.errors import InputError, SearchWarning

# A node counts the simulations that are passing through it in 16 bits.
MAX_UNDER_WAY = 2**16 - 1


def warn(note: str) -> None:
    warnings.warn(note, SearchWarning, stacklevel=1)


def sharing(parallelism: Parallelism, source: Source) -> Parallelism:
    """The leaves of a batch are kept apart as threads are, by virtual loss."""
    if parallelism.threads * source.batch > MAX_UNDER_WAY:
        raise InputError(f"threads × batch must be at most {MAX_UNDER_WAY}")
    if parallelism.one_descent:
        warn("an evaluator values a leaf once, so `leaf` threads work as `tree` threads do")
        parallelism = tree_parallel(parallelism.threads)
    return parallelism._replace(shared=parallelism.shared or source.batch > 1)


class Evaluators:
    """Gives each search one. A network never changes its mind, so its cache serves a whole game."""

    def __init__(self) -> None:
        self.last: dict[tuple[Source, bool], Evaluator] = {}

    def get(
        self, source: Source, rules: Rules[Any], start: State, with_ownership: bool
    ) -> Evaluator:
        key = source, with_ownership
        evaluator = self.last.get(key) or Evaluator(source, rules, start, with_ownership)
        if isinstance(source.function, Network):
            self.last = {key: evaluator}
        return evaluator


def cell_steps(rules: Rules[Any]) -> list[int]:
    """The step of each cell of the planes, in a game whose stones may go anywhere at first."""
    start, make = rules.start(), knowledge_of(rules).planes
    if make is None:
        return []
    planes = make(start)
    steps = sorted(start.legal_steps(), key=lambda step: planes.action_of(start, step))
    return steps[: planes.height * planes.width]


def warn_of_unused(workers: Sequence[Worker], settings: Settings, source: Source) -> None:
    if settings.has_changed("reward") and any(worker.left_unshaped for worker in workers):
        warn(
            f"reward {settings['reward'].name} does not shape the values of {source.name}, which "
            "does not predict all that it reads; it shapes only playouts and finished games"
        )
    if any(worker.ignored_logits for worker in workers):
        warn(
            f"selection {settings['selection'].name} has no use for the logits of {source.name}; "
            "puct and gumbel do"
        )
