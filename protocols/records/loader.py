"""Loads the main line of a record of Go, Hex or the Amazons."""

from collections.abc import Iterator
from copy import copy
from typing import Any, NamedTuple

from games.base.record import Record
from games.base.rules import Rules
from games.go.rules import GoRules
from games.go.scoring.counting import CHINESE, RuleSet
from games.support.errors import InputError
from protocols.records import gib, hexworld, ngf
from protocols.records.decoding import decode
from protocols.records.dialects import AmazonsReader, GoReader, HexReader, Reader
from protocols.records.game_names import GAME_NUMBERS, game_of
from protocols.records.header import MOVES, Header
from protocols.records.komi import komi_of, usual_komi
from protocols.records.replay import Replay
from protocols.records.rule_names import rules_of
from protocols.records.syntax import START, Property, main_line, place

MAX_MOVES = 50_000
SERVERS = (
    (gib.SIGN, gib.properties),
    (ngf.SIGN, ngf.properties),
    (hexworld.SIGN, hexworld.properties),
)


class Terms(NamedTuple):
    """The komi and the rules of a game of Go, as far as they are known."""

    komi: float | None = None
    rule_set: RuleSet | None = None


UNKNOWN = Terms()


class Loaded(NamedTuple):
    record: Record
    header: Header
    reader: Reader
    notes: list[str]  # what was guessed, or not understood


def server_properties(text: str, notes: list[str]) -> Iterator[Property] | None:
    """None for SGF. The format is told by the content, since files get renamed."""
    for pattern, read in SERVERS:
        # A link may only say where the SGF below it came from.
        end = len(text) if pattern is hexworld.SIGN else 0
        if (sign := pattern.search(text)) and not START.search(text, 0, end or sign.start()):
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
    content: bytes, rules: Rules[Any] | None, before_move: int | None = None, **keys: Any
) -> Loaded:
    notes: list[str] = []
    loaded = load_text(decode(content, notes), rules, before_move, **keys)
    return loaded._replace(notes=notes + loaded.notes)


def load_text(
    text: str,
    rules: Any,
    before_move: int | None = None,
    *,
    game: str | None = None,
    given: Terms = UNKNOWN,
) -> Loaded:
    """The game up to a move number, counted from 1, or to its end.

    It must be of the game of `rules`, or else of `game`. The komi and the rule set of `rules` stand
    where the record gives none, and the `given` terms whatever it gives.
    """
    game = rules.name if rules else game
    if game and game not in GAME_NUMBERS:
        raise InputError(f"SGF is for go, hex and amazons, and the engine is playing {game}")
    notes: list[str] = []
    converted = server_properties(text, notes)
    header = Header(list(within_limit(converted or main_line(text))), is_sgf=converted is None)
    reader: Reader
    if (game := game_of(header, game, notes)) == "go":
        reader = GoReader(header, go_rules(header, given, rules, notes))
    else:
        reader = HexReader(header, rules) if game == "hex" else AmazonsReader(header, rules)
    if converted and (shown := header.get(hexworld.SHOWN)):
        before_move = before_move or int(shown) + 1
    replay, next_player = Replay(copy(reader)), None
    for name, raw, offset in header.properties:
        if name in MOVES and replay.number == before_move:
            next_player = reader.colours.index(name)
            break
        try:
            replay.take(name, raw)
        except InputError as error:
            raise InputError(f"{place(text, offset)}, move {replay.number}: {error}") from None
    return Loaded(replay.finish(next_player), header, reader, notes)
