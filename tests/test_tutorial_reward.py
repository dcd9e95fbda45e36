import re

from tests.arena.runs import report
from tests.pages import run_page

SMALLER = {"--games 200": "--games 20 --jobs 1", "--games 1000": "--games 4 --jobs 1"}


def test_the_tutorial_goes_from_a_reward_through_a_sweep_to_a_plot(tmp_path):
    tried, *_, move = run_page("tutorial-reward.md", tmp_path, SMALLER)
    assert "?" not in tried and len(re.findall(r"[a-g][1-7] \d+ ", tried)) == 49
    cells = report(tmp_path / "runs/linear")["pairings"]
    assert [cell["label"] for cell in cells] == ["0", "0.2", "0.4", "0.8", "1.6", "3.2"]
    assert sum(cell["score"] for cell in cells[1:4]) > 1.5
    assert (tmp_path / "linear.png").read_bytes().startswith(b"\x89PNG")
    assert report(tmp_path / "runs/confirm")["games"] == 4
    assert re.fullmatch(r"[a-g][1-7]\n", move)
