"""The judgement behind a pass keeps to the time that the clock gives the move."""

import pytest

from games.go.scoring import forecast
from games.go.scoring.counting import CHINESE
from games.go.scoring.ending import GoEnding
from tests.boards import new_game


@pytest.mark.parametrize(("seconds", "playouts"), [(0.001, 32), (1, 1000)])
def test_a_short_clock_gets_fewer_playouts_and_a_second_gets_them_all(seconds, playouts):
    ending = GoEnding(new_game("go", "D4 pass", size=7).state, CHINESE, 0, 0)
    ending.prepare(seconds)
    assert ending.judgement.expected == forecast(ending.judgement.layout.state, playouts)[0]
