"""What a search found, and the choice of the move to play."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from engine.methods.final import CONFIDENCE, FINAL_CHOICES
from engine.search.ownership import OwnershipStats
from engine.tree.view import Branch, Columns
from games.base.rules import Move
from games.base.state import State

# A win rate from fewer visits than this is no ground to resign on.
RESIGN_VISITS = 100


def win_rate(branch: Branch) -> float:
    """In 0..1, from proofs and unshaped results alone; a draw counts half. Or a score's place."""
    if branch.verdict is not None or not branch.unit:
        return ((branch.verdict or 0) + 1) / 2
    value = (branch.unshaped / branch.visits - branch.middle) / branch.unit
    return min(max((value + 1) / 2, 0), 1)


def lower_bound(branch: Branch) -> float:
    """A win rate that the branch very likely exceeds."""
    margin = CONFIDENCE / 2 / math.sqrt(branch.visits) if branch.verdict is None else 0
    return max(win_rate(branch) - margin, 0)


def merged(roots: list[list[Branch]]) -> list[Branch]:
    """Add up the branches of separate trees. A proof in one holds for all."""
    if len(roots) == 1:
        return roots[0]
    by_step: dict[int, list[Branch]] = {}
    for branches in roots:
        for branch in branches:
            by_step.setdefault(branch.step, []).append(branch)
    return [
        max(twins, key=lambda twin: (twin.verdict is not None, twin.visits))._replace(
            visits=sum(twin.visits for twin in twins),
            total=sum(twin.total for twin in twins),
            unshaped=sum(twin.unshaped for twin in twins),
        )
        for twins in by_step.values()
    ]


def ranked(branches: Iterable[Branch], final: str, finalists: Sequence[int] = ()) -> list[Branch]:
    """Best first: the shortest proven win, then by the `final` rule, the quickest loss last.

    A selection's own `finalists` come before the others, in their order.
    """
    ordered = sorted(branches, key=FINAL_CHOICES[final], reverse=True)
    if finalists:
        places = {step: place for place, step in enumerate(finalists)}
        ordered.sort(key=lambda branch: places.get(branch.step, len(places)))
    if set(map(attrgetter("verdict"), ordered)) <= {None}:
        return ordered
    ordered.sort(
        key=lambda branch: (-(branch.verdict or 0), (branch.verdict or 0) * branch.distance)
    )
    draw = next((branch for branch in ordered if branch.verdict == 0), None)
    if draw is None:
        return ordered
    # A proven draw gets no more visits, so it is weighed against the best of the rest by value.
    rival = next((branch for branch in ordered if branch.verdict != 0), draw)
    first = rival if win_rate(rival) > 0.5 else draw
    return [first, *(branch for branch in ordered if branch is not first)]


def doubt_among(branches: list[Branch]) -> float:
    """In 0..1: the runner-up's visits over the favourite's, doubled if its mean is better."""
    if len(branches) < 2 or branches[0].verdict is not None or branches[1].verdict is not None:
        return 0
    best, rival = branches[:2]
    return min(rival.visits / best.visits * (1 + (win_rate(rival) > win_rate(best))), 1)


def moves_along(state: State, line: list[int]) -> Iterator[tuple[State, Move]]:
    """A line of steps as whole moves, each with the position that it is played in."""
    steps = iter(line)
    for first in steps:
        after, move = state.copy(), [first]
        after.advance(first)
        while after.partial:
            # Where the tree ends inside a move, the heavy playout finishes it.
            step = next(steps, None)
            move.append(after.sample_step(state.ply, heavy=True) if step is None else step)
            after.advance(move[-1])
        yield state, tuple(move)
        state = after


@dataclass(frozen=True)
class Report:
    start: State
    branches: list[Branch]  # of the root, best first
    lines: list[list[int]]  # the steps that the search expects, starting with the best branch
    simulations: int
    seconds: float
    nodes: int
    depth: int
    reused: float  # visits that the root already had
    memory: int  # bytes
    columns: Columns  # the root's, for analysis
    keeps_amaf: bool
    prior_column: int | None
    improved_policy: dict[int, float]  # by step, from `gumbel`
    ownership: OwnershipStats | None
    best_line: Sequence[int] = ()  # a lone player's, to its end
    scored: bool = False  # whether a win rate is only a place in the range of returns
    weakened: bool = False  # whether it is a low level's choice, and so no analysis

    @property
    def rate(self) -> float:
        return self.simulations / max(self.seconds, 1e-9)

    @property
    def win_rate(self) -> float:
        return win_rate(self.branches[0]) if self.branches else 0.5

    @cached_property
    def amaf(self) -> dict[int, float]:
        """The root's mean AMAF reward by step, if the search keeps it."""
        if not self.keeps_amaf:
            return {}
        means, counts = self.columns.by_step(0), self.columns.by_step(1)
        return {step: mean for step, mean in means.items() if counts[step] > 0}

    @cached_property
    def priors(self) -> dict[int, float]:
        return {} if self.prior_column is None else self.columns.by_step(self.prior_column)

    def prior(self, step: int) -> float:
        return self.priors.get(step) or self.even_prior

    @cached_property
    def even_prior(self) -> float:
        return 1 / len(self.start.candidate_steps())

    @property
    def verdict(self) -> int | None:
        """+1, 0 or -1 if the move to play is proven to win, draw or lose."""
        return self.branches[0].verdict if self.branches else None

    @property
    def steps(self) -> list[int]:
        """The first steps, best first; at least one, even if no simulation was run."""
        return [branch.step for branch in self.branches] or self.lines[0][:1]

    @property
    def move(self) -> Move:
        return self.variation[0][1] if self.start.compound else (self.lines[0][0],)

    @property
    def moves(self) -> list[Move]:
        """One for each branch: where moves have several steps, the best that starts with it."""
        if not self.start.compound:
            return [(branch.step,) for branch in self.branches]
        return [next(moves_along(self.start, line))[1] for line in self.lines]

    @cached_property
    def variation(self) -> list[tuple[State, Move]]:
        return list(moves_along(self.start, self.lines[0]))

    def is_hopeless(self, threshold: float) -> bool:
        """Whether both the best move and the search as a whole win less often than this."""
        if self.verdict is not None:
            return self.verdict < 0 and threshold > 0
        if self.scored:
            return False
        if self.win_rate >= threshold or self.simulations + self.reused < RESIGN_VISITS:
            return False
        visits = sum(branch.visits for branch in self.branches)
        wins = sum(branch.visits * win_rate(branch) for branch in self.branches)
        return wins < threshold * visits
