"""OpenSpiel's deterministic, perfect-information, turn-taking games, as a user's game."""

import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from games.base.errors import InputError, quote
from games.base.extras import require


class OpenSpielGame:
    def __init__(self, name: str) -> None:
        pyspiel = require("pyspiel", "openspiel")
        if name.partition("(")[0] not in pyspiel.registered_names():
            raise InputError(f"OpenSpiel has no game {quote(name)}")
        try:
            with silence():
                self.game = pyspiel.load_game(name)
        except (RuntimeError, ValueError, IndexError) as error:
            raise InputError(f"OpenSpiel refuses {name}: {' '.join(str(error).split())}") from None
        kind, kinds = self.game.get_type(), pyspiel.GameType
        for fault, present in (
            ("simultaneous moves", kind.dynamics != kinds.Dynamics.SEQUENTIAL),
            ("chance", kind.chance_mode != kinds.ChanceMode.DETERMINISTIC),
            ("hidden information", kind.information != kinds.Information.PERFECT_INFORMATION),
        ):
            if present:
                raise InputError(f"OpenSpiel's {name} has {fault}, which the search cannot handle")
        # With its parameters, and without the signs that a setting command would split it at.
        self.name = re.sub(r"[=\s#+]", ":", name.lower())
        self.players: int = self.game.num_players()
        self.low, self.high = self.game.min_utility(), self.game.max_utility()

    def initial_state(self) -> Any:
        return self.game.new_initial_state()

    def player(self, state: Any) -> int:
        return int(state.current_player())

    def legal_moves(self, state: Any) -> list[int]:
        return list(state.legal_actions())

    def next_state(self, state: Any, move: int) -> Any:
        return state.child(move)

    def rewards(self, state: Any) -> list[float]:
        """The game's own range of returns, mapped onto -1..1."""
        shares = ((value - self.low) / (self.high - self.low or 1) for value in state.returns())
        return [2 * min(max(share, 0), 1) - 1 for share in shares]

    def move_name(self, state: Any, move: int) -> str:
        return str(state.action_to_string(move))


@contextmanager
def silence() -> Iterator[None]:
    """OpenSpiel prints each error that it raises, which would then appear twice."""
    saved = os.dup(2)
    try:
        with tempfile.TemporaryFile() as sink:
            os.dup2(sink.fileno(), 2)
            yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
