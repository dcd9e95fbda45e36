"""`train --net --reward`: what the value learns in place of a result."""

import math
from statistics import mean, stdev

import numpy as np
import pytest

from arena.training.networks.episodes import Episode, Episodes
from arena.training.networks.examples import Reader
from arena.training.networks.recorded import episode_of
from arena.training.networks.shaping import Shaping
from games.support.errors import InputError
from tests.boards import new_game

# X wins in five moves and in seven, and O in six.
GAMES = ("a1 b1 a2 b2 a3", 1), ("a1 b1 a2 b2 c1 c2 a3", 1), ("a1 b1 a2 b2 c3 b3", -1)
RULES = new_game("tictactoe").rules


@pytest.fixture
def episodes(tmp_path):
    stored = Episodes(tmp_path / "episodes.jsonl")
    for moves, result in GAMES:
        stored.append(episode_of(new_game("tictactoe", moves), 0, result))
    return stored


def test_a_quick_win_is_worth_more_than_a_slow_one(episodes):
    def bonus(length, earlier):
        return 0.5 * math.tanh((mean(earlier) - length) / stdev(earlier))

    quick, slow = 1 + bonus(5, [5, 7]), 1 + bonus(7, [5, 7, 5])
    found = Shaping("rb a=0.5 k=2", RULES).results_of(episodes)
    assert found == pytest.approx([1, slow / quick, -1 / quick])


def test_a_game_without_an_ending_keeps_its_result_and_later_games_are_added(episodes):
    shaping = Shaping("decay gamma=0.5", RULES)
    assert shaping.results_of(episodes) == [1 / 32, 1 / 128, -1 / 64]
    episodes.append(episode_of(new_game("tictactoe", "a1 b1"), 0, -1))
    episodes.append(Episode({}))
    assert shaping.results_of(episodes)[2:] == [-1 / 64, -1, None]


def test_a_length_counts_moves_and_not_steps():
    record = new_game("amazons", "d1d7/g7 d10d8/c8")
    assert Shaping("rb", record.rules).moves_in(episode_of(record, 0, None)) == 2


def test_the_value_learns_the_shaped_result_and_the_quality_is_still_the_winners(episodes):
    shaped = Shaping("formula f=-r/4", RULES).results_of(episodes)
    (batch,) = Reader(RULES).stream(episodes, [0], 9, 5, np.random.default_rng(1), shaped)
    winners = batch.length % 2 == 1
    assert batch.value.tolist() == np.where(winners, -0.25, 0.25).tolist()
    assert (np.isnan(batch.quality[:, 1]) == winners).all()


def test_a_formula_that_fails_says_why(episodes):
    with pytest.raises(InputError, match="for d=5: it must be a finite number"):
        Shaping("formula f=1/(d-5)", RULES).results_of(episodes)


def test_records_without_an_ending_are_counted_or_refused(episodes, tmp_path, capsys):
    resigned = Episodes(tmp_path / "resigned.jsonl")
    for each in (episodes, resigned):
        each.append(episode_of(new_game("tictactoe", "a1 b1"), 0, 1))
    Shaping("rb", RULES).check(episodes)
    assert "leaves out 1 games" in capsys.readouterr().err
    with pytest.raises(InputError, match="none was"):
        Shaping("rb", RULES).check(resigned)
