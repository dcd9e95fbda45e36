import pytest

from games.go.knowledge import Influence
from tests.boards import new_game
from tests.games.go.plain_go import PlainGo
from tests.games.go.plain_influence import influence, point_of, reward


def test_worked_values():
    state = new_game("go", size=9).state
    centre, corner = state.step_at(4, 4), state.step_at(0, 0)
    # A first stone claims a diamond of 25 neutral points, or 3 from a corner; none was negative.
    assert Influence(state, "empty", "count").reward(centre) == 25
    assert Influence(state, "empty", "count").reward(corner) == 3
    assert Influence(state, "empty", "gain").reward(centre) == 0
    # The ring's stones at distances 1, 1, 2, 2, 2, 3 and 3 reach a corner.
    assert Influence(state, "adversarial", "gain").view_of(0)[0, 0] == -(3 * 2 + 2 * 3 + 1 * 2)


@pytest.mark.parametrize("formula", ["gain", "count"])
@pytest.mark.parametrize("boundary", ["empty", "adversarial"])
@pytest.mark.parametrize(
    ("size", "games", "moves"),
    [(2, 5, 30), (5, 3, 90), (9, 1, 130), (25, 1, 4), ((3, 8), 2, 70), ((8, 3), 2, 70)],
)
def test_the_incremental_map_and_rewards_match_a_recomputation(
    size, games, moves, boundary, formula
):
    captured = 0
    for seed in range(games):
        state, plain = new_game("go", size=size).state, PlainGo(size)
        influence_map = Influence(state, boundary, formula)
        for player, step in state.playout(seed)[0][:moves]:
            expected = reward(plain, point_of(state, step), player, boundary, formula)
            assert influence_map.reward(step) == expected
            assert influence_map.advance(step) == expected
            plain.play(point_of(state, step), player)
            state.advance(step)
            assert influence_map.view_of(player) == influence(
                plain.stones, plain.size, player, boundary
            )
        assert Influence(state, boundary, formula).view_of(0) == influence_map.view_of(0)
        captured += state.captures_by(0) + state.captures_by(1)
    assert captured > 5 or size == 25
