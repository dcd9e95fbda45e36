"""Games for Python programs."""

from typing import Any

from games.base.record import Record, legal_moves
from games.registry import make_or_load_rules
from games.user.protocol import GameRules


class Game:
    """A game in progress, from `make`. Players count from 0, and moves are text.

    A method that refuses its input raises InputError and changes nothing.
    """

    def __init__(self, record: Record) -> None:
        self._record = record

    @property
    def player(self) -> int:
        """Who is to move."""
        return self._record.state.player

    @property
    def over(self) -> bool:
        return self._record.state.over

    @property
    def winner(self) -> int | None:
        """None until the game is over, and after a draw."""
        return self._record.state.result().winner if self.over else None

    @property
    def position(self) -> str:
        """The position string, which `set_position` reads back."""
        return self._record.rules.write_position(self._record.state)

    def set_position(self, position: str) -> None:
        """Start afresh from a position string."""
        rules = self._record.rules
        self._record = Record(rules, rules.read_position(str(position).split()))

    def legal_moves(self) -> list[str]:
        return legal_moves(self._record.rules, self._record.state)

    def play(self, move: str) -> None:
        self._record.play(str(move))

    def undo(self) -> None:
        self._record.undo()

    def __str__(self) -> str:
        return self._record.rules.draw(self._record.state)


def make(game: str | GameRules[Any, Any], /, **options: object) -> Game:
    """A new game: `make("hex", size=9)`, anything that `--game` takes, or rules as an object."""
    if isinstance(game, str):
        return Game(Record(make_or_load_rules(game, options)))
    from games.user.rules import UserRules

    return Game(Record(UserRules(game).with_options(options)))
