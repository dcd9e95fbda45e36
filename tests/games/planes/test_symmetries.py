"""Each symmetry of the planes, against the same game played on a turned or mirrored board."""

import re
from itertools import chain, zip_longest

import numpy as np
import pytest

from games.base import grid
from tests.games.planes.positions import parse, planes_of, random_game


def sixth_turns(rows, turns):
    """Of a hexagon: its columns in axial coordinates become its rows."""
    for _ in range(turns):
        side = (len(rows) + 1) // 2
        padded = [[None] * (side - 1 - y) + list(row) for y, row in enumerate(rows)]
        columns = zip_longest(*padded)
        rows = [[cell for cell in column if cell is not None] for column in columns][::-1]
    return rows


HEXAGON = [
    lambda rows, turns=turns, flip=flip: sixth_turns(rows[::flip], turns)
    for turns in range(6)
    for flip in (1, -1)
]
SQUARE = [
    lambda rows, turns=turns, flip=flip: np.rot90(np.array(rows)[::flip], turns).tolist()
    for turns in range(4)
    for flip in (1, -1)
]
MIRROR = [list, lambda rows: [row[::-1] for row in rows]]
HALF_TURN = [list, lambda rows: [row[::-1] for row in rows[::-1]]]
IMAGES = {
    "go size=5": SQUARE,
    "go size=4x6": [*MIRROR, HALF_TURN[1], lambda rows: rows[::-1]],
    "hex size=6 swap=on": HALF_TURN,
    "amazons": SQUARE,
    "breakthrough": MIRROR,
    "cannon": MIRROR,
    "checkers notation=algebraic": [list],
    "chinese-checkers": [list],
    "pentalath": HEXAGON,
    "tictactoe size=5 line=4": SQUARE,
    "tictactoe size=5x3": [*MIRROR, HALF_TURN[1], lambda rows: rows[::-1]],
    "gridworld size=5 holes=2": SQUARE,
    "gridworld size=6 holes=2": SQUARE,
}


def cell_names(rules):
    """In the rows of a position string."""
    if rules.name == "go":
        return [[f"{x}{y}" for x in rules.columns] for y in range(rules.height, 0, -1)]
    names = iter(rules.names)
    return [[next(names) for _ in row] for row in rules.rows(rules.start())]


def directions(image):
    """What a turn or a mirror does to the grid world's moves."""
    compass = [["", "up", ""], ["left", "", "right"], ["", "down", ""]]
    return dict(zip(chain(*image(compass)), chain(*compass), strict=True))


def turned_start(rules, image):
    rows = image([list(row) for row in rules.rows(rules.start())])
    fields = rules.write_position(rules.start()).split()
    return rules.read_position([grid.pack_rows(["".join(row) for row in rows]), *fields[1:]])


def action_pairs(planes, state, move, twin, twin_move):
    """Both games' planes and actions at each step of a move, which is played."""
    for step, twin_step in zip(move, twin_move, strict=True):
        actions = planes.action_of(state, step), planes.action_of(twin, twin_step)
        yield planes.of(state).ravel(), planes.of(twin).ravel(), *actions
        state.advance(step)
        twin.advance(twin_step)


@pytest.mark.parametrize("spec", IMAGES)
def test_the_symmetries_are_those_of_the_board(spec):
    rules = parse(spec)
    planes, names = planes_of(rules), cell_names(rules)
    symmetries, found = planes.symmetries(), {0: [], 1: []}
    for image in IMAGES[spec]:
        to = dict(zip(chain(*image(names)), chain(*names), strict=True))
        fitting = [set(range(len(symmetries))) for _ in range(rules.start().players)]
        for seed in range(3 if rules.start().players > 1 else 10):
            state, twin, move = rules.start(), turned_start(rules, image), ()
            for before, step in random_game(rules, seed, 80):
                move += (step,)
                before.advance(step)
                if before.partial:
                    continue
                text, player = rules.write_move(state, move).lower(), state.player
                text = re.sub(r"[a-z]\d+", lambda name, to=to: to[name[0]], text)
                text = directions(image)[text] if rules.name == "gridworld" else text
                pairs = action_pairs(planes, state, move, twin, rules.read_move(twin, text))
                for seen, twin_seen, action, twin_action in pairs:
                    fitting[player] &= {
                        index
                        for index, (cells, actions) in enumerate(symmetries)
                        if actions[twin_action] == action and (seen[cells] == twin_seen).all()
                    }
                move = ()
        for player, indices in enumerate(fitting):
            found[player] += indices
    for player in range(rules.start().players):
        assert sorted(found[player]) == list(range(len(IMAGES[spec])))
    assert all((indices == np.arange(len(indices))).all() for indices in symmetries[0])
