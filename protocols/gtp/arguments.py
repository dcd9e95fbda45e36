"""Reads the arguments of GTP commands."""

import re
from collections.abc import Callable
from typing import Any

from games.support.errors import InputError, context, quote
from games.support.keys import Kind
from protocols.common.commands import COLOURS

# q5Go writes numbers as its user's locale does. Before three digits, a comma may mark thousands.
DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,(?![0-9]{3}$)[0-9]+")


class Arguments:
    """The rest of a command's line, as it was typed and as words."""

    def __init__(self, command: str, text: str) -> None:
        self.command, self.text, self.words = command, text, text.split()

    def expect(self, form: str = "") -> list[str]:
        """The words, if there are as many as `form` has; those in brackets are optional."""
        names = form.split()
        if not sum(not name.startswith("[") for name in names) <= len(self.words) <= len(names):
            raise InputError(f"syntax error: {self.command} takes {form or 'no argument'}")
        return self.words

    def coloured_moves(self) -> list[tuple[int, str]]:
        if len(self.words) % 2:
            raise InputError(f"syntax error: {self.command} takes pairs of COLOUR MOVE")
        return list(zip(map(read_colour, self.words[::2]), self.words[1::2], strict=True))


# A reply that is printed line by line, once the command is known to succeed.
Stream = Callable[[], None]
Handler = Callable[[Arguments], str | Stream]


def read_colour(word: str) -> int:
    if word.lower() not in COLOURS:
        raise InputError(f"syntax error: the colour must be black or white, not {quote(word)}")
    return COLOURS[word.lower()]


def read_value(name: str, kind: Kind, word: str) -> Any:
    if DECIMAL_COMMA.fullmatch(word):
        word = word.replace(",", ".")
    with context("syntax error"):
        return kind.parse(name, word)
