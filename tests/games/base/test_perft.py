import json
from pathlib import Path

import pytest

from games.base.state import perft
from tests.boards import new_game

CASES = [
    json.loads(line) for line in Path(__file__).with_name("perft.jsonl").read_text().splitlines()
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["game"])
def test_leaf_counts(case):
    state = new_game(case["game"], case["moves"]).state
    assert [perft(state, depth + 1, lambda: None) for depth in range(len(case["perft"]))] == case[
        "perft"
    ]


def test_tic_tac_toe_has_its_known_number_of_games_of_nine_moves():
    assert perft(new_game("tictactoe").state, 9, lambda: None) == 127_872
