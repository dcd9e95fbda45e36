"""The rule set that a record of Go names, or that its server plays by."""

import re

from games.go.kata_rules import read_kata_rules
from games.go.scoring.counting import RULE_SETS, RuleSet, find_rule_set
from games.support.errors import InputError, quote
from protocols.records.header import Header

# Each is searched for in lower case. The name that stands first in the text counts.
SPELLINGS = {
    "japanese": r"jap[ao]n|\bja?pn?\b|nihon|korea|\bko?r\b|日[本式]|일본|한국|[韩韓]",
    "chinese": r"chin[aeo]|\b(?:cn|chn|zh)\b|中[国國式]|중국",
    "aga": r"\b[ab]ga|americ|brit|french|fran[cç]|\bffg\b",
    "new-zealand": r"\bnz\b|zealand",
    "tromp-taylor": r"tromp|\btt\b|cgos",
}
NEAREST = {
    "new-zealand": r"\bing\b|\bgoe\b|\bsst\b|[应應]氏|응씨",
    "japanese": r"territory|[数數]目|\btang\b",
    "chinese": r"\barea\b|[数數]子|stone.?scoring|wmsg",
}
# What changes the count, in a way that no rule set here does.
VARIANT = re.compile(r"\btax|button|\bold\b|ancient|古")
KATAGO = re.compile(r"scor(?:e|ing)\W{0,9}(area|territory)")
JAPANESE_SERVERS = r"\bIGS\b|pandanet|tygem|wbaduk|cyberoro|nihon ?ki-?in|日本棋院|幽玄"


def first_named(text: str, spellings: dict[str, str]) -> str | None:
    found = [(m.start(), name) for name, each in spellings.items() if (m := re.search(each, text))]
    return min(found)[1] if found else None


def named_rules(text: str) -> tuple[RuleSet, bool] | None:
    """A rule set, and whether it counts as the named one does."""
    if rule_set := find_rule_set(text):
        return rule_set, True
    words = text.lower().replace("_", " ")
    if scoring := KATAGO.search(words):
        try:
            return read_kata_rules(text), True
        except InputError:
            return RULE_SETS["chinese" if scoring[1] == "area" else "japanese"], False
    if name := first_named(words, SPELLINGS):
        return RULE_SETS[name], not VARIANT.search(words)
    return (RULE_SETS[name], False) if (name := first_named(words, NEAREST)) else None


def rules_of(header: Header, otherwise: RuleSet, notes: list[str]) -> RuleSet | None:
    """None if `otherwise` is to stand."""
    if text := header.get("RU"):
        if (found := named_rules(text)) is None:
            notes.append(f"the rules {quote(text)} are not understood; {otherwise.name} is assumed")
            return None
        if not found[1]:
            notes.append(f"the rules {quote(text)} are taken for {found[0].name}, the nearest")
        return found[0]
    if header.is_from(JAPANESE_SERVERS) or "目" in header.get("KO"):
        notes.append("it names no rules; japanese is assumed, from where it was played")
        return RULE_SETS["japanese"]
    notes.append(f"it names no rules; {otherwise.name} is assumed")
    return None
