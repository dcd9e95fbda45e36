"""The first moves of a pair of games: from a file, or drawn from a seed."""

from random import Random

from games.base.errors import InputError, context
from games.base.record import Record, Turn, whole_moves
from games.hex.rules import HexRules
from protocols.io.channel import clean
from protocols.io.text import filled_lines, read_text

RANDOM_MOVES = 2
ATTEMPTS = 1000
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


def random_opening(start: Record, length: int | None, seed: int) -> list[str]:
    rules, rng = start.rules, Random(seed)
    if length is None and isinstance(rules, HexRules) and balanced_hex_moves(rules):
        return [rng.choice(balanced_hex_moves(rules))]
    if length is None:
        length = RANDOM_MOVES if rules.start().players == 2 else 0
    for _ in range(ATTEMPTS):
        record, moves = Record(rules, start.start), list[str]()
        while len(moves) < length and not record.state.over:
            choices = sorted(whole_moves(record.state))
            stones = [move for move in choices if move != (record.state.pass_step,)]
            move = rng.choice(stones or choices)
            moves.append(rules.write_move(record.state, move))
            record.push(Turn(record.state.player, move))
        if not record.state.over:
            return moves
    raise InputError(f"random openings of {length} moves end the game; lower --opening-moves")
