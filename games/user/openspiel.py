"""OpenSpiel's deterministic, perfect-information, turn-taking games, as a user's game."""

import math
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
        self.actions: int = self.game.num_distinct_actions()
        if kind.provides_observation_tensor:
            self.shape = plane_shape(self.game.observation_tensor_shape())
            self.planes = self.observe
            # A game with an action for each cell, and perhaps a pass, numbers them row by row.
            area = self.shape[1] * self.shape[2]
            self.action_planes = int(area > 1 and self.actions in (area, area + 1))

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

    def action(self, state: Any, move: int) -> int:
        return move

    def observe(self, state: Any) -> Any:
        """Few of OpenSpiel's tensors are from the mover's side, so each player but the first has
        a plane that says it is their turn."""
        import numpy as np

        player, (count, height, width) = max(state.current_player(), 0), self.shape
        planes = np.zeros((count + self.players - 1, height, width), np.float32)
        planes.ravel()[: count * height * width] = state.observation_tensor(player)
        if player:
            planes[count + player - 1] = 1
        return planes


def plane_shape(shape: list[int]) -> tuple[int, int, int]:
    """A vector becomes planes of one cell, and a few flattened squares get their rows back."""
    if len(shape) == 1:
        return shape[0], 1, 1
    side = math.isqrt(shape[-1])
    if len(shape) == 2 and shape[0] <= side and side * side == shape[1]:
        return shape[0], side, side
    return math.prod(shape[:-2]), shape[-2], shape[-1]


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
