"""Compares `final_score` with the results of finished games.

Usage: python -m tests.games.go.scored_games GAME.sgf...
"""

import re
import sys
from pathlib import Path

from tests.pipes import plyout


def lead(result):
    return 0 if result == "0" else float(result[2:]) * (1 if result[0] == "B" else -1)


def main(paths):
    exact = 0
    with plyout() as engine:
        for path in paths:
            recorded = re.search(rb"RE\[([BW]\+[\d.]+|0)\]", Path(path).read_bytes())[1].decode()
            engine.gtp(f"loadsgf {path}")
            ours = engine.gtp("final_score")
            if lead(ours) == lead(recorded):
                exact += 1
            else:
                seki = len(engine.gtp("final_status_list seki").split())
                print(f"{path}: {ours}, recorded {recorded}; {seki} stones in seki")
    print(f"{exact} of {len(paths)} results are exact")


if __name__ == "__main__":
    main(sys.argv[1:])
