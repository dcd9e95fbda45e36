"""The UGI commands that answer at once. Each returns its lines of output."""

from collections.abc import Callable, Iterable, Iterator

from engine.core import Core
from engine.version import VERSION
from games.base.record import Record, legal_moves, state_after, whole_moves
from games.base.state import perft
from games.drawing.appearance import score_text
from games.support.errors import InputError, unknown
from games.support.keys import Integer
from protocols.common.commands import COLOURS, SHARED, Command
from protocols.common.help import help_text
from protocols.ugi.options import declarations, set_option
from protocols.ugi.position_command import Position

Handler = Callable[[Core, list[str]], Iterable[str]]

MAX_PERFT = 100


def remarks(text: str) -> list[str]:
    return [f"info string {line}" for line in text.splitlines()]


def identify(core: Core, words: list[str]) -> Iterator[str]:
    yield f"id name Plyout {VERSION}"
    yield "id author the Plyout authors"
    yield from declarations(core)
    yield "ugiok"


def setoption(core: Core, words: list[str]) -> list[str]:
    set_option(core, words)
    return []


def new_game(core: Core, words: list[str]) -> list[str]:
    core.new_game()
    return []


def without_colour(core: Core, words: list[str], count: int) -> list[str]:
    """GTP's habit of naming the colour first is welcome, if it is that player's turn."""
    if len(words) != count + 1 or words[0].lower() not in COLOURS:
        return words
    if COLOURS[words[0].lower()] != core.record.state.player:
        raise InputError(f"it is not {words[0].lower()}'s turn")
    return words[1:]


def play(core: Core, words: list[str]) -> list[str]:
    words = without_colour(core, words, 1)
    if len(words) != 1:
        raise InputError("play takes one move")
    core.record.play(words[0])
    return []


def undo(core: Core, words: list[str]) -> list[str]:
    if words:
        raise InputError("undo takes no argument")
    core.record.undo()
    return []


def result(record: Record) -> str:
    if not record.state.over:
        return "none"
    winner = record.result().winner
    return "draw" if winner is None else f"p{winner + 1}win"


def turn(record: Record) -> str:
    if record.state.over:
        return "none"
    return "chance" if record.awaits_roll else f"p{record.state.player + 1}"


def scores(record: Record) -> str:
    return " ".join(map(score_text, record.rules.scores(record.state) or ())) or "none"


QUERIES: dict[str, Callable[[Record], str]] = {
    "p1turn": lambda record: str(record.state.player == 0).lower(),
    "turn": turn,
    "scores": scores,
    "gameover": lambda record: str(record.state.over).lower(),
    "result": result,
    "moves": lambda record: " ".join(legal_moves(record.rules, record.state)),
    "fen": lambda record: record.rules.write_position(record.state),
}


def query(core: Core, words: list[str]) -> list[str]:
    question = " ".join(words).lower()
    if question not in QUERIES:
        raise unknown("query", question, QUERIES)
    return [f"response {QUERIES[question](core.record)}".rstrip()]


def count_leaves(core: Core, words: list[str], check: Callable[[], None]) -> Iterator[str]:
    depth = Integer(0, MAX_PERFT).parse("the depth", " ".join(words))
    state, total = core.record.state, 0
    for move in sorted(whole_moves(state)) if depth else ():
        after = state_after(state, move)
        if core.rules.is_seed(state) or (depth > 1 and core.rules.is_seed(after)):
            raise InputError("a simulator's rolls cannot be listed, so perft cannot count them")
        leaves = perft(after, depth - 1, check)
        total += leaves
        yield f"{core.rules.write_move(state, move)} {leaves}"
    yield f"nodes {total if depth else 1}"


def draw(core: Core, words: list[str]) -> list[str]:
    record, state = core.record, core.record.state
    status = f"result: {result(record)}" if state.over else f"{turn(record)} to move"
    if core.rules.scores(state) is not None:
        status = f"scores: {scores(record)}\n{status}"
    return remarks(f"{core.rules.draw(state)}\n{status}")


def show_help(core: Core, words: list[str]) -> list[str]:
    return remarks(
        help_text(core.rules, words, [*HANDLERS, "go", "genmove", "perft", "stop", "quit"])
    )


def shared(command: Command) -> Handler:
    return lambda core, words: remarks(command(core, words))


HANDLERS: dict[str, Handler] = {
    "ugi": identify,
    "isready": lambda core, words: ["readyok"],
    "setoption": setoption,
    "uginewgame": new_game,
    "position": Position(),
    "play": play,
    "undo": undo,
    "query": query,
    "d": draw,
    "help": show_help,
    **{name: shared(command) for name, command in SHARED.items()},
}
