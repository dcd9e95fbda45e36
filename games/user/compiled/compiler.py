"""Hands a translation to numba, and says in one line what numba refuses."""

import ast
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.errors import NumbaWarning

from games.support.errors import InputError
from games.user.compiled import memory, native
from games.user.compiled.source import refusal
from games.user.compiled.translation import UNCHANGING, Translation

OPTIONS = {"boundscheck": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
SIGNATURE = numba.int64(*[numba.types.voidptr] * 5)
LONGEST = 200
PLACE = re.compile(r'File "(.+)", line (\d+):')
# What to write instead, by the first of these that numba's message has.
ADVICE = {
    r"<<(.+)>>": r"\1",
    r"readonly array|setitem\(constant list|'\w+' of type constant list": UNCHANGING,
    r"[Cc]annot unify (.+) and (.+) for '": r"a value is both \1 and \2; keep it to one type",
    r"Can't unify return type": "let each return give one type, such as -1 in place of None",
    r"imprecise type|Cannot infer the type": "an empty list has no type; append to it here",
    r"getiter with parameters \(Tuple": "a loop needs items of one type, such as all floats",
    r"Unknown attribute '(\w+)' of type (.+)": r"\2 has no \1 when compiled; write it with loops",
    r"getitem\((Uni)?Tuple|setitem\((Uni)?Tuple": (
        "a tuple's length is fixed, and its items are of one type if its index varies; use an array"
    ),
    r"Untyped global name '([^'_]+)|unsupported NumPy function '([\w.]+)": (
        r"numba has no \1\2; write it with loops"
    ),
    r">>> (.+)": r"numba has no \1; convert the arguments, or write it with loops",
}


def compile_with_numba(translation: Translation) -> tuple[str, str]:
    """Returns LLVM's text for it, and the name of the entry there."""
    scope: dict[str, Any] = {"__name__": __name__, "_memory": memory, "_native": native}
    scope |= translation.constants
    for file, tree in translation.functions:
        exec(compile(ast.fix_missing_locations(ast.Module([tree], [])), file, "exec"), scope)
        scope[tree.name] = numba.njit(**OPTIONS)(scope[tree.name])
    entry = scope[translation.entry]
    try:
        with unoptimised(), warnings.catch_warnings(action="ignore", category=NumbaWarning):
            entry.compile(SIGNATURE)
    except Exception as error:
        raise explained(str(error), translation) from error
    result = entry.overloads[SIGNATURE.args]
    return result.library.get_llvm_str(), result.fndesc.llvm_func_name


@contextmanager
def unoptimised() -> Iterator[None]:
    """LLVM does better, and sooner, with the whole at once, where it knows each array's shape."""
    with global_compiler_lock:
        usual, numba.config.OPT = numba.config.OPT, type(numba.config.OPT)(0)
        try:
            yield
        finally:
            numba.config.OPT = usual


def explained(message: str, translation: Translation) -> InputError:
    """numba names the innermost place first."""
    own = [each for each in translation.functions if each[0] != translation.functions[-1][0]]
    files = {Path(file).resolve(): file for file, _ in own}
    advice = "write it with numbers, arrays, tuples, lists and loops"
    for pattern, template in ADVICE.items():
        if found := re.search(pattern, message):
            advice = re.sub(r"<iv=.*?>|Literal", "", found.expand(template))[:LONGEST]
            break
    for path, line in PLACE.findall(message):
        if file := files.get(Path(path).resolve()):
            return refusal(file, int(line), advice)
    for file, tree in own:
        if f"<function {tree.name} " in message:
            return refusal(file, tree.lineno, advice)
    return InputError(f"cannot compile what the rules return: {advice}")
