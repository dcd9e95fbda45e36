"""What a run is to play. A plan is stored with its results, and fixes every game's seed."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from games.base.keys import Values, show
from games.base.rules import Rules
from games.registry import GAMES, make_or_load_rules


@lru_cache(maxsize=64)
def shared_rules(game: str, options: tuple[tuple[str, str], ...]) -> Rules[Any]:
    """One object for all of a process's games, so that their players' settings are shared too."""
    return make_or_load_rules(game, dict(options))


@dataclass(frozen=True)
class Pairing:
    """A match between two players. Results are the first's, who starts the even games."""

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
    claim: str = ""  # `above` or `below` one half, or `near` the published figure

    def rules(self) -> Rules[Any]:
        """A user's rules remember what they have seen, so each game gets its own."""
        if self.game not in GAMES:
            return make_or_load_rules(self.game, self.options)
        return shared_rules(self.game, tuple(self.options.items()))

    @property
    def title(self) -> str:
        return self.label or " vs ".join(self.players)


@dataclass(frozen=True)
class Plan:
    kind: str  # match, tournament, sweep or study
    seed: int
    pairings: list[Pairing]
    openings: list[list[str]] = field(default_factory=list)
    sprt: list[float] | None = None
    title: str = ""

    @property
    def total(self) -> int:
        return sum(pairing.games for pairing in self.pairings)

    def slots(self) -> Iterator[tuple[int, int]]:
        """Each game's pairing and index, a pair from every pairing in turn."""
        for start in range(0, max(pairing.games for pairing in self.pairings), 2):
            for number, pairing in enumerate(self.pairings):
                yield from ((number, i) for i in range(start, min(start + 2, pairing.games)))


def derive_seed(*parts: object) -> int:
    """48 bits, which every JSON reader keeps exactly."""
    return int.from_bytes(hashlib.blake2b(repr(parts).encode(), digest_size=6).digest())


def all_options(game: str, given: Values) -> dict[str, str]:
    """Checked, and with the defaults filled in, so that a stored plan does not depend on them."""
    return {key: show(value) for key, value in make_or_load_rules(game, given).options.items()}
