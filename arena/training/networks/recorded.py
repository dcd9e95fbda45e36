"""Turns a recorded game into an episode, in which the move played is the whole target."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from arena.match import store
from arena.match.plan import Pairing
from arena.match.played import Played
from arena.training.networks.episodes import Episode, planes_of
from arena.training.networks.self_play import note_owners
from games.base.record import Record
from games.base.state import CHANCE
from games.support.errors import InputError
from games.support.keys import show
from protocols.io.text import read_file
from protocols.records.loader import load

RESULTS = {"B+": 1.0, "W+": -1.0, "0": 0.0, "DR": 0.0, "JI": 0.0}


class Recorded(NamedTuple):
    name: str
    content: bytes | tuple[Pairing, Played]


class Read(NamedTuple):
    episode: Episode
    notes: list[str]  # what the loader guessed


@contextmanager
def telling_once() -> Iterator[Callable[[Read], None]]:
    """A collection's files tend to lack the same things, so a note names only its first."""
    counts = Counter[str]()

    def tell(read: Read) -> None:
        for note in read.notes:
            if not counts[note]:
                print(f"{read.episode.source}: {note}", file=sys.stderr)
            counts[note] += 1

    try:
        yield tell
    finally:
        for note, count in counts.items():
            if count > 1:
                print(f"{count} files in all: {note}", file=sys.stderr)


def records_in(folder: Path, game: str, known: set[str]) -> Iterator[Recorded]:
    """Those of a tree of SGF files or of an arena run, but for the `known` ones."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    if (folder / store.PLAN).exists():
        plan = store.read_plan(folder)
        for played in store.read_games(folder, plan):
            if (pairing := plan.pairings[played.pairing]).game != game:
                raise InputError(f"{folder} holds games of {pairing.game}, not of {game}")
            if (name := f"{folder.resolve()}, {played.pairing}-{played.index}") not in known:
                yield Recorded(name, (pairing, played))
    else:
        for path in sorted(folder.resolve().rglob("*.[sS][gG][fF]")):
            if str(path) not in known:
                yield Recorded(str(path), read_file(str(path)))


def episode_of(record: Record, opening: int, result: float | None) -> Episode:
    """It ends at a setup, or where the players do not alternate: an episode holds only steps."""
    rules: Any = record.rules
    planes, episode = planes_of(rules), Episode({k: show(v) for k, v in rules.options.items()})
    state = record.start.copy()
    if (position := rules.write_position(state)) != rules.write_position(rules.start()):
        state, episode.position = rules.read_position(position.split()), position
    for index, (player, move) in enumerate(record.turns):
        if index in record.setups or player != state.player or not state.accepts(move[0]):
            return episode
        for step in move:
            if player == CHANCE:
                episode.rolls.append((len(episode.actions), rules.write_move(state, move)))
            else:
                action = planes.action_of(state, step)
                episode.add(action, {action: 1} if index >= opening else {}, None)
            state.advance(step)
    if record.setups:
        return episode
    episode.result = result
    if state.over and result == state.result().rewards[0]:
        episode.quality = state.result().quality
    note_owners(episode, rules, state, 1)
    return episode


def shift_komi(episode: Episode, shift: int) -> None:
    """The moves stay. Where the shift goes against the winner, the score decides the result."""
    assert episode.score is not None and episode.result is not None
    episode.options["komi"] = show(float(episode.options["komi"]) + shift)
    episode.score = round(episode.score - shift, 1)
    if shift and shift * episode.result >= 0:
        episode.result = float((episode.score > 0) - (episode.score < 0))


def vary_komi(episode: Episode, rng: Random) -> None:
    """People's games are close and share a komi, which tells a value little of what a lead is."""
    if episode.owners is None or episode.result is None or episode.quality is not None:
        return
    if rng.random() < 0.5:
        shift_komi(episode, round(rng.gauss(0, len(episode.owners) ** 0.5)))


def read_episode(pairing: Pairing, recorded: Recorded) -> Read | str:
    """Or why it was skipped: a collection is no worse for a few bad files."""
    notes = []
    try:
        if isinstance(recorded.content, bytes):
            loaded = load(recorded.content, pairing.rules())
            notes, written = loaded.notes, loaded.header.get("RE").upper()
            result = None if written[2:3] in ("T", "F") else RESULTS.get(written[:2])
            episode = episode_of(loaded.record, 0, result)
            vary_komi(episode, Random(recorded.content))
        else:
            theirs, played = recorded.content
            result = 0.0 if played.winner is None else 1.0 - 2 * played.winner
            known = None if played.forfeited else result
            episode = episode_of(theirs.replay(played.moves), played.opening, known)
    except InputError as error:
        return f"Skipped {recorded.name}: {error}"
    episode.source = recorded.name
    return Read(episode, notes)
