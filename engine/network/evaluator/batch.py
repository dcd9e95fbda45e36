"""What an evaluator is given."""

from typing import TYPE_CHECKING, Any

from games.support.errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Batch:
    """The positions that an evaluator is asked about. None of them is a finished game."""

    def __init__(
        self,
        players: list[int],
        planes: "NDArray[np.float32] | None",
        priors: "NDArray[np.float32] | None",
        states: list[object] | None,
    ) -> None:
        self._players, self._planes, self._priors, self._states = players, planes, priors, states
        self._states_were_read = False

    def __len__(self) -> int:
        return len(self._players)

    @property
    def players(self) -> list[int]:
        """Who is to move in each."""
        return list(self._players)

    @property
    def planes(self) -> "NDArray[np.float32]":
        """[n, planes, height, width], each from its mover's side."""
        if self._planes is None:
            raise InputError("this game has no planes(state); use batch.states")
        return self._planes

    @property
    def states(self) -> list[Any]:
        """For a game in Python or from OpenSpiel, its own states."""
        if self._states is None:
            raise InputError("only a game in Python has batch.states; use batch.planes")
        self._states_were_read = True
        return self._states
