"""The reader against a table of every position that a corner can reach."""

from itertools import product

import pytest

from games.go.scoring import Reader
from games.go.state import GoState
from tests.games.go.plain_go import PlainGo

# Play is on the stars. White's one chain is the target, and Black's is a wall.
CORNERS = {
    "six in the corner": ["***OX.", "***OX.", "OOOOX.", "XXXXX."],
    "bent five, with an outside liberty": ["***OX.", "*OOOX.", "*O*XX.", "OOXX..", "XXX..."],
    "five on the side": ["XO***OX.", "XO**OOX.", "XOOOOXX.", "XXXXXX.."],
}


def moves_from(go, room, stones, before, player):
    """Positions are (stones, the stones that a ko forbids, the player to move)."""
    go.stones, go.before = dict(stones), before and dict(before)
    yield stones, None, 1 - player
    for point in room:
        if point not in go.stones and (after := go.after(point, player)) is not None:
            is_swap = len(after) == len(stones)
            yield frozenset(after.items()), stones if is_swap else None, 1 - player


def lost_positions(go, room, starts, target):
    """Those in which Black captures the target by force, found backward from its capture."""
    onward, waiting = {}, list(starts)
    for each in waiting:
        if each not in onward:
            onward[each] = list(moves_from(go, room, *each)) if (target, 1) in each[0] else []
            waiting += onward[each]
    lost = set()
    while more := {
        each
        for each, nexts in onward.items()
        if each not in lost and (all if each[2] or not nexts else any)(n in lost for n in nexts)
    }:
        lost |= more
    return lost


@pytest.mark.parametrize("name", CORNERS)
def test_every_position_in_a_small_space_is_read_as_a_full_table_has_it(name):
    rows = CORNERS[name]
    go = PlainGo(sides := (len(rows[0]), len(rows)))
    marks = {(x, y): mark for y, row in enumerate(rows) for x, mark in enumerate(row)}
    room, whites, blacks = ([at for at in marks if marks[at] == mark] for mark in "*OX")
    starts = []
    for owners in product((None, 0, 1), repeat=len(room)):
        stones = dict.fromkeys(blacks, 0) | dict.fromkeys(whites, 1)
        stones |= {at: owner for at, owner in zip(room, owners, strict=True) if owner is not None}
        if all(None in go.region(stones, at)[1] for at in (*room, whites[0]) if at in stones):
            starts += [(frozenset(stones.items()), None, player) for player in (0, 1)]
    lost = lost_positions(go, room, starts, whites[0])
    assert 0.1 < len(lost.intersection(starts)) / len(starts) < 1
    for start in starts:
        state = GoState(sides, 0)
        assert state.set_up([(state.step_at(*at), owner) for at, owner in start[0]], 0)
        reader = Reader(state, [state.step_at(*at) for at in room + whites], {})
        target, wall = state.step_at(*whites[0]), state.step_at(*blacks[0])
        assert reader.captures(target, start[2], [wall], [], 100_000) == (start in lost), start


def test_a_question_that_outruns_its_nodes_has_no_answer():
    state = GoState(5, 0)
    state.set_up([(centre := state.step_at(2, 2), 1)], 0)
    reader = Reader(state, [state.step_at(x, y) for x in range(5) for y in range(5)], {})
    assert reader.captures(centre, 0, [], [], 500) is None and reader.nodes == 500
