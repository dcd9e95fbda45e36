"""The planes and actions of the games on position.pxi, against the definitions."""

from itertools import count, product

import numpy as np
import pytest

from games.registry import make_rules
from tests.boards import from_fen
from tests.games.planes.positions import parse, planes_of, random_game

KING = [way for way in product((-1, 0, 1), repeat=2) if any(way)]
HEXAGONAL = [(0, 1), (1, 0), (1, -1), (0, -1), (-1, 0), (-1, 1)]


def bounded(value, unit):
    return 2 * value / (unit + abs(value))


class View:
    """The board from the mover's side, whose pieces are x, k and t."""

    def __init__(self, rules, state):
        rows = rules.rows(state)
        self.state, self.rules = state, rules
        self.shape = len(rows), len(rows) if rules.hexagonal else len(rows[0])
        # In axial coordinates, each row of a hexagonal board starts half a cell further left.
        height, width = self.shape
        starts = [(3 * (height // 2) - y - len(row) + 1) // 2 for y, row in enumerate(rows)]
        self.places = [
            (y, x + starts[y] * rules.hexagonal)
            for y, row in enumerate(rows)
            for x in range(len(row))
        ]
        if state.player == (rules.name != "chinese-checkers") and rules.name in TURNED:
            flip_only = TURNED[rules.name] == "flip"
            self.places = [
                (height - 1 - y, x if flip_only else width - 1 - x) for y, x in self.places
            ]
        cells = state.cells.translate(str.maketrans("xokqtu", "oxqkut") if state.player else {})
        self.board = dict(zip(self.places, cells, strict=True))

    def plane(self, values):
        """From a dict of values or a collection of cells."""
        plane = np.zeros(self.shape)
        for cell in values:
            plane[cell] = values[cell] if isinstance(values, dict) else 1
        return plane

    def find(self, symbols):
        return sorted(cell for cell, symbol in self.board.items() if symbol in symbols)

    def holding(self, *symbols):
        return [self.plane(self.find(each)) for each in symbols]

    def progress(self):
        return self.plane({cell: 1 - cell[0] / (self.shape[0] - 1) for cell in self.board})

    def ray(self, cell, way, symbols="."):
        for distance in count(1):
            near = cell[0] + distance * way[0], cell[1] + distance * way[1]
            if self.board.get(near, "#") not in symbols:
                return
            yield near

    def near(self, cell, ways, symbols):
        cells = [(cell[0] + down, cell[1] + across) for down, across in ways]
        return [near for near in cells if self.board.get(near, "#") in symbols]

    def hops(self, state=None):
        state = state or self.state
        return {
            step: tuple(None if cell < 0 else self.places[cell] for cell in state.hop(step))
            for step in state.legal_steps()
        }


def breakthrough(view):
    own, enemy, empty = view.holding(*"xo.")
    ours, theirs = (
        view.plane({at: len(view.near(at, [(back, -1), (back, 1)], side)) for at in view.board})
        for side, back in (("x", 1), ("o", -1))
    )
    foremost = 1 - view.find("x")[0][0] / 7, view.find("o")[-1][0] / 7
    hanging = own * (theirs > ours), enemy * (ours > theirs)
    lead = bounded(own.sum() - enemy.sum(), 4)
    return [own, enemy, empty, 1, ours, theirs, *hanging, view.progress(), *foremost, lead]


def amazons(view):
    def moves(cell, reach=None):
        return {near for way in KING for near in list(view.ray(cell, way))[:reach]}

    def distances(side, reach):
        found, front = np.full(view.shape, np.inf), view.find(side)
        for distance in range(1, 100):
            front = {
                near for cell in front for near in moves(cell, reach) if found[near] > distance
            }
            found[view.plane(front) > 0] = distance
        return found

    def territory(reach):
        own, enemy = distances("x", reach), distances("o", reach)
        return own < enemy, enemy < own, bounded((own < enemy).sum() - (enemy < own).sum(), 10)

    reach = [distances(side, None) == 1 for side in "xo"]
    mobility = view.plane({cell: len(moves(cell)) / 20 for cell in view.find("xo.")})
    targets = {target for _, target in view.hops().values()} if view.state.partial else ()
    archer = [view.places[view.last[1]]] if view.state.partial else ()
    shot = view.state.partial, view.plane(archer), view.plane(targets)
    return [*view.holding(*"xoa."), *reach, *territory(None), *territory(1), mobility, *shot]


def checkers(view):
    def jumpers(man, king, forward, victims):
        return view.plane(
            [
                cell
                for cell, down, across in product(view.find(man + king), (-1, 1), (-1, 1))
                if (down == forward or view.board[cell] == king)
                and view.near(cell, [(down, across)], victims)
                and view.near(cell, [(2 * down, 2 * across)], ".")
            ]
        )

    empty = view.plane([cell for cell in view.find(".") if sum(cell) % 2])
    jumps = jumpers("x", "k", -1, "oq"), jumpers("o", "q", 1, "xk")
    movable = view.plane([origin for origin, _ in view.hops().values()])
    lead = bounded(len(view.find("xk")) - len(view.find("oq")), 4)
    rest = view.progress(), view.state.partial, lead, view.state.counter / 80
    return [*view.holding(*"xokq"), empty, *jumps, movable, *rest]


def cannon(view):
    passed = view.state.copy()
    passed.set_turn(1 - view.state.player)
    targets = [view.plane([to for _, to in view.hops(each).values()]) for each in (None, passed)]
    lead = bounded(len(view.find("x")) - len(view.find("o")), 4)
    rest = view.progress(), not view.find("t"), lead, view.state.counter / 1000
    return [*view.holding(*"xotu."), *targets, *rest]


def chinese_checkers(view):
    pieces, hops = view.find("x"), view.hops().values()
    origins = [view.plane([piece]) for piece in pieces]
    targets = [view.plane([to for origin, to in hops if origin == piece]) for piece in pieces]
    ours, theirs = (
        view.plane(
            {
                (y, x): max(abs(y - tip[0]), abs(x - tip[1]), abs(y + x - sum(tip)))
                for y, x in view.board
            }
        )
        for tip in (min(view.board), max(view.board))
    )
    own, enemy, empty = view.holding(*"xo.")
    lead = bounded((enemy * theirs).sum() - (own * ours).sum(), 10)
    rest = ours / 12, theirs / 12, lead, view.state.counter / 1000
    return [own, enemy, empty, *origins, *targets, *rest]


def pentalath(view):
    def liberties(cell):
        group = [cell]
        for stone in group:
            group += set(view.near(stone, HEXAGONAL, view.board[cell])) - set(group)
        return len({near for stone in group for near in view.near(stone, HEXAGONAL, ".")})

    def fullest(side):
        plane = np.zeros(view.shape)
        for cell, way in product(view.find(side + "."), HEXAGONAL):
            if len(run := [cell, *view.ray(cell, way, side + ".")][:5]) == 5:
                stones = sum(view.board[each] == side for each in run)
                plane = np.maximum(plane, view.plane(run) * stones / 4)
        return plane * empty

    own, enemy, empty = view.holding(*"xo.")
    illegal = empty - view.plane([to for _, to in view.hops().values() if to])
    short = [
        view.plane([cell for cell in view.find(side) if liberties(cell) == few])
        for side, few in product("xo", (1, 2))
    ]
    return [own, enemy, empty, illegal, *short, *map(fullest, "xo"), view.state.counter / 300]


def tictactoe(view):
    def joined(cell, side):
        rays = [len(list(view.ray(cell, way, side))) for way in KING]
        return max(map(sum, zip(rays, rays[::-1], strict=True)))

    line = view.rules.options["line"]
    runs = [view.plane({cell: joined(cell, side) for cell in view.find(".")}) for side in "xo"]
    wins, shares = [run >= line - 1 for run in runs], np.minimum(runs, line - 1) / line
    return [*view.holding(*"xo."), *wins, *shares, bounded(line, 5)]


def gridworld(view):
    shift = np.array(view.shape) // 2 - view.find("p")[0]
    return [*np.roll(view.holding(*"pkh"), shift, (1, 2)), 1, view.state.counter / 100]


TURNED = {"breakthrough": "flip", "amazons": "flip"} | dict.fromkeys(
    ["checkers", "cannon", "chinese-checkers"], "half turn"
)
DEFINITIONS = {
    "breakthrough": breakthrough,
    "amazons": amazons,
    "checkers": checkers,
    "cannon": cannon,
    "chinese-checkers": chinese_checkers,
    "pentalath": pentalath,
    "tictactoe size=7x5 line=4": tictactoe,
    "gridworld size=7x4 holes=2": gridworld,
}


@pytest.mark.parametrize("spec", DEFINITIONS)
def test_planes_are_as_defined(spec):
    rules = parse(spec)
    planes, every = planes_of(rules), 7 if spec in ("amazons", "pentalath") else 1
    for seed in range(2):
        last = None
        for index, (state, step) in enumerate(random_game(rules, seed)):
            if index % every == 0:
                view = View(rules, state)
                view.last = last
                expected = [plane + np.zeros(view.shape) for plane in DEFINITIONS[spec](view)]
                np.testing.assert_allclose(planes.of(state), expected, atol=1e-6)
            last = state.hop(step)


@pytest.mark.parametrize(
    ("name", "position", "move", "actions"),
    [
        ("breakthrough", None, "b2a3", [(0, 5, 0)]),
        ("breakthrough", "8/1o6/8/8/8/8/x7/8 o", "b7c6", [(2, 5, 2)]),
        ("amazons", None, "d1d7/g7", [(1, 3, 3), (8, 3, 6)]),
        ("amazons", "3o6/10/10/10/10/10/10/10/10/x9 o", "d10f8/f1", [(2, 7, 5), (8, 0, 5)]),
        ("checkers", None, "c3d4", [(1, 5, 2)]),
        ("checkers", "8/8/1o6/2x5/8/2x5/8/8 o", "b6d4b2", [(0, 5, 6), (1, 3, 4)]),
        ("cannon", None, "e1", [(17, 9, 4)]),
        ("cannon", "1u8/o9/10/10/10/10/10/10/x9/1t8 o", "a9a8", [(1, 8, 9)]),
        ("chinese-checkers", None, "c1d4", [(2, 9, 6)]),
        ("pentalath", None, "a1", [(0, 0, 4)]),
        ("tictactoe", None, "c1", [(0, 2, 2)]),
    ],
)
def test_an_action_is_a_plane_a_row_and_a_column(name, position, move, actions):
    rules = make_rules(name, {})
    state = from_fen(name, position).state if position else rules.start()
    planes = planes_of(rules)
    for step, expected in zip(rules.read_move(state, move), actions, strict=True):
        shape = planes.action_planes, planes.height, planes.width
        assert np.unravel_index(planes.action_of(state, step), shape) == expected
        state.advance(step)
