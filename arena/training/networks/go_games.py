"""Varies a teacher's games of Go, so that its pupil meets all that users will bring."""

import math
from random import Random

from games.go import handicap
from games.go.rules import GoRules
from games.go.state import GoState

# Each with its share of the games, and its usual komi. The last is KataGo's own `chinese`.
RULE_SETS = {
    "chinese": (40, 7.5),
    "japanese": (30, 6.5),
    "tromp-taylor": (12, 7.5),
    "aga": (6, 7.5),
    "new-zealand": (6, 7),
    "koSIMPLEscoreAREAtaxNONEsui0whbNfpok1": (6, 7.5),
}
HANDICAP_SHARE, KOMI_SPREADS = 0.12, (0, 0, 0, 1, 3, 3, 10)
# How often, in as many moves as the board has points, a game's komi is made about fair again, a
# player passes out of the blue, and the position is set up afresh with no history.
FAIR_KOMIS, PASSES, SET_UPS = (0, 0, 3, 6, 12, 24), 0.5, 1.5


class Stirring:
    """One game. A policy alone soon falls far behind, and a lost game teaches a value nothing."""

    def __init__(self, rules: GoRules, rng: Random) -> None:
        (name,) = rng.choices(list(RULE_SETS), [share for share, _ in RULE_SETS.values()])
        komi, self.stones = RULE_SETS[name][1], 0
        if (most := handicap.max_fixed(rules.sides)) and rng.random() < HANDICAP_SHARE:
            self.stones = rng.randint(2, max(min(most, rules.width * rules.height // 25), 2))
            komi = handicap.KOMI + self.stones * (name != "japanese")
        komi += round(2 * rng.gauss(0, rng.choice(KOMI_SPREADS))) / 2
        self.rules = GoRules({"size": rules.sides, "rules": name, "komi": komi})
        self.rng, self.fair_komis = rng, rng.choice(FAIR_KOMIS)

    def start(self) -> GoState:
        state = handicap.start(self.rules, self.stones).state
        assert isinstance(state, GoState)
        return state

    def after(self, state: GoState, step: int, lead: float) -> GoState:
        """`lead` is the mover's, as the teacher sees it."""
        rng, area, shift = self.rng, state.area, 0.0
        if rng.random() < self.fair_komis / area and not math.isnan(lead):
            shift = round(2 * rng.gauss(lead * (1 - 2 * state.player), area**0.5 / 6)) / 2
        state.advance(state.pass_step if rng.random() < PASSES / area else step)
        if state.over:
            return state
        if rng.random() < SET_UPS / area:
            earlier, position = state, self.rules.write_position(state).split()
            state = self.rules.read_position(position).with_komi(earlier.komi)
            state.follow(earlier)
        komi = state.komi + shift
        return state.with_komi(komi) if shift and abs(komi) < area / 2 else state
