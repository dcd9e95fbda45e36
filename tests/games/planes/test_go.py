"""Go's planes, against the definitions."""

import numpy as np
import pytest

from tests.boards import new_game
from tests.games.planes.positions import parse, planes_of, random_game


def around(board, point):
    y, x = point
    return [near for near in ((y - 1, x), (y + 1, x), (y, x - 1), (y, x + 1)) if near in board]


def liberties(board, point):
    chain, front = {point}, [point]
    while front:
        found = {near for near in around(board, front.pop()) if board[near] == board[point]}
        front += found - chain
        chain |= found
    return len({near for stone in chain for near in around(board, stone) if board[near] == "."})


def is_self_atari(board, point, own, enemy):
    after = board | {point: own}
    captures = any(after[n] == enemy and not liberties(after, n) for n in around(board, point))
    return not captures and liberties(after, point) <= 1


def plain_planes(rules, state, history):
    own, enemy = "xo"[state.player], "ox"[state.player]
    board = {(y, x): c for y, row in enumerate(rules.rows(state)) for x, c in enumerate(row)}
    planes = np.zeros((16, rules.height, rules.width), np.float32)
    for (y, x), stone in board.items():
        step, cell = state.step_at(x, rules.height - 1 - y), planes[:, y, x]
        if stone == ".":
            cell[9] = state.fault(step) is not None
            cell[10] = not cell[9] and is_self_atari(board, (y, x), own, enemy)
            cell[11] = is_self_atari(board, (y, x), enemy, own)
        else:
            cell[int(stone == enemy)] = 1
            if (count := liberties(board, (y, x))) <= 3:
                cell[2 + 3 * (stone == enemy) + count] = 1
        cell[12], cell[13] = history[-1] == step, history[-2] == step
    komi = rules.komi if state.player else -rules.komi
    planes[2], planes[14], planes[15] = 1, 2 * komi / (20 + abs(komi)), history[-1] == 0
    return planes


@pytest.mark.parametrize(
    "options", ["size=2", "size=3 komi=-3", "size=5 komi=0", "size=9", "size=3x7", "size=7x3"]
)
def test_planes_are_as_defined(options):
    rules = parse(f"go {options}")
    planes = planes_of(rules)
    for seed in range(200 // rules.start().area):
        history = [None, None]
        for state, step in random_game(rules, seed):
            np.testing.assert_array_equal(planes.of(state), plain_planes(rules, state, history))
            history.append(step)


def test_a_ko_and_two_suicides_are_marked_illegal():
    go = new_game("go", "b4 c4 a3 b3 b2 c2 a1 d3 c3", size=4)
    assert np.argwhere(planes_of(go.rules).of(go.state)[9]).tolist() == [[0, 0], [1, 1], [2, 0]]


def test_actions_run_from_the_top_left_to_the_pass():
    go = new_game("go", size=25)
    steps = [go.rules.read_step(go.state, text) for text in ("a25", "b25", "z1", "pass")]
    assert [planes_of(go.rules).action_of(go.state, step) for step in steps] == [0, 1, 624, 625]
