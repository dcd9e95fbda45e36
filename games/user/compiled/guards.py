"""Adds the checks that Python has and machine code lacks: of a variable with no value, of deep
recursion, and, since Ctrl-C cannot reach it, of a loop that does not end."""

import ast
from pathlib import Path
from typing import Any

from games.user.compiled.source import expression, functions_in, names_in, statements

TURNS_A_CHECK = 256
LEAVING = ast.Return, ast.Raise, ast.Break, ast.Continue


def add(tree: ast.FunctionDef, file: str, recursive: bool) -> None:
    guards = Guards(tree, Path(file).name)
    guards.find_unsure(tree.body, {each.arg for each in tree.args.args})
    guards.generic_visit(tree)
    unsure = sorted({name.id for name in guards.unsure})
    first = [f"{name}__set = False" for name in unsure]
    if recursive:
        fault = f"{tree.name.partition('__')[0]} calls itself without end, or too deeply"
        first.append(f"if _native.is_too_deep(): raise _native.InputError({fault!r})")
    tree.body[:0] = statements("\n".join(first), tree)


def assigned_by(statement: Any) -> set[str]:
    """Apart from the statements within it."""
    targets = getattr(statement, "targets", None) or [getattr(statement, "target", ast.Pass())]
    return {name for target in targets for name in names_in(target, ast.Store)}


class Guards(ast.NodeTransformer):
    def __init__(self, tree: ast.FunctionDef, file: str) -> None:
        self.file, self.unsure = file, set[ast.Name]()
        self.variables = {
            name
            for node in ast.walk(tree)
            if isinstance(node, ast.Assign | ast.For)
            for name in assigned_by(node)
        }
        self.variables -= functions_in(tree)

    def find_unsure(self, block: list[Any], sure: set[str]) -> set[str]:
        """Notes each use of a variable that may have no value. Returns those that surely have."""
        for statement in block:
            if isinstance(statement, ast.If | ast.While):
                self.note(statement.test, sure)
            elif not isinstance(statement, ast.FunctionDef | ast.Match):
                self.note(getattr(statement, "iter", statement), sure)
            if isinstance(statement, ast.If | ast.While | ast.For):
                body = self.find_unsure(statement.body, sure | assigned_by(statement))
                other = self.find_unsure(statement.orelse, sure)
                sure = body & other if isinstance(statement, ast.If) else sure
            else:
                sure = self.variables if isinstance(statement, LEAVING) else sure
                sure = sure | assigned_by(statement)
        return sure

    def note(self, tree: ast.AST, sure: set[str]) -> None:
        inner = (n for n in ast.walk(tree) if isinstance(n, ast.comprehension | ast.NamedExpr))
        doubtful = self.variables - sure - {name for node in inner for name in assigned_by(node)}
        names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
        changed = getattr(tree, "target", None)
        self.unsure |= {
            name
            for name in names
            if name.id in doubtful and (isinstance(name.ctx, ast.Load) or name is changed)
        }

    def marks(self, statement: ast.stmt) -> list[ast.stmt]:
        names = sorted(assigned_by(statement) & {name.id for name in self.unsure})
        return statements("\n".join(f"{name}__set = True" for name in names), statement)

    def visit_Name(self, node: ast.Name) -> Any:
        if node not in self.unsure or isinstance(node.ctx, ast.Store):
            return node
        return expression(f"_native.checked({node.id}__set, {node.id})", node)

    def visit_Assign(self, node: ast.Assign) -> Any:
        return [self.generic_visit(node), *self.marks(node)]

    def visit_AugAssign(self, node: Any) -> Any:
        check = f"_native.checked({node.target.id}__set, 0)" if node.target in self.unsure else ""
        return [*statements(check, node), self.generic_visit(node)]

    def visit_For(self, node: ast.For) -> Any:
        self.generic_visit(node)
        node.body[:0] = self.marks(node)
        return node

    def visit_While(self, node: ast.While) -> Any:
        self.generic_visit(node)
        turns = f"turns__{node.lineno}"
        fault = f"a loop does not end ({self.file}, line {node.lineno})"
        test = f"{turns} % {TURNS_A_CHECK} == 0 and _native.is_overdue()"
        count = f"{turns} += 1\nif {test}: raise _native.InputError({fault!r})"
        node.body[:0] = statements(count, node)
        return [*statements(f"{turns} = 0", node), node]
