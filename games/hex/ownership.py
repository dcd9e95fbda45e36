"""Whose connection runs through each cell of a Hex board."""

from games.hex.rules import HexRules
from games.hex.state import HexState

PLAYOUTS = 400
NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1))

Cell = tuple[int, int]


def group_of(first: Cell, stones: dict[Cell, int]) -> set[Cell]:
    group, waiting = {first}, [first]
    for x, y in waiting:
        for across, down in NEIGHBOURS:
            near = x + across, y + down
            if near not in group and stones.get(near) == stones[first]:
                group.add(near)
                waiting.append(near)
    return group


def expected_owners(rules: HexRules, state: HexState) -> dict[int, float]:
    """By step: how often a cell ends in Black's winning group, less how often in White's."""
    totals = {(x, y): 0 for y in range(rules.height) for x in range(rules.width)}
    placed = rules.stones(state)
    for seed in range(PLAYOUTS):
        line, _ = state.playout(seed, heavy=True)
        if line:
            stones = placed | {state.cell_of(step): player for player, step in line}
            winner, last = line[-1]
            for cell in group_of(state.cell_of(last), stones):
                totals[cell] += 1 - 2 * winner
    return {state.step_at(*cell): total / PLAYOUTS for cell, total in totals.items()}
