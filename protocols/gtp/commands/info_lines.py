"""A search's report as the `info` line of Leela Zero or of KataGo."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from engine.search.report import Report, lower_bound, win_rate
from engine.tree import view
from protocols.gtp.commands.board import BoardCommands

# A move with less than this share of the best one's visits has a win rate that is only noise.
LEAST_SHARE = 0.002
# What a request may switch on. The tree has no transpositions, so edges have their nodes' visits.
VISITS = ("pvVisits", "pvEdgeVisits")
# Of ownership: the mean, and the deviation.
MOVE_MAPS = ("movesOwnership", "movesOwnershipStdev")
ROOT_MAPS = ("ownership", "ownershipStdev")
EXTRAS = (*VISITS, *MOVE_MAPS, *ROOT_MAPS, "rootInfo", "noResultValue")


@dataclass(frozen=True)
class Style:
    """The parts stand in KataGo's order, which some GUIs rely on."""

    board: BoardCommands
    kata: bool
    extras: Mapping[str, bool]
    least_moves: int
    position: Any  # a search for a move may have another komi, in a handicap game

    def line(self, report: Report) -> str:
        branches = report.branches[: len(report.lines)]
        shown = (
            index
            for index, branch in enumerate(branches)
            if index < self.least_moves or branch.visits >= LEAST_SHARE * branches[0].visits
        )
        parts = [part for pair in enumerate(shown) for part in self.entry(report, *pair)]
        if parts and self.kata and self.extras.get("rootInfo"):
            visits = sum(branch.visits for branch in report.branches)
            parts.append(f"rootInfo visits {visits:.0f} winrate {root_win_rate(report):.6f}")
            parts += self.scores(report, None)
        return " ".join([*parts, *self.maps(report, ROOT_MAPS, None)]) if parts else ""

    def entry(self, report: Report, order: int, index: int) -> Iterator[str]:
        branch, steps = report.branches[index], report.lines[index]
        moves = self.board.name_steps(report.start, steps)
        yield f"info move {moves[0]} visits {branch.visits:.0f}"
        prior = report.prior(branch.step)
        shares = {"winrate": win_rate(branch), "prior": prior, "lcb": lower_bound(branch)}
        for key, share in shares.items():
            yield f"{key} {share:.6f}" if self.kata else f"{key} {round(share * 10_000)}"
        yield from self.scores(report, branch.step)
        if self.kata and self.extras.get("noResultValue"):
            yield "noResultValue 0.0"  # under superko, every game has a result
        yield f"order {order} pv {' '.join(moves)}"
        if keys := [key for key in VISITS if self.extras.get(key)]:
            counts = " ".join(f"{visits:.0f}" for visits in self.visits_along(branch, steps))
            yield from (f"{key} {counts}" for key in keys)
        yield from self.maps(report, MOVE_MAPS, branch.step)

    def scores(self, report: Report, first: int | None) -> Iterator[str]:
        if report.ownership:
            searched: Any = report.start
            lead, deviation = report.ownership.lead_after(first)
            lead += report.ownership.sign * (searched.komi - self.position.komi)
            yield f"scoreMean {lead:.2f} scoreStdev {deviation:.2f} scoreLead {lead:.2f}"

    def visits_along(self, branch: view.Branch, steps: list[int]) -> list[float]:
        forest = self.board.core.search.forest
        assert forest is not None
        visits = [branch.visits]
        for step in steps[1:]:
            children = {child.step: child for child in view.branches(forest.tree, branch.ref, 0)}
            if step not in children:
                break
            branch = children[step]
            visits.append(min(branch.visits, visits[-1]))  # other threads go on meanwhile
        return visits + [0] * (len(steps) - len(visits))

    def maps(self, report: Report, keys: tuple[str, str], first: int | None) -> Iterator[str]:
        if report.ownership is None or not any(map(self.extras.get, keys)):
            return
        board: Any = report.start
        owners = report.ownership.owners_after(first)
        rows = reversed(range(board.height))
        points = [owners[board.step_at(x, y)] for y in rows for x in range(board.width)]
        for key, figures in zip(keys, zip(*points, strict=True), strict=True):
            if self.extras.get(key):
                yield " ".join([key, *(f"{figure:.4f}" for figure in figures)])


def root_win_rate(report: Report) -> float:
    """Over all of the visits, unless the result is proven."""
    if report.verdict is not None:
        return report.win_rate
    wins = sum(branch.visits * win_rate(branch) for branch in report.branches)
    return float(wins / sum(branch.visits for branch in report.branches))
