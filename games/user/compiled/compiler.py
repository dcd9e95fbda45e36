"""Hands a translation to numba, and says in one line what numba refuses."""

import ast
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numba
from numba.core import compiler, config, typed_passes
from numba.core.compiler_lock import global_compiler_lock
from numba.core.compiler_machinery import register_pass
from numba.core.errors import NumbaError, NumbaWarning, TypingError
from numba.core.ir import Loc

from games.support.errors import InputError
from games.user.compiled import library, memory, native
from games.user.compiled.arithmetic import Checking
from games.user.compiled.inference import Inference
from games.user.compiled.source import refusal
from games.user.compiled.translation import UNCHANGING, Translation

OPTIONS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
SIGNATURE = numba.int64(*[numba.types.voidptr] * 5)
LONGEST = 200
PLACE = re.compile(r'File "(.+)", line (\d+):')
LOWERED = re.compile(r" at (.+) \((\d+)\)$", re.MULTILINE)
JARGON = r"<iv=.*?>|Literal\[\w+\]|_state_u?int64"
# What to write instead, by the first of these that numba's message has.
ADVICE = {
    r"<<(.+)>>": r"\1",
    r"readonly array|setitem\(constant list|'\w+' of type constant list": UNCHANGING,
    r"[Cc]annot unify (.+) and (.+) for '": r"a value is both \1 and \2; keep it to one type",
    r"Can't unify return type": "let each return give one type, such as -1 in place of None",
    r">>> as_floats": "rewards must return a list, with a number for each player",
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


@register_pass(mutates_CFG=True, analysis_only=False)
class CheckedLowering(typed_passes.NativeLowering):
    _name, lowering_class = "plyout_lowering", Checking


class Pipeline(compiler.Compiler):
    def define_pipelines(self) -> Any:
        self.state.typingctx = Inference(self.state.typingctx)
        (manager,) = super().define_pipelines()
        swap = {typed_passes.NativeLowering: CheckedLowering}
        manager.passes = [(swap.get(each, each), name) for each, name in manager.passes]
        manager.finalize()
        return [manager]

    def compile_extra(self, function: Any) -> Any:
        try:
            return super().compile_extra(function)
        except NumbaError:
            raise
        except Exception as error:  # which names no place
            place = Loc(function.__code__.co_filename, function.__code__.co_firstlineno)
            raise TypingError(repr(error), place) from error


def compile_with_numba(translation: Translation) -> tuple[str, str]:
    """Returns LLVM's text for it, and the name of the entry there."""
    scope: dict[str, Any] = {"__name__": __name__, **translation.constants}
    scope |= {"_library": library, "_memory": memory, "_native": native}
    for file, tree in translation.functions:
        exec(compile(ast.fix_missing_locations(ast.Module([tree], [])), file, "exec"), scope)
        scope[tree.name] = numba.njit(**OPTIONS, pipeline_class=Pipeline)(scope[tree.name])
    entry = scope[translation.entry]
    try:
        with configured(), warnings.catch_warnings(action="ignore", category=NumbaWarning):
            entry.compile(SIGNATURE)
    except Exception as error:
        raise explained(str(error), translation) from error
    result = entry.overloads[SIGNATURE.args]
    return result.library.get_llvm_str(), result.fndesc.llvm_func_name


@contextmanager
def configured() -> Iterator[None]:
    """These hold for numba's own functions too. It need not optimise, since LLVM does better, and
    sooner, with the whole at once, where it knows each array's shape."""
    with global_compiler_lock:
        usual = config.OPT, config.BOUNDSCHECK
        config.OPT, config.BOUNDSCHECK = type(config.OPT)(0), True
        try:
            yield
        finally:
            config.OPT, config.BOUNDSCHECK = usual


def explained(message: str, translation: Translation) -> InputError:
    """numba names the innermost place first."""
    own = [each for each in translation.functions if each[0] != translation.functions[-1][0]]
    files = {Path(file).resolve(): file for file, _ in own}
    advice = "write it with numbers, arrays, tuples, lists and loops"
    for pattern, template in ADVICE.items():
        if found := re.search(pattern, message):
            advice = re.sub(JARGON, "", found.expand(template))[:LONGEST]
            break
    for path, line in PLACE.findall(message) + LOWERED.findall(message):
        if file := files.get(Path(path).resolve()):
            return refusal(file, int(line), advice)
    for file, tree in own:
        method = tree.name.partition("__")[0]
        if f"<function {tree.name} " in message or f"<<what {method} returns" in message:
            return refusal(file, tree.lineno, advice)
    return InputError(f"cannot compile what the rules return: {advice}")
