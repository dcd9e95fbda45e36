"""A record as a tree of nodes, which keep their properties as they came.

Every format uses SGF's names for what SGF has: `C` is a comment, `TR` a triangle, `BM` a bad move.
Nothing here recurses, since a line may have thousands of nodes.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from protocols.records.header import MOVES
from protocols.records.syntax import escaped, unescaped

SHAPES = {"TR": "triangle", "SQ": "square", "CR": "circle", "MA": "cross"}
SETUPS = ("AB", "AW", "AE", "AA")
# What an annotator writes after a move.
STRENGTHS = {
    "?": ("BM", "1"), "??": ("BM", "2"), "!": ("TE", "1"), "!!": ("TE", "2"), "?!": ("DO", ""),
    "!?": ("IT", ""),
}  # fmt: skip


@dataclass(eq=False, slots=True)
class Node:
    properties: dict[str, list[str]] = field(default_factory=dict)  # with SGF's escapes
    move: str = ""  # in the game's own notation; SGF has the properties B and W instead
    children: list["Node"] = field(default_factory=list, repr=False)  # the main line's first

    def text(self, name: str) -> str:
        return "\n\n".join(map(unescaped, self.properties.get(name, ())))

    def put(self, name: str, *texts: str) -> None:
        """With no text, the property goes."""
        if values := [escaped(text) for text in texts if text]:
            self.properties[name] = values
        else:
            self.properties.pop(name, None)

    def only(self, names: Iterable[str]) -> dict[str, list[str]]:
        return {name: self.properties[name] for name in names if name in self.properties}

    def bare(self) -> "Node":
        """What it does to the position, and nothing else."""
        return Node(self.only((*SETUPS, *MOVES, "PL")), self.move)

    def does_as(self, other: "Node") -> bool:
        return (self.move, self.bare().properties) == (other.move, other.bare().properties)

    def add(self, child: "Node") -> "Node":
        self.children.append(child)
        return child

    @property
    def is_move(self) -> bool:
        return bool(self.move or self.only(MOVES))

    @property
    def strength(self) -> str:
        signs = STRENGTHS.items()
        return next((s for s, (name, raw) in signs if self.properties.get(name) == [raw]), "")

    def main_line(self) -> list["Node"]:
        line = [self]
        while line[-1].children:
            line.append(line[-1].children[0])
        return line

    def subtree(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += reversed(node.children)
