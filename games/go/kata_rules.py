"""KataGo's rules, which are a set of fields, as Plyout's rule sets."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from games.go.scoring.counting import RULE_SETS, RuleSet, find_name, read_rule_set
from games.support.errors import InputError, quote, unknown
from games.support.keys import Choice, Kind, Switch

Fields = Mapping[str, str | bool]

UNPAID_STONES = {"0": None, "N": 0, "N-1": 1}
KINDS: dict[str, Kind] = {
    "friendlyPassOk": Switch(),
    "hasButton": Switch(),
    "ko": Choice(("simple", "positional", "situational")),
    "scoring": Choice(("area", "territory")),
    "suicide": Switch(),
    "tax": Choice(("none", "seki", "all")),
    "whiteHandicapBonus": Choice(("0", "n", "n-1")),
}
# The form of KataGo's own records, such as koSIMPLEscoreTERRITORYtaxSEKIsui0.
TAGS = {
    "ko": "ko",
    "score": "scoring",
    "tax": "tax",
    "sui": "suicide",
    "button": "hasButton",
    "whb": "whiteHandicapBonus",
    "fpok": "friendlyPassOk",
}
TAGGED = re.compile(
    f"({'|'.join(TAGS)})(simple|positional|situational|area|territory|none|seki|all|n-1|[n01])"
)
# The names that mean something else to KataGo than to a record: a rule set, and how they differ.
NAMES: dict[str, tuple[str, Fields]] = {
    "chinese": ("chinese", {"ko": "SIMPLE"}),
    "chinese-kgs": ("chinese", {}),
    "chinese-ogs": ("chinese", {}),
    "bga": ("aga", {}),
    "french": ("aga", {}),
    "ing": ("new-zealand", {"ko": "POSITIONAL"}),
    "goe": ("new-zealand", {"ko": "POSITIONAL"}),
    "aga-button": ("aga", {"hasButton": True}),
    "stone-scoring": ("chinese", {"tax": "ALL"}),
    "ancient-area": ("chinese", {"tax": "ALL"}),
    "ancient-territory": ("japanese", {"tax": "ALL"}),
}


@dataclass(frozen=True)
class KataRules(RuleSet):
    """It keeps its fields, since GUIs read them back."""

    fields: Fields = field(default_factory=dict, compare=False)

    @property
    def text(self) -> str:
        return tagged(self.fields)


def fields_of(rule_set: RuleSet) -> dict[str, str | bool]:
    if isinstance(rule_set, KataRules):
        return dict(rule_set.fields)
    bonuses = {unpaid: bonus for bonus, unpaid in UNPAID_STONES.items()}
    return {
        "friendlyPassOk": rule_set.removes_dead and not rule_set.territory,
        "hasButton": False,
        "ko": rule_set.ko.upper(),
        "scoring": "TERRITORY" if rule_set.territory else "AREA",
        "suicide": rule_set.suicide,
        "tax": "SEKI" if rule_set.territory else "NONE",
        "whiteHandicapBonus": bonuses[rule_set.unpaid_stones],
    }


def write_kata_rules(rule_set: RuleSet) -> str:
    return json.dumps(fields_of(rule_set), separators=(",", ":"))


def rule_set_of(fields: Fields) -> RuleSet:
    """Named after the nearest of Plyout's own. Rules that it would miscount are refused."""
    territory, bonus = fields["scoring"] == "TERRITORY", str(fields["whiteHandicapBonus"])
    if fields["hasButton"]:
        raise InputError("Plyout cannot count a button")
    if fields["tax"] != ("SEKI" if territory else "NONE"):
        raise InputError("Plyout counts AREA only with tax NONE, and TERRITORY only with tax SEKI")
    if territory and bonus != "0":
        raise InputError("Plyout counts TERRITORY only with whiteHandicapBonus 0")
    traits: dict[str, Any] = {
        "territory": territory,
        "removes_dead": territory or fields["friendlyPassOk"],
        "unpaid_stones": UNPAID_STONES[bonus],
        "suicide": fields["suicide"],
    }

    def differences(known: RuleSet) -> list[bool]:
        return [getattr(known, trait) != value for trait, value in traits.items()]

    nearest = min(RULE_SETS.values(), key=differences)
    if any(differences(nearest)):
        nearest = replace(nearest, title=tagged(fields))
    traits["ko"] = str(fields["ko"]).lower()
    return KataRules(**vars(nearest) | traits, fields=fields)


def tagged(fields: Fields) -> str:
    values = (fields[key] for key in TAGS.values())
    texts = (int(value) if isinstance(value, bool) else value for value in values)
    return "".join(f"{tag}{text}" for tag, text in zip(TAGS, texts, strict=True))


def read_field(name: str, value: object) -> dict[str, str | bool]:
    key = next((key for key in KINDS if key.lower() == name.lower()), None)
    if key is None:
        raise unknown("rule", name, KINDS)
    parsed = KINDS[key].parse(key, str(value))
    return {key: parsed if isinstance(parsed, bool) else parsed.upper()}


def with_field(rule_set: RuleSet, name: str, value: str) -> RuleSet:
    """A new count brings its own tax along, and territory has no bonus."""
    fields, change = fields_of(rule_set), read_field(name, value)
    if change == {"scoring": "TERRITORY"}:
        fields |= {"tax": "SEKI", "whiteHandicapBonus": "0"}
    elif change == {"scoring": "AREA"} and rule_set.territory:
        fields |= {"tax": "NONE", "friendlyPassOk": True}
    return rule_set_of(fields | change)


def completed(pairs: Mapping[str, object]) -> RuleSet:
    """Missing fields are Tromp-Taylor's, as in KataGo. But older GUIs know no friendlyPassOk, and
    under any other rules they expect dead stones to be removed."""
    given = {key: value for pair in pairs.items() for key, value in read_field(*pair).items()}
    plain = fields_of(RULE_SETS["tromp-taylor"])
    if given.get("scoring") == "TERRITORY":
        return rule_set_of(plain | {"tax": "SEKI"} | given)
    return rule_set_of(plain | {"friendlyPassOk": plain | given != plain} | given)


def read_kata_rules(text: str) -> RuleSet:
    """A name, a JSON object, or the form of KataGo's records."""
    if text.startswith("{"):
        try:
            pairs = json.loads(text)
        except (ValueError, RecursionError):
            raise InputError(f"syntax error: {quote(text)} is not valid JSON") from None
        return completed(pairs)
    if name := find_name(text, NAMES):
        known, changes = NAMES[name]
        return rule_set_of(fields_of(RULE_SETS[known]) | dict(changes))
    return read_rules(text)


def read_rules(text: str) -> RuleSet:
    """One of Plyout's names, or the form of KataGo's records."""
    if text and not TAGGED.sub("", text.lower()):
        return completed({TAGS[tag]: value for tag, value in TAGGED.findall(text.lower())})
    return read_rule_set(text)


class RulesName(Choice):
    def parse(self, name: str, value: object) -> str:
        return read_rules(str(value)).text
