"""A table as the page stores it, so that a reload loses nothing."""

from itertools import pairwise
from typing import Any

from games.appearances import appearance_of
from games.base.rules import Rules
from games.support.errors import InputError
from games.support.keys import Integer, Number, show
from plyout.play import forms
from plyout.play.editor import Editor
from plyout.play.table import ENGINES, PERSON, Table
from protocols.records.files import games_in
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.json_record import rules_named
from protocols.records.syntax import MAX_VALUES
from protocols.records.transcript import Transcript
from protocols.records.tree import Node

VERSION = 2
# A win rate, or a total in the game's own units.
GRAPHED = Number(-1e300, 1e300)


def transcript_of(text: str, rules: Rules[Any]) -> Transcript:
    """Version 1's SGF need not hold the swap rule, so the options are stored beside it."""
    of_sgf = rules if rules.name in GAME_NUMBERS else None
    transcript = games_in(text.encode(), rules, rules=of_sgf)[0].read()
    transcript.notes = []
    return transcript


def grafted(root: Node, side_line: Node) -> list[int]:
    """Version 1 has a side line as a record of its own. Returns the way along it."""
    way = list[int]()
    for node in side_line.main_line()[1:]:
        if not (same := [at for at, child in enumerate(root.children) if child.does_as(node)]):
            root.add(node)
            return [*way, len(root.children) - 1]
        way.append(same[0])
        root = root.children[way[-1]]
    return way


def snapshot(table: Table) -> dict[str, Any]:
    nodes = table.game.line.nodes
    return {
        "version": VERSION,
        "launch": table.launch.id,
        "game": table.game.rules.name,
        "options": {key: show(value) for key, value in table.game.rules.options.items()},
        "record": table.game.text(),
        "line": [parent.children.index(child) for parent, child in pairwise(nodes)],
        "draft": table.editor.stored() if table.editor else None,
        "unsaved": table.game.unsaved,
        "shown": table.game.shown,
        "seats": table.seats,
        "analysts": table.analysts,
        "turned": table.turned,
        "paused": table.paused,
        "replayed": table.replayed if table.library is table.launch.library else None,
        "graph": table.plotted(),
        "settings": {engine: forms.stored(table.settings[engine]) for engine in ENGINES},
    }


def is_unsaved(stored: dict[str, Any]) -> bool:
    """Where that is not said, the browser may hold the only copy."""
    return bool(stored.get("unsaved", stored))


def restore(table: Table, stored: dict[str, Any]) -> None:
    """All is checked before anything changes."""
    launch, number = table.launch, Integer(0, MAX_VALUES)
    try:
        if stored["version"] not in (1, VERSION):
            raise InputError("another version of Plyout stored it")
        rules = rules_named(stored["game"], stored["options"], launch.rules)
        transcript = transcript_of(stored["record"], rules)
        rules, way = transcript.rules, stored.get("line", ())
        if stored.get("main_line"):
            side_line, transcript = transcript, transcript_of(stored["main_line"], rules)
            way = grafted(transcript.root, side_line.root)
            if side_line.outcome:
                side_line.root.main_line()[-1].put("RE", side_line.outcome.as_sgf())
        path, editor = [transcript.root], None
        for index in way:
            path.append(path[-1].children[number.parse("a variation", index)])
        if draft := stored.get("draft"):
            editor = Editor(appearance_of(rules), rules.start())
            editor.restore(draft)
        settings = {
            engine: forms.restored(stored["settings"][engine], rules, launch.settings)
            for engine in ENGINES
        }
        graph = {
            name: {
                number.parse("a move", at): GRAPHED.parse("a point of the graph", rate)
                for at, rate in stored["graph"].get(name, {}).items()
            }
            for name in table.series()
        }
        seats, shown = list(stored["seats"]), number.parse("the move", stored["shown"])
        if len(seats) != transcript.notation.start.players or set(seats) - {PERSON, *ENGINES}:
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
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("it is damaged") from None
    table.settings = settings
    table.sit_down(transcript, None)
    table.seats, table.analysts = seats, analysts
    table.turned, table.paused, table.replayed = turned, paused, replayed
    game = table.game
    game.line.follow(path)
    game.unsaved, nodes = is_unsaved(stored), game.line.nodes
    for name, values in table.series().items():
        values |= {nodes[at]: value for at, value in graph[name].items() if at < len(nodes)}
    table.show(shown)
    table.editor = editor
