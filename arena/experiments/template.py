"""A player with blanks: `{1|2|5}` is a choice, `{0..1}` a range, and `{0.1..20 log}` a wide one."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from games.base.errors import InputError, quote
from games.base.keys import Integer, Number

BLANK = re.compile(r"\{([^{}]*)\}")
RANGE = re.compile(r"(\S+?)\.\.(\S+)( log)?")


@dataclass(frozen=True)
class Range:
    """Of integers, if both ends are written as integers and are more than 1 apart."""

    low: float
    high: float
    log: bool
    whole: bool


def blanks(template: str) -> list[Range | list[str]]:
    found = [read_blank(text.strip()) for text in BLANK.findall(template)]
    if not found:
        raise InputError(f"{quote(template)} has no blank, such as k={{1|2|5}} or c={{0.1..2}}")
    return found


def read_blank(text: str) -> Range | list[str]:
    match = RANGE.fullmatch(text)
    if match is None:
        return list(dict.fromkeys(choice.strip() for choice in re.split("[|,]", text)))
    low, high = (Number(-1e15, 1e15).parse("an end of a range", end) for end in match.group(1, 2))
    if low >= high or (match[3] and low <= 0):
        raise InputError(f"{{{text}}} must rise, and with `log` start above 0")
    whole = all(Integer(-(10**15), 10**15).read(end) is not None for end in match.group(1, 2))
    return Range(low, high, bool(match[3]), whole and high - low > 1)


def fill(template: str, values: Sequence[object]) -> str:
    rest = iter(values)
    return BLANK.sub(lambda match: str(next(rest)), template)
