"""Rewrites what people write and numba refuses: generators, and returns of several types."""

import ast
from collections.abc import Iterator
from typing import Any

from games.user.compiled.source import expression, statements

# A function of a generator, as the code before the loops, inside them and after them.
FOLDS = {
    "any": ("pass", "if ITEM: return True", "return False"),
    "all": ("pass", "if not ITEM: return False", "return True"),
    "sum": ("_total = 0", "_total += ITEM", "return _total + _rest"),
    "next": ("pass", "return ITEM", "return _rest"),
}
# Calls with one argument, X, or of a method of X. A tuple of unknown length becomes a list.
FUNCTIONS = {
    "reversed": "_native.as_list(X)[::-1]",
    "tuple": "list(X)",
    "copy": "X.copy()",
    "deepcopy": "_native.copy_of_array(X)",
    "array": "_native.as_array(X)",
    "stack": "_native.as_array(X)",
}
# NumPy takes any sequence of arrays, and numba only a tuple.
JOINS = "stack", "concatenate", "vstack", "hstack"


def rewrite(tree: ast.FunctionDef, prefix: str) -> list[ast.FunctionDef]:
    """Returns the new functions that it now calls, whose names start with the prefix."""
    idioms = Idioms(tree, prefix)
    if any(isinstance(node, ast.Yield | ast.YieldFrom) for node in own_nodes(tree)):
        for node in own_nodes(tree):
            if isinstance(node, ast.Return):
                node.value = expression("_yielded", node)
        tree.body = statements("_yielded = []\nBODY\nreturn _yielded", tree, BODY=tree.body)
    idioms.generic_visit(tree)
    unify_returns(tree)
    return idioms.lifted


def own_nodes(tree: ast.AST) -> Iterator[ast.AST]:
    """All but the insides of the functions within it."""
    for node in ast.iter_child_nodes(tree):
        yield node
        if not isinstance(node, ast.FunctionDef | ast.Lambda):
            yield from own_nodes(node)


def names_in(tree: ast.AST, context: type[ast.expr_context]) -> set[str]:
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, context)}


def functions_in(tree: ast.AST) -> set[str]:
    inner = (node for node in ast.walk(tree) if node is not tree)
    return {node.name for node in inner if isinstance(node, ast.FunctionDef)}


def names_bound_in(tree: ast.AST) -> set[str]:
    parameters = {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    return parameters | names_in(tree, ast.Store) | functions_in(tree)


class Idioms(ast.NodeTransformer):
    def __init__(self, tree: ast.FunctionDef, prefix: str) -> None:
        self.locals, self.closures = names_bound_in(tree), functions_in(tree)
        assignments = (node for node in ast.walk(tree) if isinstance(node, ast.Assign))
        self.lists = {
            ast.unparse(n.targets[0]) for n in assignments if ast.unparse(n.value) == "[]"
        }
        self.prefix, self.lifted = prefix, list[ast.FunctionDef]()

    def visit_Call(self, node: ast.Call) -> Any:
        if isinstance(node.func, ast.Attribute):
            return self.method_call(node, node.func)
        name = getattr(node.func, "id", "")
        # Those of a library end in `_`, unless they are built in; the user's own end in a number.
        name = (
            "" if name in self.locals else name.partition("__")[0] if name.endswith("_") else name
        )
        if name in FOLDS and name == ast.unparse(node.func) and node.args and not node.keywords:
            return self.folded(name, node)
        self.generic_visit(node)
        dtypes = node.args[1:] + [each.value for each in node.keywords if each.arg == "dtype"]
        if name in ("array", "asarray") and dtypes:
            return expression("_native.as_array(X).astype(T)", node, X=node.args[0], T=dtypes[0])
        if name in FUNCTIONS and len(node.args) == 1 and not node.keywords:
            return expression(FUNCTIONS[name], node, X=node.args[0])
        if name in JOINS and isinstance(node.args[0], ast.List):
            node.args[0] = ast.copy_location(ast.Tuple(node.args[0].elts, ast.Load()), node)
        return node

    def method_call(self, node: ast.Call, method: ast.Attribute) -> ast.expr:
        match node:
            case ast.Call(
                ast.Attribute(ast.Call(ast.Name("bin"), [x]), "count"), [ast.Constant("1")]
            ):
                return expression("X.bit_count()", node, X=self.visit(x))
        self.generic_visit(node)
        if method.attr == "tolist":
            return expression("_native.as_list(X)", node, X=method.value)
        if method.attr != "_replace":
            return node
        whole = method.value
        for field in node.keywords:
            whole = expression(
                f"_native.replaced(X, {field.arg!r}, Y)", node, X=whole, Y=field.value
            )
        return whole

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
        lifted = f"{self.prefix}_{len(self.lifted)}"
        text = f"def {lifted}({', '.join(given)}):\n {before}\n BODY\n {after}"
        self.lifted += statements(text, call, BODY=body)  # type: ignore[arg-type]
        return ast.copy_location(ast.Call(expression(lifted, call), [*given.values()], []), call)

    def visit_AugAssign(self, node: ast.AugAssign) -> Any:
        """numba learns an empty list's type from `extend`, and not from `+=`."""
        self.generic_visit(node)
        if isinstance(node.op, ast.Add) and (name := ast.unparse(node.target)) in self.lists:
            return statements(f"{name}.extend(X)", node, X=node.value)
        return node

    def visit_If(self, node: ast.If) -> Any:
        """numba stumbles over `if (x := f()) is None`."""
        self.generic_visit(node)
        if isinstance(node.test, ast.Compare) and isinstance(
            named := node.test.left, ast.NamedExpr
        ):
            node.test.left = expression(named.target.id, node)
            return [*statements(f"{named.target.id} = X", node, X=named.value), node]
        return node

    def visit_For(self, node: ast.For) -> Any:
        """A row and a column differ in type, until they are put in a list."""
        self.generic_visit(node)
        has_slice = any(isinstance(each, ast.Slice) for each in ast.walk(node.iter))
        if has_slice and isinstance(node.iter, ast.Tuple | ast.List):
            node.iter = listed(node.iter, "as_list")
        return node

    def visit_GeneratorExp(self, node: ast.GeneratorExp) -> Any:
        return self.visit(ast.copy_location(ast.ListComp(node.elt, node.generators), node))

    def visit_Yield(self, node: Any) -> Any:
        method = "append" if isinstance(node, ast.Yield) else "extend"
        return expression(f"_yielded.{method}(VALUE)", node, VALUE=self.visit(node.value))

    visit_YieldFrom = visit_Yield

    def visit_Attribute(self, node: ast.Attribute) -> Any:
        """numba does not check an index into `flat`."""
        self.generic_visit(node)
        return expression("A.reshape(-1)", node, A=node.value) if node.attr == "flat" else node


def unify_returns(tree: ast.FunctionDef) -> None:
    """Where one return gives a list, each does. Rewards become a list of floats."""
    returns = [node for node in own_nodes(tree) if isinstance(node, ast.Return) and node.value]
    values = [each for node in returns for each in branches(node.value)]
    has_list = any(isinstance(value, ast.List | ast.ListComp) for value in values)
    wrapper = "as_floats" if tree.name == "rewards" else "as_list"
    if tree.name == "rewards" or (len(values) > 1 and (has_list or tree.name == "legal_moves")):
        for node in returns:
            node.value = listed(node.value, wrapper)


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
            return expression("_native.nothing()", value)
        value = ast.copy_location(ast.List(value.elts, ast.Load()), value)
    return expression(f"_native.{wrapper}(VALUE)", value, VALUE=value)
