"""A game's own names for its moves, as words of a protocol."""

import re
from collections.abc import Mapping

from games.support.errors import InputError, quote

SHOWN_MOVES = 12
# What `repr` puts around a NumPy number, and the address of an object that has no text of its own.
CLUTTER = re.compile(r"\bnp\.(?:\w+\(([^()]*)\)|(True|False)_)|(?<=\bobject) at 0x[0-9a-fA-F]+")


def uncluttered(name: str) -> str:
    return CLUTTER.sub(r"\1\2", name)


def words_for(names: Mapping[int, str], exact: bool) -> dict[int, str]:
    """One word for each step. Unless `exact`, they are distinct in any case, and free of `#`."""
    breaks = r"^#|[\s\x00-\x1f\x7f]+" if exact else r"[\s#\x00-\x1f\x7f]+"
    fold = str if exact else str.lower
    words: dict[int, str] = {}
    taken = set[str]()
    for step, name in names.items():
        stem = re.sub(breaks, "_", uncluttered(name).strip().replace(", ", ",")) or "_"
        word, use = stem, 1
        # `moves` ends a position in UGI.
        while fold(word) in taken or word.lower() == "moves":
            use += 1
            word = f"{stem}~{use}"
        words[step] = word
        taken.add(fold(word))
    return words


def find_step(names: Mapping[int, str], text: str, exact: bool, algebraic: bool) -> int:
    """By either kind of word. Another letter case will do where it can mean only one move."""
    spellings, text = [], uncluttered(text)
    for kind in (exact, not exact):
        spellings.append(words := words_for(names, kind))
        for step, word in words.items():
            if word == text:
                return step
    fold = fold_algebraic if algebraic else str.lower
    near = {step for words in spellings for step, word in words.items() if fold(word) == fold(text)}
    written = spellings[0]
    if len(near) == 1:
        return near.pop()
    if near:
        raise InputError(f"{quote(text)} could be {' or '.join(written[s] for s in sorted(near))}")
    shown = [*written.values()][:SHOWN_MOVES] + ["..."] * (len(written) > SHOWN_MOVES)
    raise InputError(f"{quote(text)} is not among the legal moves: {' '.join(shown)}")


def fold_algebraic(move: str) -> str:
    """A first `B` is a bishop, and `b` a pawn. The signs for check and mate may be left out."""
    return (move[:1] if move[:1] == "B" else move[:1].lower()) + move[1:].lower().rstrip("+#_")
