"""The text from which some of OpenSpiel's games make a state.

Their parsers trust it: too few rows or a missing king make them read outside the board. So each
reader here checks the words first, and returns them in one spelling that is safe to pass on.
"""

import json
import re
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from games.base import grid
from games.support.errors import InputError, quote
from games.support.keys import Choice, Integer

FILES = "abcdefgh"
COUNTER = Integer(0, 100_000)
SHOGI_SET = {"p": 18, "l": 4, "n": 4, "s": 4, "g": 4, "b": 2, "r": 2}
Parameters = Mapping[str, Any]


def check_kings(board: str) -> None:
    if (board.count("K"), board.count("k")) != (1, 1):
        raise InputError("each side must have one king")


def check_castling(rights: str, rows: list[str], shuffled: bool) -> None:
    """A right is named by its wing, or by its rook's file."""
    if not re.fullmatch("-|[KQA-H]{0,2}[kqa-h]{0,2}", rights):
        raise InputError(f"castling rights are - or such as KQkq, not {quote(rights)}")
    for right in rights.strip("-"):
        home = rows[-1] if right.isupper() else rows[0].swapcase()
        king = home.find("K")
        wings = {"k": FILES[king + 1 :], "q": FILES[:king]} if shuffled else {"k": "h", "q": "a"}
        rooks = {file for file in "".join(wings.values()) if home[FILES.index(file)] == "R"}
        is_home = king >= 0 if shuffled else king == FILES.index("e")
        rooks &= set(wings.get(right.lower(), right.lower()))
        if not (is_home and rooks):
            raise InputError(f"the castling right {right} needs its king and rook at home")
        if len(rooks) > 1 and not rooks & set("ah"):
            raise InputError(f"the castling right {right} fits two rooks; name one by its file")


def check_en_passant(square: str, rows: list[str], side: str) -> None:
    rank, pawn, towards = ("6", "p", rows) if side == "w" else ("3", "P", rows[::-1])
    if square != "-" and not (
        re.fullmatch(f"[a-h]{rank}", square)
        and [row[FILES.index(square[0])] for row in towards[1:4]] == [grid.EMPTY, grid.EMPTY, pawn]
    ):
        raise InputError(f"no pawn has just passed {quote(square)}")


def read_fen(words: list[str], given: Parameters, royal: bool = True, drops: bool = False) -> str:
    """With `drops`, the pockets follow the rows in brackets, and promoted pieces are HACE."""
    form = "ROWS SIDE CASTLING EN_PASSANT QUIET_PLIES MOVE_NUMBER"
    board, side, rights, passed, quiet, number = grid.split_fields(words, form, ["0", "1"])
    pockets, pieces = "", "pnbrqk" + "hace" * drops
    if drops and "[" in board:
        pockets, board = board[board.index("[") :], board[: board.index("[")]
        if not re.fullmatch(r"\[[PNBRQpnbrq]{0,1000}\]", pockets):
            raise InputError(f"the pockets are such as [QPn], not {quote(pockets)}")
    rows = grid.unpack_rows(board, [8] * 8, pieces.upper() + pieces)
    side = Choice(("w", "b")).parse("the side to move", side)
    if set("".join(rows)) == {grid.EMPTY}:
        raise InputError("the board is empty")
    if "p" in (rows[0] + rows[-1]).lower():
        raise InputError("a pawn cannot stand on the first or last rank")
    if royal:
        check_kings(board)
        check_castling(rights, rows, given["chess960"])
    elif rights != "-":
        raise InputError("there is no castling in this game, so its field is -")
    check_en_passant(passed, rows, side)
    counters = f"{COUNTER.parse('QUIET_PLIES', quiet)} {COUNTER.parse('MOVE_NUMBER', number)}"
    return f"{grid.pack_rows(rows)}{pockets} {side} {rights} {passed} {counters}"


def read_sfen(words: list[str], given: Parameters) -> str:
    board, side, hands, number = grid.split_fields(words, "ROWS SIDE HANDS MOVE_NUMBER", ["1"])
    if stray := re.search(r"\+(?![PLNSBRplnsbr])|[.0]|[0-9]{2}", board):
        raise InputError(f"the rows hold a stray {quote(stray[0])}")
    grid.unpack_rows(board.replace("+", ""), [9] * 9, "PLNSGBRKplnsgbrk")
    check_kings(board)
    side = Choice(("b", "w")).parse("the side to move", side)
    if not re.fullmatch("-|(([1-9][0-9]?)?[PLNSGBRplnsgbr])+", hands):
        raise InputError(f"the hands are - or such as R2Pb, not {quote(hands)}")
    counts = Counter(board.lower())
    for count, piece in re.findall("([0-9]*)([a-z])", hands.lower()):
        counts[piece] += int(count or 1)
    for piece, most in SHOGI_SET.items():
        if counts[piece] > most:
            raise InputError(f"a set has {most} of {piece.upper()}, not {counts[piece]}")
    return f"{board} {side} {hands} {COUNTER.parse('MOVE_NUMBER', number)}"


def read_json(words: list[str], given: Parameters) -> str:
    """OpenSpiel checks the fields themselves."""
    try:
        if isinstance(fields := json.loads("".join(words)), dict):
            return json.dumps(fields, separators=(",", ":"), sort_keys=True)
    except (ValueError, RecursionError):
        pass
    raise InputError("a position is the JSON object that a state's to_json() gives")


def read_cells(words: list[str], players: str, count: int, symbols: str) -> str:
    """The player to move, if the game names one, and then the cells. Spaces may part the rows."""
    text, mover = "".join(words), players and f"[{players}]"
    if not re.fullmatch(f"{mover}[{symbols}]{{{count}}}", text):
        first = players and f"the player to move, {' or '.join(players)}, and then "
        raise InputError(f"a position is {first}{count} characters out of {quote(symbols)}")
    return text


def read_lines(words: list[str], given: Parameters) -> str:
    rows, columns = given["num_rows"], given["num_cols"]
    return read_cells(words, "", 2 * rows * columns + rows + columns, "01")


READERS: Mapping[str, Callable[[list[str], Parameters], str]] = {
    "antichess": partial(read_fen, royal=False),
    "catch": read_json,
    "chess": read_fen,
    "clobber": lambda words, given: read_cells(
        words, "01", given["rows"] * given["columns"], "ox."
    ),
    "connect_four": read_json,
    "crazyhouse": partial(read_fen, drops=True),
    "dots_and_boxes": read_lines,
    "gomoku": lambda words, given: read_cells(words, "BW", given["size"] ** given["dims"], "bw."),
    "shogi": read_sfen,
    "tic_tac_toe": read_json,
}


def can_take_king(state: Any) -> bool:
    try:
        boards = [str(state.child(action)).split()[0] for action in state.legal_actions()]
    except RuntimeError:  # crazyhouse and shogi notice it themselves
        return True
    return any(board.lower().count("k") < 2 for board in boards)


def state_from(game: Any, words: list[str]) -> tuple[str, Any]:
    """The text in its one spelling, and the state."""
    name = game.get_type().short_name
    text = READERS[name](words, game.get_parameters())
    try:
        state = game.new_initial_state(json.dumps(text) if name == "gomoku" else text)
    except (RuntimeError, ValueError, IndexError) as error:
        reason = re.sub(r"^\[json\S*\] ", "", " ".join(str(error).split()))
        raise InputError(f"OpenSpiel refuses it: {reason:.200}") from None
    if name in ("chess", "crazyhouse", "shogi") and can_take_king(state):
        raise InputError("the side that is not to move is in check")
    return text, state
