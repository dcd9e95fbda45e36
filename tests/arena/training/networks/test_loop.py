"""Games that are played during a fit."""

import re
from dataclasses import replace

import pytest

from arena.match.plan import Pairing
from arena.match.workers import Workers, local_workers
from arena.training.networks.history import FIT, History, Round
from arena.training.networks.jobs import meanwhile
from games.support.errors import InputError
from tests import outside
from tests.arena.runs import wait_until


@pytest.fixture
def recipe():
    outside.torch()
    from arena.training.networks.run import Recipe

    pairing = Pairing("tictactoe", {}, ["set_preset plain"], 2, sims=9)
    return Recipe(pairing, 1, 0, 0, [], False, 1, [], None)


def test_games_are_played_and_kept_during_a_fit(recipe, tmp_path):
    from arena.training.networks.loop import Training
    from arena.training.networks.run import EPISODES

    this = Round(0, -100)
    with local_workers(2) as workers:
        training = Training(recipe, tmp_path, History("tictactoe", 1, 16, rounds=[this]), workers)
        training.note = lambda _: None
        training.play(this)
        assert this.games == 2
        this.stage = FIT
        training.learner.step = lambda *_: wait_until(lambda: len(training.episodes) > 9)
        training.fit(this)
    lines = (tmp_path / EPISODES).read_text().splitlines()
    assert len(lines) == this.games > 9 and len(set(lines)) > 5


def test_half_of_the_local_workers_play_on_and_all_of_a_clusters(recipe, tmp_path):
    from arena.training.networks.loop import Training

    def free(recipe, count, cluster=""):
        workers = Workers(None, lambda: count, cluster)
        return Training(recipe, tmp_path, History("tictactoe", 1, 16), workers).beside_fit()

    assert [free(recipe, count) for count in (1, 2, 3, 8)] == [0, 1, 1, 4]
    assert free(recipe, 8, "run") == free(replace(recipe, device="meta"), 8) == 8
    assert free(replace(recipe, games=50), 8) == free(replace(recipe, folders=["sgf"]), 8) == 0
    assert free(replace(recipe, folders=["sgf"], quick=True), 8) == 4


def test_a_fit_draws_on_the_newer_games_and_on_all_of_a_folders(recipe):
    from arena.training.networks.loop import games_for_fit

    are_records, mixed = [True] * 6000 + [False] * 4000, replace(recipe, folders=["a"], quick=True)
    assert games_for_fit(are_records, recipe) == [*range(5000, 10000)]
    assert games_for_fit(are_records[:1200], recipe) == [*range(200, 1200)]
    assert games_for_fit(are_records, replace(mixed, quick=False)) == [*range(10000)]
    assert games_for_fit(are_records, mixed) == [*range(6000), *[*range(8000, 10000)] * 3]
    assert games_for_fit(are_records[:6001], mixed) == [*range(6000), *[6000] * 64]
    assert games_for_fit(are_records[5999:6003], mixed) == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "quick, sims, teacher, network", [(False, 0, 300, 32), (True, 0, 4, 4), (True, 9, 9, 9)]
)
def test_quick_games_are_quick_for_the_teacher_too(recipe, tmp_path, quick, sims, teacher, network):
    from arena.training.networks.loop import SEARCH, Training

    pairing = replace(recipe.pairing, sims=sims)
    recipe = replace(recipe, pairing=pairing, quick=quick)
    training = Training(recipe, tmp_path, History("tictactoe", 1, 16), None)
    limits = [re.findall(r"sims=(\d+)", training.player(number, SEARCH)) for number in (0, 1)]
    assert limits == [[str(teacher)], [str(network)]]


def test_a_game_that_fails_during_a_fit_is_reported():
    def fail(ended):
        ended.wait()
        raise InputError("a game failed")

    with pytest.raises(InputError, match="a game failed"), meanwhile(fail):
        pass
