"""The network, its export, and whole runs."""

import json
import signal
from functools import cache

import numpy as np
import pytest

import plyout
from arena.cli import main
from arena.networks.episodes import planes_of
from arena.networks.history import DONE, History, Round
from engine.methods.evaluator.network import Network
from games.registry import make_rules
from tests import outside
from tests.arena.match.test_workers import cluster  # noqa: F401
from tests.arena.runs import arena, started, wait_until

TINY = "train", "--net", "--blocks", 1, "--channels", 16, "--jobs", 1


@pytest.mark.parametrize(
    ("game", "sizes"), [("go", ["5", "9", "4x7"]), ("hex", ["5", "3x8"]), ("amazons", [None])]
)
def test_the_onnx_file_answers_as_pytorch_does_on_any_board(game, sizes):
    torch = outside.torch()
    from arena.networks.export import export
    from arena.networks.model import Model, shape_for

    boards = [make_rules(game, {"size": size} if size else {}) for size in sizes]
    model, rng = Model(shape_for(boards[0], 2, 8)), np.random.default_rng(1)
    network = Network(export(model, planes_of(boards[0]), game, has_quality=True))
    for rules in boards:
        network.check_fit(rules, 3)
        planes = planes_of(rules)
        inputs = {
            "planes": rng.random((3, *planes.shape), "f"),
            "priors": -rng.random((3, planes.actions), "f"),
        }
        answers = network.session.run(None, {name: inputs[name] for name in network.inputs})
        found = dict(zip(network.outputs, answers, strict=True))
        with torch.no_grad():
            raw = model(*map(torch.from_numpy, inputs.values()))
        wanted = {
            "logits": raw.logits,
            "values": raw.value.tanh(),
            "quality": raw.quality.sigmoid(),
            "length": raw.log_length.exp(),
        }
        if game == "go":
            wanted |= {"ownership": raw.ownership.tanh(), "score": raw.score}
        assert found.keys() == wanted.keys()
        for name in wanted:
            np.testing.assert_allclose(found[name], wanted[name].numpy(), rtol=1e-3, atol=1e-4)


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
    logits, values = network.session.run(["logits", "values"], inputs)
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


def test_a_run_learns_from_records_and_then_plays_on_a_cluster(tmp_path, cluster):  # noqa: F811
    outside.torch()
    game = "--game", "go size=5"
    arena("match", *game, "--sims", 9, "--games", 4, "--out", tmp_path / "old", "plain", "plain")
    flags = *TINY[:-2], *game, "--games", 2, "--sims", 9, *cluster.scheduler()
    cluster.worker()
    done = arena(*flags, "--rounds", 1, tmp_path / "old", tmp_path / "old/sgf")
    assert "round 1: 8 games" in done.stdout
    assert "round 2: 10 games" in arena(*flags, "--rounds", 2).stdout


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


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--minutes 3", "--minutes needs --net"),
        ("--net --movetime 1", "--movetime does not go with --net"),
        ("--net --game gridworld", "not a game for two players"),
    ],
)
def test_a_bad_command_is_refused(flags, cause, capsys, tmp_path):
    outside.torch()
    with pytest.raises(SystemExit):
        main(["train", *flags.split(), "--out", str(tmp_path / "run")])
    assert cause in capsys.readouterr().err and not (tmp_path / "run").exists()
