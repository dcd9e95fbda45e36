"""When a game of Go is over for Plyout: when to pass, and which dead stones are left."""

from collections.abc import Sequence
from functools import cached_property

from games.base.rules import Ending
from games.go.scoring.counting import RuleSet
from games.go.scoring.fights import NODES
from games.go.scoring.judgement import FULL_EFFORT, Effort, Judgement, may_be_finished
from games.go.state import GoState

# A game counts as decided when the search's win rate is this close to 0 or 1.
DECIDED = 0.1
# About what a judgement takes. With less for a move, only the opponent's pass calls for one.
JUDGEMENT_SECONDS = 0.06
# Reading gets this many positions for each second of a move, which is about half of that time.
NODES_A_SECOND = 250_000
# Each of the two forecasts gets this many playout moves, which is about a third of it.
MOVES_A_SECOND = 1_000_000
# With more of the board contested than this, a lead in territory is too unsure to pass on.
CONTESTED = 0.1
# People leave up to this much contested when they end a game.
UNFINISHED = 0.15


class GoEnding(Ending):
    """One player's turn. A pass rests on the same judgement as `final_score`."""

    def __init__(self, state: GoState, rule_set: RuleSet, handicap: int, player: int) -> None:
        self.state, self.rule_set, self.handicap, self.player = state, rule_set, handicap, player
        self.position: GoState = rule_set.searched(state, handicap, player)
        self.invited = state.passes > 0
        self.hurried, self.effort = False, FULL_EFFORT

    @cached_property
    def judgement(self) -> Judgement:
        return self.rule_set.judge(self.state, self.handicap, self.effort)

    @cached_property
    def looks_finished(self) -> bool:
        return not self.hurried and may_be_finished(self.state)

    def prepare(self, seconds: float) -> None:
        """On a clock, a judgement that may be needed comes first, out of the search's time."""
        self.hurried = seconds < JUDGEMENT_SECONDS
        self.effort = Effort(int(min(seconds * NODES_A_SECOND, NODES)), seconds * MOVES_A_SECOND)
        if self.invited or self.looks_finished:
            _ = self.judgement

    def is_winning(self) -> bool:
        """By the count of a game at its end, which knows a seki that the search may not."""
        if not self.invited and not self.looks_finished:
            return False
        return self.is_countable() and self.judgement.sealed_lead_of(self.player) > 0

    def is_countable(self, most_contested: float = CONTESTED) -> bool:
        return len(self.judgement.contested()) <= most_contested * self.state.area

    def step_after(self, steps: Sequence[int], win_rate: float) -> int:
        """Where the dead stones will be agreed on."""
        step, passing = steps[0], self.state.pass_step
        if self.is_time_to_pass(step, win_rate):
            return passing
        others = [other for other in steps if other != passing]
        if self.is_winning() and self.judgement.seki():
            others = [other for other in others if not self.judgement.is_in_seki(other)]
            if self.judgement.is_in_seki(step):
                return others[0] if others else passing
        if step == passing and others:
            # The count after two passes would end any hopes.
            hopes = win_rate > DECIDED and self.judgement.sealed_lead_of(self.player) < 0
            if hopes or self.judgement.is_wide_open:
                return others[0]
        return step

    def is_time_to_pass(self, step: int, win_rate: float) -> bool:
        lost = win_rate < DECIDED
        # Under a territory count, a needless move costs a point.
        decided = lost or win_rate > 1 - DECIDED or self.rule_set.territory
        if not self.invited and not (decided and self.looks_finished):
            return False
        judgement, player = self.judgement, self.player
        if judgement.is_wide_open:
            return False
        if self.invited and judgement.safe_lead_of(player) > 0:
            return True
        if self.invited and lost and judgement.safe_lead_of(1 - player) > 0:
            return True
        if self.rule_set.territory:
            costs = judgement.owners[step] != 0 and self.invited
            return not judgement.unsettled() or (costs and self.is_winning())
        return not judgement.unsettled() and (lost or judgement.lead_of(player) >= 0)

    def dead_enemies(self) -> list[list[int]]:
        if not self.invited and not self.looks_finished:
            return []
        return [chain for chain in self.judgement.dead if self.state.owner(chain[0]) != self.player]

    def wins_by_passing(self) -> bool:
        """Whether a pass ends the game, with every stone alive, in the player's favour."""
        lead = self.state.area_lead() - self.position.komi
        return self.position.passes > 0 and lead * (1 - 2 * self.player) > 0
