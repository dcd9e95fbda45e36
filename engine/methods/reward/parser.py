"""Reads a reward's formula, which is an expression of Python's, into steps for a stack machine."""

import ast
import re
import sys

from games.support.errors import InputError, quote

# A number or a name to push, or an operation on the top of the stack.
Step = float | str

MAX_LENGTH = 1000
NAMES = ("r", "q", "d", "zq", "zd", "progress")
FUNCTIONS = ("sign", "abs", "min", "max", "exp", "log", "sqrt", "tanh", "squash")
OF_SEVERAL = ("min", "max")
OPERATORS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
}  # fmt: skip

FOREIGN = re.compile(r"[^a-z0-9 .,()+*/<>=!-]|\b(?:and|or)\b|(?<![<>=!])=(?!=)")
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
    text = re.sub(r"\s", " ", text.strip().lower())
    if foreign := FOREIGN.search(text):
        raise fault(text, foreign.start(), HINTS.get(foreign[0], "no formula has this sign"))
    try:
        pending: list[ast.expr | Step] = [ast.parse(text, mode="eval").body]
    except SyntaxError as error:
        raise fault(text, error.offset - 1 if error.offset else len(text), error.msg) from None
    except (RecursionError, MemoryError):
        raise InputError("the formula is nested too deeply") from None
    steps: list[Step] = []
    while pending:
        if isinstance(part := pending.pop(), ast.expr):
            pending += reversed(parts_of(part, text))
        else:
            steps.append(part)
    return tuple(steps)


def parts_of(node: ast.expr, text: str) -> list[ast.expr | Step]:
    """Its operands, and then its own steps."""
    match node:
        case ast.Constant(int(number) | float(number)):
            if number <= sys.float_info.max:
                return [float(number)]
            problem = "the number is too large"
        case ast.Name(name) if name in NAMES:
            return [name]
        case ast.UnaryOp(ast.UAdd(), operand):
            return [operand]
        case ast.UnaryOp(ast.USub(), operand):
            return [operand, "negate"]
        case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if type(op) in OPERATORS:
            return [left, right, OPERATORS[type(op)]]
        case ast.IfExp(condition, chosen, other):
            return [chosen, condition, other, "if"]
        case ast.Call(ast.Name(name), values, []) if name in OF_SEVERAL:
            if len(values) > 1:
                return [*values, *[name] * (len(values) - 1)]
            problem = f"{name} takes two values or more"
        case ast.Call(ast.Name(name), values, []) if name in FUNCTIONS:
            if len(values) == 1:
                return [*values, name]
            problem = f"{name} takes one value"
        case ast.Compare(ops=[_, _, *_]):
            problem = "comparisons do not chain; write (a < b) * (b < c)"
        case ast.Name(name) | ast.Call(ast.Name(name)) if name not in NAMES + FUNCTIONS:
            problem = f"unknown name; valid: {', '.join(NAMES + FUNCTIONS)}"
        case _:
            problem = "expected a number, a name, a function's call or arithmetic"
    raise fault(text, node.col_offset, problem)


def fault(text: str, start: int, problem: str) -> InputError:
    place = f"character {start + 1}, {quote(text[start:])}" if text[start:] else "its end"
    return InputError(f"bad formula at {place}: {problem}")
