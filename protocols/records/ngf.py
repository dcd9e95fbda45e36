"""Reads WBaduk's NGF as the properties of an SGF record.

The header has a line each for the title, the size, White, Black, the site, the handicap, a flag,
the komi, the date, the time, the result and the number of moves. An older one starts each line with
GI, and ends in the size, the handicap, a flag, the komi and the number of moves.

A move is PM, two letters for its number, the colour, and a column and a row from B at the top left,
which then stand again the other way round. The point AA is a pass.
"""

import re
from collections.abc import Iterator

from games.support.errors import InputError, quote
from protocols.records.syntax import Property, check_count, escaped, place

SIGN = re.compile(r"^[ \t]*PM[A-Z]{2}[BW][A-Z]{2}(?:[A-Z]{2})?[ \t]*$", re.M)
FIRST_MOVE = re.compile(r"^[ \t]*PMAB[BW]", re.M)
MOVE_LINE = re.compile(r"^[ \t]*(PM.*)", re.M)
MOVE = re.compile(r"PM[A-Z]{2}([BW])(AA|[B-Z]{2})(?:[A-Z]{2})?")
TERMS = r"(?P<HA>\d+)\n-?\d+\n(?P<KM>-?\d+(?:[.,]\d+)?)\n"
HEADERS = (
    re.compile(
        rf"^(?P<SZ>\d+)\n(?P<PW>.+)\n(?P<PB>.+)\n(?:.*[^\d\n].*\n)?{TERMS}"
        r"(?:(?P<date>\d{8}))?(?P<rest>[^\0]*)",
        re.M,
    ),
    re.compile(rf"^(?P<SZ>\d+)\n{TERMS}(?P<rest>\d+\n)\Z", re.M),
)
RANKED_NAME = re.compile(r"(.*\S) +(\d+\S{1,3})")
WINNER = re.compile(r"\b([BW])(?:lack|hite) (win|los)", re.I)
MARGIN = re.compile(r"(resign)|(time)|by +(\d+(?:\.\d+)?)", re.I)
MAX_HEADER_LINES, MAX_LINE = 20, 200


def header_in(text: str) -> dict[str, str]:
    lines = [" ".join(line.split())[:MAX_LINE] for line in text[-(1 << 16) :].split("\n")]
    is_old = any(line == "GI" or re.fullmatch(r"GI\d+", line) for line in lines[-3:])
    lines = list(filter(None, (line.removeprefix("GI") if is_old else line for line in lines)))
    if match := HEADERS[is_old].search("\n".join(lines[-MAX_HEADER_LINES:]) + "\n"):
        return match.groupdict("")
    raise InputError("the NGF header does not give the size, the handicap and the komi")


def result_in(text: str) -> str:
    if not (winner := WINNER.search(text)):
        return ""
    colour = "BW"[(winner[1].upper() == "W") == (winner[2].lower() == "win")]
    how = MARGIN.search(text, winner.end())
    return f"{colour}+{('R' if how[1] else 'T' if how[2] else how[3]) if how else ''}"


def game_info(fields: dict[str, str], notes: list[str]) -> dict[str, str]:
    info = {"GM": "1", "PC": "WBaduk", "RE": result_in(fields["rest"])}
    info |= {name: fields[name] for name in ("SZ", "HA", "KM")}
    for colour in "BW":
        name = fields.get(f"P{colour}", "")
        ranked = RANKED_NAME.fullmatch(name)
        info[f"P{colour}"], info[f"{colour}R"] = ranked.groups() if ranked else (name, "")
    if date := fields.get("date"):
        info["DT"] = f"{date[:4]}-{date[4:6]}-{date[6:]}"
    if int(info["HA"]) == 0 and info["KM"].lstrip("-").isdigit():
        info["KM"] += ".5"
        notes.append(f"NGF leaves out an even game's half point; komi {info['KM']} is assumed")
    return info


def properties(text: str, notes: list[str]) -> Iterator[Property]:
    first = SIGN.search(text)
    assert first is not None
    damaged = FIRST_MOVE.search(text, 0, first.start())
    start = (damaged or first).start()
    fields, count = header_in(text[:start]), 0
    yield from (Property(k, escaped(value), 0) for k, value in game_info(fields, notes).items())
    for count, line in enumerate(MOVE_LINE.finditer(text, start), start=1):
        check_count(count)
        if not (move := MOVE.fullmatch(line[1].rstrip(" \t\x1a\0"))):
            raise InputError(f"{place(text, line.start())}: cannot read {quote(line[1].strip())}")
        if count > 1 and line[1][2:4] == "AB":
            count -= 1  # another game follows
            break
        point = "" if move[2] == "AA" else "".join(chr(ord(c) - 1) for c in move[2]).lower()
        yield Property(move[1], point, line.start())
    stated = fields["rest"].split()[-1:]
    if stated != [str(count)]:
        notes.append(f"it holds {count} moves, and its header says {quote(''.join(stated))}")
