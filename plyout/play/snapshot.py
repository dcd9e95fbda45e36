"""A table as the page stores it, so that a reload loses nothing."""

from typing import Any

from games.base.rules import Rules
from games.support.errors import InputError
from games.support.keys import Integer, Number, show
from plyout.play import forms
from plyout.play.table import ENGINES, PERSON, Table
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.loader import MAX_MOVES, load
from protocols.records.transcript import (
    Transcript,
    from_loaded,
    read_transcript,
    rules_named,
    write_transcript,
)

VERSION = 1
# A win rate, or a total in the game's own units.
GRAPHED = Number(-1e300, 1e300)


def text_of(transcript: Transcript) -> str:
    return write_transcript(transcript).decode()


def transcript_of(text: str, rules: Rules[Any]) -> Transcript:
    """Version 1's SGF need not hold the swap rule, so the options are stored beside it."""
    if rules.name in GAME_NUMBERS:
        transcript = from_loaded(load(text.encode(), rules, with_variations=True))
    else:
        transcript = read_transcript(text.encode(), rules)
    transcript.notes = []
    return transcript


def snapshot(table: Table) -> dict[str, Any]:
    return {
        "version": VERSION,
        "launch": table.launch.id,
        "game": table.game.rules.name,
        "options": {key: show(value) for key, value in table.game.rules.options.items()},
        "record": text_of(table.game.transcript()),
        "main_line": table.game.main_line and text_of(table.game.main_line),
        "unsaved": table.game.unsaved,
        "shown": table.game.shown,
        "seats": table.seats,
        "analysts": table.analysts,
        "turned": table.turned,
        "paused": table.paused,
        "replayed": table.replayed,
        "graph": table.graph,
        "settings": {engine: forms.stored(table.settings[engine]) for engine in ENGINES},
    }


def is_unsaved(stored: dict[str, Any]) -> bool:
    """Where that is not said, the browser may hold the only copy."""
    return bool(stored.get("unsaved", stored))


def restore(table: Table, stored: dict[str, Any]) -> None:
    """All is checked before anything changes."""
    launch, number = table.launch, Integer(0, MAX_MOVES)
    try:
        if stored["version"] != VERSION:
            raise InputError("another version of Plyout stored it")
        rules = rules_named(stored["game"], stored["options"], launch.rules)
        transcript = transcript_of(stored["record"], rules)
        rules = transcript.record.rules
        if main_line := stored["main_line"] and transcript_of(stored["main_line"], rules):
            main_line.record = main_line.record.with_rules(rules)
        settings = {
            engine: forms.restored(stored["settings"][engine], rules, launch.settings)
            for engine in ENGINES
        }
        graph = {
            engine: {
                number.parse("a move", at): GRAPHED.parse("a point of the graph", rate)
                for at, rate in stored["graph"][engine].items()
            }
            for engine in ENGINES
        }
        seats, shown = list(stored["seats"]), number.parse("the move", stored["shown"])
        if len(seats) != transcript.record.state.players or set(seats) - {PERSON, *ENGINES}:
            raise ValueError
        analysts = tuple(engine for engine in ENGINES if engine in stored["analysts"])
        replayed = stored["replayed"] if stored["launch"] == launch.id else None
        replayed = (
            None
            if replayed is None
            else Integer(0, len(launch.library)).parse("the game", replayed)
        )
        turned, paused = bool(stored["turned"]), bool(stored["paused"])
    except InputError:
        raise
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError("it is damaged") from None
    table.settings = settings
    table.sit_down(transcript, None)
    table.seats, table.analysts, table.graph = seats, analysts, graph
    table.turned, table.paused, table.replayed = turned, paused, replayed
    table.game.main_line, table.game.unsaved = main_line or None, is_unsaved(stored)
    table.show(shown)
