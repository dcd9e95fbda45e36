import re

from tests.pages import run_page


def test_the_tutorial_goes_from_an_evaluator_to_a_match_that_it_wins(tmp_path):
    smaller = {"games=200, sims=1000": "games=10, sims=300, jobs=1"}
    _, search, match = run_page("tutorial-evaluator.md", tmp_path, smaller)
    assert re.match(r"[a-h]2[a-h]3 \[", search) and "root 1000" in search
    assert float(match.partition("%")[0]) >= 80
