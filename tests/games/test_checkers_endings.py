"""Two kings beat one, against a defender who has the exact values."""

import random
from collections import defaultdict
from functools import cache
from itertools import combinations

import pytest

from games.base.record import Record, state_after, whole_moves
from games.checkers.state import Position
from games.registry import make_rules
from tests.boards import engine, think

DARK = [cell for cell in range(64) if sum(divmod(cell, 8)) % 2]


def board(ours, theirs):
    return "".join("k" if cell in ours else "q" if cell == theirs else "." for cell in range(64))


@cache
def plies_to_win():
    """By retrograde analysis, for each board and mover where the first player can force a win."""
    parents, open_moves, found = defaultdict(list), {}, {}
    for ours in (*combinations(DARK, 2), *combinations(DARK, 1)):
        for cells in (board(ours, theirs) for theirs in DARK if theirs not in ours):
            for player in (0, 1):
                state = Position(cells, player, 0)
                children = [state_after(state, move) for move in whole_moves(state)]
                open_moves[cells, player] = len(children) if player else 1
                for child in children:
                    parents[child.cells, child.player].append((cells, player))
                    if child.over and child.result().winner == 0:
                        found[child.cells, child.player] = 0
    queue = list(found)
    for child in queue:
        for parent in parents[child]:
            open_moves[parent] -= 1
            if not open_moves[parent]:
                found[parent] = found[child] + 1
                queue.append(parent)
    return found


def winner_from(cells, settings="set_preset best", simulations=20_000):
    rules, plies = make_rules("checkers", {}), plies_to_win()
    core = engine(record := Record(rules, Position(cells, 0, 0)), settings)
    while not (state := record.state).over:
        if state.player == 0:
            move = think(core, simulations).move
        else:
            moves = whole_moves(state)
            move = max(moves, key=lambda m: plies.get((state_after(state, m).cells, 0), 999))
        record.play(rules.write_move(state, move))
    return record.state.result().winner


def long_wins(count):
    plies = plies_to_win()
    found = sorted(cells for (cells, player), far in plies.items() if not player and far > 20)
    return random.Random(1).sample(found, count)


def test_the_longest_win_is_the_published_one():
    assert max(far for (_, player), far in plies_to_win().items() if not player) == 33


@pytest.mark.parametrize("index", range(4))
def test_best_wins_with_two_kings_against_one(index):
    assert winner_from([board((14, 28), 55), *long_wins(3)][index]) == 0
