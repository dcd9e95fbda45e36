"""A whole record of SGF, or of what is read as SGF, and the record that is written from it."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from games.base.record import Record
from games.base.rules import Rules
from games.hex.rules import HexRules
from games.support.errors import InputError
from protocols.records import hexworld
from protocols.records.dialects import AmazonsReader, GoReader, HexReader, Reader
from protocols.records.game_names import SWAPS, TWO_LETTERS
from protocols.records.header import MOVES, Header, point_text
from protocols.records.loader import MAX_MOVES, UNKNOWN, Terms, load_text
from protocols.records.notation import SgfNotation
from protocols.records.syntax import START, Property, as_written, check_count, game_starts
from protocols.records.transcript import MAX_GAMES, Stored, Transcript, read_result
from protocols.records.tree import SETUPS, SHAPES, Node
from protocols.records.writer import root_for, serialised, set_up, texts_for

TITLE_PART = re.compile(r"\b(PB|PW|GN|EV|RE)\[([^\]]{1,99})\]")
# How many of a value's parts are points. A label has its text after the colon.
POINTED = dict.fromkeys((*MOVES, *SETUPS, *SHAPES, "AR", "LN", "SL", "DD"), 2) | {"LB": 1}


def fill(node: Node, properties: Iterable[Property], is_root: bool) -> Node:
    """A move gets a node of its own, if this is the root or has a setup or another move.
    Returns the last node."""
    moves = []
    for name, raw, _ in properties:
        if name in MOVES:
            moves.append(Node({name: [raw]}))
        else:
            node.properties.setdefault(name, []).append(raw)
    if moves and not (is_root or node.only(SETUPS)):
        node.properties |= moves.pop(0).properties
    for move in moves:
        node = node.add(move)
    return node


def nodes_of(text: str, notes: list[str]) -> Iterator[tuple[str, list[Property]]]:
    """The first game's punctuation, each sign with the properties that follow it."""
    sign, properties = "", list[Property]()
    for signs, each in as_written(text, notes):
        for following in signs:
            yield sign, properties
            sign, properties = following, []
        properties += [each] if each else []
    yield sign, properties


def tree_of(text: str, notes: list[str]) -> Node:
    root = node = Node()
    forks = list[Node]()
    for count, (sign, properties) in enumerate(nodes_of(text, notes)):
        check_count(count // 3)  # a variation of one node takes three signs
        if sign == "(":
            forks.append(node)
        elif sign == ")":
            if node is forks[-1] and forks[1:] and not node.children:
                node.add(Node())  # even an empty variation ends the main line
            node = forks.pop()
        # An empty node before the first properties is a slip of the pen.
        is_root = len(forks) == 1 and not (root.properties or root.children)
        if sign == ";" or properties:
            node = fill(root if is_root else node.add(Node()), properties, is_root)
    return root


def as_in_hexgui(root: Node, reader: HexReader) -> None:
    """Little Golem's `W[bk]` becomes `B[b11]`, and MoHex's swap of pieces one of sides."""
    colours = dict(zip(reader.colours, "BW", strict=True))

    def renamed(part: str) -> str:
        if (text := point_text(part)) in SWAPS:
            return SWAPS[1] if reader.mirrors and text != SWAPS[2] else SWAPS[2]
        return f"{text[0]}{ord(text[1]) - ord('a') + 1}" if TWO_LETTERS.fullmatch(text) else part

    for node in root.subtree():
        node.properties = {colours.get(name, name): raws for name, raws in node.properties.items()}
        for name, values in node.only(POINTED).items():
            for index, parts in enumerate(raw.split(":", 1) for raw in values):
                count = POINTED[name]
                values[index] = ":".join([*map(renamed, parts[:count]), *parts[count:]])
        has_swap = [SWAPS[1]] in node.only(MOVES).values()
        if has_swap and not reader.rules.options["swap"] and reader.is_square:
            reader.rules = HexRules(reader.rules.options | {"swap": True})
    reader.colours, reader.mirrors = "BW", True


def state_terms(root: Node, reader: Reader, given: Terms) -> None:
    """What was guessed or converted is written out, so that every program reads the same game."""
    for name, text in texts_for(reader.rules).items():
        if name != "RU" or given.rule_set or not root.text(name).strip():
            root.properties[name] = [text]
    start: Any = reader.start().start
    if isinstance(reader, GoReader) and (stones := reader.rules.stones(start)):
        set_up(root, reader.rules, stones, 1)


def read(text: str, rules: Rules[Any] | None, game: str | None, given: Terms) -> Transcript:
    loaded = load_text(text, rules, MAX_MOVES + 1, game=game, given=given)
    reader, header, notes = loaded.reader, loaded.header, loaded.notes
    if header.is_sgf:
        root = tree_of(text, notes)
    else:
        fill(root := Node(), (p for p in header.properties if p.raw or p.name in MOVES), True)
    if isinstance(reader, HexReader):
        as_in_hexgui(root, reader)
    state_terms(root, reader, given)
    names = [header.get(f"P{colour}") for colour in reader.colours]
    outcome = read_result(header.get("RE"), reader.colours)
    shown = root.properties.pop(hexworld.SHOWN, None) if not header.is_sgf else None
    transcript = Transcript(SgfNotation(reader), root, names, outcome, notes)
    transcript.shown = int(shown[0]) if shown else None
    return transcript


def games(
    text: str, rules: Rules[Any] | None, game: str | None, given: Terms = UNKNOWN
) -> list[Stored]:
    starts = [0]
    for start in game_starts(text) if START.search(text) else ():
        if len(starts) == MAX_GAMES:
            raise InputError(f"it has more than {MAX_GAMES} games")
        starts.append(start)

    def read_from(start: int) -> Transcript:
        """Errors name the lines of the whole file."""
        return read("\n" * text.count("\n", 0, start) + text[start:], rules, game, given)

    stored = []
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        own = dict(TITLE_PART.findall(text, start, min(end, start + 2000)))
        players = " vs ".join(filter(None, map(own.get, ("PB", "PW"))))
        title = ", ".join(filter(None, (players, own.get("GN") or own.get("EV"), own.get("RE"))))
        stored.append(Stored(title, partial(read_from, start)))
    return stored


def header_of(line: list[Node]) -> Header:
    named = (each for node in line for each in node.properties.items())
    return Header([Property(name, raw, 0) for name, values in named for raw in values], is_sgf=True)


def begin(record: Record) -> Transcript:
    """At the record's start."""
    root, rules = root_for(record), record.rules
    kind: Any = {"go": GoReader, "hex": HexReader, "amazons": AmazonsReader}[rules.name]
    return Transcript(SgfNotation(kind(header_of([root]), rules)), root)


def write(transcript: Transcript) -> bytes:
    """A name or a result stays as it was written, unless it has changed."""
    colours, outcome = transcript.notation.colours, transcript.outcome
    root = Node(dict(transcript.root.properties), "", transcript.root.children)
    header = header_of(root.main_line())
    for colour, name in zip(colours, transcript.names, strict=False):
        if name and name != header.get(f"P{colour}"):
            root.put(f"P{colour}", name)
    if outcome != read_result(header.get("RE"), colours):
        root.put("RE", outcome.as_sgf(colours) if outcome else "")
    return serialised(root)
