"""Rewrites methods as plain functions. All that they read from `self`, a class or a module is
frozen as a constant, and each function that they call is rewritten in turn."""

import ast
import builtins
import hashlib
import inspect
import itertools
import sys
from enum import IntEnum
from functools import partial
from types import FunctionType, MethodType
from typing import Any

import numpy as np

from games.support.errors import InputError
from games.user.compiled import guards, idioms
from games.user.compiled.form import NUMBERS, Form, Table, is_record, table_of
from games.user.compiled.source import expression, refusal, statements, tree_of

# Given constants, these are called at once.
FOLDED = itertools.product, itertools.permutations, itertools.combinations, reversed
# numba would leave a larger array where it is, and store its address.
MOST_BYTES = 10**6
UNCHANGING = "the rules must not change what they share; keep it in the state, or make it here"
NO_CHANCE = "the rules must use no chance"
REFUSED_SYNTAX = {
    ast.Try: "test the condition with `if`, in place of `try`",
    ast.With: "write it without `with`",
    ast.Global: UNCHANGING,
    ast.Import: "import it at the top of the file",
    ast.ImportFrom: "import it at the top of the file",
}
REFUSED_MODULES = {
    "random": NO_CHANCE,
    "_random": NO_CHANCE,
    "numpy.random": NO_CHANCE,
}


class Translation:
    """One function, with all that it reaches."""

    def __init__(self, entry: MethodType) -> None:
        self.functions: list[tuple[str, ast.FunctionDef]] = []  # each with its file
        self.constants: dict[str, object] = {}
        self.names: dict[object, str] = {}
        self.unfinished, self.recursive = set[str](), set[str]()
        self.entry = self.name_of(entry)

    def name_of(self, method: FunctionType | MethodType) -> str:
        if method in self.names:
            self.recursive |= self.unfinished & {self.names[method]}
            return self.names[method]
        name = self.names[method] = f"{method.__name__}__{len(self.names)}"
        self.unfinished.add(name)
        rewriter = Rewriter(self, method)
        tree = rewriter.rewritten()
        tree.name = name
        guards.add(tree, rewriter.file, name in self.recursive)
        self.functions.append((rewriter.file, tree))
        self.unfinished.remove(name)
        return name

    def digest(self) -> str:
        """Equal only if the machine code would be."""
        trees = [ast.dump(tree) for _, tree in self.functions]
        with np.printoptions(override_repr=lambda a: f"{a.dtype}{a.shape}{a.tobytes().hex()}"):
            constants = [(each, fields_in(each)) for each in self.constants.values()]
            return hashlib.sha256(repr((trees, constants)).encode()).hexdigest()


def fields_in(value: object) -> object:
    """What `repr` leaves out of a named tuple's class."""
    if isinstance(value, Form):
        return fields_in(value.kind), list(map(fields_in, value.parts))
    return getattr(value, "_fields", None), getattr(value, "_field_defaults", None)


class Rewriter(ast.NodeTransformer):
    def __init__(self, whole: Translation, method: FunctionType | MethodType) -> None:
        self.whole, self.method = whole, method
        function: Any = getattr(method, "__func__", method)
        self.file, self.tree = function.__code__.co_filename, tree_of(function)
        cells = zip(function.__code__.co_freevars, function.__closure__ or (), strict=True)
        self.scope = function.__globals__ | {name: cell.cell_contents for name, cell in cells}
        self.owner = None  # the name of `self`
        if isinstance(method, MethodType):
            self.owner = (self.tree.args.posonlyargs or self.tree.args.args).pop(0).arg
            self.scope[self.owner] = method.__self__
            self.scope["super"] = partial(super, self.scope.get("__class__"), method.__self__)
        self.locals = idioms.names_bound_in(self.tree) | {"_memory"}

    def rewritten(self) -> ast.FunctionDef:
        tree, parameters = self.tree, inspect.signature(self.method).parameters
        tree.decorator_list, tree.returns = [], None
        tree.args = ast.arguments(
            [], [ast.arg(name) for name in parameters], None, [], [], None, []
        )
        for parameter in parameters.values():
            if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
                raise self.refusal(tree, f"name each parameter, in place of {parameter}")
            if parameter.default is not parameter.empty:
                tree.args.defaults.append(self.constant(parameter.default, tree))
        body = ast.Module(tree.body[ast.get_docstring(tree) is not None :], [])
        tree.body = self.visit(body).body or statements("pass", tree)
        for lifted in idioms.rewrite(tree, f"fold__{len(self.whole.functions)}"):
            self.whole.functions.append((self.file, lifted))
        return tree

    def refusal(self, node: Any, advice: str) -> InputError:
        return refusal(self.file, node.lineno, advice)

    def visit(self, node: Any) -> Any:
        if type(node) in REFUSED_SYNTAX:
            raise self.refusal(node, REFUSED_SYNTAX[type(node)])
        if isinstance(node, ast.Name | ast.Attribute | ast.Subscript | ast.Compare):
            if isinstance(getattr(node, "ctx", None), ast.Store | ast.Del):
                if not isinstance(node, ast.Name) and self.is_constant(root_of(node)):
                    raise self.refusal(node, UNCHANGING)
            elif self.is_constant(node):
                return self.constant(self.value_of(node), node)
        return super().visit(node)

    def visit_If(self, node: Any) -> Any:
        """Only the branch that the options choose has to compile."""
        if not self.is_constant(node.test):
            return self.generic_visit(node)
        branch = node.body if self.value_of(node.test) else node.orelse
        if isinstance(node, ast.IfExp):
            return self.visit(branch)
        return self.visit(ast.Module(branch, [])).body or statements("pass", node)

    visit_IfExp = visit_If

    def visit_Call(self, node: ast.Call) -> Any:
        if self.is_constant(node.func):
            function, arguments = self.value_of(node.func), node.args + node.keywords
            is_view = isinstance(getattr(function, "__self__", None), dict) and not arguments
            is_folded = any(function is each for each in FOLDED)
            if (is_view or is_folded) and all(map(self.is_constant, arguments)):
                return self.constant(list(self.value_of(node)), node)
            if node.args and getattr(node.args[0], "id", "") == self.owner:
                method = MethodType(function, self.value_of(node.args.pop(0)))
                node.func = ast.copy_location(ast.Constant(0), node)
                self.generic_visit(node)
                node.func = self.constant(method, node)
                return node
        return self.generic_visit(node)

    def visit_Subscript(self, node: ast.Subscript) -> Any:
        if not self.is_constant(node.value) or not isinstance(
            table := self.value_of(node.value), dict
        ):
            return self.generic_visit(node)
        keys, values = (self.constant(list(each), node) for each in (table, table.values()))
        key = self.visit(node.slice)
        return expression("V[_native.place_of(KEY, K)]", node, K=keys, V=values, KEY=key)

    def visit_Raise(self, node: ast.Raise) -> Any:
        """The interpreter will raise it again, with its message."""
        return statements("raise RuntimeError", node)

    def visit_Assert(self, node: ast.Assert) -> Any:
        return statements("if not TEST: raise RuntimeError", node, TEST=self.visit(node.test))

    def visit_AnnAssign(self, node: ast.AnnAssign) -> Any:
        plain = ast.Assign([node.target], node.value) if node.value else ast.Pass()
        return self.visit(ast.copy_location(plain, node))

    def visit_FunctionDef(self, node: ast.FunctionDef) -> Any:
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> Any:
        node.annotation = None
        return node

    def is_constant(self, tree: ast.AST) -> bool:
        """Any other call might make a new array, or draw a number."""
        for node in ast.walk(tree):
            if isinstance(node, ast.Name) and node.id in self.locals:
                return False
            if isinstance(node, ast.Call) and ast.unparse(node.func) not in (
                "super",
                "range",
                "len",
            ):
                return False
        return True

    def value_of(self, node: ast.expr) -> Any:
        try:
            return eval(compile(ast.Expression(node), self.file, "eval"), self.scope)
        except Exception as error:
            raise self.refusal(node, f"{type(error).__name__}: {error}") from None

    def constant(self, value: Any, at: ast.AST) -> ast.expr:
        value = getattr(value, "__wrapped__", value) if is_cache_or_jit(value) else value
        if isinstance(value, FunctionType | MethodType) and not library_of(value):
            return expression(self.whole.name_of(value), at)
        try:
            value = frozen(value)
        except InputError as error:
            raise self.refusal(at, str(error)) from None
        if value is None or type(value) in (bool, int, float, str):
            return ast.copy_location(ast.Constant(value), at)
        if getattr(builtins, name := getattr(value, "__name__", "constant"), None) is not value:
            name = f"{name}__{len(self.whole.constants)}_"
            self.whole.constants[name] = value
        return expression(name, at)


def root_of(node: ast.expr) -> ast.expr:
    return root_of(node.value) if isinstance(node, ast.Attribute | ast.Subscript) else node


def is_cache_or_jit(value: object) -> bool:
    return hasattr(value, "cache_info") or hasattr(value, "py_func")


def library_of(function: Any) -> str:
    """Its module, if that is NumPy's or Python's own."""
    owner = getattr(function, "__self__", None)
    module = str(getattr(function, "__module__", None) or type(owner or function).__module__)
    top = module.partition(".")[0]
    return module if top == "numpy" or top in sys.stdlib_module_names else ""


def frozen(value: Any) -> object:
    """As numba can take it for a constant."""
    if isinstance(value, IntEnum):
        return int(value)
    if isinstance(value, int) and not -(2**63) <= value < 2**64:
        raise InputError(f"{value} does not fit in 64 bits")
    if value is None or isinstance(value, (*NUMBERS, str, np.dtype, Form, Table)):
        return value
    if isinstance(value, np.ndarray):
        if value.nbytes > MOST_BYTES:
            raise InputError(f"a constant array may have {MOST_BYTES:,} bytes; use a smaller dtype")
        return value.copy()
    if isinstance(value, list | tuple | range | set | frozenset):
        return frozen_sequence(value)
    if isinstance(value, dict):
        raise InputError("a constant dict is read only by [key], .keys(), .values() and .items()")
    if isinstance(value, type) and issubclass(value, tuple):
        return value
    if not callable(value) or not (library := library_of(value)):
        raise InputError(f"a {type(value).__name__} is no number, array or list; use its members")
    if value is print:
        raise InputError("to print, run the rules as Python, with PLYOUT_INTERPRET=1")
    if advice := REFUSED_MODULES.get(".".join(library.split(".")[:2])):
        raise InputError(advice)
    if library.partition(".")[0] not in ("builtins", "math", "numpy", "_operator", "copy"):
        raise InputError(f"nothing from {library} is compiled; write it with loops")
    return value


def frozen_sequence(value: Any) -> object:
    """A short tuple stays one, unless its items are tuples of several lengths."""
    if not (isinstance(value, tuple) and is_record(value, value)) or not is_even(value):
        try:
            return table_of(value)
        except InputError:
            pass
    return tuple.__new__(type(value) if isinstance(value, tuple) else tuple, map(frozen, value))


def is_even(value: tuple[Any, ...]) -> bool:
    return hasattr(value, "_fields") or all(is_record(each, value[0]) for each in value)
