"""A move as it is entered by clicks: a piece, its target, and any further cells or steps."""

from collections import Counter
from itertools import pairwise

from games.base.rules import Move
from games.base.state import CHANCE, State
from games.drawing.appearance import Appearance, Hop

# The cells that are clicked for a step.
Route = tuple[str, ...]


class Entry:
    def __init__(self, appearance: Appearance, state: State) -> None:
        self.appearance, self.start = appearance, state
        self.clear()

    def clear(self) -> None:
        self.state, self.steps = self.start.copy(), list[int]()
        self.list_routes()

    def list_routes(self) -> None:
        steps = [] if self.state.over or self.state.player == CHANCE else self.state.legal_steps()
        self.routes = {step: self.appearance.clicks(self.state, step) for step in sorted(steps)}
        # How many routes begin with some cells. A step is played once it is the only one left.
        self.sharing = Counter(
            route[: at + 1] for route in self.routes.values() for at in range(len(route))
        )
        origins = {route[:1] if len(route) > 1 else () for route in self.routes.values()}
        # A piece that must go on, or the only one that there is to move, needs no click.
        is_forced = len(origins) == 1 and (self.steps or self.state.players == 1)
        self.clicked: Route = origins.pop() if is_forced else ()

    @property
    def picked(self) -> str | None:
        return self.clicked[-1] if self.clicked else None

    @property
    def path(self) -> list[Hop]:
        """Of what has been entered."""
        return [*self.appearance.path(self.start, tuple(self.steps)), *pairwise(self.clicked)]

    @property
    def movable(self) -> set[str]:
        return {route[0] for route in self.routes.values() if len(route) > 1}

    @property
    def targets(self) -> dict[str, Route]:
        """What a click on each cell makes of the route. The picked piece's come before others."""
        placements = {route[0]: route for route in self.routes.values() if len(route) == 1}
        onward = (route for route in self.sharing if self.clicked and route[:-1] == self.clicked)
        return placements | {route[-1]: route for route in onward}

    @property
    def others(self) -> list[str]:
        """The moves that touch no cell, such as a pass; those that are directions; and those that
        their cells do not tell from another, as far as they fit the clicks so far."""
        steps = (
            step
            for step, route in self.routes.items()
            if not route
            or self.appearance.directions
            or (self.sharing[route] > 1 and route[: len(self.clicked)] == self.clicked)
        )
        return [self.appearance.spell(self.state, (step,)) for step in steps]

    def click(self, cell: str) -> Move | None:
        """The move, once it is whole. A click on nothing useful puts the piece back."""
        route = self.targets.get(cell)
        steps = [step for step, each in self.routes.items() if each == route]
        if route is None or route == self.clicked:
            again = cell == self.picked
            self.clear()
            if cell in self.movable and not again:
                self.clicked = (cell,)
        elif not steps or self.sharing[route] > 1:
            self.clicked = route
        else:
            self.steps += steps
            self.state.advance(steps[0])
            if not self.state.partial:
                return tuple(self.steps)
            self.list_routes()
        return None
