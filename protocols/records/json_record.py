"""Plyout's own record, for any game. docs/records.md has the format."""

import json
import re
from typing import Any

from games.base.rules import Rules
from games.registry import GAMES, make_rules
from games.support.errors import InputError, context, quote
from games.support.keys import Integer, show
from protocols.records.notation import Notation
from protocols.records.syntax import check_count, escaped, unescaped
from protocols.records.transcript import Outcome, Transcript
from protocols.records.tree import Node

FORMAT, VERSION = "plyout-game", 2
LINE_FIELDS = {"moves", "comments", "properties", "variations"}
FIELDS = {"format", "version", "game", "options", "start", "players", "outcome", *LINE_FIELDS}
MAX_MOVES, MAX_NESTING = 20_000, 100
KINDS: dict[type, str] = {str: "text", list: "a list", dict: "an object"}

Fields = dict[str, Any]


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"its parts lie more than {MAX_NESTING} deep in each other")


def line_fields(line: list[Node], depth: int = 0) -> Fields:
    """Of the moves after the first node, which in a variation is an empty one."""
    check_nesting(depth)
    fields: Fields = {"moves": [node.move for node in line[1:]]}
    for at, node in enumerate(line):
        others = (each for each in node.properties.items() if each[0] != "C")
        lines = [line_fields([Node(), *each.main_line()], depth + 1) for each in node.children[1:]]
        parts = {
            "comments": node.text("C"),
            "properties": {name: list(map(unescaped, values)) for name, values in others},
            "variations": [each if len(each) > 1 else " ".join(each["moves"]) for each in lines],
        }
        for name in filter(parts.get, parts):
            fields.setdefault(name, {})[str(at)] = parts[name]
    return fields


def write(transcript: Transcript) -> bytes:
    rules = transcript.rules
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "game": rules.name,
        "options": {key: show(value) for key, value in rules.options.items()},
        "start": rules.write_position(transcript.notation.start),
        "players": transcript.names if any(transcript.names) else None,
        "outcome": transcript.outcome and transcript.outcome._asdict(),
    }
    fields = {name: value for name, value in fields.items() if value is not None}
    fields |= line_fields(transcript.root.main_line())
    fields |= {name: value for name, value in transcript.tags if name not in FIELDS}
    return json.dumps(fields, indent=1).encode() + b"\n"


def taken(fields: Fields, name: str, kind: type, parts: type = object) -> Any:
    """A field of some type, which may be missing."""
    value = kind() if fields.get(name) is None else fields[name]
    if not isinstance(value, kind):
        raise InputError(f"`{name}` must be {KINDS[kind]}")
    inside: Any = value.values() if isinstance(value, dict) else value
    if not all(isinstance(part, parts) for part in inside):
        raise InputError(f"`{name}` must hold only {KINDS[parts]}")
    return value


def add_line(fields: Fields, first: Node, depth: int = 0) -> int:
    """Returns how many nodes it has added."""
    check_nesting(depth)
    line, moves = [first], taken(fields, "moves", list, str)
    if (count := len(moves)) > MAX_MOVES:
        raise InputError(f"it has a line of more than {MAX_MOVES} moves")
    for text in moves:
        if not text.strip():
            raise InputError("one of its moves is empty")
        line.append(line[-1].add(Node(move=text.strip())))
    place = Integer(min(depth, 1), len(moves))
    for key in (nodes := taken(fields, "properties", dict, dict)):
        for name in nodes[key]:
            if values := [escaped(text) for text in taken(nodes[key], name, list, str)]:
                line[place.parse("a property's move", key)].properties[name] = values
    for key, text in taken(fields, "comments", dict, str).items():
        line[place.parse("a comment's move", key)].put("C", text)
    for key in (lines := taken(fields, "variations", dict, list)):
        fork = line[at := place.parse("a variation's move", key)]
        if at == len(moves) > 0:  # it goes on from the end, where the line itself must stay
            fork = line[at - 1].add(fork.bare())
        for each in lines[key]:
            variation = {"moves": each.split()} if isinstance(each, str) else each
            if not isinstance(variation, dict) or variation.keys() - LINE_FIELDS:
                raise InputError(f"a variation is text, or has {', '.join(sorted(LINE_FIELDS))}")
            check_count(count := count + 1 + add_line(variation, fork, depth + 1))
    return count


def rules_named(name: str, options: Fields, known: Rules[Any] | None) -> Rules[Any]:
    """A record never loads code: a user's game must be the one that is `known`."""
    if known is not None and known.name == name and name not in GAMES:
        return known.with_options(options)
    if ":" in name:
        raise InputError(f"it is a game of {quote(name)}, which only --game can load")
    return make_rules(name.lower(), options)


def from_fields(fields: object, known: Rules[Any] | None = None) -> Transcript:
    if not isinstance(fields, dict) or fields.get("format") != FORMAT:
        raise InputError(f'it is JSON, but not a game: it lacks "format": "{FORMAT}"')
    if (version := fields.get("version")) not in (1, VERSION):
        raise InputError(f"it has format version {version!r:.20}, and this Plyout reads {VERSION}")
    for name in ("game", "moves"):
        if fields.get(name) in (None, ""):
            raise InputError(f"it has no `{name}`")
    rules = rules_named(taken(fields, "game", str), taken(fields, "options", dict), known)
    with context("start"):
        words = taken(fields, "start", str).split()
        start = rules.read_position(words) if words else rules.start()
    transcript = Transcript(Notation(rules, start, ".json"))
    transcript.names = taken(fields, "players", list, str)[: start.players]
    add_line(fields, transcript.root)
    walk = transcript.notation.walk()
    for number, node in enumerate(transcript.root.main_line()):
        with context(f"move {number}{', a roll' * walk.record.awaits_roll}"):
            walk.enter(node)
    transcript.tags = [each for each in fields.items() if each[0] not in FIELDS]
    values = [value for _, value in transcript.tags]
    for depth in range(MAX_NESTING + 2):
        inner = (
            v.values() if isinstance(v, dict) else v for v in values if type(v) in (list, dict)
        )
        if values := [each for part in inner for each in part]:
            check_nesting(depth)
    if others := [quote(name) for name, _ in transcript.tags[:5]]:
        transcript.notes.append(f"{', '.join(others)}: no such field")
    if outcome := taken(fields, "outcome", dict):
        if "winner" not in outcome:
            raise InputError("the outcome has no `winner`; that of a draw is null")
        # A lone player who loses does so to a side 1 that never moves.
        winner, sides = outcome["winner"], Integer(0, max(start.players - 1, 1))
        winner = None if winner is None else sides.parse("the winner", winner)
        transcript.outcome = Outcome(winner, taken(outcome, "by", str))
    return transcript


def is_json(content: bytes) -> bool:
    """Also where other text comes before it, so that the error is JSON's and not SGF's."""
    head = content[:4096].decode("ascii", "ignore").replace("\0", "")  # of any UTF
    return bool(re.match(rf'\s*\{{\s*["}}]|[^(\[]*"{FORMAT}"', head))


def read(content: bytes, known: Rules[Any] | None) -> Transcript:
    try:
        fields = json.loads(content)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start + 1} is not UTF-8; save it in that encoding") from None
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError("it is not a game's record") from None
    return from_fields(fields, known)
