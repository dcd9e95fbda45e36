"""The GTP commands that load, save and set up positions of Go and Hex."""

import os
from pathlib import Path
from typing import Any

from games.base.record import Record
from games.support.errors import InputError, context
from games.support.keys import Integer
from games.support.paths import path_of
from protocols.gtp.arguments import Arguments, Handler, read_colour, read_value
from protocols.gtp.commands.board import BoardCommands
from protocols.io.text import read_file


class RecordCommands:
    """The SGF modules are imported where they are used, for the sake of the start-up time."""

    def __init__(self, board: BoardCommands) -> None:
        self.board, self.core = board, board.core

    def handlers(self) -> dict[str, Handler]:
        return {
            "loadsgf": self.loadsgf,
            "printsgf": self.printsgf,
            "gogui-setup": self.setup,
            "gogui-setup_player": self.setup_player,
        }

    def loadsgf(self, arguments: Arguments) -> str:
        from protocols.records.loader import load

        if not arguments.words:
            arguments.expect("FILE [MOVE_NUMBER]")
        path, number = arguments.text, None
        head, _, tail = path.rpartition(" ")
        if head and tail.lstrip("+-").isdigit() and not os.path.lexists(path_of(path)):
            path, number = head.rstrip(), read_value("the move number", Integer(1, 2**63), tail)
        with context("cannot load file"):
            content = read_file(unquoted(path))
            loaded = load(content, self.core.rules, number)
            self.core.load(loaded.record)
        for note in loaded.notes:
            self.board.channel.remark(f"plyout: warning: loadsgf: {note}")
        return ""

    def printsgf(self, arguments: Arguments) -> str:
        from protocols.io.saving import write_whole
        from protocols.records.writer import dump_record

        content = dump_record(self.core.record)
        if arguments.text in ("", "-"):
            return content.decode().strip()
        write_whole(Path(unquoted(arguments.text)), content)
        return ""

    def setup(self, arguments: Arguments) -> str:
        """Black stones alone are a handicap: White moves next."""
        rules: Any = self.core.rules
        empty, stones = rules.start(), {}
        if rules.stones(self.core.record.state):
            raise InputError("board not empty")
        for player, text in arguments.coloured_moves():
            with context("bad vertex list"):
                (step,) = self.board.read_move(empty, text.lower())
                if step == empty.pass_step or empty.cell_of(step) in stones:
                    raise InputError("it holds a pass, or a point twice")
            stones[empty.cell_of(step)] = player
        start = rules.set_up(stones.items(), int(set(stones.values()) == {0}))
        self.core.load(Record(rules, start))
        return ""

    def setup_player(self, arguments: Arguments) -> str:
        self.core.record.give_turn(read_colour(arguments.expect("COLOUR")[0]))
        return ""


def unquoted(path: str) -> str:
    """A GUI quotes a path that has spaces, and so do people."""
    quoted = len(path) > 1 and path[0] == path[-1] and path[0] in "\"'"
    return path[1:-1] if quoted and not os.path.lexists(path_of(path)) else path
