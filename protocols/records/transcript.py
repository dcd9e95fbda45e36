"""A game with its players, outcome and comments, as SGF or as Plyout's own JSON."""

import json
import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from games.base.record import Record
from games.base.rules import Rules
from games.registry import GAMES, make_rules
from games.support.errors import InputError, context, quote
from games.support.keys import Integer, show
from protocols.records.game_names import GAME_NUMBERS
from protocols.records.loader import Loaded, load
from protocols.records.syntax import unescaped
from protocols.records.writer import Node, dump_record, variation

FORMAT, VERSION = "plyout-game", 1
FIELDS = {
    "format",
    "version",
    "game",
    "options",
    "start",
    "moves",
    "players",
    "outcome",
    "comments",
    "variations",
}
# The properties of SGF that are written afresh.
REWRITTEN = {"FF", "GM", "CA", "SZ", "AP", "KM", "RU", "HA", "PB", "PW"}
MAX_MOVES = 20_000
# SGF's letters for the ways to win.
WAYS = {"R": "resignation", "T": "time", "F": "forfeit"}
KINDS: dict[type, str] = {str: "text", list: "a list", dict: "an object"}


class Outcome(NamedTuple):
    winner: int | None
    by: str = ""  # such as `resignation`, or `2.5 points`

    @property
    def as_sgf(self) -> str:
        if self.winner is None:
            return "0"
        letters = {way: letter for letter, way in WAYS.items()}
        points = re.fullmatch(r"([0-9.]+) points?", self.by)
        return f"{'BW'[self.winner]}+{points[1] if points else letters.get(self.by, '')}"

    def in_words(self, sides: Sequence[str]) -> str:
        if self.winner is None:
            return "The game is drawn"
        if self.winner == len(sides):
            return f"{sides[0]} loses"
        return f"{sides[self.winner]} wins{f' by {self.by}' if self.by else ''}"


def by_points(margin: float) -> str:
    return f"{abs(margin):g} point{'s' * (abs(margin) != 1)}"


def read_result(text: str) -> Outcome | None:
    """From SGF's RE."""
    if text.lower() in ("0", "draw", "jigo"):
        return Outcome(None)
    if not (match := re.match(r"([BW])\+ ?([0-9]+(?:\.[0-9]+)?)?(.?)", text.upper())):
        return None
    by = by_points(float(match[2])) if match[2] else WAYS.get(match[3], "")
    return Outcome("BW".index(match[1]), by)


@dataclass
class Transcript:
    record: Record
    names: list[str] = field(default_factory=list)  # by side; empty where unknown
    outcome: Outcome | None = None
    comments: dict[int, str] = field(default_factory=dict)  # by the number of moves played
    notes: list[str] = field(default_factory=list)  # what its reader had to guess
    # What is only handed on, in the file's own notation, and by the number of moves played too.
    variations: dict[int, list[str]] = field(default_factory=dict)
    properties: dict[int, Node] = field(default_factory=dict)
    written: list[str] | None = None  # `moves_of(record)`, if known: it is slow for a long game

    @property
    def suffix(self) -> str:
        return ".sgf" if self.record.rules.name in GAME_NUMBERS else ".json"

    def fork_of(self, other: Record) -> int:
        """How many moves the two have in common."""
        pairs = list(zip(self.record.turns, other.turns, strict=False))
        return next((at for at, (ours, theirs) in enumerate(pairs) if ours != theirs), len(pairs))

    def with_variation(self, line: Record) -> "Transcript":
        fork = self.fork_of(line)
        if fork == len(line.turns):
            return self
        is_sgf = self.suffix == ".sgf"
        text = variation(line, line.turns[fork:], {}) if is_sgf else " ".join(moves_of(line)[fork:])
        texts = [*self.variations.get(fork, ()), text]
        return replace(self, variations=self.variations | {fork: texts})


def moves_of(record: Record) -> list[str]:
    replay, moves = record.rewound(), []
    for turn in record.turns:
        moves.append(record.rules.write_move(replay.state, turn.move))
        replay.push(turn)
    return moves


def as_fields(transcript: Transcript) -> dict[str, Any]:
    record, rules = transcript.record, transcript.record.rules
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "game": rules.name,
        "options": {key: show(value) for key, value in rules.options.items()},
        "start": rules.write_position(record.start),
        "moves": transcript.written or moves_of(record),
    }
    others = {
        "players": transcript.names if any(transcript.names) else None,
        "outcome": transcript.outcome and transcript.outcome._asdict(),
        "comments": {str(number): text for number, text in transcript.comments.items()},
        "variations": {str(number): lines for number, lines in transcript.variations.items()},
    }
    return fields | {name: value for name, value in others.items() if value}


def taken(fields: dict[str, Any], name: str, kind: type, parts: type = object) -> Any:
    """A field of some type, which may be missing."""
    value = kind() if fields.get(name) is None else fields[name]
    if not isinstance(value, kind):
        raise InputError(f"`{name}` must be {KINDS[kind]}")
    inside: Any = value.values() if isinstance(value, dict) else value
    if not all(isinstance(part, parts) for part in inside):
        raise InputError(f"`{name}` must hold only {KINDS[parts]}")
    return value


def rules_named(name: str, options: dict[str, Any], known: Rules[Any] | None) -> Rules[Any]:
    """A record never loads code: a user's game must be the one that is `known`."""
    if known is not None and known.name == name and name not in GAMES:
        return known.with_options(options)
    if ":" in name:
        raise InputError(f"it is a game of {quote(name)}, which only --game can load")
    return make_rules(name.lower(), options)


def from_fields(fields: object, known: Rules[Any] | None = None) -> Transcript:
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError(f'it is JSON, but not a game: it lacks "format": "{FORMAT}"')
    if (version := fields.get("version")) != VERSION:
        raise InputError(f"it has format version {version!r:.20}, and this Plyout reads {VERSION}")
    for name in ("game", "moves"):
        if fields.get(name) in (None, ""):
            raise InputError(f"it has no `{name}`")
    rules = rules_named(taken(fields, "game", str), taken(fields, "options", dict), known)
    with context("start"):
        start = taken(fields, "start", str).split()
        record = Record(rules, rules.read_position(start) if start else None)
    players, moves = record.state.players, taken(fields, "moves", list, str)
    if len(moves) > MAX_MOVES:
        raise InputError(f"it has more than {MAX_MOVES} moves")
    for number, text in enumerate(moves, start=1):
        with context(f"move {number}{', a roll' * record.awaits_roll}"):
            record.play(text.strip())
    transcript = Transcript(record, taken(fields, "players", list, str)[:players])
    if others := fields.keys() - FIELDS:
        transcript.notes.append(f"{', '.join(map(quote, sorted(others)[:5]))}: no such field")
    if outcome := taken(fields, "outcome", dict):
        if "winner" not in outcome:
            raise InputError("the outcome has no `winner`; that of a draw is null")
        # A lone player who loses does so to a side 1 that never moves.
        winner, sides = outcome["winner"], Integer(0, max(players - 1, 1))
        winner = None if winner is None else sides.parse("the winner", winner)
        transcript.outcome = Outcome(winner, taken(outcome, "by", str))
    for key, text in taken(fields, "comments", dict, str).items():
        transcript.comments[Integer(0, len(moves)).parse("a comment's move", key)] = text
    for key in (lines := taken(fields, "variations", dict, list)):
        fork = Integer(0, len(moves)).parse("a variation's move", key)
        transcript.variations[fork] = taken(lines, key, list, str)
    return transcript


def from_loaded(loaded: Loaded) -> Transcript:
    """A comment or another property goes with the last move that changed the board."""
    names = [loaded.header.get("PB"), loaded.header.get("PW")]
    outcome, nodes = read_result(loaded.header.get("RE")), dict[int, Node]()
    for number, properties in loaded.others.items():
        node = nodes.setdefault(bisect_right(loaded.numbers, number), {})
        for name, raw, _ in properties:
            if name and name not in REWRITTEN and not (name == "RE" and outcome):
                node.setdefault(name, []).append(unescaped(raw))
    texts = {at: "\n\n".join(node.pop("C", ())).strip() for at, node in nodes.items()}
    comments = {at: text for at, text in texts.items() if text}
    return Transcript(
        loaded.record, names, outcome, comments, loaded.notes, dict(loaded.variations), nodes
    )


def is_json(content: bytes) -> bool:
    """Also where other text comes before it, so that the error is JSON's and not SGF's."""
    head = content[:4096].decode("ascii", "ignore").replace("\0", "")  # of any UTF
    return bool(re.match(rf'\s*\{{\s*["}}]|[^(]*"{FORMAT}"', head))


def read_transcript(
    content: bytes, known: Rules[Any] | None = None, game: str | None = None
) -> Transcript:
    """`known` may be a user's game, and `game` is that of an SGF record which does not say."""
    if not is_json(content):
        return from_loaded(
            load(content, None, game=game if game in GAME_NUMBERS else None, with_variations=True)
        )
    try:
        fields = json.loads(content)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1} is not UTF-8; save it in that encoding") from None
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("it is not a game's record") from None
    return from_fields(fields, known)


def write_transcript(transcript: Transcript) -> bytes:
    """As SGF for Go and Hex, and as JSON for the other games."""
    if transcript.suffix == ".json":
        return json.dumps(as_fields(transcript), indent=1).encode() + b"\n"
    root = dict(zip(("PB", "PW"), transcript.names, strict=False))
    root["RE"] = transcript.outcome.as_sgf if transcript.outcome else ""
    nodes = {at: dict(node) for at, node in transcript.properties.items()}
    nodes.setdefault(0, {}).update((name, text) for name, text in root.items() if text)
    for at, text in transcript.comments.items():
        nodes.setdefault(at, {})["C"] = text
    return dump_record(transcript.record, nodes, transcript.variations)
