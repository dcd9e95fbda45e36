import numpy as np

from tests import outside
from tests.pages import run_page

SMALLER = {"[4, 16, 64, 256, 1024], 60": "[1, 256], 10", "episode(sims=1000": "episode(sims=256"}


def test_the_tutorial_plans_a_step_and_an_episode_and_plots_a_return_that_grows(tmp_path):
    outside.gymnasium()
    step, episode, curve = run_page("tutorial-planning.md", tmp_path, SMALLER)
    actions, visits, values = np.loadtxt(step.splitlines()).T
    assert sorted(actions) == [0, 1, 2, 3] and visits.sum() == 2000
    # Down or right; and no way across takes fewer than six steps.
    assert actions[0] in (1, 2) and 0 < values[0] < 0.95**5
    assert float(episode) in (0, 1)
    few, many = map(float, curve[1 : curve.index("]")].split())
    assert many > few + 0.3
    assert (tmp_path / "planning.png").read_bytes().startswith(b"\x89PNG")
