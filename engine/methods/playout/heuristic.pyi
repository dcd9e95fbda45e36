from collections.abc import Sequence

from engine.methods.playout.base import Playout

class Heuristic:
    needs_amaf: bool

class HeuristicPlayout(Playout):
    def __init__(self, fallback: Playout, heuristics: Sequence[Heuristic]) -> None: ...
