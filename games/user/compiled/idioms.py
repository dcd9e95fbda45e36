"""Rewrites syntax that people write and numba refuses, such as generators, and returns of several
types. `calls` does the same for functions."""

import ast
from copy import deepcopy
from typing import Any

from games.user.compiled.calls import plain_call
from games.user.compiled.source import (
    expression,
    functions_in,
    names_bound_in,
    names_in,
    own_nodes,
    statements,
)

# A function of a generator, as the code before the loops, inside them and after them.
FOLDS = {
    "any": ("pass", "if ITEM: return True", "return False"),
    "all": ("pass", "if not ITEM: return False", "return True"),
    "sum": ("_total = 0", "_total += ITEM", "return _total + _rest"),
    "next": ("pass", "return ITEM", "return _rest"),
}


def rewrite(tree: ast.FunctionDef) -> list[ast.FunctionDef]:
    """Returns the new functions that it now calls, and lastly itself."""
    functions = [each for inner in lift_recursions(tree) for each in rewrite(inner)]
    idioms = Idioms(tree)
    if any(isinstance(node, ast.Yield | ast.YieldFrom) for node in own_nodes(tree)):
        for node in own_nodes(tree):
            if isinstance(node, ast.Return):
                node.value = expression("_yielded", node)
        tree.body = statements("_yielded = []\nBODY\nreturn _yielded", tree, BODY=tree.body)
    idioms.generic_visit(tree)
    unify_returns(tree)
    return [*functions, *idioms.lifted, tree]


def lift_recursions(tree: ast.FunctionDef) -> list[ast.FunctionDef]:
    """numba inlines an inner function. So one that calls itself is taken out, and is given the
    variables that it shares."""
    inner = (each for each in tree.body if isinstance(each, ast.FunctionDef))
    lifted = [each for each in inner if each.name in names_in(each, ast.Load)]
    for function in lifted:
        tree.body.remove(function)
        shared = names_in(function, ast.Load) & names_bound_in(tree) - names_bound_in(function)
        function.args.args[:0] = map(ast.arg, sorted(shared))
        old, function.name = function.name, f"{function.name}__{tree.name}"
        for call in (*ast.walk(tree), *ast.walk(function)):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == old:
                call.func = expression(function.name, call)
                call.args[:0] = [expression(name, call) for name in sorted(shared)]
    return lifted


class Idioms(ast.NodeTransformer):
    def __init__(self, tree: ast.FunctionDef) -> None:
        self.locals, self.closures = names_bound_in(tree), functions_in(tree)
        assignments = (node for node in ast.walk(tree) if isinstance(node, ast.Assign))
        self.lists = {
            ast.unparse(n.targets[0]) for n in assignments if ast.unparse(n.value) == "[]"
        }
        returns = (node for node in own_nodes(tree) if isinstance(node, ast.Return))
        self.rewards = {ast.unparse(n.value) for n in returns if n.value and is_rewards(tree)}
        self.name, self.lifted = tree.name, list[ast.FunctionDef]()

    def visit_Call(self, node: ast.Call) -> Any:
        name = getattr(node.func, "id", "")
        name = "" if name in self.locals else name
        # A list has no place from which `next` could go on.
        is_resumed = name == "next" and node.args and isinstance(node.args[0], ast.Name)
        if name in FOLDS and node.args and not node.keywords and not is_resumed:
            return self.folded(name, node)
        self.generic_visit(node)
        # Those of a library end in `_`, unless they are built in; the user's own end in a number.
        return plain_call(node, name.partition("__")[0] if name.endswith("_") else name)

    def folded(self, name: str, call: ast.Call) -> ast.expr:
        """As a function of loops, which stops as early as the generator would."""
        source, *rest = call.args
        # A closure cannot be handed to another function.
        if not isinstance(source, ast.GeneratorExp) or names_in(source, ast.Load) & self.closures:
            given = {"_items": self.visit(source)}
            source = expression("(_item for _item in _items)", call)
        else:
            inner = names_in(source, ast.Store) - names_in(source.generators[0].iter, ast.Load)
            used = sorted(names_in(source, ast.Load) & self.locals - inner)
            given = {each: expression(each, call) for each in used}
            self.generic_visit(source)
        assert isinstance(source, ast.GeneratorExp)
        before, inside, after = FOLDS[name]
        if rest:
            given["_rest"] = self.visit(rest[0])
        else:
            after = "raise RuntimeError" if name == "next" else after.removesuffix(" + _rest")
        body = statements(inside, call, ITEM=source.elt)
        for loop in reversed(source.generators):
            for test in reversed(loop.ifs):
                body = statements("if TEST: BODY", call, TEST=test, BODY=body)
            body = statements("for X in ALL: BODY", call, X=loop.target, ALL=loop.iter, BODY=body)
        lifted = f"{name}__{self.name}_{len(self.lifted)}"
        text = f"def {lifted}({', '.join(given)}):\n {before}\n BODY\n {after}"
        self.lifted += statements(text, call, BODY=body)  # type: ignore[arg-type]
        return ast.copy_location(ast.Call(expression(lifted, call), [*given.values()], []), call)

    def visit_Assign(self, node: ast.Assign) -> Any:
        self.generic_visit(node)
        match node:
            case ast.Assign([ast.Tuple([*first, ast.Starred(rest)])], value):
                node.targets = [ast.Tuple([ast.Tuple(first, ast.Store()), rest], ast.Store())]
                node.value = expression(f"_whole[:{len(first)}], _whole[{len(first)}:]", node)
                return [*statements("_whole = X", node, X=value), node]
            # A list of zeros is to take shares of a point.
            case ast.Assign([ast.Name(name)], ast.List() | ast.BinOp(ast.List()) | ast.ListComp()):
                if name in self.rewards - self.lists:
                    node.value = listed(node.value, "as_floats")
        return node

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        """numba learns an empty list's type from `extend`, and not from `+=`."""
        self.generic_visit(node)
        if isinstance(node.op, ast.Add) and (name := ast.unparse(node.target)) in self.lists:
            return statements(f"{name}.extend(X)", node, X=node.value)
        return node

    def visit_NamedExpr(self, node: ast.NamedExpr) -> Any:
        """numba loses the value of `x := y`, unless `y` comes out of a branch."""
        self.generic_visit(node)
        twins = {"X": node.value, "Y": deepcopy(node.value)}
        node.value = expression("X if _library.ALWAYS else Y", node, **twins)
        return node

    def visit_For(self, node: ast.For) -> Any:
        """A row and a column differ in type, until they are put in a list."""
        self.generic_visit(node)
        has_slice = any(isinstance(each, ast.Slice) for each in ast.walk(node.iter))
        if has_slice and isinstance(node.iter, ast.Tuple | ast.List):
            node.iter = listed(node.iter, "as_list")
        return node

    def visit_GeneratorExp(self, node: Any) -> Any:
        items = self.visit(ast.copy_location(ast.ListComp(node.elt, node.generators), node))
        return expression("set(X)", node, X=items) if isinstance(node, ast.SetComp) else items

    visit_SetComp = visit_GeneratorExp

    def visit_Yield(self, node: Any) -> Any:
        method = "append" if isinstance(node, ast.Yield) else "extend"
        return expression(f"_yielded.{method}(VALUE)", node, VALUE=self.visit(node.value))

    visit_YieldFrom = visit_Yield

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        """numba does not check an index into `flat`."""
        self.generic_visit(node)
        return expression("A.reshape(-1)", node, A=node.value) if node.attr == "flat" else node


def is_rewards(tree: ast.FunctionDef) -> bool:
    return tree.name.startswith(("rewards__", "step_rewards__", "chances__"))


def unify_returns(tree: ast.FunctionDef) -> None:
    """Where one return gives a list, each does. Rewards become a list of floats."""
    returns = [node for node in own_nodes(tree) if isinstance(node, ast.Return) and node.value]
    values = [each for node in returns for each in branches(node.value)]
    has_list = any(isinstance(value, ast.List | ast.ListComp) for value in values)
    is_list = len(values) > 1 and (has_list or tree.name.startswith("legal_moves__"))
    if is_list or is_rewards(tree):
        for node in returns:
            node.value = listed(node.value, "as_floats" if is_rewards(tree) else "as_list")


def branches(value: Any) -> list[ast.expr]:
    return (
        branches(value.body) + branches(value.orelse) if isinstance(value, ast.IfExp) else [value]
    )


def listed(value: Any, wrapper: str) -> ast.expr:
    if isinstance(value, ast.IfExp):
        value.body, value.orelse = listed(value.body, wrapper), listed(value.orelse, wrapper)
        return value
    if isinstance(value, ast.List | ast.Tuple):
        if not value.elts:
            return expression("_library.nothing()", value)
        value = ast.copy_location(ast.List(value.elts, ast.Load()), value)
    return expression(f"_library.{wrapper}(VALUE)", value, VALUE=value)
