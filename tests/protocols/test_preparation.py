"""The slow set-up is done before a clock runs."""

import pytest

from tests.pipes import run

# Says among the replies when it is first called, as a network would be loaded then.
PLUGIN = """
import os

calls = []


def evaluate(batch):
    if not calls:
        os.write(1, b"set-up\\n")
    calls.append(len(batch))
    return [0.0] * len(batch)
"""


@pytest.mark.parametrize(
    ("protocol", "script", "after"),
    [
        ("ugi", "set_evaluator python name=evaluate\nquery p1turn\nisready", "readyok"),
        ("gtp", "1 set_evaluator python name=evaluate\n2 time_settings 60 0 0", "=2"),
        ("gtp", "1 time_settings 60 0 0\n2 set_evaluator python name=evaluate", "=2"),
    ],
)
def test_it_comes_just_before_the_reply_that_may_wait(tmp_path, protocol, script, after):
    (path := tmp_path / "slow.py").write_text(PLUGIN)
    output = run(script, "--protocol", protocol, "--plugin", path, "--size", 5).stdout.split()
    assert output[-2:] == ["set-up", after]
