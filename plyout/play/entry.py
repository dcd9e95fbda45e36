"""A move as it is entered by clicks: a piece, its target, and any further steps."""

from games.base.rules import Move
from games.base.state import State
from games.drawing.appearance import Appearance


class Entry:
    def __init__(self, appearance: Appearance, state: State) -> None:
        self.appearance, self.start = appearance, state
        self.clear()

    def clear(self) -> None:
        self.state, self.steps = self.start.copy(), list[int]()
        self.picked: str | None = None
        self.list_hops()

    def list_hops(self) -> None:
        steps = [] if self.state.over else self.state.legal_steps()
        self.hops = {step: self.appearance.hop(self.state, step) for step in sorted(steps)}
        origins = {origin for origin, _ in self.hops.values()}
        # A piece that must go on, or the only one that there is to move, needs no click.
        if len(origins) == 1 and (self.steps or self.state.players == 1):
            self.picked = origins.pop()

    @property
    def movable(self) -> set[str]:
        return {origin for origin, _ in self.hops.values() if origin is not None}

    @property
    def targets(self) -> dict[str, int]:
        """The step that a click on each cell makes. The picked piece's come before the others."""
        return {
            target: step
            for wanted in (None, self.picked)
            for step, (origin, target) in self.hops.items()
            if origin == wanted and target is not None
        }

    @property
    def others(self) -> list[str]:
        """The moves that touch no cell, such as a pass, and those that are directions."""
        steps = (
            step
            for step, (_, target) in self.hops.items()
            if target is None or self.appearance.directions
        )
        return [self.appearance.spell(self.state, (step,)) for step in steps]

    def click(self, cell: str) -> Move | None:
        """The move, once it is whole. A click on nothing useful puts the piece back."""
        if cell in self.targets:
            self.steps.append(self.targets[cell])
            self.state.advance(self.steps[-1])
            if not self.state.partial:
                return tuple(self.steps)
            self.picked = None
            self.list_hops()
        else:
            again = cell == self.picked
            self.clear()
            if cell in self.movable and not again:
                self.picked = cell
        return None
