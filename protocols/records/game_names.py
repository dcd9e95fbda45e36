"""Which game a record is of. Many have no GM, which by the standard would make them Go."""

import re

from games.support.errors import InputError, quote
from protocols.records.header import Header, point_text

GAME_NUMBERS = {"go": "1", "hex": "11", "amazons": "18"}
GAME_NAMES = {number: name for name, number in GAME_NUMBERS.items()}
LITTLE_GOLEM = r"little ?golem"
# Little Golem's events are named like hex.ch.23.1.1 and go19.mc.2010.mar.1.21.
EVENT = re.compile(r"([a-z][a-z0-9_]*)\.[\w.]+")
TWO_LETTERS = re.compile(r"[a-z]{2}")
SWAPS = ("swap", "swap-pieces", "swap-sides")
OPENING = 10
# KataHex writes Go's GM, but never the HA that KataGo does. Only the first of its rules is no
# other program's.
KATAHEX = re.compile(r"(scoreAREAmaxmoves\d+)|scoreAREA|tax[A-Z]+|default|TrompTaylor")


def opening(header: Header) -> list[str]:
    return [point_text(each.raw) for each in header.moves[:OPENING]]


def has_letter_points(header: Header) -> bool:
    setup = (text for name in header.placed for text in header.all(name))
    return any(TWO_LETTERS.fullmatch(text) for text in (*opening(header), *setup))


def has_terms_of_go(header: Header) -> bool:
    return any(header.get(name) for name in ("KM", "KO", "HA"))


def stated_game(header: Header) -> str | None:
    """What the record leaves no doubt of. It may be a game that is not read here."""
    if number := header.get("GM"):
        name = GAME_NAMES.get(number.lstrip("0"), number.lower())
        return name if name in GAME_NUMBERS else f"game number {quote(number)}"
    if event := EVENT.fullmatch(header.get("EV")):
        if (name := event[1].rstrip("0123456789")) in GAME_NUMBERS:
            return name
        if header.is_from(LITTLE_GOLEM) and name != "ut":  # a user's tournament, of any game
            return quote(event[1])
    if header.is_from(r"^(?:hexgui|benzene|mohex)") or set(opening(header)) & set(SWAPS[1:]):
        return "hex"
    return "go" if has_terms_of_go(header) and has_letter_points(header) else None


def guessed_game(header: Header) -> str | None:
    is_even = not header.placed and not has_terms_of_go(header)
    if header.is_from(LITTLE_GOLEM) or "swap" in opening(header):
        is_like_hex = is_even and header.white_starts and has_letter_points(header)
        return "hex" if is_like_hex and header.get("SZ") else None
    if has_terms_of_go(header) or not (header.moves or header.placed):
        return "go"
    return "go" if has_letter_points(header) and not (is_even and header.white_starts) else None


def is_from_katahex(header: Header, asked: str | None) -> bool:
    rules = KATAHEX.fullmatch(header.get("RU"))
    is_bare = header.get("GM") == "1" and not (header.get("HA") or header.get("AP"))
    return bool(is_bare and rules and (rules[1] or asked == "hex"))


def game_of(header: Header, asked: str | None, notes: list[str]) -> str:
    if stated := "hex" if is_from_katahex(header, asked) else stated_game(header):
        if asked and stated != asked:
            raise InputError(f"it is a record of {stated}, not of {asked}")
        if stated not in GAME_NUMBERS:
            raise InputError(f"it is a record of {stated}, not of go, hex or amazons")
        return stated
    guess = guessed_game(header)
    if not (game := asked or guess):
        raise InputError("it has no GM, and its moves do not show the game; give --game go or hex")
    if header.moves and (guess not in (None, game) or not asked):
        notes.append(f"it has no GM to name its game, and is read as {game}")
    return game
