"""OpenSpiel's turn-taking games of perfect information, as a user's game."""

import math
import os
import random
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from games.base.state import CHANCE
from games.support.errors import InputError, quote
from games.support.extras import require
from games.user.adapter import GUARD, START
from games.user.openspiel_positions import READERS, state_from
from games.user.rules import UserRules
from games.user.state import PythonState

ROLL = -1  # OpenSpiel's player where the dice move
# These number their actions as their tensors do their cells, with perhaps one more at the end.
ACTIONS_ARE_CELLS = (
    "amazons", "go", "gomoku", "havannah", "hex", "mnk", "othello", "tic_tac_toe", "y",
)  # fmt: skip
SYMMETRIES = {
    "connect_four": "mirror", "gomoku": "all", "mnk": "all", "othello": "all", "tic_tac_toe": "all",
}  # fmt: skip


class OpenSpielRules(UserRules):
    exact_names = True

    def __init__(self, source: str) -> None:
        self.game = load_game(source.partition(":")[2])
        super().__init__(self.game, f"openspiel:{self.game.name}", source)
        self.algebraic = bool(re.search("chess|crazyhouse", self.name))

    def read_origin(self, fields: list[str]) -> PythonState:
        game, players = self.game, self.game.players
        if (name := game.game.get_type().short_name) not in READERS:
            raise InputError(f"OpenSpiel reads no position of {name}; write {START} MOVE...")
        with silence():
            text, state = state_from(game.game, fields)
        with silence(), GUARD:
            start = self.adapter.examine(state, 0)
            if game.scored:
                start = start._replace(earned=tuple(game.gains([0.0] * players, state)))
        return PythonState(self.adapter.starting_at(text, start))


def load_game(name: str) -> "OpenSpielGame":
    pyspiel = require("pyspiel", "openspiel")
    if name.partition("(")[0] not in pyspiel.registered_names():
        raise InputError(f"OpenSpiel has no game {quote(name)}")
    if name in ("efg_game", "efg_game()"):
        raise InputError("OpenSpiel's efg_game needs a file: efg_game(filename=PATH)")
    try:
        with silence():
            game = pyspiel.load_game(name)
    except (RuntimeError, ValueError, IndexError) as error:
        raise InputError(f"OpenSpiel refuses {name}: {' '.join(str(error).split())}") from None
    kind, kinds = game.get_type(), pyspiel.GameType
    for fault, present in (
        ("a mean field of players", kind.dynamics == kinds.Dynamics.MEAN_FIELD),
        ("simultaneous moves", kind.dynamics != kinds.Dynamics.SEQUENTIAL),
        ("hidden information", kind.information != kinds.Information.PERFECT_INFORMATION),
    ):
        if present:
            raise InputError(f"OpenSpiel's {name} has {fault}, which the search cannot handle")
    is_sampled = kind.chance_mode == kinds.ChanceMode.SAMPLED_STOCHASTIC
    with GUARD:
        return (SampledGame if is_sampled else OpenSpielGame)(game, name)


class OpenSpielGame:
    plyout_trusted = True

    def __init__(self, game: Any, name: str) -> None:
        self.game, kind = game, game.get_type()
        # With its parameters, and without the signs that a setting command would split it at.
        self.name = re.sub(r"[=\s#+]", ":", name.lower())
        self.players: int = game.num_players()
        self.first = first_player(game)
        # Chess960 says that it has no chance, and starts with a draw of lots.
        is_dealt = game.new_initial_state().is_chance_node()
        has_dice = is_dealt or kind.chance_mode.name == "EXPLICIT_STOCHASTIC"
        # Yacht's 7,776 rolls are equally likely, and to ask would take most of a playout's time.
        if has_dice and kind.short_name != "yacht":
            self.chances = lambda state: [chance for _, chance in state.chance_outcomes()]
        self.low, self.high, self.even = game.min_utility(), game.max_utility(), even_return(game)
        if kind.short_name == "maedn":  # it declares the returns of four players, for any number
            self.low, self.high = -1, self.players - 1
        self.scored = self.players == 1 or (kind.short_name == "backgammon" and self.high > 1)
        if self.scored:
            self.step_rewards = lambda state, move, after: self.gains(state.returns(), after)
        self.actions: int = self.game.num_distinct_actions()
        if shape := tensor_shape(self.game):
            self.shape, self.planes = plane_shape(shape), self.observe
            area = self.shape[1] * self.shape[2]
            fits = area > 1 and self.actions in (area, area + 1)
            self.action_planes = int(fits and kind.short_name in ACTIONS_ARE_CELLS)
            # Gomoku may have more dimensions than its planes show.
            if area > 1 and self.game.get_parameters().get("dims", 2) == 2:
                self.symmetries = SYMMETRIES.get(kind.short_name, ())

    def initial_state(self) -> Any:
        return self.game.new_initial_state()

    def player(self, state: Any) -> int:
        player: int = state.current_player()
        return CHANCE if player == ROLL else (player - self.first) % self.players

    def legal_moves(self, state: Any) -> list[int]:
        return list(state.legal_actions())

    def next_state(self, state: Any, move: int) -> Any:
        return state.child(move)

    def in_place(self, state: Any) -> tuple[Any, ...]:
        """For a playout: a copy, and its methods to list the moves and to play one."""
        copy = state.clone()

        def play(move: int) -> list[float]:
            before = copy.returns()
            copy.apply_action(move)
            return self.gains(before, copy)

        return copy, copy.legal_actions, play if self.scored else copy.apply_action

    def gains(self, before: list[float], state: Any) -> list[float]:
        """By the returns, since OpenSpiel's own step rewards skip or repeat at a roll."""
        return self.seated([now - then for now, then in zip(state.returns(), before, strict=True)])

    def rewards(self, state: Any) -> list[float]:
        if self.scored:
            return [0.0] * self.players
        return [self.scaled(value) for value in self.seated(state.returns())]

    def seated(self, values: list[float]) -> list[float]:
        return values[self.first :] + values[: self.first]

    def scaled(self, value: float) -> float:
        """An even return is 0, and each side of it is stretched to fit -1..1."""
        span = self.high - self.even if value > self.even else self.even - self.low
        return min(max((value - self.even) / (span if span > 0 else 1), -1.0), 1.0)

    def move_name(self, state: Any, move: int) -> str:
        return str(state.action_to_string(move))

    def action(self, state: Any, move: int) -> int:
        return move

    def observe(self, state: Any) -> Any:
        """Few of OpenSpiel's tensors are from the mover's side, so each player but the first has
        a plane that says it is their turn."""
        import numpy as np

        # It would write past the end of the tensor, for a line that no player has drawn.
        if hasattr(state, "dbn_string") and state.dbn_string().count("1") > state.move_number():
            raise InputError("OpenSpiel has no planes for lines that were set up from text")
        player = self.player(state) if state.is_player_node() else 0
        count, height, width = self.shape
        planes = np.zeros((count + self.players - 1, height, width), np.float32)
        planes.ravel()[: count * height * width] = state.observation_tensor(
            (player + self.first) % self.players
        )
        if player:
            planes[count + player - 1] = 1
        return planes


class SampledGame(OpenSpielGame):
    """A game that draws its own rolls, as a simulator. Its generator, a Mersenne Twister like
    Python's, can be set only in the game's text; so each step is taken in a new game."""

    stochastic = True

    def reseeded(self, state: Any) -> Any:
        twister = " ".join(map(str, random.Random(random.getrandbits(64)).getstate()[1]))
        text = f"{self.game}\n[GameRNGState]\n{twister}"
        game = require("pyspiel", "openspiel").deserialize_game(text)
        return game.deserialize_state(state.serialize())

    def key(self, state: Any) -> str:
        return str(state.serialize())

    def next_state(self, state: Any, move: int) -> Any:
        after, _, play = self.in_place(state)
        play(move)
        return after

    def in_place(self, state: Any) -> tuple[Any, ...]:
        copy = self.reseeded(state)

        def play(move: int) -> list[float]:
            before = copy.returns()
            copy.apply_action(move)
            while copy.is_chance_node():
                copy.apply_action(copy.legal_actions()[0])
            return self.gains(before, copy)

        return copy, copy.legal_actions, play


def first_player(game: Any) -> int:
    """OpenSpiel's number for our player 0: in chess, White is 1."""
    state = game.new_initial_state()
    while state.is_chance_node():
        state.apply_action(state.legal_actions()[0])
    return int(max(state.current_player(), 0))


def even_return(game: Any) -> float:
    """What is neither a win nor a loss: an equal share of a fixed sum, or else nothing. Where
    there are only points to gain, it is the middle of their range."""
    low, high, total = game.min_utility(), game.max_utility(), game.utility_sum()
    if total is not None:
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
