"""An evaluator that gives probabilities where logits are wanted."""

import numpy as np
import pytest
from onnx import helper

import plyout
from games.registry import make_rules
from tests.engine.networks import linear_model, saved


def priors_from(evaluator):
    player = plyout.Engine(plyout.make("tictactoe"), "plain", evaluator)
    player.configure("selection", "puct", c=100)
    analysis = player.search(sims=300)
    return dict(zip(analysis.moves, analysis.priors, strict=True))


def constant(centre, others):
    policy = np.full(9, others, float)
    policy[4] = centre
    return lambda batch: (np.tile(policy, (len(batch), 1)), np.zeros(len(batch)))


@pytest.mark.parametrize(
    ("centre", "others", "prior"),
    [(0.9, 0.0125, 0.9), (np.log(0.9), np.log(0.0125), 0.9), (0, 0.125, 0), (np.log(8), 0, 0.5)],
)
def test_probabilities_and_logits_both_give_their_prior(centre, others, prior):
    assert priors_from(constant(centre, others)).get("b2", 0) == pytest.approx(prior, abs=1e-5)


def test_a_one_among_zeros_could_be_either():
    with pytest.raises(plyout.InputError, match="could be probabilities"):
        priors_from(constant(1, 0))


def test_a_network_that_ends_in_softmax_has_the_same_priors(tmp_path):
    model, function = linear_model(make_rules("tictactoe", {}))
    model.graph.node[1].output[0] = "raw"
    model.graph.node.append(helper.make_node("Softmax", ["raw"], ["logits"]))
    found = priors_from(saved(model, tmp_path / "softmax.onnx"))
    assert found == pytest.approx(priors_from(function), abs=1e-5)
