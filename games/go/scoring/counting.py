"""The rule sets of Go, each as a count of area with a komi of its own.

A territory count leaves out the stones that area counts, and adds the prisoners. So it is the area
count less the stones that each side has played, on the board or captured.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from games.go.scoring.judgement import FULL_EFFORT, Effort, Judgement
from games.go.state import GoState
from games.support.errors import unknown


@dataclass(frozen=True)
class RuleSet:
    name: str
    title: str  # as SGF's RU has it
    territory: bool = False
    removes_dead: bool = True
    suicide: bool = False
    # White gets a point for each handicap stone beyond this many; None for no points.
    unpaid_stones: int | None = None
    ko: str = "positional"  # for GUIs and networks; Plyout obeys every ko rule at once

    @property
    def tolerated(self) -> tuple[str, ...]:
        """What an opponent may play, though Plyout never does. Servers differ on repetition."""
        return ("superko", "suicide") if self.suicide else ("superko",)

    def compensation(self, handicap: int) -> int:
        """White's points for the handicap stones."""
        return 0 if self.unpaid_stones is None else max(handicap - self.unpaid_stones, 0)

    def applied(self, state: GoState) -> GoState:
        """The same state, from which a network can now read these rules."""
        state.set_variant(self.ko, self.suicide, self.territory, self.removes_dead)
        return state

    def counted(self, state: GoState, handicap: int) -> GoState:
        """The position with the komi that makes its area count this rule set's."""
        if self.territory:
            return self.applied(state.with_shift(state.stones_played(0) - state.stones_played(1)))
        return self.applied(state.with_komi(state.komi + self.compensation(handicap)))

    def searched(self, state: GoState, handicap: int, player: int) -> GoState:
        """The position for a search on behalf of `player`.

        The tree scores two passes with every stone alive. So where dead stones are removed, the
        search is not told of the last pass, and the judgement has the say. Under a territory count,
        the mover plays one stone more than the opponent about half of the time.
        """
        state = self.counted(state, handicap)
        state.set_turn(player)
        if self.removes_dead:
            state.resume()
        return state.with_shift(0.5 - player) if self.territory else state

    @property
    def text(self) -> str:
        """As the game's option `rules` has it."""
        return self.name

    def judge(self, state: GoState, handicap: int, effort: Effort = FULL_EFFORT) -> Judgement:
        return Judgement(self.counted(state, handicap), not self.territory, effort)

    def margin(self, state: GoState, handicap: int) -> float:
        """Black's final lead."""
        if self.removes_dead:
            return self.judge(state, handicap).margin
        return state.area_lead() - self.counted(state, handicap).komi


CHINESE = RuleSet("chinese", "Chinese", unpaid_stones=0)
TROMP_TAYLOR = RuleSet("tromp-taylor", "Tromp-Taylor", removes_dead=False, suicide=True)
RULE_SETS = {
    rule_set.name: rule_set
    for rule_set in (
        CHINESE,
        RuleSet("japanese", "Japanese", territory=True, ko="simple"),
        TROMP_TAYLOR,
        RuleSet("aga", "AGA", unpaid_stones=1, ko="situational"),
        RuleSet("new-zealand", "NZ", suicide=True, ko="situational"),
    )
}
OTHER_NAMES = {
    "cn": "chinese",
    "jp": "japanese",
    "korean": "japanese",
    "cgos": "tromp-taylor",
    "nz": "new-zealand",
}


def find_name(text: str, names: Iterable[str]) -> str:
    """Its words may be parted in any way, or not at all. Empty if it is none of these."""
    return {name.replace("-", ""): name for name in names}.get(
        re.sub("[-_ ]", "", text.lower()), ""
    )


def find_rule_set(text: str) -> RuleSet | None:
    name = find_name(text, [*RULE_SETS, *OTHER_NAMES])
    return RULE_SETS.get(OTHER_NAMES.get(name, name))


def read_rule_set(text: str) -> RuleSet:
    if (rule_set := find_rule_set(text)) is None:
        raise unknown("rules", text, RULE_SETS)
    return rule_set
