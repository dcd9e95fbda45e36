"""Hex's planes, against the definitions."""

import numpy as np
import pytest

from tests.boards import new_game, position
from tests.games.planes.positions import parse, planes_of, random_game

AROUND = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]


def around(cell):
    return {(cell[0] + down, cell[1] + across) for down, across in AROUND}


def flood(start, neighbours):
    found, front = {start}, [start]
    while front:
        new = neighbours(front.pop()) - found
        found |= new
        front += new
    return frozenset(found)


def two_distances(first, neighbours):
    distances, level = {}, 1
    while first:
        distances |= dict.fromkeys(first, level)
        level += 1
        first = [
            cell
            for cell, near in neighbours.items()
            if cell not in distances and len(near & distances.keys()) >= 2
        ]
    return distances


def one_side(mine, vacant):
    """Joined to the top and to the bottom, carriers, potentials and the best potential."""
    side = len(mine)
    empty = set(map(tuple, np.argwhere(vacant).tolist()))
    stones = set(map(tuple, np.argwhere(mine).tolist()))
    stones |= {(y, x) for y in (-1, side) for x in range(side)}
    chains = {flood(stone, lambda cell: around(cell) & stones) for stone in stones}
    chain = {stone: found for found in chains for stone in found}
    free = {found: set().union(*map(around, found)) & empty for found in chains}
    bridges = {
        (one, other): shared
        for one in stones
        for other in stones - chain[one]
        if len(shared := around(one) & around(other) & empty) == 2
    }
    neighbours = {
        cell: (around(cell) & empty).union(*(near for near in free.values() if cell in near))
        for cell in empty
    }
    planes = np.zeros((5, side + 1, side), np.float32)  # the last row takes both edges
    distances = []
    for plane, edge in enumerate([(-1, 0), (side, 0)]):
        for cell in flood(edge, lambda at: chain[at] | {to for by, to in bridges if by == at}):
            planes[plane][cell] = 1
        distances.append(two_distances(free[chain[edge]], neighbours))
    for cell in set().union(*bridges.values()):
        planes[2][cell] = 1
    top, bottom = distances
    potentials = {cell: top[cell] + bottom[cell] for cell in top.keys() & bottom.keys()}
    for cell, potential in potentials.items():
        best = min(potentials.values())
        planes[3][cell], planes[4] = 1 / (1 + potential - best), 4 / (2 + best)
    return planes[:, :side]


def plain_planes(rules, state, last):
    side = max(rules.width, rules.height)
    rows = [row.ljust(side, "o") for row in rules.rows(state)]
    board = np.array([list(row) for row in rows + ["x" * side] * (side - len(rows))])
    planes = np.zeros((17, side, side), np.float32)
    if last is not None:
        planes[15][state.cell_of(last)[:: 1 if state.player else -1]] = 1
    board = board.T if state.player else board
    planes[:3] = [board == symbol for symbol in ("ox." if state.player else "xo.")]
    planes[3, [0, -1]] = planes[4][:, [0, -1]] = 1
    planes[[5, 6, 9, 11, 13]] = one_side(planes[0], planes[2])
    planes[[7, 8, 10, 12, 14]] = one_side(planes[1].T, planes[2].T).transpose(0, 2, 1)
    return planes


@pytest.mark.parametrize(
    ("size", "games", "every"),
    [
        ("1", 1, 1),
        ("2", 3, 1),
        ("5", 4, 1),
        ("3x6", 2, 1),
        ("7x4", 2, 1),
        ("11", 1, 7),
        ("19", 1, 70),
    ],
)
def test_planes_are_as_defined(size, games, every):
    rules = parse(f"hex size={size}")
    planes = planes_of(rules)
    for seed in range(games):
        last = None
        for state, step in random_game(rules, seed, 400):
            if state.ply % every == 0:
                expected = plain_planes(rules, state, last)
                np.testing.assert_allclose(planes.of(state), expected, rtol=1e-6)
            last = step


@pytest.mark.parametrize(("moves", "value"), [("", -1), ("b1", 1), ("b1 swap-pieces", 0)])
def test_the_swap_is_first_a_threat_and_then_a_choice(moves, value):
    game = new_game("hex", moves, size=3, swap=True)
    assert (planes_of(game.rules).of(game.state)[16] == value).all()


def test_a_position_that_was_set_up_has_no_last_move():
    game = position("hex", "x . .\n . o .\n . . .")
    assert not planes_of(game.rules).of(game.state)[15].any()
