"""A teacher's labels, from its answers to a batch."""

from random import Random

import numpy as np
import pytest

from arena.match.plan import Pairing, all_options
from arena.training.networks import labels
from arena.training.networks.episodes import planes_of
from arena.training.networks.recorded import episode_of
from arena.training.networks.teacher import Order, make_shard, own_game
from engine.network.evaluator.source import Inputs
from games.support.errors import InputError
from tests import outside
from tests.boards import new_game
from tests.engine.network.katago_files import random_network
from tests.engine.networks import linear_model, saved


def shard_of(game, options, teacher, folder, games=0, records=None):
    options = all_options(game, options)
    pairing = Pairing(game, options, [f"set_evaluator net file={teacher}"], 2)
    (folder / labels.FOLDER).mkdir(exist_ok=True)
    path = folder / labels.FOLDER / "1.npz"
    path.write_bytes(make_shard(pairing, Order(1, options, games, records or {}, "cpu")))
    return path


def examples_in(path, rules, symmetry=0, held_out=False):
    torch = outside.torch()
    from arena.training.networks.examples import Examples
    from arena.training.networks.shards import Shard

    shard = Shard(path, labels.read_about(path), rules, "cpu", held_out)
    return Examples(*(each.numpy() for each in shard.examples(torch.arange(len(shard)), symmetry)))


@pytest.mark.parametrize(
    ("game", "options", "moves", "error"),
    [("go", {"size": "5x4"}, "b2 c3 pass c2", 0), ("hex", {"size": "4"}, "b2 c3 a4", 2 / 255)],
)
def test_a_records_examples_are_the_teachers_answers(tmp_path, game, options, moves, error):
    record = new_game(game, moves, **options)
    rules, episode = record.rules, episode_of(record, 0, None)
    model, teacher = linear_model(rules)
    path = shard_of(game, options, saved(model, tmp_path / "t.onnx"), tmp_path, 0, {7: episode})
    assert labels.read_about(path).episodes == [7]
    found, planes = examples_in(path, rules), planes_of(rules)
    for row, state in enumerate(episode.replay(rules, planes)):
        wanted = planes.of(state)
        (logits,), ((value,),) = teacher(Batch(wanted[None]))
        legal = planes.actions_of(state, state.legal_steps())
        policy = np.full(planes.actions, -1.0)
        policy[legal] = np.exp(logits[legal]) / np.exp(logits[legal]).sum()
        np.testing.assert_allclose(found.planes[row], wanted, atol=error)
        np.testing.assert_allclose(found.policy[row], policy, rtol=0.05)
        assert found.value[row] == pytest.approx(value, abs=1e-5)
    assert len(found.value) == len(moves.split())
    assert np.isnan([*found.score, *found.length, *found.quality.flat, *found.ownership.flat]).all()


class Batch:
    def __init__(self, planes):
        self.planes = planes

    def __len__(self):
        return len(self.planes)


@pytest.fixture
def go_shard(tmp_path):
    (teacher := tmp_path / "t.bin.gz").write_bytes(random_network())
    return shard_of("go", {"size": "5"}, teacher, tmp_path, 22)


def test_a_katago_network_labels_its_own_planes_and_the_held_out_games_are_apart(go_shard):
    rules, stored = new_game("go", size=5).rules, labels.read_labels(go_shard)
    assert labels.read_about(go_shard).inputs == Inputs("katago")
    assert stored.codes.shape[1:] == (41, 4) and stored.ownership.any()
    held_out, fitted = (examples_in(go_shard, rules, 0, each) for each in (True, False))
    assert held_out.value.tolist() == stored.value[np.isin(stored.game, (1, 21))].tolist()
    assert len(held_out.value) + len(fitted.value) == len(stored.value)
    for game in range(22):
        lengths = stored.length[stored.game == game]
        assert lengths.tolist() == list(range(len(lengths), 0, -1))


def test_the_targets_turn_with_the_planes(go_shard):
    rules = new_game("go", size=5).rules
    plain, images = examples_in(go_shard, rules), set()
    for symmetry in range(8):
        turned = examples_in(go_shard, rules, symmetry)
        for flips in range(8):

            def image(boards, flips=flips):
                boards = boards.reshape(len(boards), -1, 5, 5)
                boards = boards.swapaxes(2, 3) if flips & 4 else boards
                return boards[..., :: 1 - (flips & 2), :: 1 - 2 * (flips & 1)].reshape(-1)

            if (image(plain.planes) == turned.planes.ravel()).all():
                images.add(flips)
                assert (image(plain.ownership) == turned.ownership.ravel()).all()
                assert image(plain.policy[:, :-1]) == pytest.approx(turned.policy[:, :-1].ravel())
    assert len(images) == 8


def test_a_part_of_bits_joins_one_of_bytes():
    def part(*cells):
        answer = [np.array([[[cells]]], "f"), *[np.zeros((1, 1), "f")] * 7]
        return labels.labels_of(answer, [0])

    whole = labels.joined([part(2, 5, 5), part(0, 0.2, 1)])
    assert whole.codes.tolist() == [[[0, 255, 255]], [[0, 51, 255]]]
    assert (whole.low.tolist(), whole.high.tolist()) == ([[2], [0]], [[5], [1]])


def test_a_teachers_games_of_go_vary_their_rules_komi_and_handicap():
    rules, seen = new_game("go", size=9).rules, []
    planes = planes_of(rules, Inputs("katago"))
    for seed in range(100):
        state = next(own_game(rules, Random(seed)))
        seen.append((state.komi, state.stones_played(0), *planes.of(state)[28:33, 0, 0]))
    komis, stones, *_ = zip(*seen, strict=True)
    assert len(set(komis)) > 15 and set(stones) == {0, 2, 3}
    assert len({each[2:] for each in seen}) == 6


def test_a_damaged_shard_and_a_later_format_are_named(go_shard, monkeypatch):
    about, stored = labels.read_about(go_shard), labels.read_labels(go_shard)
    go_shard.write_bytes(go_shard.read_bytes()[:-100])
    with pytest.raises(InputError, match=r"1\.npz.*not a whole shard"):
        labels.read_about(go_shard)
    with monkeypatch.context() as patch:
        patch.setattr(labels, "FORMAT_VERSION", 2)
        go_shard.write_bytes(labels.encode(about, stored))
    with pytest.raises(InputError, match="format version 2"):
        labels.read_about(go_shard)
