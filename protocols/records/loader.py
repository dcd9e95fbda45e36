"""Loads the main line of a Go or Hex record."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from games.base.errors import InputError
from games.base.record import Record
from games.base.rules import Rules
from games.go.counting import CHINESE, RuleSet
from protocols.records import gib, ngf
from protocols.records.decoding import decode
from protocols.records.dialects import GoReader, HexReader
from protocols.records.game_names import GAME_NUMBERS, game_of
from protocols.records.header import MOVES, Header
from protocols.records.komi import komi_of, usual_komi
from protocols.records.replay import Replay
from protocols.records.rule_names import rules_of
from protocols.records.syntax import START, Property, main_line, place

MAX_MOVES = 50_000


class Terms(NamedTuple):
    """The komi and the rules of a game of Go, as far as they are known."""

    komi: float | None = None
    rule_set: RuleSet | None = None


UNKNOWN = Terms()


class Loaded(NamedTuple):
    record: Record
    rule_set: RuleSet | None  # unless it was left to the default
    header: Header
    numbers: list[int]  # each turn's, as the file counts its moves
    comments: dict[int, list[str]]  # still escaped, by the number of the move before them
    notes: list[str]  # what was guessed, or not understood


def server_properties(text: str, notes: list[str]) -> Iterator[Property] | None:
    """None for SGF. The format is told by the content, since files get renamed."""
    for pattern, read in ((gib.SIGN, gib.properties), (ngf.SIGN, ngf.properties)):
        if (sign := pattern.search(text)) and not START.search(text, 0, sign.start()):
            return read(text, notes)
    return None


def within_limit(properties: Iterator[Property]) -> Iterator[Property]:
    moves = 0
    for each in properties:
        moves += each.name in MOVES
        if moves > MAX_MOVES:
            raise InputError(f"the main line has more than {MAX_MOVES} moves")
        yield each


def go_reader(
    header: Header, given: Terms, default: Terms, notes: list[str]
) -> tuple[GoReader, RuleSet | None]:
    named = given.rule_set or rules_of(header, default.rule_set or CHINESE, notes)
    rule_set, komi = named or default.rule_set or CHINESE, given.komi
    if komi is None:
        otherwise = usual_komi(rule_set) if default.komi is None else default.komi
        komi = komi_of(header, named, otherwise, notes)
    return GoReader(header, komi, rule_set), named


def load(
    content: bytes,
    rules: Rules[Any] | None,
    before_move: int | None = None,
    *,
    game: str | None = None,
    rule_set: RuleSet | None = None,
    given: Terms = UNKNOWN,
) -> Loaded:
    """The game up to a move number, counted from 1, or to its end.

    It must be of the game of `rules`, or else of `game`. The komi of `rules` and `rule_set` stand
    where the record gives none, and the `given` terms whatever it gives.
    """
    game, options = (rules.name, rules.options) if rules else (game, {})
    if game and game not in GAME_NUMBERS:
        raise InputError(f"SGF is for go and hex, and the engine is playing {game}")
    notes: list[str] = []
    text = decode(content, notes)
    converted = server_properties(text, notes)
    properties = list(within_limit(converted or main_line(text)))
    header = Header(properties, is_sgf=converted is None)
    reader: GoReader | HexReader
    if game_of(header, game, notes) == "go":
        reader, named = go_reader(header, given, Terms(options.get("komi"), rule_set), notes)
    else:
        reader, named = HexReader(header, options.get("swap", False)), None
    replay, next_player = Replay(reader), None
    for each in properties:
        try:
            if (next_player := replay.take(each, before_move)) is not None:
                break
        except InputError as error:
            raise InputError(f"{place(text, each.offset)}, move {replay.number}: {error}") from None
    record = replay.finish(next_player)
    return Loaded(record, named, header, replay.numbers, replay.comments, notes)
