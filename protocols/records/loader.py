"""Loads the main line of a Go or Hex record."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from games.base.record import Record
from games.base.rules import Rules
from games.go.rules import GoRules
from games.go.scoring.counting import CHINESE, RuleSet
from games.support.errors import InputError
from protocols.records import gib, ngf
from protocols.records.decoding import decode
from protocols.records.dialects import GoReader, HexReader
from protocols.records.game_names import GAME_NUMBERS, game_of
from protocols.records.header import MOVES, Header
from protocols.records.komi import komi_of, usual_komi
from protocols.records.replay import Replay
from protocols.records.rule_names import rules_of
from protocols.records.syntax import START, Property, main_line, place
from protocols.records.variations import variations_of

MAX_MOVES = 50_000


class Terms(NamedTuple):
    """The komi and the rules of a game of Go, as far as they are known."""

    komi: float | None = None
    rule_set: RuleSet | None = None


UNKNOWN = Terms()


class Loaded(NamedTuple):
    record: Record
    header: Header
    numbers: list[int]  # each turn's, as the file counts its moves
    others: dict[int, list[Property]]  # such as comments, by the number of the move before them
    notes: list[str]  # what was guessed, or not understood
    variations: dict[int, list[str]]  # as SGF, by the number of turns before them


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


def go_rules(header: Header, given: Terms, default: Any, notes: list[str]) -> GoRules:
    usual = default.rule_set if default else CHINESE
    named = given.rule_set or rules_of(header, usual, notes)
    options = (default.options if default else {}) | ({"rules": named.text} if named else {})
    if (komi := given.komi) is None:
        komi = komi_of(header, named, default.komi if default else usual_komi(named), notes)
    return GoRules(options | {"size": header.size("19"), "komi": komi})


def load(
    content: bytes,
    rules: Rules[Any] | None,
    before_move: int | None = None,
    *,
    game: str | None = None,
    given: Terms = UNKNOWN,
    with_variations: bool = False,
) -> Loaded:
    """The game up to a move number, counted from 1, or to its end.

    It must be of the game of `rules`, or else of `game`. The komi and the rule set of `rules` stand
    where the record gives none, and the `given` terms whatever it gives.
    """
    game = rules.name if rules else game
    if game and game not in GAME_NUMBERS:
        raise InputError(f"SGF is for go and hex, and the engine is playing {game}")
    notes: list[str] = []
    text = decode(content, notes)
    converted = server_properties(text, notes)
    properties = list(within_limit(converted or main_line(text)))
    header = Header(properties, is_sgf=converted is None)
    reader: GoReader | HexReader
    if game_of(header, game, notes) == "go":
        reader = GoReader(header, go_rules(header, given, rules, notes))
    else:
        reader = HexReader(header, bool(rules and rules.options["swap"]))
    replay, next_player = Replay(reader), None
    for each in properties:
        try:
            if (next_player := replay.take(each, before_move)) is not None:
                break
        except InputError as error:
            raise InputError(f"{place(text, each.offset)}, move {replay.number}: {error}") from None
    record = replay.finish(next_player)
    with_variations &= header.is_sgf
    kept = variations_of(text, properties, replay, record) if with_variations else {}
    return Loaded(record, header, replay.numbers, replay.others, notes, kept)
