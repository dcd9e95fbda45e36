"""A function's syntax tree, and the message for a line of it that cannot be compiled."""

import ast
import inspect
import linecache
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType

from games.support.errors import InputError


class NoSource(InputError):
    """For a function that was typed at a prompt, or given with `python -c`."""


def source_of(function: FunctionType) -> str:
    """Kept with the function, so that it outlasts an edit, and goes along to another process."""
    if "plyout_source" not in vars(function):
        try:
            vars(function)["plyout_source"] = inspect.getsource(function.__code__)
        except OSError:
            raise NoSource(f"to compile {function.__name__}, put it in a UTF-8 file") from None
    return str(vars(function)["plyout_source"])


def tree_of(function: FunctionType) -> ast.FunctionDef:
    code = function.__code__
    if code.co_name == "<lambda>":
        raise refusal(code.co_filename, code.co_firstlineno, "write this lambda with def")
    text = source_of(function)
    (tree,) = ast.parse(f"if 1:\n{text}" if text[0].isspace() else f"\n{text}").body
    tree = tree.body[0] if isinstance(tree, ast.If) else tree
    if not isinstance(tree, ast.FunctionDef) or tree.name != code.co_name:
        raise refusal(code.co_filename, code.co_firstlineno, "the file has changed; load it again")
    return ast.increment_lineno(tree, code.co_firstlineno - 2)


def statements(text: str, at: ast.AST, **parts: ast.expr | list[ast.stmt]) -> list[ast.stmt]:
    """New code at the line of another node. Each named part takes the place of its name."""

    class Filling(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> object:
            return parts.get(node.id, node)

        def visit_Expr(self, node: ast.Expr) -> object:
            filled = self.visit(node.value)
            return filled if isinstance(filled, list) else ast.copy_location(ast.Expr(filled), at)

    module = ast.parse(text)
    for node in ast.walk(module):
        ast.copy_location(node, at)
    return list(Filling().visit(module).body)


def expression(text: str, at: ast.AST, **parts: ast.expr) -> ast.expr:
    (statement,) = statements(text, at, **parts)
    assert isinstance(statement, ast.Expr)
    return statement.value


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


def refusal(file: str, line: int, advice: str) -> InputError:
    text = linecache.getline(file, line).strip()
    return InputError(f"cannot compile `{text}` ({Path(file).name}, line {line}): {advice}")
