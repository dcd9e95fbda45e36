"""GTP for the games of placing stones that end by themselves: Hex, Pentalath and m,n,k.

They also tell GoGui their rules. A controller that asks for those knows only Go's vertices, so
from then on moves are written that way.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from games.base.record import legal_moves
from games.base.rules import Move, Rules
from games.base.state import State
from games.go.rules import KOMI
from games.support.errors import InputError
from protocols.gtp.arguments import Arguments, Handler, read_value
from protocols.gtp.commands.board import BoardCommands
from protocols.gtp.gogui_grid import GoGuiGrid
from protocols.gtp.searching import Searcher

SIDES = ("Black", "White")
grid_of = lru_cache(maxsize=1)(GoGuiGrid)


class StoneCommands(BoardCommands):
    def handlers(self) -> dict[str, Handler]:
        questions: dict[str, Callable[[State], str]] = {
            "game_id": lambda state: self.core.rules.name,
            "board_size": lambda state: self.grid().size(),
            "board": lambda state: self.grid().board(state),
            "legal_moves": self.legal_vertices,
            "side_to_move": lambda state: SIDES[state.player].lower(),
            "final_result": final_result,
        }
        return super().handlers() | {
            "komi": self.komi,
            "get_komi": self.get_komi,
            "final_score": self.final_score,
            **{f"gogui-rules_{name}": self.for_gogui(ask) for name, ask in questions.items()},
        }

    def for_gogui(self, ask: Callable[[State], str]) -> Handler:
        def handler(arguments: Arguments) -> str:
            arguments.expect()
            self.controller.uses_go_vertices = True
            return ask(self.core.record.state)

        return handler

    def grid(self) -> GoGuiGrid:
        return grid_of(self.core.rules)

    def legal_vertices(self, state: State) -> str:
        return " ".join(self.spell(legal_moves(self.core.rules, state)))

    def spell(self, moves: list[str]) -> list[str]:
        vertex_of = self.grid().vertex_of if self.controller.uses_go_vertices else {}
        return [vertex_of.get(move, move) for move in moves]

    def read_move(self, state: State, text: str) -> Move:
        if not self.controller.uses_go_vertices:
            return super().read_move(state, text)
        cell = self.grid().cell_at(text)
        try:
            return super().read_move(state, cell)
        except InputError as error:
            raise InputError(self.respell(str(error))) from None

    def resized(self, sides: list[int]) -> Rules[Any]:
        """GoGui sends back the side of its square, even for an oblong board."""
        grid = self.grid()
        if self.controller.uses_go_vertices and sides == [grid.side]:
            return self.core.rules
        if "size" in self.core.rules.options:
            return super().resized(sides)
        if set(sides) != {grid.side}:
            raise InputError(f"the board is always {grid.side} cells across")
        return self.core.rules

    def decide(self, player: int, searcher: Searcher) -> Move | None:
        if self.core.record.state.over:
            return None
        report = searcher.on_clock(self.position(player))
        return None if self.is_hopeless(report) else report.move

    def komi(self, arguments: Arguments) -> str:
        """GTP requires the command of every engine, and match runners send it."""
        read_value("komi", KOMI, arguments.expect("KOMI")[0])
        return ""

    def get_komi(self, arguments: Arguments) -> str:
        arguments.expect()
        return "0"

    def final_score(self, arguments: Arguments) -> str:
        arguments.expect()
        state = self.core.record.state
        if not state.over:
            raise InputError("cannot score: the game is not over")
        return {None: "0", 0: "B+", 1: "W+"}[state.result().winner]


def final_result(state: State) -> str:
    if not state.over:
        return "The game is not over."
    winner = state.result().winner
    return "Draw." if winner is None else f"{SIDES[winner]} wins."
