"""A record's komi, as servers, editors and people write it."""

import re
import unicodedata

from games.go import handicap
from games.go.rules import KOMI
from games.go.scoring.counting import RuleSet
from games.support.errors import InputError, quote
from games.support.keys import show
from protocols.records.header import Header

NUMERALS = str.maketrans("〇零一二三四五六七八九−", "00123456789-")
FRACTIONS = {"1/2": 0.5, "半": 0.5, "반": 0.5, "1/4": 0.25, "3/4": 0.75}
POINTS = r"(?:points?|pts?\.?|moku|目|点|點|점|집|호)"
LABEL = r"(?:komi|コミ(?:出し)?|込み?|[贴貼][目还還]?|덤|공제|[: ])"
KOMI_TEXT = re.compile(
    rf"{LABEL}{{0,3}}(?P<giver>黒|黑|흑|先番|白|백|逆|역|reverse)?{LABEL}{{0,3}}"
    r"(?P<sign>[+-])? ?(?P<number>\d+(?![\d/])(?:[.,]\d*)?|[.,]\d+)?"
    rf" ?(?:{POINTS}|(?P<stones>子)|又)? ?(?P<fraction>{'|'.join(FRACTIONS)})?"
    rf" ?(?:{POINTS}|(?P<more_stones>子|stones?|zi))?{LABEL}{{0,3}}(?:\(.*\))?"
)
REVERSED = ("白", "백", "逆", "역", "reverse")
NO_KOMI = re.compile(r"no(?:ne| komi)?|(?:コミ)?(?:なし|無し?)|无|[不无無][贴貼]目?|없음|定先")
UNKNOWN = re.compile(r"[?-]*|unknown|null|n/a|nan|undefined")
IN_A_TITLE = re.compile(r"[黑黒白]?(?:[贴貼]|コミ) ?[\d.又/ ]{1,9}[目子]半?")
# FF[3] marks a ko's point with KO, and FF[4] a forced move.
KO_POINT = re.compile(r"[A-Za-z]{0,2}")
FOX = r"foxwq|^YuanYu"
# A larger whole komi is in hundredths.
MOST_WHOLE_KOMI = 200
MOST_USUAL_KOMI = 50
MOST_STONES = 4
TERRITORY_KOMI, AREA_KOMI = 6.5, 7.5


def plain(text: str) -> str:
    text = re.sub("[½¼¾]", r" \g<0>", text)
    text = unicodedata.normalize("NFKC", text).replace("\N{FRACTION SLASH}", "/")
    return " ".join(text.translate(NUMERALS).lower().split())


def written_komi(text: str) -> float | None:
    """In points. A Chinese stone is worth two."""
    if NO_KOMI.fullmatch(text := plain(text)):
        return 0
    match = KOMI_TEXT.fullmatch(text)
    if not match or not (match["number"] or match["fraction"]):
        return None
    komi = float((match["number"] or "0").replace(",", ".")) + FRACTIONS.get(match["fraction"], 0)
    komi *= 2 if match["stones"] or match["more_stones"] else 1
    return -komi if match["sign"] == "-" or match["giver"] in REVERSED else komi


def in_points(komi: float, header: Header, rule_set: RuleSet | None) -> float:
    """Chinese servers write hundredths or stones, and do not say so."""
    is_fox = header.is_from(FOX)
    if komi % 25 == 0 and (is_fox or abs(komi) > MOST_WHOLE_KOMI):
        komi /= 100
        if (not rule_set.territory if rule_set else is_fox) and 1 <= abs(komi) <= MOST_STONES:
            return 2 * komi
    return 2 * komi if komi % 0.5 == 0.25 else komi


def stated_komi(header: Header, notes: list[str]) -> tuple[str, float] | None:
    """The property as it is written, and its number."""
    text = header.get("KM")
    if not UNKNOWN.fullmatch(text.lower()):
        if (komi := written_komi(text)) is None:
            raise InputError(f"KM must be a number, not {quote(text)}")
        return f"KM[{text}]", komi
    if not KO_POINT.fullmatch(text := header.get("KO")):
        if (komi := written_komi(text)) is not None:
            return f"KO[{text}]", komi
        notes.append(f"the komi in KO, {quote(text)}, is not understood")
    for name in ("EV", "TE", "GC", "HA"):
        found = IN_A_TITLE.search(plain(header.get(name)))
        if found and (komi := written_komi(found[0])) is not None:
            notes.append(f"it has no KM; the komi is taken from {name}, as {show(komi)}")
            return f"{name}[{found[0]}]", komi
    return None


def usual_komi(rule_set: RuleSet | None) -> float:
    return TERRITORY_KOMI if rule_set and rule_set.territory else AREA_KOMI


def komi_of(header: Header, rule_set: RuleSet | None, otherwise: float, notes: list[str]) -> float:
    if header.is_ours and (text := header.get("KM")):
        own: float = KOMI.parse("KM", text)
        return own
    has_handicap = header.handicap > 0 or (header.placed == {"AB"} and header.white_starts)
    if (stated := stated_komi(header, notes)) is None:
        komi, kind = (handicap.KOMI, " in a handicap game") if has_handicap else (otherwise, "")
        notes.append(f"it gives no komi{kind}; {show(komi)} is assumed")
        return komi
    written, number = stated
    if number == 0 and not has_handicap and header.is_from(FOX):
        komi = usual_komi(rule_set)
        notes.append(f"Fox writes {written} for an even game; komi {show(komi)} is assumed")
    elif (komi := in_points(number, header, rule_set)) != number:
        notes.append(f"{written} is taken for a komi of {show(komi)}")
    elif abs(komi) >= MOST_USUAL_KOMI:
        notes.append(f"{written} is taken as it stands, though it may be in tenths or hundredths")
    return komi
