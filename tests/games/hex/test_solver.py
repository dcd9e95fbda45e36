"""Hex's solver, against a plain one and the published results for small boards."""

import random
from functools import cache

import pytest

from games.base.record import Record
from games.hex.solver import ConnectionProver
from games.knowledge.catalog import solver_of
from tests.boards import new_game, position
from tests.games.hex.test_proofs import random_positions

ENOUGH = 3e6


def winning_moves(game, work=ENOUGH):
    verdicts = solver_of(game.rules).solve(game.state, work)
    assert set(verdicts) == set(game.state.legal_steps())
    return {game.rules.write_move(game.state, (step,)) for step in verdicts if verdicts[step]}


def plain_verdicts(state, width, height):
    """Minimax on bitboards with a spare column, which knows only when a player is cut off."""
    stride = width + 1
    bits = {(x, y): 1 << y * stride + x for x in range(width) for y in range(height)}
    sides = [
        [sum(bit for cell, bit in bits.items() if cell[axis] == at) for at in (0, size - 1)]
        for axis, size in ((1, height), (0, width))
    ]

    @cache
    def connects(cells, player):
        reached, before = cells & sides[player][0], 0
        while reached != before:
            before = reached
            for shift in (1, stride - 1, stride):
                reached |= (reached << shift | reached >> shift) & cells
        return bool(reached & sides[player][1])

    @cache
    def wins(own, other, player):
        empty = sum(bits.values()) & ~own & ~other
        if not connects(own | empty, player) or not connects(other | empty, 1 - player):
            return connects(own | empty, player)
        return any(not wins(other, own | bit, 1 - player) for bit in bits.values() if bit & empty)

    own, other = (
        sum(bit for cell, bit in bits.items() if state.owner(state.step_at(*cell)) == player)
        for player in (state.player, 1 - state.player)
    )
    return {
        step: not wins(other, own | bits[state.cell_of(step)], 1 - state.player)
        for step in state.legal_steps()
    }


def close_positions(size, empty, count):
    """Each random stone that would let the prover settle the game is taken back."""
    rng = random.Random(empty)
    while count:
        state = new_game("hex", size=size).state
        for step in rng.sample(steps := state.legal_steps(), len(steps)) * 3:
            if state.owner(step) is None and len(state.legal_steps()) > empty:
                after = state.copy()
                after.put(step, rng.randrange(2))
                after.set_turn(rng.randrange(2))
                proofs = {} if after.over else ConnectionProver().proofs(after)
                settled = any(proofs.values()) or len(proofs) == len(after.legal_steps())
                state = state if after.over or settled else after
        if len(state.legal_steps()) == empty:
            count -= 1
            yield state


@pytest.mark.parametrize("size", [(1, 8), (2, 6), (3, 3), (5, 2), (4, 4), (5, 5)])
def test_every_verdict_on_random_boards_is_true(size):
    solver = solver_of(new_game("hex", size=size).rules)
    for state, truth in random_positions(*size, 7, 10):
        assert solver.solve(state, ENOUGH) == truth == plain_verdicts(state, *size)


@pytest.mark.parametrize("size", [(4, 4), (5, 4), (4, 5), (5, 5)])
def test_every_verdict_in_close_positions_is_true(size):
    solver, seen = solver_of(new_game("hex", size=size).rules), set()
    for state in close_positions(size, 11, 8):
        truth = plain_verdicts(state, *size)
        assert solver.solve(state, ENOUGH) == truth
        seen |= set(truth.values())
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("size", "rows"),
    [
        (3, ["c", "abc", "a"]),
        (4, ["d", "c", "b", "a"]),
        (5, ["e", "bcde", "bcd", "abcd", "a"]),
        (6, ["f", "bcdef", "abcdef", "abcdef", "abcde", "a"]),
    ],
)
def test_the_winning_openings_are_the_published_ones(size, rows):
    expected = {f"{column}{y + 1}" for y, columns in enumerate(rows) for column in columns}
    assert winning_moves(new_game("hex", size=size)) == expected


def test_the_player_with_the_shorter_way_wins_an_oblong_board_even_moving_second():
    assert winning_moves(new_game("hex", size=(5, 6))) == set()


def test_a_board_that_fits_only_when_filled_in_has_the_small_board_s_winning_moves():
    """The 5×5 board, with each edge grown out by stones, and dead cells among them."""

    def symbol(x, y):
        is_dead = (min(x, y) > 6 and x % 2 == y % 2 == 0) or (y > 6 and x in (1, 3) and y % 2)
        return "." if max(x, y) < 5 or is_dead else "X" if x < 5 else "O"

    game = position("hex", "\n".join("".join(symbol(x, y) for x in range(19)) for y in range(19)))
    assert len(game.state.legal_steps()) > 64
    verdicts = solver_of(game.rules).solve(game.state, ENOUGH)
    found = {game.rules.write_move(game.state, (step,)) for step in verdicts if verdicts[step]}
    assert len(verdicts) == 25 and found == winning_moves(new_game("hex", size=5))


def test_small_turns_add_up_and_what_is_known_lasts_as_the_game_goes_on():
    game = new_game("hex", size=6)
    solver, step = solver_of(game.rules), game.state.step_at(2, 2)
    turns = next(turn for turn in range(10**5) if solver.solve(game.state, 1, [step]))
    assert turns > 10
    game.play("c3")
    assert solver.solve(game.state, 0) == dict.fromkeys(game.state.legal_steps(), False)
    assert solver.solve(Record(game.rules).state, 0)[step]


def test_it_declines_a_large_board_and_a_first_move_that_could_be_swapped():
    for game in (new_game("hex", size=9), new_game("hex", size=3, swap=True)):
        assert solver_of(game.rules).solve(game.state, ENOUGH) == {}
