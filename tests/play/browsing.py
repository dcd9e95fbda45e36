"""A person at the page, who clicks where a cell lies on the screen."""

import re

from games.appearances import appearance_of
from games.registry import make_rules
from tests.outside import chromium

SCREEN_SPOT = """([x, y]) => {
    const toScreen = document.querySelector('.board svg').getScreenCTM();
    const spot = new DOMPoint(x, y).matrixTransform(toScreen);
    return [spot.x, spot.y];
}"""
PIECES = """() => Object.fromEntries(
    [...document.querySelectorAll('.pane:first-child .pieces > g')]
        .map(({ dataset }) => [dataset.cell, dataset.piece]))"""


def spots_of(game, turned=False, **options):
    board = appearance_of(make_rules(game, options)).board
    return {
        name.lower(): spot for name, spot in (board.turned() if turned else board).spots.items()
    }


class Visitor:
    def __init__(self, page, address):
        self.page, self.address, self.spots = page, address, {}
        self.questions, self.agrees = [], True
        page.on("dialog", self.answer)
        page.goto(address)
        page.wait_for_selector(".player")

    def answer(self, dialog):
        self.questions.append(dialog.message)
        (dialog.accept if self.agrees else dialog.dismiss)()

    def expect(self, selector):
        return chromium()[1].expect(self.page.locator(selector))

    def place_of(self, cell):
        return self.page.evaluate(SCREEN_SPOT, self.spots[cell.lower()])

    def click(self, *cells):
        for cell in cells:
            self.page.mouse.click(*self.place_of(cell))

    def play(self, move):
        """A click on each cell that the move names, or else on its button."""
        if cells := re.findall("[a-w][0-9]+", move.lower()):
            self.click(*cells)
        else:
            self.page.click(f"#move-{move}")

    def sees_moves(self, count):
        self.page.wait_for_function(
            "(count) => document.querySelectorAll('#moves li').length === count", arg=count
        )

    def moves(self):
        return self.page.locator("#moves button").evaluate_all(
            "(all) => all.map((each) => each.value)"
        )

    def pieces(self):
        return self.page.evaluate(PIECES)

    def saved(self):
        with self.page.expect_download() as download:
            self.page.click("#save")
        return download.value.suggested_filename, download.value.path().read_bytes()

    def open(self, content):
        file = {"name": "game", "mimeType": "text/plain", "buffer": content}
        self.page.set_input_files("#file", file)
