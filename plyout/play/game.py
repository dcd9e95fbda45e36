"""The game on the board: its tree, the line that is followed, and the position that is shown."""

import re
from collections.abc import Collection
from dataclasses import replace
from itertools import pairwise
from random import Random

from games.base.record import Record
from games.base.rules import Move, winners_by
from games.base.state import CHANCE, State
from games.drawing.appearance import score_text
from games.go.appearance import GoAppearance
from games.support.errors import InputError, context
from plyout.play.endings import Endings
from plyout.play.go import Count, GoTurn
from plyout.play.line import Line, Played
from protocols.records.files import write_transcript
from protocols.records.transcript import Outcome, Transcript
from protocols.records.tree import Node

# After so many in a row, the dice wait to be asked.
MOST_ROLLS = 1000


def twins(parent: Node, node: Node) -> list[Node]:
    """The other children that do the same."""
    return [each for each in parent.children if each is not node and each.does_as(node)]


class Game:
    def __init__(self, transcript: Transcript) -> None:
        self.transcript, self.rules = transcript, transcript.rules
        self.line = Line(transcript.notation, transcript.root)
        self.appearance = self.line.appearance
        sides = len(self.appearance.sides)
        self.names = [*transcript.names, *[""] * sides][:sides]
        self.endings = Endings(transcript)
        self.resigned: Node | None = None  # on this board, so that it may be taken back
        self.unsaved, self.written = False, ""
        self.show(len(self.line) if transcript.shown is None else transcript.shown)

    def show(self, number: int) -> None:
        self.shown = min(max(number, 0), len(self.line))
        self.record: Record = self.line.record_to(self.shown)
        self.counted: Count | None = None

    @property
    def node(self) -> Node:
        return self.line.nodes[self.shown]

    @property
    def state(self) -> State:
        return self.record.state

    @property
    def at_end(self) -> bool:
        return self.shown == len(self.line)

    @property
    def over(self) -> bool:
        return self.state.over or self.node in self.endings

    @property
    def awaits_roll(self) -> bool:
        return self.record.awaits_roll and not self.over

    @property
    def last_move(self) -> Played | None:
        """A player's, up to the position shown."""
        played = reversed(self.line.moves[: self.shown])
        return next((each for each in played if each.player not in (None, CHANCE)), None)

    @property
    def side(self) -> int:
        """Who is to move; or, where the dice are, who moved last."""
        if self.state.player != CHANCE:
            return self.state.player
        return (self.last_move and self.last_move.player) or 0

    def touch(self) -> None:
        self.unsaved, self.written = True, ""

    # Moves

    def read(self, text: str) -> Move:
        """As a person types it, perhaps with spaces."""
        if self.state.over:
            raise InputError("the game is over")
        with context("illegal roll" if self.awaits_roll else "illegal move"):
            text = self.appearance.aliases.get(text.strip().lower(), text)
            text = re.sub(r"(?<=[0-9])\s+(?=[0-9])", "-", text) if self.appearance.board else text
            return self.appearance.read(self.state, "".join(text.split()))

    def play(self, move: Move) -> None:
        """A move that the tree has is followed. Another is added, after any that are there."""
        path, had_ended = self.line.nodes[: self.shown + 1], self.at_end
        if self.node in self.endings and self.shown:  # the line that has a result stays as it is
            path[-1] = next(iter(twins(path[-2], path[-1])), None) or path[-2].add(path[-1].bare())
        elif self.node in self.endings:
            self.withdraw()
        count = len(path[-1].children)
        child = self.transcript.notation.child_for(self.state, path[-1], move)
        if len(path[-1].children) > count:
            self.touch()
        if had_ended or child is not self.line.nodes[self.shown + 1]:
            self.line.follow([*path, child], goes_on=not had_ended)
        self.show(len(path))

    def draw(self, dice: Random) -> Move:
        if not self.awaits_roll:
            raise InputError("the game is over" if self.over else "no roll is due")
        return self.rules.roll(self.state, dice.getrandbits(64))

    def roll_on(self, dice: Random) -> None:
        """Until a player is to move. Rolls that the game has had stand, and others are drawn."""
        for _ in range(MOST_ROLLS):
            if not self.awaits_roll:
                return
            if self.at_end:
                unsaved = self.unsaved
                self.play(self.draw(dice))
                # The rolls that open a game are nobody's work.
                self.unsaved = unsaved or self.last_move is not None
            else:
                self.show(self.shown + 1)

    def skip_replies(self, people: Collection[int]) -> None:
        """An engine's moves stand too, if the line has them."""
        while not self.at_end and self.state.player not in people:
            self.show(self.shown + 1)

    def withdraw(self) -> None:
        """The ending of the position shown. A record's own is kept in words."""
        if self.node is not self.resigned:
            words = f"Result: {self.endings[self.node].in_words(self.appearance.sides)}."
            self.comment(self.shown, f"{self.node.text('C')}\n\n{words}")
        self.endings.withdraw(self.node)
        self.touch()

    def stop_here(self) -> None:
        """Let the line end at the position shown, so that an engine may go on from it."""
        self.line.follow(self.line.nodes[: self.shown + 1], goes_on=False)

    def take_back(self, players: set[int]) -> None:
        """To before the last move by one of these; or only a resignation, if that came last.
        The moves stay in the tree if anything hangs on them."""
        if self.node in self.endings and self.node in (self.resigned, self.transcript.root):
            self.withdraw()
            return
        moves = enumerate(self.line.moves[: self.shown], start=1)
        if not (numbers := [at for at, played in moves if played.player in players]):
            raise InputError("there is no move to take back")
        tail = self.line.nodes[numbers[-1] : self.shown + 1]
        is_bare = all(node.properties == node.bare().properties for node in tail)
        is_bare &= self.state.over or self.node not in self.endings
        self.show(numbers[-1])
        if is_bare and [*tail[0].subtree()] == tail:
            self.delete()
        else:
            self.show(self.shown - 1)

    def resign(self, player: int) -> None:
        if self.line.nodes[-1] in self.endings or self.line.record_to(len(self.line)).state.over:
            raise InputError("the game is over")
        if len(self.appearance.sides) > 2:
            raise InputError("nobody can resign a game of more than two players")
        self.show(len(self.line))
        self.endings[self.node], self.resigned = Outcome(1 - player, "resignation"), self.node
        self.touch()

    # The tree

    def enter(self, index: int) -> None:
        """One of the variations that go on from the position shown."""
        if index not in range(len(self.node.children)):
            raise InputError("there is no such variation")
        before = self.line.nodes
        self.line.follow([*before[: self.shown + 1], self.node.children[index]])
        if self.at_end:
            fault = self.line.fault
            self.line.follow(before)
            raise InputError(fault)
        self.show(self.shown + 1)

    def switch(self, by: int) -> None:
        """To a neighbouring variation, at the last fork up to the position shown."""
        nodes = self.line.nodes
        if forks := [at for at in range(self.shown) if len(nodes[at].children) > 1]:
            self.show(forks[-1])
            children = self.node.children
            self.enter((children.index(nodes[self.shown + 1]) + by) % len(children))

    def return_to_main_line(self) -> None:
        fork = self.line.fork
        self.line.follow([self.transcript.root])
        self.show(self.shown if fork is None else fork)

    def promote(self) -> None:
        """Make the line the main one."""
        if self.line.fork is None:
            raise InputError("this is the main line already")
        self.line.check(self.line.nodes, self.line.nodes[-1].children)
        for parent, child in pairwise(self.line.nodes):
            parent.children.remove(child)
            parent.children.insert(0, child)
        self.touch()

    def delete(self) -> None:
        """The move shown, with all that follows it."""
        if not self.shown:
            raise InputError("there is no move to delete")
        path, node = self.line.nodes[: self.shown], self.node
        kept = [child for child in path[-1].children if child is not node]
        if self.line.fork is None or self.line.fork >= self.shown:
            self.line.check(path, kept)
        path[-1].children = kept
        for each in node.subtree():
            self.endings.pop(each, None)
        if not kept and path[1:] and not path[-1].properties.keys() - path[-1].bare().properties:
            # It may have been there only to go on from a result.
            for ended in [each for each in twins(path[-2], path[-1]) if each in self.endings][:1]:
                path[-2].children.remove(path[-1])
                path[-1] = ended
        self.line.follow(path)
        self.show(self.shown - 1)
        self.touch()

    def comment(self, number: int, text: str) -> None:
        if number not in range(len(self.line) + 1):
            raise InputError("there is no such move")
        self.line.nodes[number].put("C", text.strip())
        self.touch()

    def mark(self, shape: str, cell: str) -> None:
        """A cell has one shape at most, and the same again takes it away."""
        self.line.mark(self.node, shape, cell)
        self.touch()

    # How it stands

    def count(self) -> Count | None:
        """Of a game of Go, after two passes."""
        if self.counted is None and self.state.over and isinstance(self.appearance, GoAppearance):
            self.counted = GoTurn(self.record).count(self.appearance)
        return self.counted

    def outcome(self) -> Outcome | None:
        if self.node in self.endings:
            return self.endings[self.node]
        if count := self.count():
            return count.outcome
        return Outcome(self.state.result().winner) if self.state.over else None

    def news(self) -> str:
        """The last move, if the board may not show it. A simulator's seed would say nothing."""
        if not self.shown or (played := self.line.moves[self.shown - 1]).player is None:
            return ""
        if played.player == CHANCE:
            return "" if played.name.startswith("~") else f"The dice rolled {played.name}. "
        return f"{self.appearance.sides[played.player]} passed. " * (played.name == "pass")

    def status(self) -> str:
        sides, outcome = self.appearance.sides, self.outcome()
        if self.at_end and self.line.fault:
            return f"The line stops here: {self.line.fault}"
        if outcome is None:
            mover = "The dice are" if self.awaits_roll else sides[self.state.player]
            return f"{self.news()}{mover} to move"
        if self.state.over and len(sides) == 1 and (scores := self.rules.scores(self.state)):
            return f"The game is over, with a score of {score_text(scores[0])}"
        if self.state.over and len(team := winners_by(self.state.result().rewards)) > 1:
            return f"{' and '.join(sides[each] for each in team)} win"
        return outcome.in_words(sides)

    def text(self) -> str:
        """The record as it stands. Its outcome is only one that was declared."""
        if not self.written:
            self.endings.settle()
            self.written = write_transcript(self.transcript).decode()
        return self.written

    def for_saving(self, names: list[str]) -> Transcript:
        """With the main line's outcome, and these names where it has none."""
        names = [own or other for own, other in zip(self.names, names, strict=True)]
        self.endings.settle()
        whole = replace(self.transcript, names=names, shown=None)
        whole.outcome = Game(whole).outcome()
        return whole
