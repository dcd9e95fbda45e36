"""The endings that a position does not show, such as a resignation."""

from protocols.records.transcript import Outcome, Transcript, read_result
from protocols.records.tree import Node


class Endings(dict[Node, Outcome]):
    """By the last node of a line. The main line's is the record's outcome, and any other's is the
    property RE of its node. So each stays with its line, whichever is the main one."""

    def __init__(self, transcript: Transcript) -> None:
        self.transcript, self.colours = transcript, transcript.notation.colours
        for node in transcript.root.subtree():
            if not node.children and (outcome := read_result(node.text("RE"), self.colours)):
                self[node] = outcome
        if transcript.outcome:
            self[transcript.root.main_line()[-1]] = transcript.outcome

    def settle(self) -> None:
        """After a change of the endings, or of the main line."""
        root = self.transcript.root
        end = root.main_line()[-1]
        self.transcript.outcome = self.get(end)
        for node, outcome in self.items():
            is_aside = node is not end and outcome.winner in (None, 0, 1)
            if node is not root and is_aside != ("RE" in node.properties):
                node.put("RE", outcome.as_sgf(self.colours) if is_aside else "")

    def withdraw(self, node: Node) -> None:
        del self[node]
        node.put("RE")
