import random
from collections import Counter

import pytest

from games.base.state import perft
from games.go import handicap
from games.support.errors import InputError
from tests import outside
from tests.boards import fen, moves_in, new_game, play, position
from tests.games.go.plain_go import PlainGo
from tests.pipes import Process

KO = """
    . X O .
    X O . O
    . X O .
    . . . ."""


def test_ko_cannot_be_retaken_at_once():
    go = play(position("go", KO), "C3")
    with pytest.raises(InputError, match="B3 retakes the ko"):
        go.play("B3")
    assert "B3" in moves_in(play(go, "A1 D1"))


def test_a_position_string_keeps_the_ko():
    go = play(position("go", KO), "C3")
    assert fen(go) == "1xo1/x1xo/1xo1/4 o B3 0"
    state = go.rules.read_position(fen(go).split())
    assert state.fault(state.step_at(1, 2)) == "ko"


def test_suicide_is_illegal():
    go = position("go", ". O .\nO O .\n. . .")
    with pytest.raises(InputError, match="A3 is suicide"):
        go.play("A3")


def test_a_move_may_not_bring_back_an_earlier_position():
    # Black's A1 would take three stones, and leave the board as it was after the first move.
    go = new_game("go", "A1 B2 A2 B1 A1 A2", size=2)
    with pytest.raises(InputError, match="A1 repeats an earlier position"):
        go.play("A1")


def test_perft_on_an_empty_board_counts_passes():
    # 9 stones and a pass; then 8 stones and a pass after a stone, 9 and a pass after a pass.
    assert [perft(new_game("go", size=3).state, depth, lambda: None) for depth in (1, 2)] == [
        10,
        9 * 9 + 10,
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3/3 x", "2 rows"),
        ("3/4/3 x", "row 2 has 4 cells"),
        ("3/q2/3 x", "row 2 holds 'q'"),
        ("3/3/3 b", "x or o"),
        ("xo1/o2/3 x", "no liberty"),
        ("3/3/3 x B2", "no ko at b2"),
        ("3/3/3 x - 3", "passes"),
        ("3/3/3", "is written"),
    ],
)
def test_a_malformed_position_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        new_game("go", size=3).rules.read_position(text.split())


@pytest.mark.parametrize(("size", "games"), [(2, 10), (3, 20), (5, 8), (9, 3), (19, 1)])
def test_random_games_agree_with_gnu_go_on_legal_moves_and_captures(size, games):
    rng = random.Random(size)
    with Process(outside.gnugo_command()) as gnugo:
        for _ in range(games):
            go = new_game("go", size=size)
            gnugo.gtp(f"boardsize {size}")
            gnugo.gtp("clear_board")
            # GNU Go remembers only so many moves, and its superko needs them all.
            for _ in range(min(6 * size * size, 450)):
                colour = ("black", "white")[go.state.player]
                stones = [move for move in moves_in(go) if move != "pass"]
                assert set(stones) == set(gnugo.gtp(f"all_legal {colour}").split()), fen(go)
                if not stones:
                    break
                go.play(move := rng.choice(stones))
                gnugo.gtp(f"play {colour} {move}")
                captures = [int(gnugo.gtp(f"captures {side}")) for side in ("black", "white")]
                assert captures == [go.state.captures_by(0), go.state.captures_by(1)]


@pytest.mark.parametrize("heavy", [False, True])
@pytest.mark.parametrize(
    ("size", "playouts"),
    [(2, 30), (4, 60), (9, 30), (25, 1), ((2, 25), 5), ((25, 2), 5), ((4, 7), 20)],
)
def test_playouts_agree_with_the_plain_rules(size, playouts, heavy):
    state = new_game("go", size=size, komi=2).state
    for seed in range(playouts):
        line, result = state.playout(seed, heavy)
        plain = PlainGo(size)
        for index, (player, step) in enumerate(line):
            point = None if step == state.pass_step else state.cell_of(step)
            assert player == index % 2
            if point is None:
                assert heavy or not any(plain.is_sensible(p, player) for p in plain.points)
            elif heavy:
                assert point not in plain.stones and plain.after(point, player) is not None
            else:
                assert plain.is_sensible(point, player)
            plain.play(point, player)
        passed_out = [step for _, step in line[-2:]] == [state.pass_step] * 2
        assert passed_out or len(line) == state.max_playout
        margin = plain.area_lead() - 2
        assert result.winner == (None if margin == 0 else int(margin < 0))
        assert result.ply == len(line)
        assert result.quality == pytest.approx(min(abs(margin) / len(plain.points), 1))


def test_random_playouts_are_uniform_over_the_sensible_moves():
    go = position(
        "go",
        """
        . X O .
        X X O O
        . . . .
        . . . .""",
    )
    firsts = Counter(go.state.playout(seed)[0][0][1] for seed in range(8000))
    assert {go.state.cell_of(step)[1] for step in firsts} == {0, 1}
    chi_squared = sum((count - 1000) ** 2 / 1000 for count in firsts.values())
    assert len(firsts) == 8 and chi_squared < 24.3  # p = 0.001


def test_heavy_playouts_capture_a_stone_that_walked_into_atari():
    go = play(position("go", ". X . .\nX . . .\n. X . .\n. . . .", "o"), "B3")
    assert {go.state.playout(seed, True)[0][0] for seed in range(20)} == {
        (0, go.state.step_at(2, 2))
    }


def test_fixed_handicaps_are_gnu_gos():
    with Process(outside.gnugo_command()) as gnugo:
        for size in range(7, 20):
            rules = new_game("go", size=size).rules
            for count in range(2, handicap.max_fixed(rules.sides) + 1):
                gnugo.gtp(f"boardsize {size}")
                gnugo.gtp("clear_board")
                ours = {
                    f"{rules.columns[x]}{y + 1}"
                    for x, y in handicap.fixed_cells(rules.sides, count)
                }
                assert ours == set(gnugo.gtp(f"fixed_handicap {count}").lower().split())


@pytest.mark.parametrize(
    ("size", "count"),
    [((2, 2), 3), ((5, 5), 4), ((9, 9), 12), ((19, 19), 360), ((3, 8), 23), ((13, 9), 12)],
)
def test_free_handicaps_are_distinct_points(size, count):
    assert len(set(handicap.free_cells(size, count)) & set(PlainGo(size).points)) == count
