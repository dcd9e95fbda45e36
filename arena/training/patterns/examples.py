"""Turns recorded games into examples: each position's moves as features, and the one played."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from arena.match import store
from arena.match.progress import counting
from games.base.record import Record
from games.base.rules import Move, Rules
from games.base.state import State
from games.knowledge import MoveModel
from games.support.errors import InputError
from protocols.io.text import read_file
from protocols.records.loader import load

HELD_OUT = 0.1
MAX_HELD_OUT = 300
# Positions are shuffled among so many games at a time.
POOL = 50


class Game(NamedTuple):
    record: Record
    opening: int  # moves that nobody chose


# A row for each move, and the played one first.
Example = NDArray[np.int32]


def run_games(folder: Path, rules: Rules[Any]) -> Iterator[Game]:
    plan = store.read_plan(folder)
    games = sorted(store.read_games(folder, plan), key=lambda game: (game.pairing, game.index))
    for game in games:
        pairing = plan.pairings[game.pairing]
        if pairing.game != rules.name:
            raise InputError(f"{folder} holds games of {pairing.game}, not of {rules.name}")
        yield Game(pairing.replay(game.moves), game.opening)


def sgf_games(folder: Path, rules: Rules[Any]) -> Iterator[Game]:
    """A collection is no worse for a few bad files, so each is named and passed over."""
    paths = sorted(folder.rglob("*.[sS][gG][fF]"))
    for path in (paths[index] for index in counting(len(paths), "files read")):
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


def positions_in(game: Game) -> Iterator[tuple[State, Move]]:
    """Each move, and the position before it. That is one object, which the next move changes."""
    record = game.record.rewound()
    for turn in game.record.turns:
        record.state.set_turn(turn.player)
        yield record.state, turn.move
        record.push(turn)


def examples_of(game: Game, model: MoveModel) -> Iterator[Example]:
    for index, (state, (played,)) in enumerate(positions_in(game)):
        steps = state.candidate_steps()
        if index >= game.opening and played in steps:
            steps[steps.index(played)], steps[0] = steps[0], played
            features = model.features(state, steps)
            yield np.frombuffer(features, np.int32).reshape(len(steps), -1)


def choices_in(game: Game) -> int:
    """The moves that a search might have made, so not a pass: one on an open board is ruled out."""
    passing = (game.record.state.pass_step,)
    return sum(turn.move != passing for turn in game.record.turns[game.opening :])


def split(games: list[Game], rng: Random) -> tuple[list[Game], list[Game]]:
    """To learn from, and to test on. Whole games are held out, since their positions are alike."""
    games = list(filter(choices_in, games))
    if len(games) < 2:
        raise InputError("it takes at least two games with moves in them: one is held out")
    rng.shuffle(games)
    held_out = min(math.ceil(HELD_OUT * len(games)), MAX_HELD_OUT)
    return games[held_out:], games[:held_out]


def shuffled(games: list[Game], model: MoveModel, rng: Random, title: str) -> Iterator[Example]:
    order, pool = rng.sample(games, len(games)), list[Example]()
    for index in counting(len(games), title):
        pool += examples_of(order[index], model)
        if (index + 1) % POOL == 0 or index + 1 == len(games):
            rng.shuffle(pool)
            yield from pool
            pool.clear()
