"""Draws a position of Go or Hex as SVG, one unit from a point to the next."""

import math
from collections.abc import Iterator
from typing import Any

from games.base.rules import Rules
from games.go.rules import GoRules
from games.hex.rules import HexRules

Spot = tuple[float, float]

WOOD, PLAYED, BETTER = "#e3c07e", "#dc2626", "#15803d"
STONES = ("#111", "#fff")
ROW_HEIGHT = math.sqrt(3) / 2
MARGIN = 1.7


def text(spot: Spot, words: str) -> str:
    return f'<text x="{spot[0]:.2f}" y="{spot[1] + 0.16:.2f}">{words}</text>'


def polyline(spots: list[Spot], style: str = "") -> str:
    return (
        f'<polyline points="{" ".join(f"{x:.2f},{y:.2f}" for x, y in spots)}" fill="none" {style}/>'
    )


def circle(spot: Spot, radius: float, style: str) -> str:
    return f'<circle cx="{spot[0]:.2f}" cy="{spot[1]:.2f}" r="{radius}" {style}/>'


class GoLayout:
    def __init__(self, rules: GoRules) -> None:
        self.rules = rules
        self.extent: Spot = rules.width - 1, rules.height - 1

    def spot(self, x: float, y: float) -> Spot:
        return x, self.extent[1] - y

    def board(self) -> Iterator[str]:
        right, bottom = self.extent
        for x, column in enumerate(self.rules.columns.upper()):
            yield polyline([(x, 0), (x, bottom)]) + text(self.spot(x, -1), column)
        for y in range(self.rules.height):
            yield polyline([(0, y), (right, y)]) + text(self.spot(-1, y), str(y + 1))


class HexLayout:
    def __init__(self, rules: HexRules) -> None:
        self.rules = rules
        self.extent = self.spot(rules.width - 1, rules.height - 1)

    def spot(self, x: float, y: float) -> Spot:
        return x + y / 2, y * ROW_HEIGHT

    def board(self) -> Iterator[str]:
        low, right, bottom = -0.8, self.rules.width - 0.2, self.rules.height - 0.2
        corners = [
            self.spot(*c) for c in ((low, low), (right, low), (right, bottom), (low, bottom))
        ]
        for side in range(4):
            edge = [corners[side], corners[(side + 1) % 4]]
            yield polyline(edge, f'stroke="{STONES[side % 2]}" stroke-width=".2"')
        angles = [math.pi / 3 * corner for corner in range(7)]
        ring = [(math.sin(angle) / 3**0.5, math.cos(angle) / 3**0.5) for angle in angles]
        for y in range(self.rules.height):
            yield text(self.spot(-1.35, y), str(y + 1))
            for centre in (self.spot(x, y) for x in range(self.rules.width)):
                yield polyline([(centre[0] + across, centre[1] + down) for across, down in ring])
        for x, column in enumerate(self.rules.columns):
            yield text(self.spot(x, -1.4), column)


def diagram(rules: Rules[Any], state: Any, played: int, better: int | None) -> str:
    """With the played step as a marked stone, and the better one as a spot; a pass has no mark."""
    assert isinstance(rules, GoRules | HexRules)
    layout = GoLayout(rules) if isinstance(rules, GoRules) else HexLayout(rules)
    parts = list(layout.board())
    stones, marks = rules.stones(state), []
    for step, colour in ((played, PLAYED), (better, BETTER)):
        if step is not None and rules.write_move(state, (step,))[-1].isdigit():
            marks.append((state.cell_of(step), colour))
            if step == played:
                stones[state.cell_of(step)] = state.player
    parts += [circle(layout.spot(*c), 0.45, f'fill="{STONES[s]}"') for c, s in stones.items()]
    parts += [circle(layout.spot(*c), 0.27, f'fill="{fill}" stroke="none"') for c, fill in marks]
    width, height = (length + 2 * MARGIN for length in layout.extent)
    box = f"{-MARGIN} {-MARGIN} {width:.2f} {height:.2f}"
    return (
        f'<svg viewBox="{box}" role="img" style="background: {WOOD}" stroke="#444" '
        'stroke-width=".04" font-size=".45" text-anchor="middle">'
        f"<style>text {{ stroke: none; }}</style>{''.join(parts)}</svg>"
    )
