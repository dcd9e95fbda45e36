"""HexWorld's links, such as https://hexworld.org/board/#9c1,b2:se5,d6.

After the `#` come the size with options for the display, the moves so far, and those still to come.
"""

import re
from collections.abc import Iterable, Iterator
from urllib.parse import unquote

from games.support.errors import InputError, quote
from protocols.records.syntax import Property, check_count

ADDRESS = "https://hexworld.org/board/#"
SIGN = re.compile(r"hexworld\.org/board/?(?:index\.html)?#([\w:,%]*)", re.I | re.A)
SIZE = re.compile(r"(\d{1,9})(?:x(\d{1,9}))?")
MOVE = re.compile(r"[a-z]{1,2}[0-9]{1,3}|:[sSp]|:[rf][bw]|(.{1,20})")
WORDS = {":s": "swap-pieces", ":S": "swap-sides", ":p": "pass"}
# No property of SGF: how many of the moves have been played in the position that the link shows.
SHOWN = "shown"


def properties(text: str, notes: list[str]) -> Iterator[Property]:
    link = SIGN.search(text)
    assert link is not None
    if SIGN.search(text, link.end()):
        notes.append("it has several links, and the first is read")
    head, *parts = unquote(link[1]).split(",", 2)
    size = SIZE.match(head)
    width, height = (size[1], size[2] or size[1]) if size else ("11", "11")
    root = {"GM": "11", "SZ": f"{width}:{height}", "RU": "Swap rule" * (width == height)}
    yield from (Property(name, value, link.start()) for name, value in root.items())
    count = player = 0
    for is_to_come, part in enumerate(parts):
        if is_to_come and part.strip(","):
            yield Property(SHOWN, str(count), link.start())
        for move in MOVE.finditer(part.rstrip(",")):
            if move[1]:
                raise InputError(f"the link has no move at {quote(move[1])}")
            if move[0][:2] in (":r", ":f"):
                winner = "W" if move[0][2] == "b" else "B"
                yield Property("RE", f"{winner}+{move[0][1].upper()}", link.start())
                continue
            check_count(count := count + 1)
            yield Property("BW"[player], WORDS.get(move[0], move[0]), link.start())
            player ^= move[0] != ":S"


def link_to(width: int, height: int, moves: Iterable[tuple[int, str]], shown: int) -> str:
    """Each move is its player and its value in SGF. A pass stands in for a turn that is missed."""
    signs, parts, turn = {word: sign for sign, word in WORDS.items()} | {"": ":p"}, ["", ""], 0
    for count, (player, text) in enumerate(moves):
        if text in ("resign", "forfeit"):
            parts[count >= shown] += f":{text[0]}{'bw'[player]}"
        else:
            parts[count >= shown] += ":p" * (player != turn) + signs.get(text, text)
            turn = player ^ (signs.get(text) != ":S")
    size = f"{width}x{height}" if width != height else str(width)
    return ADDRESS + ",".join([size, *parts]).rstrip(",")
