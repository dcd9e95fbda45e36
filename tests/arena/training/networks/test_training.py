"""Whole runs of `train --net`."""

import json
import signal
from functools import cache

import numpy as np
import pytest

import plyout
from arena.cli import main
from arena.training.networks.history import DONE, History, Round
from engine.network.network import Network
from engine.network.onnx_file import Outline
from engine.network.residual.runner import weights_in
from tests import outside
from tests.arena.match.test_workers import cluster  # noqa: F401
from tests.arena.runs import arena, started, wait_until

TINY = "train", "--net", "--blocks", 1, "--channels", 16, "--jobs", 1


def test_a_tiny_run_learns_tic_tac_toe(tmp_path):
    outside.torch()
    flags = "--game", "tictactoe", "--games", 700, "--rounds", 1, "--sims", 200, "--minutes", 100
    assert "round 1: 700 games" in arena(*TINY, *flags, "--out", tmp_path).stdout
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    network, game = Network((tmp_path / "net.onnx").read_bytes()), plyout.make("tictactoe")
    found = {}

    @cache
    def solve(position):
        game.set_position(position)
        if game.over:
            return game.rewards[game.player]
        planes, after = game.planes(), {}
        for move in game.legal_moves():
            action = game.action(move)
            game.play(move)
            after[action] = -solve(game.position)
            game.set_position(position)
        found[position] = planes, after
        return max(after.values())

    solve(game.position)
    inputs = {"planes": np.stack([planes for planes, _ in found.values()])}
    logits, values, *_ = network.run(inputs)
    choices = [
        (after[max(after, key=row.__getitem__)], max(after.values()))
        for row, (_, after) in zip(logits, found.values(), strict=True)
    ]
    chosen, best = np.array(choices).T
    assert len(best) == 4520 and (chosen == best).mean() > 0.93
    assert (values.round() == best).mean() > 0.8


def test_a_killed_run_keeps_its_games_and_a_longer_one_goes_on(tmp_path):
    outside.torch()
    command, episodes = (
        (*TINY, "--game", "hex size=4", "--games", 30, "--out", tmp_path),
        tmp_path / "episodes.jsonl",
    )
    with started(*command, "--rounds", 2) as process:
        wait_until(lambda: episodes.exists() and episodes.read_bytes().count(b"\n") > 33)
        process.send_signal(signal.SIGKILL)
    before = episodes.read_bytes().rpartition(b"\n")[0]
    first = json.loads((tmp_path / "training.json").read_text())["rounds"][0]
    arena(*command, "--rounds", 3)
    rounds = json.loads((tmp_path / "training.json").read_text())["rounds"]
    assert episodes.read_bytes().startswith(before) and rounds[0] == first
    assert [each["games"] for each in rounds] == [30, 60, 90]
    assert "blocks is 1 there" in arena(*command, "--blocks", 2, status=2).stderr


def test_a_run_begins_with_an_earlier_network_and_plays_on_the_boards_named(tmp_path):
    outside.torch()
    flags, first = ("--game", "hex size=4", "--rounds", 1, "--sims", 9), tmp_path / "a/net.onnx"
    arena(*TINY, *flags, "--games", 2, "--seed", 1, "--out", first.parent)
    command = "train", "--net", "--jobs", 1, *flags, "--games", 12, "--out", tmp_path / "b"
    arena(*command, "--seed", 2, "--start", first, "--sizes", "3, 5x4")
    episodes = map(json.loads, (tmp_path / "b/episodes.jsonl").read_text().splitlines())
    boards = {(each["options"]["size"], each["options"]["swap"]) for each in episodes}
    assert boards == {("3", "off"), ("3", "on"), ("5x4", "off")}
    before, after = (
        weights_in(Outline(path.read_bytes()))["stem.matrix"].ravel()
        for path in (first, tmp_path / "b/nets/001.onnx")
    )
    assert 0.9 < np.corrcoef(before, after)[0, 1] < 1
    other = tmp_path / "b/nets/001.onnx"
    assert "did not begin with that" in arena(*command, "--start", other, status=2).stderr
    narrow = *command, "--start", first, "--channels", 8, "--out", tmp_path / "c"
    assert "has 16 channels" in arena(*narrow, status=2).stderr


def test_quick_games_join_a_folders_and_a_network_can_start_larger(tmp_path):
    outside.torch()
    (folder := tmp_path / "records").mkdir()
    for name in "abc":
        (folder / f"{name}.sgf").write_text("(;GM[1]SZ[5]KM[7]RE[B+R];B[cc];W[bc])")
    flags = "--game", "go size=5", "--games", 4, "--rounds", 2, "--jobs", 1, "--start", "builtin"
    command = "train", "--net", *flags, "--blocks", 11, "--self-play", "--out", tmp_path, folder
    done = arena(*command, "--playouts", 2)
    assert "round 1: 7 games" in done.stdout and "round 2: 11 games" in done.stdout
    episodes = [*map(json.loads, (tmp_path / "episodes.jsonl").read_text().splitlines())]
    assert [each["quick"] for each in episodes] == [False] * 3 + [True] * 8
    assert max(len(policy) for each in episodes for policy in each["policies"]) == 1
    last = (tmp_path / "nets/002.onnx").read_bytes()
    assert "tower.10.first.bias" in weights_in(Outline(last)) and Network(last).inputs.playouts == 2
    assert "playouts is 2 there" in arena(*command, "--playouts", 3, status=2).stderr


def test_a_run_learns_from_records_and_then_plays_on_a_cluster(tmp_path, cluster):  # noqa: F811
    outside.torch()
    game = "--game", "go size=5"
    arena("match", *game, "--sims", 9, "--games", 4, "--out", tmp_path / "old", "plain", "plain")
    flags = *TINY[:-2], *game, "--games", 2, "--sims", 9, *cluster.scheduler()
    cluster.worker()
    (bare := tmp_path / "bare").mkdir()
    for name in "abc":
        (bare / f"{name}.sgf").write_text("(;GM[1]SZ[5]KM[7]RE[B+R];B[cc])")
    folders = tmp_path / "old", tmp_path / "old/sgf", bare
    done = arena(*flags, "--rounds", 1, "--reward", "qb", *folders)
    assert "round 1: 11 games" in done.stdout and "not played to their end" in done.stderr
    assert done.stderr.count("names no rules") == 2 and "3 files in all" in done.stderr
    assert "round 2: 13 games" in arena(*flags, "--rounds", 2).stdout


def test_an_openspiel_game_gets_a_network_that_plays(tmp_path):
    outside.torch(), outside.pyspiel()
    game = "openspiel:connect_four"
    arena(*TINY, "--game", game, "--games", 3, "--rounds", 1, "--sims", 5, "--out", tmp_path)
    player = plyout.Engine(plyout.make(game), "plain", tmp_path / "net.onnx")
    player.configure("selection", "puct")
    assert len(set(player.search(sims=200).priors)) == 7


def test_a_network_takes_over_when_it_matches_the_teacher_and_stays_unless_clearly_worse():
    def finished(rival, wins):
        return Round(rival, 0, DONE, scores={str(i): float(i < wins) for i in range(40)})

    history = History("go", 1, 1, rounds=[finished(0, 18)])
    assert history.champion == 0
    history.rounds += [finished(0, 30), finished(2, 18), finished(3, 4)]
    assert history.champion == 3
    assert [round(elo) for elo, _, _ in history.ratings()] == [-35, 191, 156, -226]


def test_a_round_s_repeated_games_do_not_narrow_its_interval():
    def result(games, different):
        scores = {str(i): 1.0 for i in range(games)}
        courses = {str(i): i % different for i in range(games)}
        return Round(0, 0, DONE, scores=scores, courses=courses).result()

    assert result(40, 2) == pytest.approx(result(2, 2))
    assert result(40, 2)[1] < 0.5 < result(40, 40)[1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--minutes 3", "--minutes needs --net"),
        ("--net --movetime 1", "--movetime does not go with --net"),
        ("--net --game gridworld", "not a game for two players"),
        ("--net --game hex --sizes 9,20", "--sizes: size must be"),
        ("--net --game amazons --sizes 9", "--sizes: "),
        ("--reward qb", "--reward needs --net"),
        ("--net --game hex --playouts 4", "--playouts: hex has no ownership"),
        ("--self-play", "--self-play needs --net"),
        ("--net --self-play", "--self-play goes with a FOLDER"),
        ("--net --game hex --start builtin --blocks 3", "has 6 blocks, and can only grow"),
        ("--net --game hex --reward bq", "--reward: unknown reward"),
        ("--net --game go --reward immediate", "--reward: it may read only"),
        ("--net --game openspiel:nim --start builtin", "has no built-in network"),
        ("--net --game checkers --start builtin --blocks 2", "does not go with --blocks"),
        ("--net --game hex --start builtin --kind sparse", "the residual one that the run goes on"),
    ],
)
def test_a_bad_command_is_refused(flags, cause, capsys, tmp_path):
    outside.torch()
    with pytest.raises(SystemExit):
        main(["train", *flags.split(), "--out", str(tmp_path / "run")])
    assert cause in capsys.readouterr().err and not (tmp_path / "run").exists()
