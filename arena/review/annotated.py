"""A review inside its record: figures in the comments, and the better lines as variations."""

import re

from arena.review.judge import Opinion, Reviewed
from games.base.record import state_after
from games.drawing.appearance import Appearance
from protocols.common.outlook import lead_text, return_text
from protocols.records.notation import Notation
from protocols.records.tree import Node

LINE_MOVES = 10
# A review's part of a comment, which the next review replaces.
REMARK = re.compile(r"\n{0,2}\[Plyout: ([^\[\]]*)\]")
CHOICE, MISTAKE = "its choice", "a mistake"


def remark_in(node: Node) -> str:
    return match[1] if (match := REMARK.search(node.text("C"))) else ""


def remark(node: Node, text: str) -> None:
    """The record's own comment comes first."""
    if MISTAKE in remark_in(node) and node.strength == "?":
        node.put("BM")
    own = REMARK.sub("", node.text("C")).strip()
    text = text.replace("[", "(").replace("]", ")")
    node.put("C", "\n\n".join(filter(None, (own, text and f"[Plyout: {text}.]"))))


def better_than(parent: Node, node: Node) -> Node | None:
    """The review's choice; or, where someone else has marked the move, their first variation."""
    others = [child for child in parent.children if child is not node]
    return next((each for each in others if remark_in(each).startswith(CHOICE)), [*others, None][0])


def loss_text(move: Reviewed) -> str:
    if move.before.total is not None:
        return return_text(move.loss)
    parts = [f"{move.loss:.0%} of win rate"] * (move.loss >= 0.005)
    return " and ".join(parts + [f"{move.points_lost:.1f} points"] * (move.points_lost >= 0.05))


class Annotator:
    def __init__(self, notation: Notation, appearance: Appearance) -> None:
        self.notation, self.appearance = notation, appearance

    def note(self, node: Node, opinion: Opinion, before: str = "", after: str = "") -> None:
        """Sabaki draws its graph from SBKV."""
        figures = f"{self.appearance.sides[0]}'s win rate is {opinion.black_wins:.1%}"
        if opinion.total is not None:
            figures = f"the expected total is {return_text(opinion.total)}"
        elif self.notation.suffix == ".sgf":
            node.put("SBKV", f"{100 * opinion.black_wins:.2f}")
        lead = f", and the lead {lead_text(opinion.outlook.lead)}" if opinion.outlook else ""
        remark(node, f"{before}{figures}{lead}{after}")

    def annotate(self, move: Reviewed) -> None:
        case, line = move.case, move.before.line[:LINE_MOVES]
        state, verdict, advice = case.state, "", ""
        for other in case.parent.children:
            if remark_in(other).startswith(CHOICE):
                remark(other, "")
        if line and line[0] != case.turn.move:
            advice = f". It prefers {self.appearance.spell(state, line[0])}"
            if lost := loss_text(move):
                verdict = f"{MISTAKE if move.is_mistake else 'a move'} that loses {lost}; "
            node = case.parent
            for index, each in enumerate(line):
                node = self.notation.child_for(state, node, each)
                state = state_after(state, each)
                if not index:
                    self.note(node, move.before, f"{CHOICE}; ")
        self.note(case.node, move.after, verdict, advice)
        if move.is_mistake and not case.node.strength:
            case.node.put("BM", "1")
