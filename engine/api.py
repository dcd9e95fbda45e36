"""The search for Python programs."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from engine.core import Core
from engine.methods.final import mean
from engine.search.report import Report
from games.api import Game
from games.base.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Analysis:
    """What a search found. The arrays hold the root's visited moves, best first."""

    move: str
    moves: "NDArray[np.str_]"
    visits: "NDArray[np.float64]"
    values: "NDArray[np.float64]"  # the mover's mean reward, after shaping
    win_rate: float  # of `move`, in 0..1, from unshaped results
    simulations: int
    seconds: float


class Engine:
    """Searches one game, wherever that game's moves have taken it."""

    def __init__(self, game: Game, preset: str = "best") -> None:
        self._game = game
        self._core = Core(game._record.rules)
        self._core.set_preset(preset.lower())
        self._busy = threading.Lock()

    def configure(
        self, setting: str, method: str | Callable[..., float] | None = None, /, **keys: object
    ) -> None:
        """Do what a setting command does: `configure("reward", "qb", k=10)`.

        The reward may be a function of any of a formula's names: `lambda r, d: r * 0.99**d`.
        """
        if callable(method):
            if setting != "reward" or "f" in keys:
                raise InputError("a function can stand only for the reward, in place of its f")
            method, keys = "formula", keys | {"f": method}
        with self._busy:
            if setting == "preset":
                if method is None or keys:
                    raise InputError("preset takes a name and no keys")
                self._core.set_preset(method.lower())
            elif self._core.settings.with_change(setting, method, keys).ponders:
                raise InputError("only the protocols ponder; call search() on a thread instead")
            else:
                self._core.change(setting, method, keys)

    def search(self, *, sims: int | None = None, time: float | None = None) -> Analysis:
        """Search without the GIL. A limit given here replaces the settings' two for this call.

        Ctrl-C raises KeyboardInterrupt as usual, and the engine can be used again afterwards.
        """
        with self._busy:
            core, settings = self._core, self._core.settings
            if sims is not None or time is not None:
                settings = settings.with_change(
                    "limit", None, {"sims": sims or 0, "time": time or 0}
                )
            core.load(self._game._record)
            return self._analysis(core.think(core.record.state, settings.budget()))

    def _analysis(self, report: Report) -> Analysis:
        # Imported here, because the protocols start faster without it.
        import numpy as np

        rules, branches = self._core.rules, report.branches
        return Analysis(
            move=rules.write_move(report.start, report.move),
            moves=np.array([rules.write_move(report.start, move) for move in report.moves], str),
            visits=np.array([branch.visits for branch in branches], np.float64),
            values=np.array([mean(branch) for branch in branches], np.float64),
            win_rate=report.win_rate,
            simulations=report.simulations,
            seconds=report.seconds,
        )
