"""Turns recorded games into examples: each position's moves as features, and the one played."""

import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena import store
from arena.progress import counting
from games.errors import InputError
from games.expert import Expert
from games.record import Record
from games.rules import Rules
from protocols.sgf.loader import load
from protocols.text import read_file

HELD_OUT = 0.1
# About 2 GiB of features; the games beyond that are left out.
MAX_NUMBERS = 500_000_000


class Game(NamedTuple):
    record: Record
    opening: int  # moves that nobody chose


# A row for each move, and the played one first.
Example = NDArray[np.int32]


def run_games(folder: Path, rules: Rules[Any]) -> Iterator[Game]:
    plan = store.read_plan(folder)
    games = sorted(store.read_games(folder, plan)[0], key=lambda game: (game.pairing, game.index))
    for game in games:
        pairing = plan.pairings[game.pairing]
        if pairing.game != rules.name:
            raise InputError(f"{folder} holds games of {pairing.game}, not of {rules.name}")
        record = Record(pairing.rules())
        for move in game.moves:
            # The referee resumes a disputed game after two passes.
            record.state.set_turn(record.state.player)
            record.play(move)
        yield Game(record, game.opening)


def sgf_games(folder: Path, rules: Rules[Any]) -> Iterator[Game]:
    """A collection is no worse for a few bad files, so each is named and passed over."""
    for path in sorted(folder.rglob("*.[sS][gG][fF]")):
        try:
            yield Game(load(read_file(str(path)), rules).record, 0)
        except InputError as error:
            print(f"Skipped {path}: {error}", file=sys.stderr)


def games_in(folder: Path, rules: Rules[Any]) -> list[Game]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    games = list((run_games if (folder / store.PLAN).exists() else sgf_games)(folder, rules))
    if not games:
        raise InputError(f"{folder} holds no game of {rules.name}")
    return games


def examples_of(game: Game, expert: Expert) -> Iterator[Example]:
    record = Record(game.record.rules, game.record.start)
    for index, turn in enumerate(game.record.turns):
        record.state.set_turn(turn.player)
        steps, (played,) = record.state.candidate_steps(), turn.move
        if index >= game.opening and played in steps and len(steps) > 1:
            steps = [played, *(step for step in steps if step != played)]
            features = expert.features(record.state, steps)
            yield np.frombuffer(features, np.int32).reshape(len(steps), -1)
        record.push(turn)


def split(games: list[Game], expert: Expert, seed: int) -> tuple[list[Example], list[Example]]:
    """To learn from, and to test on. Whole games are held out, since their positions are alike."""
    games = Random(seed).sample(games, len(games))
    learning: list[Example] = []
    testing: list[Example] = []
    numbers = 0
    for index in counting(len(games), "games read"):
        found = list(examples_of(games[index], expert))
        (testing if index % round(1 / HELD_OUT) == 0 else learning).extend(found)
        numbers += sum(example.size for example in found)
        if numbers > MAX_NUMBERS:
            print(f"Only {index + 1} of the games fit in memory.", file=sys.stderr)
            break
    if not learning or not testing:
        raise InputError("it takes at least two games with moves in them: one is held out")
    return learning, testing
