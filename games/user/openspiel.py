"""OpenSpiel's deterministic, perfect-information, turn-taking games, as a user's game."""

import math
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from games.support.errors import InputError, quote
from games.support.extras import require

# These number their actions as their tensors do their cells, with perhaps one more at the end.
ACTIONS_ARE_CELLS = (
    "amazons", "go", "gomoku", "havannah", "hex", "mnk", "othello", "tic_tac_toe", "y",
)  # fmt: skip
SYMMETRIES = {
    "connect_four": "mirror", "gomoku": "all", "mnk": "all", "othello": "all", "tic_tac_toe": "all",
}  # fmt: skip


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
            ("chance", kind.chance_mode != kinds.ChanceMode.DETERMINISTIC or self.is_dealt()),
            ("hidden information", kind.information != kinds.Information.PERFECT_INFORMATION),
        ):
            if present:
                raise InputError(f"OpenSpiel's {name} has {fault}, which the search cannot handle")
        # With its parameters, and without the signs that a setting command would split it at.
        self.name = re.sub(r"[=\s#+]", ":", name.lower())
        self.players: int = self.game.num_players()
        # OpenSpiel's number for our player 0: in chess, White is 1.
        self.first: int = max(self.initial_state().current_player(), 0)
        self.is_chess = bool(re.search("chess|crazyhouse", self.name))
        self.is_cliff_walking = kind.short_name == "cliff_walking"
        self.low, self.high = self.game.min_utility(), self.game.max_utility()
        self.even = even_return(self.game)
        self.actions: int = self.game.num_distinct_actions()
        if shape := tensor_shape(self.game):
            self.shape, self.planes = plane_shape(shape), self.observe
            area = self.shape[1] * self.shape[2]
            fits = area > 1 and self.actions in (area, area + 1)
            self.action_planes = int(fits and kind.short_name in ACTIONS_ARE_CELLS)
            # Gomoku may have more dimensions than its planes show.
            if area > 1 and self.game.get_parameters().get("dims", 2) == 2:
                self.symmetries = SYMMETRIES.get(kind.short_name, ())

    def is_dealt(self) -> bool:
        """Chess960 says that it has no chance, and starts with a draw of lots."""
        with suppress(RuntimeError), silence():
            return bool(self.initial_state().is_chance_node())
        return False

    def initial_state(self) -> Any:
        return self.game.new_initial_state()

    def player(self, state: Any) -> int:
        return int(state.current_player() - self.first) % self.players

    def legal_moves(self, state: Any) -> list[int]:
        return list(state.legal_actions())

    def next_state(self, state: Any, move: int) -> Any:
        return state.child(move)

    def in_place(self, state: Any) -> tuple[Any, ...]:
        """For a playout: a copy, and its methods to list the moves and to play one."""
        copy = state.clone()
        return copy, copy.legal_actions, copy.apply_action

    def rewards(self, state: Any) -> list[float]:
        returns = state.returns()
        if self.is_cliff_walking:
            return [self.reward_of_walk(returns[0], state.observation_tensor(0)[-1] == 1)]
        return [self.scaled(value) for value in returns[self.first :] + returns[: self.first]]

    def scaled(self, value: float) -> float:
        """An even return is 0, and each side of it is stretched to fit -1..1."""
        span = self.high - self.even if value > self.even else self.even - self.low
        return min(max((value - self.even) / (span if span > 0 else 1), -1.0), 1.0)

    def reward_of_walk(self, value: float, arrived: bool) -> float:
        """All of its returns are costs, and a quick fall may cost less than a slow arrival."""
        share = min(max((value - self.low) / (self.high - self.low or 1), 0.0), 1.0)
        return share / 2 + (0.5 if arrived else -1)

    def move_name(self, state: Any, move: int) -> str:
        return str(state.action_to_string(move))

    def action(self, state: Any, move: int) -> int:
        return move

    def observe(self, state: Any) -> Any:
        """Few of OpenSpiel's tensors are from the mover's side, so each player but the first has
        a plane that says it is their turn."""
        import numpy as np

        player = 0 if state.is_terminal() else self.player(state)
        count, height, width = self.shape
        planes = np.zeros((count + self.players - 1, height, width), np.float32)
        planes.ravel()[: count * height * width] = state.observation_tensor(
            (player + self.first) % self.players
        )
        if player:
            planes[count + player - 1] = 1
        return planes


def even_return(game: Any) -> float:
    """What is neither a win nor a loss: an equal share of a fixed sum, or else nothing. Where
    there are only points to gain, it is the middle of their range."""
    low, high, total = game.min_utility(), game.max_utility(), game.utility_sum()
    if total is not None and game.num_players() > 1:
        return float(total / game.num_players())
    return float((low + high) / 2 if low >= 0 else min(high, 0))


def tensor_shape(game: Any) -> list[int] | None:
    """Hex declares columns by rows, and fills rows by columns. On an oblong board, the cells of
    its plain tensor overwrite each other."""
    if not game.get_type().provides_observation_tensor:
        return None
    shape: list[int] = game.observation_tensor_shape()
    if game.get_type().short_name != "hex" or shape[1] == shape[2]:
        return shape
    given = game.get_parameters()
    return None if given["plain_obs_tensor"] else [shape[0], given["num_rows"], given["num_cols"]]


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
