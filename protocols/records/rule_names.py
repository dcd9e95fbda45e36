"""The rule set that a record of Go names, or that its server plays by."""

import re

from games.base.errors import quote
from games.go.counting import RULE_SETS, RuleSet, find_rule_set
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
KATAGO_KEY = re.compile(
    r"(scor(?:e|ing)|tax|sui(?:cide)?|(?:has)?button|whb|whitehandicapbonus)[\"': =]{0,9}"
    r"(area|territory|none|seki|all|true|false|n-1|n|0|1)"
)
JAPANESE_SERVERS = r"\bIGS\b|pandanet|tygem|wbaduk|cyberoro|nihon ?ki-?in|日本棋院|幽玄"


def katago_rules(text: str) -> tuple[str, bool] | None:
    """From `koSIMPLEscoreTERRITORYtaxSEKIsui0` or its JSON: a name, and whether it counts alike."""
    keys = {key.removeprefix("has")[:2]: value for key, value in KATAGO_KEY.findall(text)}
    if keys.get("sc") not in ("area", "territory"):
        return None
    territory, bonus = keys["sc"] == "territory", keys.get("wh", "0")
    tax = "seki" if territory else "none"
    alike = keys.get("ta", tax) == tax and keys.get("bu") not in ("1", "true")
    if territory:
        return "japanese", alike
    if bonus != "0":
        return "aga" if bonus == "n-1" else "chinese", alike
    if keys.get("su") in ("1", "true"):
        return "new-zealand" if "situational" in text else "tromp-taylor", alike
    return "chinese", False


def first_named(text: str, spellings: dict[str, str]) -> str | None:
    found = [(m.start(), name) for name, each in spellings.items() if (m := re.search(each, text))]
    return min(found)[1] if found else None


def named_rules(text: str) -> tuple[str, bool] | None:
    if rule_set := find_rule_set(text):
        return rule_set.name, True
    if found := katago_rules(text := text.lower().replace("_", " ")):
        return found
    if name := first_named(text, SPELLINGS):
        return name, not VARIANT.search(text)
    return (name, False) if (name := first_named(text, NEAREST)) else None


def rules_of(header: Header, otherwise: RuleSet, notes: list[str]) -> RuleSet | None:
    """None if `otherwise` is to stand."""
    if text := header.get("RU"):
        if (found := named_rules(text)) is None:
            notes.append(f"the rules {quote(text)} are not understood; {otherwise.name} is assumed")
            return None
        if not found[1]:
            notes.append(f"the rules {quote(text)} are taken for {found[0]}, the nearest")
        return RULE_SETS[found[0]]
    if header.is_from(JAPANESE_SERVERS) or "目" in header.get("KO"):
        notes.append("it names no rules; japanese is assumed, from where it was played")
        return RULE_SETS["japanese"]
    notes.append(f"it names no rules; {otherwise.name} is assumed")
    return None
