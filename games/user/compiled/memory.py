"""Machine code that reads and writes values of a `Form`. The entries call it as `_memory`."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.imputils import lower_constant
from numba.cpython.listobj import ListInstance
from numba.extending import intrinsic, models, register_model, typeof_impl
from numba.np.arrayobj import populate_array
from numba.np.numpy_support import from_dtype

from games.support.errors import InputError
from games.user.compiled.form import Form

BYTE, INT, WORD = ir.IntType(8), ir.IntType(32), ir.IntType(64)
POINTER = BYTE.as_pointer()


class FormType(types.Dummy):
    def __init__(self, form: Form) -> None:
        self.form = form
        super().__init__(f"form {form}")

    @property
    def key(self) -> Form:
        return self.form


register_model(FormType)(models.OpaqueModel)
typeof_impl.register(Form)(lambda form, context: FormType(form))
lower_constant(FormType)(lambda context, *_: context.get_dummy_value())


def type_of(form: Form) -> Any:
    if form.is_tuple:
        return types.BaseTuple.from_types([type_of(part) for part in form.parts], form.kind)
    number = from_dtype(np.dtype(bool if form.kind is bool else form.dtype))
    return types.Array(number, len(form.shape), "C") if form.shape else number


def shifted(builder: Any, pointer: Any, offset: Any) -> Any:
    return builder.gep(pointer, [WORD(offset) if isinstance(offset, int) else offset], True)


def load(context: Any, builder: Any, form: Form, pointer: Any) -> Any:
    """An array is a view of the memory."""
    if form.is_tuple:
        parts = form.placed_parts()
        values = [load(context, builder, part, shifted(builder, pointer, at)) for at, part in parts]
        return context.make_tuple(builder, type_of(form), values)
    number = from_dtype(np.dtype(form.dtype))
    data = builder.bitcast(pointer, context.get_data_type(number).as_pointer())
    if not form.shape:
        return context.cast(builder, builder.load(data), number, type_of(form))
    array, like = (
        context.make_array(type_of(form))(context, builder),
        np.empty(form.shape, form.dtype),
    )
    shape, strides = [*map(WORD, like.shape)], [*map(WORD, like.strides)]
    populate_array(array, data, shape, strides, like.itemsize, None)
    return array._getvalue()


def store(context: Any, builder: Any, form: Form, pointer: Any, kind: Any, value: Any) -> Any:
    """Returns whether it has fitted."""
    fits = cgutils.true_bit
    if isinstance(kind, types.Optional):  # which raises if it is None
        kind, value = kind.type, context.cast(builder, value, kind, kind.type)
    if isinstance(kind, types.List):
        items, length = ListInstance(context, builder, kind, value), len(form.parts)
        result = cgutils.alloca_once_value(builder, cgutils.false_bit)
        with builder.if_then(builder.icmp_signed("==", items.size, WORD(length))):
            kind = types.UniTuple(kind.dtype, length)
            value = context.make_tuple(
                builder, kind, [items.getitem(WORD(i)) for i in range(length)]
            )
            builder.store(store(context, builder, form, pointer, kind, value), result)
        return builder.load(result)
    if form.is_tuple:
        values = cgutils.unpack_tuple(builder, value, len(kind))
        for (at, part), *given in zip(form.placed_parts(), kind, values, strict=True):
            stored = store(context, builder, part, shifted(builder, pointer, at), *given)
            fits = builder.and_(fits, stored)
        return fits
    if not form.shape:
        number = from_dtype(np.dtype(form.dtype))
        held = context.cast(builder, value, kind, type_of(form))
        word = context.cast(builder, held, type_of(form), number)
        builder.store(word, builder.bitcast(pointer, word.type.as_pointer()))
        if form.kind is float or kind == type_of(form):
            return fits
        signature = types.boolean(type_of(form), kind)
        return context.compile_internal(builder, lambda a, b: a == b, signature, [held, value])
    array = context.make_array(kind)(context, builder, value)
    for side, wanted in zip(cgutils.unpack_tuple(builder, array.shape), form.shape, strict=True):
        fits = builder.and_(fits, builder.icmp_signed("==", side, WORD(wanted)))
    result = cgutils.alloca_once_value(builder, fits)
    with builder.if_then(fits):
        if (kind.dtype, kind.layout) == (type_of(form).dtype, "C"):
            cgutils.raw_memcpy(builder, pointer, array.data, array.nitems, array.itemsize)
        else:
            arrays = load(context, builder, form, pointer), value
            signature = types.boolean(type_of(form), kind)
            exact = context.compile_internal(builder, convert, signature, arrays)
            builder.store(fits if form.dtype.startswith("float") else exact, result)
    return builder.load(result)


def convert(target: Any, source: Any) -> bool:
    exact, cells = True, target.flat
    for index, number in enumerate(source.flat):
        cells[index] = number
        exact &= cells[index] == number
    return exact


def suits(form: Form, kind: Any) -> bool:
    kind = kind.type if isinstance(kind, types.Optional) else kind
    if isinstance(kind, types.List):
        return form.is_tuple and all(suits(part, kind.dtype) for part in form.parts)
    if form.is_tuple:
        fitting = isinstance(kind, types.BaseTuple) and len(kind) == len(form.parts)
        return fitting and all(map(suits, form.parts, kind))
    if form.shape:
        return isinstance(kind, types.Array) and kind.ndim == len(form.shape)
    return isinstance(kind, types.Integer | types.Float | types.Boolean)


@intrinsic
def read(typing: Any, form: Any, pointer: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return load(context, builder, form.form, values[1])

    return type_of(form.form)(form, pointer), generate


@intrinsic(prefer_literal=True)
def write(typing: Any, form: Any, pointer: Any, index: Any, value: Any, method: Any) -> Any:
    """Into a list of values of that form. `method` has returned the value."""
    if not isinstance(method, types.StringLiteral):
        return None
    kind = types.unliteral(value)
    fault = (
        f"what {method.literal_value} returns must keep the form that it starts with, {form.form}"
    )
    if not suits(form.form, kind):
        raise TypingError(f"<<{fault}, and not be {kind}>>")

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        place = shifted(builder, values[1], builder.mul(values[2], WORD(form.form.size)))
        with builder.if_then(
            builder.not_(store(context, builder, form.form, place, kind, values[3]))
        ):
            advice = f"{fault}, with no other shape, and no number that this cannot hold"
            context.call_conv.return_user_exc(builder, InputError, (advice,))

    return types.void(form, pointer, types.int64, kind, method), generate


@intrinsic
def room_for(typing: Any, form: Any) -> Any:
    """On the stack. It is cleared for the sake of the gaps after arrays."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        room = builder.bitcast(cgutils.alloca_once(builder, WORD, form.form.size // 8), POINTER)
        cgutils.memset(builder, room, WORD(form.form.size), 0)
        return room

    return types.voidptr(form), generate


@intrinsic
def copy(typing: Any, form: Any, target: Any, source: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        cgutils.raw_memcpy(builder, values[1], values[2], WORD(form.form.size), 1)

    return types.void(form, target, source), generate


def call(builder: Any, name: str, *values: Any) -> Any:
    """Whether a function of C's returns anything but 0."""
    kind = ir.FunctionType(INT, [value.type for value in values])
    found = builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)
    return builder.icmp_signed("!=", found, INT(0))


@intrinsic(prefer_literal=True)
def check_same(typing: Any, form: Any, one: Any, other: Any, culprit: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        fault = f"{culprit.literal_value} changed the state that it was given; change a .copy()"
        with builder.if_then(call(builder, "memcmp", *values[1:3], WORD(form.form.size)), False):
            context.call_conv.return_user_exc(builder, InputError, (fault,))

    return types.void(form, one, other, culprit), generate


@intrinsic
def is_given(typing: Any, pointer: Any) -> Any:
    return types.boolean(pointer), lambda _, builder, __, its: cgutils.is_not_null(builder, its[0])
