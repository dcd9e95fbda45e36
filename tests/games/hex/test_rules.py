import random
from collections import Counter

import pytest

from games.support.errors import InputError
from tests import outside
from tests.boards import fen, moves_in, new_game, play, position


def connects(cells, player, width, height):
    """A flood fill by the book."""
    reached = [cell for cell in cells if cell[1 - player] == 0]
    for x, y in reached:
        near = {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1), (x + 1, y - 1), (x - 1, y + 1)}
        reached += (near & cells) - set(reached)
    return any(cell[1 - player] == (height, width)[player] - 1 for cell in reached)


def test_only_one_diagonal_connects():
    assert position("hex", ". X\nX .").state.result().winner == 0
    assert not position("hex", "X .\n. X").state.over


def test_quality_is_the_share_of_cells_still_empty():
    result = new_game("hex", "a1 b1 a2 b2 a3", size=3).state.result()
    assert (result.winner, result.quality) == (0, pytest.approx(4 / 9))


def test_a_swap_mirrors_the_stone_and_gives_black_the_move():
    game = new_game("hex", "c1 swap-pieces", size=3, swap=True)
    assert fen(game) == "3/3/o2 x"
    assert "swap-pieces" not in moves_in(play(game, "b2"))


@pytest.mark.parametrize(("moves", "swap"), [("", True), ("a1 b1", True), ("a1", False)])
def test_a_swap_is_only_the_second_move_and_only_if_allowed(moves, swap):
    game = new_game("hex", moves, size=3, swap=swap)
    with pytest.raises(InputError, match="swap"):
        game.play("swap-pieces")


def test_columns_include_i():
    assert {"i9", "s19"} <= set(moves_in(new_game("hex", size=19)))


@pytest.mark.parametrize(("width", "height"), [(2, 2), (3, 7), (8, 4), (11, 11), (19, 19)])
def test_random_games_agree_with_openspiel(width, height):
    theirs = outside.pyspiel().load_game("hex", {"num_cols": width, "num_rows": height})
    rng = random.Random(width)
    for _ in range(2000 // (width * height)):
        game, referee = new_game("hex", size=(width, height)), theirs.new_initial_state()
        while not referee.is_terminal():
            actions = {f"{chr(97 + a % width)}{a // width + 1}": a for a in referee.legal_actions()}
            assert set(moves_in(game)) == set(actions)
            game.play(move := rng.choice(sorted(actions)))
            referee.apply_action(actions[move])
        assert game.state.over
        assert list(game.state.result().rewards) == referee.returns()


@pytest.mark.parametrize("heavy", [False, True])
@pytest.mark.parametrize(
    ("width", "height"),
    [(1, 1), (1, 5), (6, 1), (2, 19), (19, 3), (11, 11), (15, 12), (13, 13), (15, 16), (19, 19)],
)
def test_playouts_agree_with_the_plain_rules(width, height, heavy):
    rng = random.Random(height)
    for seed in range(25):
        state = new_game("hex", size=(width, height)).state
        stones = (set(), set())
        for _ in range(rng.randrange(min(width, height) * 2 - 1)):
            step = rng.choice(state.legal_steps())
            stones[state.player].add(state.cell_of(step))
            state.advance(step)
        line, result = state.playout(seed, heavy)
        for index, (player, step) in enumerate(line):
            assert player == (state.player + index) % 2
            assert state.cell_of(step) not in stones[0] | stones[1]
            if index == len(line) - 1:
                assert not any(connects(stones[p], p, width, height) for p in (0, 1))
            stones[player].add(state.cell_of(step))
        assert connects(stones[result.winner], result.winner, width, height)
        assert result.ply == len(stones[0] | stones[1])
        assert result.quality == pytest.approx(1 - result.ply / (width * height), abs=1e-6)


@pytest.mark.parametrize("player", [0, 1])
def test_a_playout_of_a_large_board_may_end_at_any_move(player):
    start, lengths = new_game("hex", size=15).state, set()
    for place in range(14):
        start.put(start.step_at(*(7, place)[:: 1 - 2 * player]), player)
    cells = {start.step_at(*(across, 14)[:: 1 - 2 * player]) for across in (6, 7)}
    for seed in range(2000):
        line, result = start.playout(seed)
        if wins := [index for index, (p, step) in enumerate(line) if p == player and step in cells]:
            assert (wins, result.winner) == ([len(line) - 1], player)
            lengths.add(len(line))
    assert set(range(1 + player, 100, 2)) <= lengths


def test_random_playouts_are_uniform_over_orders():
    state = new_game("hex", size=2).state
    pairs = Counter(tuple(state.playout(seed)[0][:2]) for seed in range(12000))
    chi_squared = sum((count - 1000) ** 2 / 1000 for count in pairs.values())
    assert len(pairs) == 12 and chi_squared < 31.3  # p = 0.001


def test_heavy_playouts_save_a_bridge():
    game = new_game("hex", "c2 a1 b4 b3", size=5)
    assert {game.state.playout(seed, True)[0][0] for seed in range(20)} == {
        (0, game.state.step_at(2, 2))
    }
