"""A tab's requests about the record's tree, its review, and the editor."""

from abc import ABC, abstractmethod

from games.support.errors import InputError, unknown
from plyout.play.editor import Editor
from plyout.play.table import Table
from protocols.records.tree import SHAPES


class Study(ABC):
    table: Table

    @abstractmethod
    def changed(self) -> None:
        """Tell the page, and leave the searches as they are."""

    def walked(self) -> None:
        self.table.moved()
        self.table.update()

    def on_main_line(self) -> None:
        self.table.game.return_to_main_line()
        self.table.coach.lesson = []
        self.walked()

    def on_variation(self, index: int) -> None:
        self.table.game.enter(index)
        self.walked()

    def on_switch(self, by: int) -> None:
        self.table.game.switch(by)
        self.walked()

    def on_promote(self) -> None:
        self.table.game.promote()
        self.changed()

    def on_delete(self) -> None:
        self.table.game.delete()
        self.table.coach.lesson = []
        self.walked()

    def on_comment(self, number: int, text: str) -> None:
        self.table.game.comment(number, text)
        self.changed()

    def on_shape(self, shape: str) -> None:
        if shape and shape not in SHAPES:
            raise unknown("shape", shape, SHAPES)
        self.table.shape = shape
        self.changed()

    def on_review(self, running: bool) -> None:
        if running:
            self.table.coach.start(self.table.settings["A"])
        else:
            self.table.coach.stop()
        self.table.update()

    def on_next_mistake(self) -> None:
        self.table.coach.next_mistake(self.table.people or range(len(self.table.seats)))
        self.walked()

    def on_try(self, again: bool) -> None:
        """Or else it shows the better line."""
        self.table.coach.return_to_mistake(again)
        self.walked()

    def on_end_lesson(self) -> None:
        self.table.coach.lesson = []
        self.table.update()

    def on_edit(self, editing: bool) -> None:
        table = self.table
        table.moved()
        table.editor = Editor(table.game.appearance, table.game.state) if editing else None
        table.update()

    @property
    def editor(self) -> Editor:
        if self.table.editor is None:
            raise InputError("no position is being set up")
        return self.table.editor

    def on_edit_piece(self, symbol: str) -> None:
        self.editor.choose(symbol)
        self.changed()

    def on_edit_turn(self, side: int, clears: bool) -> None:
        self.editor.redraw({} if clears or not self.editor.palette else self.editor.symbols(), side)
        self.changed()

    def on_edit_text(self, text: str) -> None:
        self.editor.read(text)
        self.changed()

    def on_set_up(self, text: str) -> None:
        """From the draft, or from a text that has not been taken into it."""
        if text:
            self.editor.read(text)
        turned = self.table.turned
        self.table.sit_down(self.editor.transcript(), None)
        self.table.turned, self.table.game.unsaved = turned, True
        self.table.update()
