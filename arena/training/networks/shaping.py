"""`--reward`: the value learns what a reward makes of each game's result."""

import sys
from functools import reduce
from typing import Any

from arena.training.networks.episodes import Episode, Episodes, planes_of
from engine.core import Core
from engine.methods.reward import Joined, Reward, shaped_results
from games.base.rules import Rules
from games.support.errors import InputError
from protocols.common.commands import SETTERS, run_setting


class Shaping:
    def __init__(self, setting: str, rules: Rules[Any]) -> None:
        """`setting` is what would follow `set_reward`."""
        core = Core(rules)
        core.set_preset("plain")
        run_setting(core, f"set_reward {setting}", SETTERS)
        self.rules, self.setting = rules, core.settings["reward"]
        if "moves" in self.reward().reads:
            raise InputError("it may read only a game's result, length and quality")
        self.endings: dict[int, tuple[float, int, float]] = {}
        self.results: list[float | None] = []

    def reward(self) -> Reward:
        rewards: list[Reward] = self.setting.build(self.rules, self.rules.start())
        return reduce(Joined, rewards)

    def moves_in(self, episode: Episode) -> int:
        rules = self.rules.with_options(episode.options)
        plies = [state.ply for state in episode.replay(rules, planes_of(rules))]
        return plies[-1] + 1 - plies[0] if plies else 0

    def results_of(self, episodes: Episodes) -> list[float | None]:
        """Scaled into -1..1. A game that was not played to its end keeps its bare result."""
        for index in range(len(self.results), len(episodes)):
            episode = episodes[index]
            self.results.append(episode.result)
            if episode.result is not None and episode.quality is not None:
                self.endings[index] = episode.result, self.moves_in(episode), episode.quality
        shaped = shaped_results(self.reward(), self.rules.start(), self.endings.values())
        by_index = dict(zip(self.endings, shaped, strict=True))
        largest = max([1, *map(abs, shaped)])
        results = (by_index.get(index, bare) for index, bare in enumerate(self.results))
        return [each and each / largest for each in results]

    def check(self, records: Episodes) -> None:
        self.results_of(records)
        if not self.endings:
            raise InputError("--reward needs games that were played to their end, and none was")
        if unfinished := len(records) - len(self.endings):
            note = f"--reward leaves out {unfinished} games that were not played to their end"
            print(f"{note}; they teach their bare results.", file=sys.stderr)
