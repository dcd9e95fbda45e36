"""The first moves of a round of games: from a file, or drawn from a seed."""

from collections.abc import Iterator
from itertools import islice
from random import Random

from arena.match.plan import Pairing, derive_seed
from games.base.record import Record, Turn, whole_moves
from games.base.state import CHANCE
from games.hex.rules import HexRules
from games.support.errors import InputError, context
from protocols.io.channel import clean
from protocols.io.text import filled_lines, read_text

ATTEMPTS = 1000
# After so many known openings in a row, hardly any of that length is left.
MOST_REPEATS = 200
MAX_OPENINGS, MAX_OPENING_MOVES, MAX_MOVES_IN_ALL = 100_000, 1000, 500_000


def opening_lines(path: str) -> list[tuple[int, list[str]]]:
    """Each line's number and words. They are counted before any is played."""
    with context(path):
        filled = filled_lines(read_text(path), MAX_OPENINGS)
    lines, total = [], 0
    for number, line in filled:
        with context(f"{path}, line {number}"):
            words = clean(line).split()
            if len(words) > MAX_OPENING_MOVES:
                raise InputError(f"the opening has more than {MAX_OPENING_MOVES} moves")
            if (total := total + len(words)) > MAX_MOVES_IN_ALL:
                raise InputError(f"the openings have more than {MAX_MOVES_IN_ALL} moves in all")
        lines.append((number, words))
    return lines


def read_openings(path: str, start: Record) -> list[list[str]]:
    """One opening a line, as moves, which are checked and given the game's own spelling."""
    rules, openings = start.rules, []
    for number, words in opening_lines(path):
        with context(f"{path}, line {number}"):
            record, moves = Record(rules, start.start), []
            for text in words:
                before = record.state.copy()
                record.play(text)
                moves.append(rules.write_move(before, record.turns[-1].move))
            if record.state.over:
                raise InputError("the opening ends the game")
        openings += [moves] if moves else []
    if not openings:
        raise InputError(f"{path} holds no opening")
    return openings


def balanced_hex_moves(rules: HexRules) -> list[str]:
    """First moves near the border between winning and losing ones: on White's edges, or on the
    second row from Black's."""
    return [
        f"{column}{y + 1}"
        for y in range(1, rules.height - 1)
        for x, column in enumerate(rules.columns)
        if x in (0, rules.width - 1) or y in (1, rules.height - 2)
    ]


def random_opening(
    start: Record, length: int, balanced: list[str], rng: Random
) -> tuple[list[str], Record] | None:
    """With its record, or None if so many moves always end the game.

    The first move is one of `balanced`, if that has any. Rolls come on top of the length.
    """
    for _ in range(ATTEMPTS):
        record, moves, rolls = Record(start.rules, start.start), list[str](), 0
        if balanced:
            moves.append(rng.choice(balanced))
            record.play(moves[0])
        while len(moves) - rolls < length and not record.state.over:
            if record.awaits_roll:
                moves.append(record.roll(rng.getrandbits(64)))
                rolls += 1
                continue
            choices = sorted(whole_moves(record.state))
            stones = [move for move in choices if move != (record.state.pass_step,)]
            move = rng.choice(stones or choices)
            moves.append(start.rules.write_move(record.state, move))
            record.push(Turn(record.state.player, move))
        if not record.state.over:
            return moves, record
    return None


def distinct_openings(start: Record, asked: int | None, seed: int) -> Iterator[list[str]]:
    """Until they run out. With no length asked for, they first grow by a move for each side,
    unless the dice come in so early that they part the games."""
    rules, players, seen = start.rules, start.state.players, set[object]()
    balanced = balanced_hex_moves(rules) if asked is None and isinstance(rules, HexRules) else []
    usual = 1 if balanced else players if players > 1 else 0
    length, repeats = usual if asked is None else asked, 0
    rng = Random(derive_seed(seed, "opening", 0))
    while drawn := random_opening(start, length, balanced, rng):
        moves, record = drawn
        has_rolled = any(turn.player == CHANCE for turn in record.turns)
        if asked is None and not seen and (has_rolled or record.awaits_roll):
            yield []
            return
        # Two orders of the same moves give one position, and so one game. Rolls may repeat, or
        # the rare ones would come too often.
        if (position := len(seen) if has_rolled else rules.identity(record.state)) not in seen:
            seen.add(position)
            repeats, rng = 0, Random(derive_seed(seed, "opening", len(seen)))
            yield moves
        elif not length or (repeats := repeats + 1) == MOST_REPEATS:
            if asked is not None or not length:
                return
            length, repeats = length + players, 0
    if not seen:
        raise InputError(f"random openings of {length} moves end the game; lower --opening-moves")


class Book:
    """A run's openings, drawn as they are needed. When there are no more, they come round again."""

    def __init__(self, seed: int, given: list[list[str]]) -> None:
        self.seed, self.given = seed, given
        self.drawn: dict[str, tuple[list[list[str]], Iterator[list[str]]]] = {}

    def opening(self, pairing: Pairing, index: int) -> list[str]:
        number = pairing.opening_of(index)
        if self.given:
            return self.given[number % len(self.given)]
        if pairing.is_puzzle:
            start = Record(pairing.rules_in(index, self.seed))
            return next(distinct_openings(start, pairing.opening_moves, self.seed + number))
        kind = repr((pairing.game, pairing.options, pairing.handicap, pairing.opening_moves))
        if kind not in self.drawn:
            start = pairing.start(pairing.rules())
            self.drawn[kind] = [], distinct_openings(start, pairing.opening_moves, self.seed)
        openings, more = self.drawn[kind]
        openings += islice(more, max(number + 1 - len(openings), 0))
        return openings[number % len(openings)]
