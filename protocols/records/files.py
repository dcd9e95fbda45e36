"""Reads and writes a whole record, in whichever format it has."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from games.base.record import Record, state_after
from games.base.rules import Rules
from games.support.errors import InputError, unknown
from protocols.io.text import read_file
from protocols.records import hexworld, json_record, ngf, pdn, sgf
from protocols.records.decoding import decode
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.header import MOVES
from protocols.records.loader import UNKNOWN, Terms
from protocols.records.notation import Notation
from protocols.records.syntax import START
from protocols.records.transcript import Stored, Transcript
from protocols.records.tree import SETUPS, SHAPES, Node

WRITERS = {".sgf": sgf.write, ".pdn": pdn.write, ".json": json_record.write}
SUFFIXES = dict.fromkeys(GAME_NUMBERS, ".sgf") | {"checkers": ".pdn"}
MOST_TRIED = 10
# What a format says in its own way.
OF_ROOT = ("FF", "GM", "CA", "SZ", "AP", "KM", "RU", "PB", "PW", "RE")


def content_of(name: str) -> bytes:
    """A file's; but a link stands for itself."""
    return name.encode(errors="replace") if hexworld.SIGN.search(name) else read_file(name)


def games_in(
    content: bytes,
    known: Rules[Any] | None = None,
    game: str | None = None,
    given: Terms = UNKNOWN,
    rules: Rules[Any] | None = None,
) -> list[Stored]:
    """`known` may be a user's game. `game` and `rules` stand where SGF does not say."""
    if json_record.is_json(content):
        return [Stored("", lambda: json_record.read(content, known))]
    text = decode(content, notes := list[str]())
    sign = pdn.SIGN.search(text)
    # Before SGF, a line such as a date may pass for a move. A tag leaves no doubt.
    end = sign.start() if sign and sign["name"] else len(text)
    if sign and not (START.search(text, 0, end) or ngf.SIGN.search(text, 0, end)):
        found = pdn.games(text, sign.start(), pdn.checkers(known))
    else:
        found = sgf.games(text, rules, game if game in GAME_NUMBERS else None, given)

    def read(stored: Stored) -> Transcript:
        transcript = stored.read()
        transcript.notes[:0] = notes
        return transcript

    numbered = enumerate(found, start=1)
    return [Stored(f"{number}. {each.title}", partial(read, each)) for number, each in numbered]


def first_sound(games: Sequence[Stored]) -> tuple[int, Transcript]:
    """With its place. A faulty game at the start of a file must not lock the others away."""
    faults = []
    for place, game in enumerate(games[:MOST_TRIED]):
        try:
            transcript = game.read()
        except InputError as error:
            faults.append(error)
        else:
            transcript.notes += [f"its first game is refused: {each}" for each in faults[:1]]
            return place, transcript
    raise faults[0]


def write_transcript(transcript: Transcript) -> bytes:
    """Without NUL and ESC, which would make it look like UTF-16 or ISO 2022."""
    return WRITERS[transcript.notation.suffix](transcript).translate(None, b"\0\x1b")


def transcript_of(record: Record, suffix: str = "") -> Transcript:
    """By default, in the format that the game's players use."""
    rules, usual = record.rules, SUFFIXES.get(record.rules.name, ".json")
    if (suffix := suffix or usual) not in (usual, ".json"):
        raise unknown(f"format for {rules.name}", suffix, dict.fromkeys((usual, ".json")))
    if suffix == ".sgf":
        transcript = sgf.begin(record)
    elif suffix == ".pdn":
        transcript = Transcript(pdn.PdnNotation(rules, record.start))
    else:
        transcript = Transcript(Notation(rules, record.start, suffix))
    node, replay = transcript.root, record.rewound()
    for turn in record.turns:
        node = node.add(transcript.notation.node_for(replay.state, turn.move))
        replay.push(turn)
    return transcript


def converted(transcript: Transcript, suffix: str) -> Transcript:
    """The same tree in another format, if the suffix names one, and that can hold it."""
    old = transcript.notation
    if (suffix := suffix.lower()) == old.suffix or suffix not in WRITERS:
        return transcript
    (walk := old.walk()).enter(transcript.root)
    start = walk.position()
    twin = transcript_of(start, suffix)
    new = twin.notation
    waiting: list[tuple[Node, Node, Any]] = [(transcript.root, twin.root, start.state)]
    while waiting:
        node, copy, state = waiting.pop()
        left_out = {*MOVES, *SETUPS, "PL", *(OF_ROOT if node is transcript.root else ())}
        for name in sorted(node.properties.keys() - left_out):
            copy.properties[name] = node.properties[name]
            with suppress(InputError):
                if name in SHAPES:
                    cells = (cell for raw in node.properties[name] for cell in old.cells(raw))
                    copy.properties[name] = list(map(new.point, cells))
        for child in node.children:
            if not (turn := old.turn(state, child)) or turn.player != state.player:
                raise InputError(f"only {old.suffix} can hold a setup, or a move out of turn")
            twin_child = copy.add(new.node_for(state, turn.move))
            waiting.append((child, twin_child, state_after(state, turn.move)))
    tags = [each for each in transcript.tags if each[0] not in pdn.OWN_TAGS]
    for name, value in tags if suffix != ".json" else ():
        if not (suffix == ".pdn" and re.fullmatch(r"\w+", name) and isinstance(value, str)):
            raise InputError(f"only .json can hold the field {name!r}")
    return replace(transcript, notation=new, root=twin.root, tags=tags)
