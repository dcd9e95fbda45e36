"""Keeps a record's variations, so that they mean the same beside the main line that we write.

That line has Black move first, and gathers setup stones and a handicap's moves before any fork.
"""

import re
from bisect import bisect_left
from typing import Any

from games.base.record import Record
from games.support.errors import InputError
from protocols.records.dialects import HexReader
from protocols.records.game_names import TWO_LETTERS
from protocols.records.replay import MAX_SETUPS, SETUP, Replay, StoneSetup
from protocols.records.syntax import Property, masked, variations
from protocols.records.writer import Node, serialised, setup_node

COLOUR_AND_VALUE = re.compile(r"(\b[BW])?\[([^\]]*)\]?")


def variations_of(
    text: str, properties: list[Property], replay: Replay, record: Record
) -> dict[int, list[str]]:
    """As SGF, by the number of the record's turns before them."""
    setups = sorted(each.offset for each in properties if each.name in SETUP)
    moves, handicap = [*replay.offsets, len(text)], len(replay.offsets) - len(record.turns)
    again, rest = Replay(replay.reader), properties[::-1]
    kept, early = dict[int, list[str]](), 0
    for fork, branches in sorted(variations(text)):
        before = bisect_left(moves, fork)
        count = max(before - handicap, 0)
        if isinstance(replay.reader, HexReader):
            branches = as_in_hexgui(branches, replay.reader.first_colour)
        if before < handicap or bisect_left(setups, fork) < bisect_left(setups, moves[before]):
            if (early := early + 1) > MAX_SETUPS:
                raise InputError(f"the main line has more than {MAX_SETUPS} forks before a setup")
            while rest and rest[-1].offset < fork:
                again.take(rest.pop(), None)
            branches = f"{serialised([way_back(record, count, again)])}{branches})"
        kept.setdefault(count, []).append(branches)
    return kept


def way_back(record: Record, count: int, at_fork: Replay) -> Node:
    """The setup that leads from the position after so many turns to the one at the fork."""
    rules: Any = record.rules
    there = rules.stones(at_fork.record.state) | at_fork.changes
    here = there if count else rules.stones(record.start)
    if isinstance(setup := record.setups.get(count), StoneSetup):
        here = here | dict(setup.owners)
    changed = (cell for cell in here | there if here.get(cell) != there.get(cell))
    return setup_node(record, {cell: there.get(cell) for cell in changed})


def as_in_hexgui(branches: str, first_colour: str) -> str:
    """Little Golem's moves, such as `W[bk]`, become `B[b11]`."""
    pieces, end = list[str](), 0
    for match in COLOUR_AND_VALUE.finditer(masked(branches)):
        if colour := match[1]:
            cell = match[2]
            if TWO_LETTERS.fullmatch(cell):
                cell = f"{cell[0]}{ord(cell[1]) - ord('a') + 1}"
            pieces += branches[end : match.start()], f"{'BW'[colour != first_colour]}[{cell}]"
            end = match.end()
    return "".join(pieces) + branches[end:]
