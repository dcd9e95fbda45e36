"""A user's own reward as the value of a setting: a formula, or a Python function."""

import inspect
import re
from collections.abc import Callable
from dataclasses import dataclass

from engine.methods.reward.parser import MAX_LENGTH, NAMES, Step, parse
from games.support.errors import InputError, context, quote
from games.support.keys import Kind, show

READS = {"q": "quality", "zq": "quality", "d": "length", "zd": "length"}
FUNCTION_MARK = "<python:"


@dataclass(frozen=True)
class Definition:
    names: tuple[str, ...]  # those of NAMES that it uses

    @property
    def reads(self) -> frozenset[str]:
        return frozenset(READS[name] for name in self.names if name in READS)


@dataclass(frozen=True)
class Formula(Definition):
    text: str
    steps: tuple[Step, ...]

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Function(Definition):
    function: Callable[..., float]
    positional: int  # how many of the names, from the first, cannot be passed as keywords

    def __str__(self) -> str:
        """One word, which no command accepts."""
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return FUNCTION_MARK + re.sub(r"\W", "", str(name)) + ">"


def read_formula(text: str) -> Formula:
    if text.lower().startswith(FUNCTION_MARK):
        raise InputError(f"{quote(text)} stands for a function, which only the Python API can set")
    steps = parse(text)
    names = tuple(name for name in NAMES if name in steps)
    return Formula(names, " ".join(text.lower().split()), steps)


def read_function(function: Callable[..., float]) -> Function:
    """Its parameters say what it is given: `**others` takes every name."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError("the function's parameters have no names; wrap it in a lambda") from None
    names: list[str] = []
    positional = 0
    for index, each in enumerate(parameters):
        only_by_place = each.kind is each.POSITIONAL_ONLY
        if each.kind is each.VAR_KEYWORD:
            names += [name for name in NAMES if name not in names]
        elif each.kind is each.VAR_POSITIONAL:
            raise InputError(f"name the function's parameters in place of *{each.name}")
        elif each.name in NAMES and (index == positional or not only_by_place):
            names.append(each.name)
            positional += only_by_place
        elif each.default is each.empty or each.name in NAMES:
            valid = ", ".join(NAMES)
            raise InputError(f"the function cannot be given {quote(each.name)}; valid: {valid}")
    return Function(tuple(names), function, positional)


class RewardDefinition(Kind):
    def read(self, text: str) -> Formula | None:
        try:
            return read_formula(text)
        except InputError:
            return None

    def parse(self, name: str, value: object) -> Definition:
        if isinstance(value, Definition):
            return value
        with context(name):
            return read_function(value) if callable(value) else read_formula(show(value))

    def describe(self) -> str:
        return f"a formula of up to {MAX_LENGTH} characters"
