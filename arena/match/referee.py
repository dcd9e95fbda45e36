"""Plays one game by Plyout's own rules. It needs nothing but its Task, so it can run anywhere."""

import time
from contextlib import ExitStack, closing
from dataclasses import dataclass

from arena.match.openings import random_opening
from arena.match.plan import Pairing, derive_seed
from arena.match.played import Played
from arena.match.players import BuiltIn, make_player
from games.base.errors import InputError
from games.base.record import Record, Turn, read_move
from games.go.judgement import Judgement
from games.go.state import GoState
from protocols.clients.base import RESIGN, Player, Request
from protocols.clients.process import EngineError
from protocols.common.commands import get_config

# A game that is still going is counted as it stands, which outside Go is a draw.
MAX_MOVES = 20_000


@dataclass(frozen=True)
class Task:
    pairing: Pairing
    number: int  # of the pairing
    index: int  # of the game within it
    seed: int  # of the run
    opening: list[str] | None  # None to draw one
    timeout: float


class Referee:
    def __init__(self, task: Task) -> None:
        self.task, self.pairing = task, task.pairing
        rules = self.pairing.rules()
        solo = rules.start().players == 1
        if solo and "layout" in rules.options:
            rules = rules.with_options({"layout": derive_seed(task.seed, "layout", task.index)})
        self.swapped = 0 if solo else task.index % 2
        self.names = self.pairing.players[::-1] if self.swapped else self.pairing.players
        self.seeds = [derive_seed(task.seed, task.number, task.index, seat) for seat in (0, 1)]
        self.record, self.players = Record(rules), list[Player]()
        self.moves = list(task.opening or ()) or random_opening(
            rules, self.pairing.opening_moves, derive_seed(task.seed, "opening", task.index // 2)
        )
        self.opening = len(self.moves)
        for move in self.moves:
            self.record.play(move)
        self.clocks = [self.pairing.clock] * 2 if self.pairing.clock else None
        self.seconds, self.disputed = [0.0, 0.0], False
        self.seat = 0  # who is being waited for

    def request(self, patience: float) -> Request:
        pairing = self.pairing
        return Request(
            self.record, self.moves, pairing.sims, pairing.movetime, self.clocks,
            pairing.increment, time.monotonic() + patience, self.disputed,
        )  # fmt: skip

    def run(self) -> Played:
        with ExitStack() as stack:
            try:
                for seat, name in enumerate(self.names):
                    self.seat, request = seat, self.request(self.task.timeout)
                    player = make_player(name, self.pairing, self.seeds[seat], request)
                    self.players.append(stack.enter_context(closing(player)))
                winner, reason = self.play()
            except EngineError as error:
                winner, reason = 1 - self.seat, f"forfeit: {error}"
        settings: list[list[str]] = [[], []]
        simulations = [0, 0]
        for seat, player in enumerate(self.players):
            if isinstance(player, BuiltIn):
                simulations[seat] = player.simulations
                settings[seat] = get_config(player.core).split("\n")
        return Played(
            self.task.number, self.task.index, self.names, settings, self.seeds, self.opening,
            self.moves, winner, 0.5 if winner is None else float(winner == self.swapped), reason,
            [round(seconds, 4) for seconds in self.seconds], simulations,
        )  # fmt: skip

    def play(self) -> tuple[int | None, str]:
        while len(self.moves) < MAX_MOVES:
            state = self.record.state
            if not state.over:
                if not self.take_turn():
                    return 1 - self.seat, "resignation"
            elif isinstance(state, GoState) and not self.disputed:
                claims = self.claims()
                if len(claims) == 1 and is_credible(state, *claims):
                    return claims.pop(), "rules"
                self.disputed = True
                state.resume()
            else:
                return state.result().winner, "played out" if self.disputed else "rules"
        return self.record.state.result().winner, "move limit"

    def take_turn(self) -> bool:
        """False if the player resigns."""
        state, rules = self.record.state, self.record.rules
        seat = self.seat = state.player
        patience = self.clocks[seat] if self.clocks else self.task.timeout + self.pairing.movetime
        started = time.monotonic()
        text = self.players[seat].choose(self.request(patience))
        used = time.monotonic() - started
        self.seconds[seat] += used
        if self.clocks:
            if used > self.clocks[seat]:
                raise EngineError("no answer in time")
            self.clocks[seat] += self.pairing.increment - used
        if text == RESIGN:
            return False
        try:
            move = read_move(rules, state, text)
        except InputError as error:
            raise EngineError(f"illegal move: {error}") from None
        self.moves.append(rules.write_move(state, move))
        self.record.push(Turn(seat, move))
        return True

    def claims(self) -> set[int | None]:
        claims = set()
        for seat, player in enumerate(self.players):
            self.seat = seat
            claims.add(player.claimed_winner(self.request(self.task.timeout)))
        return claims


def is_credible(state: GoState, claim: int | None) -> bool:
    """An agreed result stands if the board bears it out, with or without its dead stones."""
    if claim == state.result().winner:
        return True
    margin = Judgement(state).margin
    return claim == (None if margin == 0 else int(margin < 0))


def play_game(task: Task) -> Played:
    return Referee(task).run()
