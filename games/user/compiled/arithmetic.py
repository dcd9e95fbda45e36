"""Makes numba give Python's result, or an error, where its own numbers would wrap round or be cut
in silence."""

import operator
from functools import cached_property
from pathlib import Path
from typing import Any

from numba import types
from numba.core import cgutils, ir, lowering

from games.support.errors import InputError
from games.user.compiled.memory import WORD

# By LLVM's names.
OVERFLOWING = {operator.add: "add", operator.sub: "sub", operator.mul: "mul"}
SHIFTS = operator.lshift, operator.rshift
BITWISE = operator.and_, operator.or_, operator.xor, operator.invert
# The low 64 bits of their results depend only on those of their arguments.
MODULAR = *OVERFLOWING, *BITWISE, operator.neg, operator.pos
TOO_LARGE = "a number outgrows 64 bits with a sign; cut it with &, or use np.uint64 for it"
NOT_HELD = "a list or an array cannot hold this value; start it with 0.0, or with a wider dtype"


def common_type(kinds: Any) -> Any:
    """Of integers. As in NumPy, uint64 prevails, where numba would give int64 or a float."""
    if not all(isinstance(kind, types.Integer) for kind in kinds):
        return None
    return types.uint64 if types.uint64 in kinds else types.int64


class Checking(lowering.Lower):
    def require(self, condition: Any, fault: str) -> None:
        message = f"{fault} ({Path(self.loc.filename).name}, line {self.loc.line})"
        with self.builder.if_then(self.builder.not_(condition), likely=False):
            self.call_conv.return_user_exc(self.builder, InputError, (message,))

    def holds(self, test: Any, *variables: Any) -> Any:
        signature = types.boolean(*(types.unliteral(self.typeof(v.name)) for v in variables))
        values = [*map(self._cast_var, variables, signature.args)]
        return self.context.compile_internal(self.builder, test, signature, values)

    @cached_property
    def exact(self) -> set[str]:
        """The variables whose high bits matter: those of a bitboard or a hash are cut with `&`."""
        exact, negative, passed_on = set[str](), set[str](), []
        for statement in (each for block in self.blocks.values() for each in block.body):
            used, value = statement.list_vars(), getattr(statement, "value", None)
            target = statement.target if isinstance(statement, ir.Assign) else None
            names, function = {v.name for v in used if v is not target}, operator_of(value)
            kind = target and self.typeof(target.name)
            if target and is_negative(value, function, names & negative):
                negative.add(target.name)
            if function is operator.lshift:
                exact.add(statement.value.rhs.name)
            if function not in (*MODULAR, operator.lshift) or not isinstance(kind, types.Integer):
                exact |= names
            # A negative mask, such as `~taken`, keeps all the high bits.
            elif kind != types.uint64 and (function is not operator.and_ or names & negative):
                passed_on.append((statement.target.name, names))
        while more := {name for to, names in passed_on if to in exact for name in names} - exact:
            exact |= more
        return exact

    def lower_assign(self, kind: Any, assignment: Any) -> Any:
        self.is_exact = assignment.target.name in self.exact
        source = assignment.value
        source = source.value if getattr(source, "op", "") == "cast" else source
        if isinstance(source, ir.Var) and kind == types.uint64 != self.typeof(source.name):
            self.require(self.holds(lambda n: n >= 0, source), "a np.uint64 cannot be negative")
        return super().lower_assign(kind, assignment)

    def lower_call(self, result: Any, call: Any) -> Any:
        is_int = getattr(self.typeof(call.func.name), "typing_key", None) is int
        if not is_int or self.fndesc.calltypes[call].args != (types.uint64,):
            return super().lower_call(result, call)
        if self.is_exact:
            self.require(self.holds(lambda n: n >> 63 == 0, *call.args), TOO_LARGE)
        return self._cast_var(*call.args, result)

    def lower_binop(self, result: Any, expression: Any, function: Any) -> Any:
        kind = common_type([self.typeof(each.name) for each in (expression.lhs, expression.rhs)])
        if kind and function is operator.pow:
            self.check_power(expression.lhs, expression.rhs, kind.signed and self.is_exact)
        if not kind or function not in (*OVERFLOWING, *SHIFTS):
            return super().lower_binop(result, expression, function)
        left, right = (self._cast_var(each, kind) for each in (expression.lhs, expression.rhs))
        if function in SHIFTS:
            value = self.shifted(left, right, function is operator.lshift, kind.signed)
        elif kind.signed and self.is_exact:
            pair = getattr(self.builder, f"s{OVERFLOWING[function]}_with_overflow")(left, right)
            value, overflows = cgutils.unpack_tuple(self.builder, pair, 2)
            self.require(self.builder.not_(overflows), TOO_LARGE)
        else:
            value = getattr(self.builder, OVERFLOWING[function])(left, right)
        return self.context.cast(self.builder, value, kind, result)

    def check_power(self, base: Any, exponent: Any, is_exact: bool) -> None:
        self.require(self.holds(lambda n: n >= 0, exponent), "a negative power needs a float")
        if is_exact:
            fits = self.holds(lambda a, n: abs(float(a)) ** n < 2.0**63, base, exponent)
            self.require(fits, TOO_LARGE)

    def shifted(self, value: Any, count: Any, left: bool, signed: bool) -> Any:
        builder = self.builder
        self.require(builder.icmp_signed(">=", count, WORD(0)), "a shift's count is negative")
        is_short = builder.icmp_signed("<", count, WORD(64))
        count = builder.select(is_short, count, WORD(63))
        if signed and not left:
            return builder.ashr(value, count)
        moved = (builder.shl if left else builder.lshr)(value, count)
        moved = builder.select(is_short, moved, WORD(0))
        if signed and self.is_exact:
            self.require(builder.icmp_signed("==", builder.ashr(moved, count), value), TOO_LARGE)
        return moved

    def lower_setitem(self, target: Any, index: Any, value: Any, signature: Any) -> Any:
        whole, given = self.typeof(target.name), types.unliteral(self.typeof(value.name))
        held = getattr(whole, "dtype", given)
        if given != held and must_fit(whole, held, given):
            pair = self._cast_var(value, held), self._cast_var(value, given)
            test = types.boolean(held, given)
            same = self.context.compile_internal(self.builder, lambda a, b: a == b, test, pair)
            self.require(same, NOT_HELD)
        self.check_mask(target, index)
        return super().lower_setitem(target, index, value, signature)

    def lower_getitem(self, result: Any, expression: Any, whole: Any, index: Any, sig: Any) -> Any:
        self.check_mask(whole, index)
        return super().lower_getitem(result, expression, whole, index, sig)

    def check_mask(self, array: Any, index: Any) -> None:
        kind, fault = self.typeof(index.name), "a mask differs in length from its array"
        if is_mask(kind):
            self.require(self.holds(lambda a, mask: len(a) == len(mask), array, index), fault)
        kinds = list(kind) if isinstance(kind, types.BaseTuple) else []
        for place in (place for place, each in enumerate(kinds) if is_mask(each)):
            axis = place - len(kinds) if types.ellipsis in kinds[:place] else place
            axis -= kinds[:place].count(types.none) * (axis >= 0)
            self.require(self.holds(mask_fits(place, axis), array, index), fault)


def must_fit(whole: Any, held: Any, given: Any) -> bool:
    """NumPy itself cuts a float to fit an array, and makes any number a bool."""
    if isinstance(whole, types.Array):
        return common_type((given, held)) is not None
    is_narrow = isinstance(held, types.Integer | types.Boolean | types.BaseTuple)
    return is_narrow and isinstance(given, types.Number | types.BaseTuple)


def is_mask(kind: Any) -> bool:
    return isinstance(kind, types.Array) and kind.dtype == types.boolean


def mask_fits(place: int, axis: int) -> Any:
    return lambda array, index: len(index[place]) == array.shape[axis]


def is_negative(value: Any, function: Any, negative_operands: set[str]) -> bool:
    """Whether it is written so, or is a copy of one that is."""
    if isinstance(value, ir.Const | ir.Global):
        return isinstance(value.value, int) and value.value < 0
    is_copy = function is operator.pos and bool(negative_operands)
    return is_copy or function in (operator.invert, operator.neg)


def operator_of(value: Any) -> Any:
    if not isinstance(value, ir.Expr):
        return operator.pos if isinstance(value, ir.Var) else None
    if value.op == "inplace_binop":
        return value.immutable_fn
    return value.fn if value.op in ("binop", "unary") else None
