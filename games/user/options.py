"""The parameters of a game's constructor, as the keys of its options. No text is evaluated."""

import inspect
import re
import sys
from collections import Counter
from numbers import Real
from typing import Any

from games.support.errors import InputError, check_type, quote
from games.support.keys import Integer, Key, Kind, Number, Switch, Text, Values, parse_values, show

REQUIRED = inspect.Parameter.empty


class AnyInteger(Integer):
    def describe(self) -> str:
        return "an integer"


class AnyNumber(Number):
    def describe(self) -> str:
        return "a number"


INTEGER = AnyInteger(-(2**63), 2**64)
NUMBER = AnyNumber(-sys.float_info.max, sys.float_info.max)
KINDS: dict[str, Kind] = {"int": INTEGER, "float": NUMBER, "bool": Switch(), "str": Text()}


class FirstOf(Text):
    """A value of the first kind that reads it, or None."""

    def __init__(self, *kinds: Kind) -> None:
        self.kinds = kinds

    def parse(self, name: str, value: object) -> Any:
        check_type(name, value, str | Real | None, self.describe())
        if (text := show(value).lower()) == "none":
            return None
        fitting = (kind for kind in self.kinds if kind.read(text) is not None)
        return next(fitting, self.kinds[-1]).parse(name, value)

    def describe(self) -> str:
        return ", ".join(kind.describe() for kind in self.kinds) + ", or none"


class Integers(Text):
    """A tuple or a list. Its value stays text, since `show` would write a pair as a size."""

    def parse(self, name: str, value: object) -> str:
        text = ",".join(map(show, value)) if isinstance(value, tuple | list) else show(value)
        numbers = [INTEGER.read(part.strip()) for part in text.split(",") if text]
        if None in numbers:
            raise InputError(f"{name} must be {self.describe()}, not {quote(text)}")
        return ",".join(map(str, numbers))

    def describe(self) -> str:
        return "integers with commas between them"


def kind_of(parameter: inspect.Parameter) -> Kind | None:
    """By its annotation, or else its default. None if no text could stand for its value."""
    default, hint = parameter.default, parameter.annotation
    if type(default) in (tuple, list):
        return Integers() if all(type(each) is int for each in default) else None
    usual = KINDS.get(type(default).__name__)
    if not (usual or default is None or default is REQUIRED):
        return None
    # An annotation may be a type or its text.
    words = set(re.findall(r"\w+", hint.__name__ if isinstance(hint, type) else str(hint)))
    named = [kind for name, kind in KINDS.items() if name in words]
    if hint is REQUIRED or not named or words - {*KINDS, "None", "typing", "Optional", "Union"}:
        return usual or (FirstOf(*KINDS.values()) if hint is REQUIRED else None)
    return named[0] if len(words) == 1 and default is not None else FirstOf(*named)


class Constructor:
    """Keys are in lower case, so two parameters that differ only in case are not options."""

    def __init__(self, game_class: type) -> None:
        self.game_class = game_class
        try:
            every = list(inspect.signature(game_class).parameters.values())
        except ValueError:  # it is inherited from a built-in type
            every = []
        uses = Counter(each.name.lower() for each in every)
        self.parameters, self.keys = dict[str, inspect.Parameter](), list[Key]()
        for each in every:
            name, by_name = each.name.lower(), (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
            if each.kind in by_name and uses[name] == 1 and (kind := kind_of(each)):
                is_list = isinstance(kind, Integers)
                default = kind.parse(name, each.default) if is_list else each.default
                self.parameters[name] = each
                self.keys.append(Key(name, kind, default, kind.describe()))
        self.defaults = {key.name: key.default for key in self.keys}

    def changed(self, options: Values, given: Values) -> dict[str, Any]:
        """A value that stays is not read, since a default may be one that no text gives."""
        shown = {name: show(value) for name, value in options.items()}
        new = {
            name.lower(): value
            for name, value in given.items()
            if isinstance(value, tuple) or shown.get(name.lower()) != show(value)
        }
        owner = self.game_class.__name__
        options = {**options, **parse_values(self.keys, new, owner)}
        if missing := [f"{name}=VALUE" for name, value in options.items() if value is REQUIRED]:
            raise InputError(f"{owner} needs {' '.join(missing)} after its name")
        return options

    def __call__(self, options: Values) -> Any:
        arguments = {}
        for key in self.keys:
            if (value := options[key.name]) is not key.default:
                parameter = self.parameters[key.name]
                if isinstance(key.kind, Integers):
                    value = type(parameter.default)(int(each) for each in value.split(",") if each)
                arguments[parameter.name] = value
        return self.game_class(**arguments)
