"""The search with priors, held to the formulas."""

import math

import pytest
from scipy.special import softmax

from tests.boards import engine, new_game, think, with_weights
from tests.engine import reference


def priors_of(game, state):
    steps = state.candidate_steps()
    ratings = with_weights(game.rules.knowledge.prior, game.rules).ratings(state, steps)
    return dict(zip(steps, softmax(ratings), strict=True))


def test_the_report_has_the_softmax_of_the_ratings():
    game = new_game("go", "E5 C4 D4", size=9)
    report = think(engine(game, "set_preset classic"), 10)
    assert report.priors == pytest.approx(priors_of(game, game.state), abs=1e-5)


@pytest.mark.parametrize("selection", ["uct c=0.5", "rave c=0 schedule=minerror bias=0.03"])
def test_each_choice_at_the_root_has_the_highest_biased_score(selection):
    game = new_game("hex", "b2 c2", size=4)
    keys = "bias=1.5 visits=8 slope=0.1 widen=0.5"
    settings = f"set_selection {selection}; set_prior learned {keys}"
    core, root = engine(game, f"set_preset plain; {settings}"), reference.Node()
    priors, is_uct = priors_of(game, game.state), selection.startswith("uct")
    inner = reference.uct(0.5) if is_uct else reference.rave(0, bias=0.03)
    for step, prior in priors.items():
        root.amaf[step].add(0.1 * math.log(prior * len(priors)), 8)

    def score(step):
        visits = root.children[step].count
        if is_uct and not visits:
            return 1000 + priors[step]
        held_back = 0.4 * max(1 - priors[step] * math.sqrt(root.count + 1) / 0.5, 0)
        return inner([root], step) + 1.5 * math.sqrt(priors[step] / max(visits, 1)) - held_back

    for trace in reference.traces_of(core, 400):
        first = trace.line[0][1]
        assert score(first) >= max(map(score, priors)) - 2e-4
        shallow = trace._replace(depth=1)
        reference.back_up(shallow, [root, root.children[first]], game.state, trace.rewards, 1)
    assert sum(child.count > 0 for child in root.children.values()) > 1
