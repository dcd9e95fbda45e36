"""Reads a reward's formula into steps for a stack machine. Its grammar is a part of Python's:

formula    = comparison ["if" comparison "else" formula]
comparison = sum [("<" | "<=" | ">" | ">=" | "==" | "!=") sum]
sum        = product {("+" | "-") product}
product    = signed {("*" | "/") signed}
signed     = ("+" | "-") signed | atom ["**" signed]
atom       = number | name | function "(" formula {"," formula} ")" | "(" formula ")"
"""

import math
import re
from collections.abc import Callable

from games.base.errors import InputError, quote

# A number or a name to push, or an operation on the top of the stack.
Step = float | str

MAX_LENGTH = 1000
MAX_DEPTH = 32
NAMES = ("r", "q", "d", "zq", "zd", "progress")
FUNCTIONS = ("sign", "abs", "min", "max", "exp", "log", "sqrt", "tanh", "squash")
OF_SEVERAL = ("min", "max")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")

NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
TOKEN = re.compile(rf"{NUMBER.pattern}|{WORD.pattern}|\*\*|[<>=!]=|\S|\Z")
END = ""
HINTS = {
    "^": "a power is written **",
    "=": "equality is written ==",
    "and": "multiply the conditions",
    "or": "take the max of the conditions",
    **dict.fromkeys("−–", "a minus is written -"),
    **dict.fromkeys("×·", "a product is written *"),
}


def parse(text: str) -> tuple[Step, ...]:
    if len(text) > MAX_LENGTH:
        raise InputError(f"a formula has at most {MAX_LENGTH} characters, not {len(text)}")
    parser = Parser(text)
    parser.formula()
    parser.expect(END, "an operator")
    return tuple(parser.steps)


class Parser:
    """Each rule of the grammar reads its tokens, and adds its steps after those of its parts."""

    def __init__(self, text: str) -> None:
        self.text, self.tokens = text, list(TOKEN.finditer(text))
        self.index = self.depth = 0
        self.steps: list[Step] = []

    @property
    def token(self) -> str:
        return self.tokens[self.index][0].lower()

    def take(self, *wanted: str) -> str | None:
        if (token := self.token) not in wanted:
            return None
        self.index += 1
        return token

    def fault(self, problem: str) -> InputError:
        start = self.tokens[self.index].start()
        rest = self.text[start:]
        place = f"character {start + 1}, {quote(rest)}" if rest else "its end"
        hint = f"; {HINTS[self.token]}" if self.token in HINTS else ""
        return InputError(f"bad formula at {place}: {problem}{hint}")

    def expect(self, token: str, description: str) -> None:
        if self.take(token) is None:
            raise self.fault(f"expected {description}")

    def nested(self, rule: Callable[[], None]) -> None:
        if self.depth == MAX_DEPTH:
            raise self.fault(f"it is nested more than {MAX_DEPTH} deep")
        self.depth += 1
        rule()
        self.depth -= 1

    def formula(self) -> None:
        self.comparison()
        if self.take("if"):
            self.comparison()
            self.expect("else", "an operator or else")
            self.nested(self.formula)
            self.steps.append("if")

    def comparison(self) -> None:
        self.sum()
        if operator := self.take(*COMPARISONS):
            self.sum()
            self.steps.append(operator)
            if self.token in COMPARISONS:
                raise self.fault("comparisons do not chain; write (a < b) * (b < c)")

    def sum(self) -> None:
        self.product()
        while operator := self.take("+", "-"):
            self.product()
            self.steps.append(operator)

    def product(self) -> None:
        self.signed()
        while operator := self.take("*", "/"):
            self.signed()
            self.steps.append(operator)

    def signed(self) -> None:
        if sign := self.take("+", "-"):
            self.nested(self.signed)
            if sign == "-":
                self.steps.append("negate")
            return
        self.atom()
        if self.take("**"):
            self.nested(self.signed)
            self.steps.append("**")

    def atom(self) -> None:
        if name := self.take(*NAMES):
            self.steps.append(name)
        elif function := self.take(*FUNCTIONS):
            self.call(function)
        elif self.take("("):
            self.nested(self.formula)
            self.expect(")", "an operator or )")
        elif NUMBER.fullmatch(self.token):
            if math.isinf(number := float(self.token)):
                raise self.fault("the number is too large")
            self.steps.append(number)
            self.index += 1
        elif WORD.fullmatch(self.token) and self.token not in ("if", "else"):
            raise self.fault(f"unknown name; valid: {', '.join(NAMES + FUNCTIONS)}")
        else:
            raise self.fault("expected a number, a name or (")

    def call(self, function: str) -> None:
        self.expect("(", f"( after {function}")
        self.nested(self.formula)
        if function in OF_SEVERAL:
            if self.token == ")":
                raise self.fault(f"{function} takes two values or more")
            while self.take(","):
                self.nested(self.formula)
                self.steps.append(function)
        elif self.token == ",":
            raise self.fault(f"{function} takes one value")
        else:
            self.steps.append(function)
        self.expect(")", "an operator or )")
