"""What a network is given of a position, as its file asks."""

from dataclasses import dataclass
from typing import Any

from engine.methods.evaluator.playout_planes import PlayoutPlanes
from games.base.rules import Rules
from games.base.state import State
from games.knowledge.catalog import knowledge_of
from games.knowledge.planes import Planes
from games.support.errors import InputError, quote


@dataclass(frozen=True)
class Inputs:
    layout: str = ""  # the name of other planes than the game's own
    playouts: int = 0  # whose ownership is one more plane
    priors: bool = False  # whether it also gets the game's learned prior

    def planes(self, rules: Rules[Any], start: State) -> Planes:
        knowledge = knowledge_of(rules)
        make = knowledge.layouts.get(self.layout) if self.layout else knowledge.planes
        if make is None:
            raise InputError(f"it takes the planes {quote(self.layout)}, which {rules.name} lacks")
        planes = make(start)
        return PlayoutPlanes(planes, rules, start, self.playouts) if self.playouts else planes


OWN_PLANES = Inputs()
