"""GTP for Hex, as HexGui speaks it."""

from games.errors import InputError
from games.go.rules import KOMI
from games.rules import Move
from protocols.gtp.arguments import Arguments, read_value
from protocols.gtp.board import BoardCommands, Handler


class HexCommands(BoardCommands):
    def handlers(self) -> dict[str, Handler]:
        return super().handlers() | {
            "komi": self.komi,
            "get_komi": self.get_komi,
            "final_score": self.final_score,
        }

    def decide(self, player: int) -> Move | None:
        if self.core.record.state.over:
            return None
        report = self.think(self.core.record.state_for(player))
        return None if self.is_hopeless(report) else report.move

    def komi(self, arguments: Arguments) -> str:
        """GTP requires the command of every engine, and match runners send it; Hex has no komi."""
        read_value("komi", KOMI, arguments.expect("KOMI")[0])
        return ""

    def get_komi(self, arguments: Arguments) -> str:
        arguments.expect()
        return "0"

    def final_score(self, arguments: Arguments) -> str:
        arguments.expect()
        state = self.core.record.state
        if not state.over:
            raise InputError("cannot score: neither player has connected yet")
        return "W+" if state.result().winner else "B+"
