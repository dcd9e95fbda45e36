"""Rewrites the calls of Python's and NumPy's that numba lacks. Many go to `library`."""

import ast
from copy import deepcopy

from games.user.compiled.source import expression

# By name, with any keyword, and the number of arguments. Those are A, B and C, and so is a method's
# owner. A tuple of unknown length becomes a list, and so does a deque.
CALLS = {
    ("reversed", 1): "_library.backwards(A)",
    ("tuple", 1): "_library.new_list(A)",
    ("deque", 0): "[]",
    ("deque", 1): "_library.new_list(A)",
    (".popleft", 1): "A.pop(0)",
    (".appendleft", 2): "A.insert(0, B)",
    ("copy", 1): "A.copy()",
    ("deepcopy", 1): "_library.deep_copy(A)",
    ("array", 1): "_library.as_array(A)",
    ("array", 2): "_library.as_array(A).astype(B)",
    ("array dtype", 2): "_library.as_array(A).astype(B)",
    ("stack", 1): "_library.as_array(A)",
    ("product", 2): "[(_a, _b) for _a in A for _b in B]",
    ("product", 3): "[(_a, _b, _c) for _a in A for _b in B for _c in C]",
    ("map", 2): "[A(_a) for _a in B]",
    ("filter", 2): "[_a for _a in B if A(_a)]",
    ("max default", 2): "max(_library.or_else(A, B))",
    ("min default", 2): "min(_library.or_else(A, B))",
    ("max key", 2): "_library.by_key(A, [B(_a) for _a in A], True)[0]",
    ("min key", 2): "_library.by_key(A, [B(_a) for _a in A], False)[0]",
    ("sorted key", 2): "_library.by_key(A, [B(_a) for _a in A], False)",
    ("sorted key reverse", 3): "_library.by_key(A, [B(_a) for _a in A], C)",
    ("clip", 3): "_library.np.minimum(_library.np.maximum(A, B), C)",
    ("choice", 1): "_library.choice(A)",
    ("choice p", 2): "_library.choice_by(A, B)",
    ("choices", 1): "[_library.choice(A)]",
    ("choices", 2): "[_library.choice_by(A, B)]",
    ("choices weights", 2): "[_library.choice_by(A, B)]",
    ("shuffle", 1): "_library.shuffle(A)",
    ("trace", 1): "A.diagonal().sum()",
    ("all axis", 2): "(A == 0).sum(B) == 0",
    (".all axis", 2): "(A == 0).sum(B) == 0",
    ("any axis", 2): "(A != 0).sum(B) > 0",
    (".any axis", 2): "(A != 0).sum(B) > 0",
}
# NumPy takes any sequence of arrays, and numba only a tuple.
JOINS = "stack", "concatenate", "vstack", "hstack"


def plain_call(call: ast.Call, name: str) -> ast.expr:
    """`name` is the function's, if it is built in or from a library."""
    match name, call.keywords:
        case "product", [ast.keyword("repeat", ast.Constant(int(times)))]:
            call.args, call.keywords = [deepcopy(each) for each in call.args * times], []
    if name not in ("map", "filter", "isinstance"):
        call.args = [*map(as_dtype, call.args)]
        for each in (each for each in call.keywords if each.arg == "dtype"):
            each.value = as_dtype(each.value)
    arguments = call.args + [each.value for each in call.keywords]
    match call.func:
        case ast.Attribute(ast.Call(ast.Name("bin"), [x]), "count") if is_one(arguments):
            return expression("X.bit_count()", call, X=x)
        case ast.Attribute(whole, "_replace"):
            for field in call.keywords:
                text = f"_library.replaced(X, {field.arg!r}, Y)"
                whole = expression(text, call, X=whole, Y=field.value)
            return whole
        case ast.Attribute(owner, method):
            name, arguments = f".{method}", [owner, *arguments]
    key = " ".join([name, *(str(each.arg) for each in call.keywords)]), len(arguments)
    if key in CALLS and not any(isinstance(each, ast.Starred) for each in arguments):
        return expression(CALLS[key], call, **dict(zip("ABC", arguments, strict=False)))
    if name in JOINS and call.args and isinstance(call.args[0], ast.List):
        call.args[0] = ast.copy_location(ast.Tuple(call.args[0].elts, ast.Load()), call)
    return call


def as_dtype(argument: ast.expr) -> ast.expr:
    dtype = {"int": "int64", "bool": "bool_", "float": "float64"}.get(getattr(argument, "id", ""))
    return expression(f"_library.np.{dtype}", argument) if dtype else argument


def is_one(arguments: list[ast.expr]) -> bool:
    return [*map(ast.unparse, arguments)] == ["'1'"]
