"""The games of an arena's run, to replay."""

from functools import partial
from pathlib import Path
from typing import Any

from arena.match.plan import Pairing
from arena.match.played import Played
from arena.match.store import read_games, read_plan
from games.base.record import Record
from games.base.rules import Rules
from games.registry import GAMES
from games.support.errors import InputError, context
from protocols.records.files import transcript_of
from protocols.records.transcript import Outcome, Stored, Transcript, read_result


def names_in(pairing: Pairing, game: Played) -> list[str]:
    return [pairing.shown_names[side] for side in pairing.sides_in(game.index)]


def replayed(pairing: Pairing, game: Played, known: Rules[Any]) -> Transcript:
    """A folder never loads code: a user's game is the one that --game gave."""
    if pairing.game not in GAMES and known.name in GAMES:
        raise InputError(f"the run is of {pairing.game}; give that as --game too")
    with context(f"game {game.index + 1}"):
        if pairing.game not in GAMES:
            # A plan leaves out the defaults, and cannot know how a program made its instance.
            keys = () if pairing.game.startswith("python:") else known.keys
            known = known.with_options({key.name: key.default for key in keys} | pairing.options)
        record = pairing.replay(game.moves) if pairing.game in GAMES else Record(known)
        for move in game.moves[len(record.turns) :]:
            record.play(move)
    transcript = transcript_of(record)
    transcript.names = names_in(pairing, game)
    transcript.outcome = read_result(game.result) or Outcome(game.winner)
    transcript.root.main_line()[-1].put("C", f"The referee's reason: {game.reason}")
    return transcript


def read_run(folder: Path, known: Rules[Any]) -> list[Stored]:
    plan = read_plan(folder)
    games = sorted(read_games(folder, plan), key=lambda game: (game.pairing, game.index))
    if not games:
        raise InputError(f"{folder} holds no finished game")
    stored = []
    for number, game in enumerate(games, start=1):
        pairing = plan.pairings[game.pairing]
        score = {0: "1–0", 1: "0–1"}.get(-1 if game.winner is None else game.winner, "½–½")
        score = score if pairing.seats == 2 else game.result
        title = f"{number}. {score} {' vs '.join(names_in(pairing, game))}"
        stored.append(Stored(title, partial(replayed, pairing, game, known)))
    return stored
