"""What a run is to play. A plan is stored with its results, and fixes every game's seed."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from arena.match.user_code import user_code
from games.base.record import Record, Turn, read_move
from games.base.rules import Rules
from games.checkers.rules import NUMERIC, CheckersRules, respell
from games.go import handicap
from games.go.kata_rules import read_rules
from games.go.rules import GoRules
from games.go.scoring.counting import CHINESE, RuleSet
from games.registry import GAMES, make_or_load_rules
from games.support.errors import context
from games.support.keys import Values, show
from games.user.rules import UserRules

# The metric of a lone player who is measured by what it earns.
RETURN = "return"


def rules_of(game: str, options: Values) -> Rules[Any]:
    if parcel := user_code().games.get(game):
        return UserRules(parcel.open())
    return make_or_load_rules(game, options)


@lru_cache(maxsize=64)
def shared_rules(game: str, options: tuple[tuple[str, str], ...]) -> Rules[Any]:
    """One object for all of a process's games, so that their players' settings are shared too."""
    return make_or_load_rules(game, dict(options))


@dataclass(frozen=True)
class Pairing:
    """A match between two players. Results are the first's.

    Its games come in *rounds*, which share an opening and the dice. The first player takes each
    seat in turn, and copies of the second fill the others. If there is only one, each plays once.
    """

    game: str
    options: dict[str, str]
    players: list[str]
    games: int
    sims: int = 0
    movetime: float = 0
    clock: float = 0
    increment: float = 0
    opening_moves: int | None = None  # None for the game's default
    # For sweeps and studies.
    label: str = ""
    group: str = ""
    metric: str = "score"
    paper: float | None = None  # the published figure, in 0..1
    claim: str = ""  # `above` or `below` an even result, or `near` the published figure
    names: list[str] = field(default_factory=list)  # in place of the descriptions
    fixed_colours: bool = False
    handicap: int = 0
    rule_set: str = ""  # Go's; empty until the run's folder settles it
    max_moves: int = 0
    adjudicate: float = 0  # the win rate that both must agree on
    # The game's number of players. A run's folder is named after a repr, to which it adds nothing.
    seats: int = field(default=2, repr=False)

    def __post_init__(self) -> None:
        if self.seats != 2 and not self.fixed_colours:
            object.__setattr__(self, "games", self.games + -self.games % self.round_size)

    def rules(self) -> Rules[Any]:
        """A user's rules remember what they have seen, so each game gets its own."""
        if self.game not in GAMES:
            return rules_of(self.game, self.options)
        return shared_rules(self.game, tuple(self.game_options.items()))

    def rules_in(self, index: int, seed: int) -> Rules[Any]:
        """Those of one game: a puzzle gets a new layout with each opening."""
        rules = self.rules()
        if not self.is_puzzle:
            return rules
        return rules.with_options({"layout": derive_seed(seed, "layout", self.opening_of(index))})

    @property
    def is_puzzle(self) -> bool:
        return self.game in GAMES and "layout" in self.options

    @property
    def game_options(self) -> dict[str, str]:
        return self.options | ({"rules": self.rule_set} if self.rule_set else {})

    @property
    def shown_names(self) -> list[str]:
        return self.names or self.players

    @property
    def title(self) -> str:
        return self.label or " vs ".join(self.shown_names)

    @property
    def conditions(self) -> dict[str, Any]:
        """Those that are set."""
        names = "fixed_colours", "handicap", "rule_set", "max_moves", "adjudicate"
        return {name: value for name in names if (value := getattr(self, name))}

    @property
    def counting(self) -> RuleSet:
        return read_rules(self.rule_set) if self.rule_set else CHINESE

    def start(self, rules: Rules[Any]) -> Record:
        return handicap.start(rules, self.handicap) if isinstance(rules, GoRules) else Record(rules)

    def play(self, record: Record, text: str) -> None:
        """Add a move, if the pairing's rules allow it."""
        rules: Any = record.rules
        with context("illegal move"):
            if self.counting.suicide:
                move: tuple[int, ...] = (rules.read_step(record.state, text.lower()),)
                rules.check_step(record.state, move[0], ("suicide",))
            else:
                move = read_move(rules, record.state, text)
        record.push(Turn(record.state.player, move))

    def replay(self, moves: list[str]) -> Record:
        record = self.start(self.rules())
        for move in moves:
            # The referee resumes a disputed game after two passes.
            record.state.set_turn(record.state.player)
            self.play(record, move)
        return record

    def spelled(self, moves: list[str], notation: str = NUMERIC) -> list[str]:
        """In one notation, so that they can be compared: those of checkers may be in either."""
        is_checkers = self.game == CheckersRules.name
        return [respell(move, notation) for move in moves] if is_checkers else moves

    @property
    def round_size(self) -> int:
        return max(self.seats, 2)

    @property
    def takes_turns(self) -> bool:
        """Whether the two players each play a game for one. With fixed colours, only the first."""
        return self.seats == 1 and not self.fixed_colours

    @property
    def even(self) -> float:
        """The metric's value between equals."""
        if self.metric == RETURN:
            return 0
        return 1 / self.round_size if self.metric in ("score", "first-wins") else 0.5

    def opening_of(self, index: int) -> int:
        """The games of a round share one, unless they would have the same colours too."""
        return index if self.fixed_colours else index // self.round_size

    def seat_in(self, index: int) -> int:
        """The first player's in a game: 0 for Black, or whoever moves first."""
        return 0 if self.fixed_colours else index % self.round_size

    def sides_in(self, index: int) -> list[int]:
        """Which of the two players has each seat of a game."""
        return [int(seat != self.seat_in(index)) for seat in range(self.seats)]


@dataclass(frozen=True)
class Plan:
    kind: str  # match, tournament, sweep or study
    seed: int
    pairings: list[Pairing]
    openings: list[list[str]] = field(default_factory=list)
    sprt: list[float] | None = None
    title: str = ""
    notes: list[str] = field(default_factory=list, repr=False)  # warnings about the set-up

    def __post_init__(self) -> None:
        for first in self.pairings[:1]:
            notation = first.options.get("notation", NUMERIC)
            openings = [first.spelled(each, notation) for each in self.openings]
            object.__setattr__(self, "openings", openings)

    @property
    def total(self) -> int:
        return sum(pairing.games for pairing in self.pairings)

    def slots(self) -> Iterator[tuple[int, int]]:
        """Each game's pairing and index, a round from every pairing in turn."""
        for turn in range(max(-(-each.games // each.round_size) for each in self.pairings)):
            for number, pairing in enumerate(self.pairings):
                start, size = turn * pairing.round_size, pairing.round_size
                yield from ((number, i) for i in range(start, min(start + size, pairing.games)))


def derive_seed(*parts: object) -> int:
    """48 bits, which every JSON reader keeps exactly."""
    return int.from_bytes(hashlib.blake2b(repr(parts).encode(), digest_size=6).digest())


def all_options(game: str, given: Values) -> dict[str, str]:
    """Checked, and with the defaults filled in, so that a stored plan does not depend on them.
    Those of a user's game are left out: they are part of its code, of which a run has a digest."""
    if game in user_code().games:
        return dict(given)
    options = rules_of(game, given).options
    return {key: show(value) for key, value in options.items() if ":" not in game or key in given}
