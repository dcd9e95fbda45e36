"""How a user's game with a `board` is drawn. A short random game shows its conventions."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, pairwise
from random import Random
from string import ascii_lowercase
from typing import Any, NamedTuple

from games.base.rules import Move, Rules
from games.base.state import CHANCE, NO_STEP
from games.drawing.appearance import Appearance, Hop, Piece
from games.drawing.board import Board, Cell, Label, chequered
from games.support.errors import InputError, quote
from games.user.adapter import offers
from games.user.grid import Grid, Square
from games.user.names import find_step
from games.user.state import UserState

SAMPLE_MOVES, SAMPLE_STEPS = 24, 500  # the steps include rolls
COLOURS = dict(enumerate(("black", "white", "red", "blue", "gold", "green"), start=1))
LETTERS = {1: "X", 2: "O"}
# A tile takes the next colour each time that its number doubles.
TILE_COLOURS = ("black", "grey", "white", "gold", "red", "green", "blue")
DIRECTIONS = ("up", "down", "left", "right")
CELL_NAME = re.compile(r"[a-z][0-9]+")


class Seen(NamedTuple):
    """A legal move."""

    move: object
    name: str
    squares: tuple[Square, ...]
    is_alone: bool  # in having those squares


class Axes(NamedTuple):
    columns: Sequence[str]
    rows: Sequence[str]  # from the top
    form: str = "{column}{row}"

    def name(self, square: Square) -> str:
        return self.form.format(row=self.rows[square[0]], column=self.columns[square[1]])


def axes_for(shape: Square, named: list[Seen]) -> Axes:
    """Letters and numbers that agree with any in the moves' own names, or else the indices."""
    height, width = shape
    ranks = [str(row + 1) for row in range(height)]
    for letters in (ascii_lowercase, ascii_lowercase.replace("i", "")):
        for axes in (Axes(letters[:width], ranks[::-1]), Axes(letters[:width], ranks)):
            if width <= len(letters) and all(
                {*CELL_NAME.findall(each.name.lower())} <= {*map(axes.name, each.squares)}
                for each in named
            ):
                return axes
    return Axes([*map(str, range(width))], [*map(str, range(height))], "{row},{column}")


def column_names(width: int, seen: list[Seen]) -> list[str]:
    """If each column is one move with a short name, as in connect four."""
    pairs = sorted({(column, each.name) for each in seen for _, column in each.squares})
    columns, names = [column for column, _ in pairs], [name for _, name in pairs]
    fits = columns == [*range(width)] and len({*names}) == width and max(map(len, names)) <= 2
    return names if fits else []


def words_in(text: str) -> list[str]:
    return re.findall(r"[a-z]+|[0-9]+", text.lower())


class UserAppearance(Appearance):
    board: Board

    def __init__(self, rules: Rules[Any], grid: Grid) -> None:
        super().__init__(rules)
        game, start = self.rules.adapter.game, rules.start()
        self.grid = grid
        self.known: tuple[object, dict[int, Seen]] = None, {}
        self.drawn: set[Piece] = set()
        sample = list(islice(random_game(start), SAMPLE_MOVES))
        seen = [each for state, _, _ in sample for each in self.moves_in(state).values()]
        if seen and {each.name.lower() for each in seen} <= {*DIRECTIONS}:
            self.directions = DIRECTIONS
        seen = [each for each in seen if each.squares]
        is_named = offers(game, "move_name") or all(isinstance(each.move, str) for each in seen)
        self.axes = axes_for(self.grid.shape, seen * is_named)
        columns = column_names(self.grid.shape[1], seen)
        self.keeps_names = is_named or bool(columns)
        self.board = self.lay_out(seen, columns)
        boards = [self.grid.rows(after.situation.state) for _, _, after in sample]
        found = [{number for row in rows for number in row} - {0} for rows in boards]
        # A lone player's numbers tell no sides apart, so large ones are taken to count something.
        is_large = any(number > len(COLOURS) for each in found for number in each)
        self.has_tiles = len(self.sides) == 1 and is_large
        self.is_signed = any(each and each == {-number for number in each} for each in found)
        self.emblems = self.emblems_in(sample, boards)

    def lay_out(self, seen: list[Seen], columns: list[str]) -> Board:
        """A label is what a player types, so there are none if no move has cells."""
        height, width = self.grid.shape
        cells = [Cell(self.axes.name((y, x)), x, y) for y in range(height) for x in range(width)]
        across = enumerate(columns or self.axes.columns if seen else ())
        down = enumerate(self.axes.rows if seen and not columns else ())
        labels = [Label(text, x, y) for x, text in across for y in (-1, height)]
        labels += [Label(text, x, y) for y, text in down for x in (-1, width)]
        if any(len(each.squares) > 1 for each in seen):
            return Board("squares", chequered(cells), labels, "walnut")
        return Board("tiles", cells, labels, "slate")

    def emblems_in(
        self, sample: list[tuple[UserState, int, UserState]], boards: list[list[list[int]]]
    ) -> tuple[Piece, ...]:
        """What each side's moves mostly leave on their cells, if that tells the sides apart."""
        left = [Counter[int]() for _ in self.sides]
        for (state, step, _), rows in zip(sample, boards, strict=True):
            squares = self.moves_in(state)[step].squares
            left[state.player].update(rows[y][x] for y, x in squares if rows[y][x])
        numbers = [number for each in left for number, _ in each.most_common(1)]
        return tuple(map(self.piece, numbers)) if len({*numbers}) == len(left) else ()

    def piece(self, number: int) -> Piece:
        """A side's is plain, and any other bears its number."""
        side = 1 + (number < 0) if self.is_signed else number
        is_plain = abs(number) == 1 if self.is_signed else 0 < number <= max(len(self.sides), 2)
        letter = LETTERS.get(side, str(number)) if is_plain else str(number)
        piece = Piece("counter", COLOURS.get(side, "grey"), letter, "" if is_plain else letter)
        if self.has_tiles:
            colour = TILE_COLOURS[number.bit_length() % len(TILE_COLOURS)]
            piece = Piece("tile", colour, str(number), str(number))
        self.drawn.add(piece)
        return piece

    def every_piece(self) -> set[Piece]:
        """Those that have been met so far."""
        return set(self.drawn)

    def pieces(self, state: UserState) -> dict[str, Piece]:
        numbers = (number for row in self.grid.rows(state.situation.state) for number in row)
        pairs = zip(self.board.cells, numbers, strict=True)
        return {cell.name: self.piece(number) for cell, number in pairs if number}

    def moves_in(self, state: UserState) -> dict[int, Seen]:
        """A player's. The outcomes of a roll have no cells."""
        if state.player == CHANCE:
            return {}
        situation, (last, found) = state.situation, self.known
        if last is not situation:
            moves, names = self.rules.adapter.moves, self.rules.move_names(situation)
            squares = {step: self.grid.squares(situation.state, moves[step]) for step in names}
            uses = Counter(squares.values())
            found = {
                step: Seen(moves[step], names[step], each, uses[each] == 1)
                for step, each in squares.items()
            }
            self.known = situation, found
        return found

    def clicks(self, state: UserState, step: int) -> tuple[str, ...]:
        if state.player == CHANCE:
            return ()
        return tuple(map(self.axes.name, self.moves_in(state)[step].squares))

    def path(self, state: UserState, move: Move) -> list[Hop]:
        cells = self.clicks(state, move[0]) if move else ()
        return [*pairwise(cells)] or [(None, cell) for cell in cells]

    def spell(self, state: UserState, move: Move) -> str:
        """By its cells, if the game has no names of its own and no other move has those cells."""
        if state.player == CHANCE:
            return super().spell(state, move)
        own = self.moves_in(state)[move[0]]
        if self.keeps_names or isinstance(own.move, str) or not own.is_alone:
            return own.name
        return "-".join(self.clicks(state, move[0])) or "pass"

    def read(self, state: UserState, text: str) -> Move:
        """A refusal lists the moves as they are spelled."""
        try:
            return super().read(state, text)
        except InputError:
            if state.player == CHANCE:
                raise
            spelled = {step: self.spell(state, (step,)) for step in self.moves_in(state)}
        return self.read_cells(state, text) or (find_step(spelled, text, False, False),)

    def read_cells(self, state: UserState, text: str) -> Move | None:
        """The move whose cells these are, as they are labelled, with any signs between them."""
        moves, words = self.moves_in(state), words_in(text)
        steps = [s for s in moves if words and words_in(" ".join(self.clicks(state, s))) == words]
        if len(steps) > 1:
            raise InputError(f"{quote(text)} could be {' or '.join(moves[s].name for s in steps)}")
        return tuple(steps) or None


def random_game(state: UserState) -> Iterator[tuple[UserState, int, UserState]]:
    """Each position of a player's, its step, and the result. A fault is left for real play."""
    rng = Random(0)
    with suppress(InputError):
        for _ in range(SAMPLE_STEPS):
            if state.over:
                return
            after, is_roll = state.copy(), state.player == CHANCE
            step = state.roll(rng.getrandbits(64)) if is_roll else rng.choice(state.legal_steps())
            after.advance(step)
            if after.waiting != NO_STEP:
                after.advance(after.roll(rng.getrandbits(64)))
            if not is_roll:
                yield state, step, after
            state = after
