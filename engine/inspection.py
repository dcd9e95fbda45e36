"""Copies the tree that a finished search has left, in whole moves."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from engine.core import Core
from engine.methods.final import mean
from engine.search.report import merged, moves_along, ranked
from engine.tree import view
from engine.tree.outline import TreeNode, most_visited_first
from games.base.record import state_after
from games.base.rules import Move
from games.base.state import CHANCE, State
from games.support.errors import InputError

PROVEN = {None: None, 1: "win", 0: "draw", -1: "loss"}


class Path(NamedTuple):
    """Steps from a position."""

    steps: Move
    refs: list[int]  # where they lead, in each tree that has them
    prior: float
    side: int  # whose figures the last of them has: after a roll, the last mover's
    outcome: int = 0  # a roll's key


class TreeReader:
    def __init__(self, core: Core, spell: Callable[[str], str] = str) -> None:
        forest, report = core.search.forest, core.grown
        if report is None:
            raise InputError("there has been no search yet")
        if forest is None or forest.origin is None or forest.origin[0] is not report.start:
            raise InputError(
                "there is no tree: a new game or setting drops it, and a search that fails or is "
                "confined to some moves leaves none; search again"
            )
        self.tree, self.roots, self.report = forest.tree, forest.roots, report
        self.rules, self.final = core.rules, core.settings["search"].values["final"]
        self.spell = spell

    def read(self, depth: int | None, nodes: int | None = None) -> TreeNode:
        """With `nodes`, only so many of the most visited get their children."""
        start, branches = self.report.start, self.report.branches
        visits = sum(branch.visits for branch in branches)
        value = sum(branch.total for branch in branches) / (visits or 1)
        verdict = self.report.verdict
        # A draw or a loss is the position's only if no move is left that might do better.
        if verdict != 1:
            proven = sum(branch.verdict is not None for branch in branches)
            verdict = verdict if proven == len(view.steps_of(self.tree, self.roots[0])) else None
        root = TreeNode(None, start.player, visits, value, 1.0, PROVEN[verdict])
        places = {root: (start, Path((), self.roots, 1, start.player))}
        opened = set[int]()  # a graph's position shows its moves once, on its most visited path
        for number, (node, level) in enumerate(most_visited_first(root)):
            if number == nodes:
                break
            before, path = places.pop(node)
            below = [branch.ref for some in self.branches(path.refs, path.side) for branch in some]
            if level == depth or node.partial or not below or below[0] in opened:
                continue
            opened.add(below[0])
            if before.player == CHANCE:
                state = before.after_roll(path.steps[0], path.outcome)
            else:
                state = state_after(before, path.steps)
            side = path.side if state.player == CHANCE else state.player
            for child, way in self.children(state, Path((), path.refs, 1, side), node is root):
                node.children.append(child)
                places[child] = state, way
        return root

    def branches(self, refs: list[int], side: int) -> list[list[view.Branch]]:
        return [view.branches(self.tree, ref, side) for ref in refs]

    def outcomes(self, start: Path) -> Iterator[tuple[view.Branch, Path, bool]]:
        """A roll's prior is how often it has come up."""
        twins: dict[int, list[view.Branch]] = {}
        for ref, branches in zip(start.refs, self.branches(start.refs, start.side), strict=True):
            keys = view.outcomes_of(self.tree, ref)
            for branch in branches:
                twins.setdefault(keys[branch.step], []).append(branch)
        visits = sum(branch.visits for same in twins.values() for branch in same)
        for outcome, same in twins.items():
            (whole,) = merged([[branch._replace(step=same[0].step)] for branch in same])
            refs = [branch.ref for branch in same]
            yield (
                whole,
                Path((whole.step,), refs, whole.visits / visits, start.side, outcome),
                False,
            )

    def children(self, state: State, at: Path, is_root: bool) -> Iterator[tuple[TreeNode, Path]]:
        ends = list(self.outcomes(at) if state.player == CHANCE else self.ends_of_moves(state, at))
        order = {b.ref: rank for rank, b in enumerate(ranked((e[0] for e in ends), self.final))}
        ends.sort(key=lambda end: -end[0].visits if state.player == CHANCE else order[end[0].ref])
        if is_root:
            # The search's own choice leads, however it was made.
            chosen = [self.report.move] if state.compound else self.report.moves
            places = {move[:n]: i for i, move in enumerate(chosen) for n in range(1, len(move) + 1)}
            ends.sort(key=lambda end: places.get(end[1].steps, len(chosen)))
        for branch, path, partial in ends:
            move = next(moves_along(state, list(path.steps)))[1] if partial else path.steps
            name, proven = self.spell(self.rules.write_move(state, move)), PROVEN[branch.verdict]
            figures = branch.visits, mean(branch), path.prior
            yield TreeNode(name, state.player, *figures, proven, partial), path

    def ends_of_moves(self, start: State, at: Path) -> Iterator[tuple[view.Branch, Path, bool]]:
        """The last step that the tree has of each move, and whether the move would go on."""
        stack = [(start, at)]
        while stack:
            state, path = stack.pop()
            found, refs = self.branches(path.refs, at.side), dict[int, list[int]]()
            for branch in (branch for branches in found for branch in branches):
                refs.setdefault(branch.step, []).append(branch.ref)
            priors = self.priors([ref for ref, some in zip(path.refs, found, strict=True) if some])
            even = 1 / len(state.candidate_steps())
            for branch in merged(found):
                step = branch.step
                prior = path.prior * priors.get(step, even)
                on = Path((*path.steps, step), refs[step], prior, at.side)
                if not (state.compound and (inside := state_after(state, (step,))).partial):
                    yield branch, on, False
                elif any(self.branches(on.refs, at.side)):
                    stack.append((inside, on))
                else:
                    yield branch, on, True

    def priors(self, refs: list[int]) -> dict[int, float]:
        if (column := self.report.prior_column) is None:
            return {}
        columns = (view.extra_columns(self.tree, ref).by_step(column) for ref in refs)
        return next((priors for priors in columns if any(priors.values())), {})
