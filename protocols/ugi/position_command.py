"""UGI's `position`: a start, and the moves since."""

from engine.core import Core
from games.base.record import Record
from games.support.errors import InputError, context


class Position:
    """A manager repeats the whole game before each search, so only the new moves are read."""

    def __init__(self) -> None:
        self.start: list[str] = []
        self.moves: list[str] = []
        self.record: Record | None = None  # what those words gave

    def __call__(self, core: Core, words: list[str]) -> list[str]:
        lowered = [word.lower() for word in words]
        split = lowered.index("moves") if "moves" in lowered else len(words)
        start, moves = words[:split], words[split + 1 :]
        goes_on = (start, moves[: len(self.moves)]) == (self.start, self.moves)
        if goes_on and self.record is not None and self.record.rules is core.rules:
            record = self.record.copy()
        elif lowered[:split] == ["startpos"]:
            record = Record(core.rules)
        elif lowered[:1] == ["fen"]:
            with context("bad position"):
                record = Record(core.rules, core.rules.read_position(start[1:]))
        else:
            raise InputError("position takes startpos or fen FEN, and then perhaps moves MOVE...")
        for index in range(len(record.turns), len(moves)):
            with context(f"move {index + 1}{', a roll' * record.awaits_roll}"):
                record.play(moves[index])
        self.start, self.moves, self.record = start, moves, record.copy()
        core.load(record)
        return []
