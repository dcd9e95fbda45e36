"""An outside engine that speaks GTP."""

import math

from games.base.errors import quote
from games.base.keys import show
from protocols.clients.base import Player, Request
from protocols.clients.process import Child, EngineError

COLOURS = ("black", "white")


class RefusalError(EngineError):
    pass


class GtpPlayer(Player):
    def __init__(self, command: list[str], request: Request) -> None:
        self.child, self.told = Child(command), 0
        options = request.record.rules.options
        try:
            if "size" in options:
                self.ask(f"boardsize {show(options['size']).replace('x', ' ')}", request)
            self.ask("clear_board", request)
            if "komi" in options:
                self.ask(f"komi {show(options['komi'])}", request)
            if request.clocks:
                self.try_asking(f"time_settings {math.ceil(request.clocks[0])} 0 0", request)
        except BaseException:
            self.close()
            raise

    def ask(self, command: str, request: Request) -> str:
        """Lines before the reply, such as a banner, are passed over."""
        self.child.send(command)
        while not (first := self.child.receive(request.deadline)).startswith(("=", "?")):
            pass
        while self.child.receive(request.deadline):
            pass
        if first.startswith("?"):
            raise RefusalError(f"refused {quote(command)}: {quote(first[1:].strip())}")
        return first[1:].strip()

    def try_asking(self, command: str, request: Request) -> str:
        try:
            return self.ask(command, request)
        except RefusalError:
            return ""

    def catch_up(self, request: Request) -> None:
        turns = request.record.turns
        for index in range(self.told, len(turns)):
            self.ask(f"play {COLOURS[turns[index].player]} {request.moves[index]}", request)
        self.told = len(turns)

    def choose(self, request: Request) -> str:
        player = request.record.state.player
        self.catch_up(request)
        self.told += 1
        if request.clocks:
            self.try_asking(f"time_left {COLOURS[player]} {int(request.clocks[player])} 0", request)
        move = ""
        if request.disputed:
            move = self.try_asking(f"kgs-genmove_cleanup {COLOURS[player]}", request)
        return (move or self.ask(f"genmove {COLOURS[player]}", request)).lower()

    def claimed_winner(self, request: Request) -> int | None:
        self.catch_up(request)
        claim = self.try_asking("final_score", request)[:1].upper()
        return {"B": 0, "W": 1, "0": None}.get(claim, super().claimed_winner(request))

    def close(self) -> None:
        self.child.close()
