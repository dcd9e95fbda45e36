"""A copy of the top of a search tree, in whole moves, and its text and Graphviz forms."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from games.support.keys import Integer

COUNT = Integer(1, 10**9)
DRAWN_NODES = 40
FILLS = {None: "#f2f2f2", "win": "#cfe8c9", "draw": "#fff2c2", "loss": "#f6cfcb"}


@dataclass(eq=False, repr=False, slots=True)
class TreeNode:
    """A move and what the search found below it. Its figures are for the player who makes it.

    The root has no move. Its figures are the sum and the mean of all its children's.
    """

    move: str | None
    player: int
    visits: float
    value: float  # the mean reward, after shaping
    prior: float
    proven: str | None = None  # win, draw or loss
    partial: bool = False  # the tree ends inside the move, and a playout chose the rest of it
    children: list["TreeNode"] = field(default_factory=list)  # the visited moves, best first

    def __repr__(self) -> str:
        return (
            f"TreeNode(move={self.move!r}, visits={self.visits:.0f}, value={self.value:.4f}, "
            f"prior={self.prior:.4f}, {len(self.children)} children)"
        )

    def __str__(self) -> str:
        return to_text(self, DRAWN_NODES)

    def __reduce__(self) -> tuple[Any, ...]:
        """Flat, since pickle and deepcopy would recurse once for each level."""
        nodes = [self]
        for node in nodes:
            nodes += node.children
        rows = [
            (len(n.children), n.move, n.player, n.visits, n.value, n.prior, n.proven, n.partial)
            for n in nodes
        ]
        return from_rows, (rows,)

    def to_dot(self, nodes: int = DRAWN_NODES) -> str:
        """The most visited nodes, in Graphviz's language."""
        shown = list(outline(self, COUNT.parse("nodes", nodes)))
        numbers = {node: number for number, (node, _) in enumerate(shown)}
        lines = [
            "digraph tree {",
            "rankdir=LR; ordering=out; nodesep=0.12; ranksep=0.45;",
            'node [shape=box, style="rounded,filled", fontname="Helvetica", fontsize=10];',
            'edge [arrowhead=none, color="#888888"];',
        ]
        best = {self}
        for node, _ in shown:
            hidden = sum(child not in numbers for child in node.children)
            border = ", penwidth=2" * (node in best)
            lines.append(
                f'n{numbers[node]} [label="{label(node, hidden)}", '
                f'fillcolor="{FILLS[node.proven]}"{border}];'
            )
            best.update(node.children[:1] if node in best else ())
            for child in filter(numbers.__contains__, node.children):
                width = 0.6 + 5 * child.visits / self.visits
                colour = ', color="black"' * (child in best)
                lines.append(
                    f"n{numbers[node]} -> n{numbers[child]} [penwidth={width:.2f}{colour}];"
                )
        return "\n".join([*lines, "}"])


def from_rows(rows: list[tuple[Any, ...]]) -> TreeNode:
    nodes, first = [TreeNode(*row[1:]) for row in rows], 1
    for node, (children, *_) in zip(nodes, rows, strict=True):
        node.children = nodes[first : first + children]
        first += children
    return nodes[0]


def most_visited_first(root: TreeNode) -> Iterator[tuple[TreeNode, int]]:
    """Each node with its depth, after its parent. Its children are read only once it is yielded.

    The best child comes before its siblings, though a proof may have left it with fewer visits.
    """
    order = count()
    waiting = [(0.0, next(order), root, 0)]
    while waiting:
        *_, node, depth = heapq.heappop(waiting)
        yield node, depth
        most = max((child.visits for child in node.children), default=0)
        for rank, child in enumerate(node.children):
            heapq.heappush(
                waiting, (-(child.visits if rank else most), next(order), child, depth + 1)
            )


def outline(root: TreeNode, nodes: int) -> Iterator[tuple[TreeNode, int]]:
    """So many of the most visited nodes, with their depths, each followed by its descendants."""
    shown = {node for _, (node, _) in zip(range(nodes), most_visited_first(root), strict=False)}
    stack = [(root, 0)]
    while stack:
        node, depth = stack.pop()
        yield node, depth
        stack += [(child, depth + 1) for child in reversed(node.children) if child in shown]


def name_of(node: TreeNode) -> str:
    return "root" if node.move is None else node.move + "?" * node.partial


def label(node: TreeNode, hidden: int) -> str:
    name = name_of(node).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    head = name if node.move is None else f"{name}   prior {node.prior:.2g}"
    lines = [head, f"{node.visits:,.0f} visits   {node.value:+.2f}"]
    lines += [f"proven {node.proven}"] * bool(node.proven)
    return "\\n".join(lines + [f"{hidden} not shown"] * bool(hidden))


def to_text(root: TreeNode, nodes: int) -> str:
    shown = dict(outline(root, nodes))
    return "\n".join(
        f"{'  ' * depth}{name_of(node)} {node.visits:.0f} {node.value:.4f} {node.prior:.4f} "
        f"{node.proven or 'no'} {sum(child not in shown for child in node.children)}"
        for node, depth in shown.items()
    )
