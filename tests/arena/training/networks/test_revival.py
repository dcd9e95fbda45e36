"""Units that have died in training."""

import numpy as np
import pytest

from arena.match.plan import Pairing
from arena.training.networks.examples import Reader
from arena.training.networks.self_play import play_episodes
from tests import outside

PAIRING = Pairing("tictactoe", {}, ["set_preset plain"], 2, sims=9)


@pytest.mark.parametrize("channels", [8, 16])
def test_dead_units_are_on_again_and_the_answers_stay(tmp_path, monkeypatch, channels):
    torch = outside.torch()
    from arena.training.networks.export import shape_for
    from arena.training.networks.fitting import TowerLearner

    monkeypatch.setattr("arena.training.networks.revival.PATIENCE", 3)
    reader, rng = Reader(PAIRING.rules()), np.random.default_rng(1)
    games = [reader.examples_of(play_episodes(PAIRING, [seed])[0]) for seed in range(12)]
    (batch,) = reader.batches(games, 128, rng)
    learner = TowerLearner(shape_for(reader.rules, 2, channels), 1, tmp_path / "none.pt")
    for model in (learner.model, learner.average):
        for layer in (model.tower[0].first, model.tower[1].first, model.hidden):
            layer.bias.data[2:] = -100

    def inspect(model):
        on, layers = [], (model.tower[0].first, model.tower[1].first, model.hidden)
        hooks = [each.register_forward_hook(lambda *args: on.append(args[2])) for each in layers]
        with torch.no_grad():
            answers = model(torch.from_numpy(batch.planes), torch.from_numpy(batch.priors))
        for hook in hooks:
            hook.remove()
        return [int((each.movedim(1, 0)[2:].flatten(1) > 0).any(1).sum()) for each in on], answers

    for _ in range(2):
        learner.step(batch, pace=0)
    alive, before = inspect(learner.average)
    assert alive == [0, 0, 0]
    learner.step(batch, pace=0)
    for model in (learner.model, learner.average):
        alive, after = inspect(model)
        assert alive == [channels - 2, channels - 2, 62]
        for old, new in zip(before, after, strict=True):
            np.testing.assert_allclose(new, old, atol=1e-3)


def test_a_checkpoint_whose_optimisers_had_other_weights_still_gives_its_network(tmp_path):
    outside.torch()
    from arena.training.networks.export import shape_for
    from arena.training.networks.fitting import TowerLearner

    shape, path = shape_for(PAIRING.rules(), 1, 8), tmp_path / "checkpoint.pt"
    old = TowerLearner(shape, 1, path)
    muon, adam = (each.param_groups[0]["params"] for each in old.optimisers)
    adam.append(muon.pop())
    old.save()
    assert TowerLearner(shape, 2, path).model.hidden.weight.equal(old.model.hidden.weight)
