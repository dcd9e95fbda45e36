"""Files that commit f782641 stored."""

import json
import pickle
import shlex
import shutil

import pytest

import plyout
from protocols.records.transcript import Outcome
from tests import outside
from tests.arena.runs import arena, games_in, report
from tests.pipes import run
from tests.play.serving import serving, tab_on
from tests.protocols.records.loading import read_transcript
from tests.released.surface import STORED
from tests.released.test_files import assert_holds

FILES = STORED.with_name("f782641")
BEST, GO, TUNE, TRAIN = map(shlex.split, (FILES / "commands.txt").read_text().splitlines())
QUORIDOR = "openspiel:quoridor(board_size=3)"


def stored(name):
    return json.loads((FILES / name).read_text())


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FILES, tmp_path / "stored")


@pytest.mark.parametrize("name", ["best", "go", "tune/confirmation"])
def test_a_run_reports_the_same_figures(name):
    assert_holds(report(FILES / name), stored(f"{name}/report.json"))


def test_a_match_of_best_keeps_its_games_and_gains_none_from_a_newer_network(copy):
    assert "still report" in arena(*BEST, "--games", 6, cwd=copy, status=2).stderr
    assert games_in(copy / "best") == games_in(FILES / "best")
    assert report(copy / "best")["games"] == 4


def test_a_match_of_go_goes_on_counting_the_board_as_it_stands(copy):
    (copy / "go/games.jsonl").unlink()
    arena(*GO, cwd=copy)
    now, then = ([each["moves"] for each in games_in(root / "go")] for root in (copy, FILES))
    assert now == then


def test_a_tune_keeps_its_trials_and_gains_more(copy):
    arena(*TUNE, "--trials", 4, cwd=copy)
    now, then = (report(root / "tune")["pairings"] for root in (copy, FILES))
    assert now[:3] == then[:3] and now[3]["label"] == "trial-003"


@pytest.mark.parametrize(("folder", "game"), [("training", "tictactoe"), ("quoridor", QUORIDOR)])
def test_a_training_run_goes_on(copy, folder, game):
    outside.torch(), outside.pyspiel()
    flags = [game if word == "tictactoe" else word for word in TRAIN]
    arena(*flags, "--rounds", 3, "--out", folder, cwd=copy)
    then = stored(f"{folder}/training.json")["rounds"]
    now = json.loads((copy / folder / "training.json").read_text())["rounds"]
    assert len(now) == 3 and now[2]["samples"] > then[-1]["samples"]
    assert now[: len(then)] == [{**each, "courses": {}, "match_seconds": 0} for each in then]


@pytest.mark.parametrize(("file", "then"), stored("priors.json").items())
def test_a_network_gives_the_same_priors(file, then):
    outside.pyspiel()
    game = plyout.make(then["game"])
    for move in then["moves"]:
        game.play(move)
    (player := plyout.Engine(game, "plain", FILES / file)).configure("selection", "puct", c=100)
    analysis = player.search(sims=300)
    priors = dict(zip(analysis.moves, analysis.priors, strict=True))
    assert priors == pytest.approx(then["priors"], abs=1e-4)


def test_saved_games_open():
    go, checkers = (
        read_transcript((FILES / f"saved.{end}").read_bytes()) for end in ("sgf", "json")
    )
    assert [node.text("C") for node in go.root.main_line()] == ["", "one", "two", ""]
    assert (go.names[0], go.record.rules.rule_set.name) == ("first", "japanese")
    assert (len(checkers.record.turns), checkers.outcome) == (2, Outcome(1, "resignation"))


def test_the_browser_s_game_opens_with_both_its_lines():
    with serving() as host, tab_on(host, stored("browser.json")) as tab:
        assert tab.seen["position"]["moves"] == ["C3", "D4"] and tab.seen["snapshot"]["unsaved"]
        assert tab.ask("main_line")["comment"] == "one"
        assert tab.ask("show", number=3)["status"] == "Black wins by resignation"


def test_a_pickled_game_opens():
    game = pickle.loads((FILES / "game.pickle").read_bytes())
    assert game.position == "5/3o1/2x2/1o3/5 x - 0" and "komi 0.5" in str(game)
    game.undo()
    assert game.position == "5/5/2x2/1o3/5 o - 1"


@pytest.mark.parametrize("config", sorted(FILES.glob("*.cfg")), ids=lambda path: path.name)
def test_a_config_sets_every_value_that_it_names(config):
    text = run("get_config\n", "--config", config, "--protocol", "ugi").stdout
    now = {line.split()[2]: line.split() for line in text.splitlines()}
    for line in config.read_text().splitlines():
        assert set(line.split()) - {"seed=random"} <= set(now[line.split()[0]])
