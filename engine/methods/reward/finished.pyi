from collections.abc import Iterable

from engine.methods.reward.base import Reward
from games.base.state import State

def shaped_results(
    reward: Reward, start: State, endings: Iterable[tuple[float, int, float]]
) -> list[float]: ...
