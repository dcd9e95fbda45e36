r"""Reads Tygem's GIB as the properties of an SGF record.

Between `\HS` and `\HE` are lines of `\[KEY=value\]`, some of whose values are lists of KEY:value.
Between `\GS` and `\GE` is the game: `INI 0 1 HANDICAP`, `STO 0 NUMBER COLOUR X Y` with points
counted from 0 at the top left, and `SKI 0 NUMBER` for a pass. The first move is number 2.
"""

import re
from collections.abc import Iterator
from string import ascii_lowercase

from games.support.errors import InputError, quote
from protocols.records.syntax import Property, check_count, escaped, place

SIGN = re.compile(r"^[ \t]*(?:\\[HG]S[ \t]*$|\\\[GAME[A-Z]+=)", re.M)
FIELD = re.compile(r"^[ \t]*\\\[([A-Z]+)=(.{0,2000})\\\]", re.M)
FIRST_OF_GAME = re.compile(r"^[ \t]*(?:\\GS|INI|STO|SKI)\b", re.M)
LINE = re.compile(r"\S.*")
STONE = re.compile(r"STO\s+\d+\s+(\d{1,9})\s+([12])\s+([01]?\d|2[0-4])\s+([01]?\d|2[0-4])(?!\S)")
PASS = re.compile(r"SKI\s+\d+\s+(\d{1,9})(?!\S)")
START = re.compile(r"INI\s+\d+\s+\d+\s+(\d{1,3})(?!\d)")
RANKED_NAME = re.compile(r"(.*?) ?\(([^()]*)\)")
RESULTS = {"3": "B+R", "4": "W+R", "7": "B+T", "8": "W+T"}
MAX_HEADER = 1 << 20


def number_in(fields: dict[str, str], key: str, letter: str) -> str:
    """A figure stands in up to three places, and no file need have them all."""
    for pattern, text in (
        (rf"(?:^|,)\s*{key}:([^,]*)", fields.get("GAMEINFOMAIN", "")),
        (rf"(?:^|,)\s*{letter}(-?\d+)(?:,|$)", fields.get("GAMETAG", "")),
        (r"(.+)", fields.get(f"GAME{key}", "")),
    ):
        if (match := re.search(pattern, text)) and (number := match[1].strip()):
            if not re.fullmatch(r"-?\d{1,9}", number):
                raise InputError(f"{key} must be a whole number, not {quote(number)}")
            return number
    return ""


def game_info(fields: dict[str, str], notes: list[str]) -> dict[str, str]:
    """Komi and margins are in tenths."""
    size = re.search(r"\bLINE:(\d+)", fields.get("GAMEINFOMAIN", ""))
    info = {"GM": "1", "SZ": size[1] if size else "19", "PC": "Tygem"}
    for colour in ("BLACK", "WHITE"):
        name = fields.get(f"GAME{colour}NAME", "")
        ranked = RANKED_NAME.fullmatch(name)
        info[f"P{colour[0]}"], info[f"{colour[0]}R"] = ranked.groups() if ranked else (name, "")
    if komi := number_in(fields, "GONGJE", "G"):
        info["KM"] = f"{int(komi) / 10:g}"
    if int(extra := number_in(fields, "DUM", "D") or "0"):
        notes.append(f"its DUM of {extra}, which may be a reverse komi, is not counted")
    outcome, margin = number_in(fields, "GRLT", "W"), number_in(fields, "ZIPSU", "Z")
    info["RE"] = RESULTS.get(outcome, "")
    if outcome in ("0", "1") and margin:
        info["RE"] = f"{'BW'[int(outcome)]}+{int(margin) / 10:g}"
    if date := re.search(r"\bC(\d{4}):(\d\d):(\d\d)", fields.get("GAMETAG", "")):
        info["DT"] = "-".join(date.groups())
    return info


def properties(text: str, notes: list[str]) -> Iterator[Property]:
    if not (first := FIRST_OF_GAME.search(text)):
        raise InputError("the GIB record is cut short before its moves")
    fields = dict(FIELD.findall(text, 0, min(first.start(), MAX_HEADER)))
    yield from (Property(k, escaped(value), 0) for k, value in game_info(fields, notes).items())
    colour, number, oddities = "B", None, dict[str, str]()
    for count, line in enumerate(LINE.finditer(text, first.start())):
        check_count(count)
        word = line[0][:3].upper()
        if word == "\\GE":
            break
        if word == "INI" and (start := START.match(line[0].upper())) and number is None:
            colour = "W" if int(start[1]) > 1 else "B"
            yield Property("HA", start[1], line.start())
        elif move := STONE.match(line[0].upper()) or PASS.match(line[0].upper()):
            if number is not None and int(move[1]) != number + 1:
                oddities.setdefault("its moves are not numbered in order", line[0])
            number, point = int(move[1]), ""
            if word == "STO":
                colour = "BW"[int(move[2]) - 1]
                point = ascii_lowercase[int(move[3])] + ascii_lowercase[int(move[4])]
            yield Property(colour, point, line.start())
            colour = "W" if colour == "B" else "B"
        elif word in ("INI", "STO", "SKI"):
            raise InputError(f"{place(text, line.start())}: cannot read {quote(line[0].strip())}")
        elif word != "\\GS" and not (number is None and word[0].isdigit()):
            oddities.setdefault("a line is not understood, and is passed over", line[0])
    else:
        notes.append("it has no \\GE at its end, and may be cut short")
    notes += [f"{what}: {quote(line.strip())}" for what, line in oddities.items()]
