"""What rewritten idioms and guards call as `_native`, and what numba is taught beside."""

import operator
from typing import Any

import numpy as np
from llvmlite import binding
from numba import types
from numba.core import cgutils
from numba.core.imputils import lower_cast
from numba.cpython.listobj import ListInstance
from numba.extending import (
    intrinsic,
    models,
    overload,
    overload_method,
    register_jitable,
    register_model,
)

from games.support.errors import InputError as InputError
from games.user.compiled.memory import call
from games.user.compiled.tables import TableType
from games.user.state import RUNTIME


class Nothing(types.Dummy):
    """An empty list, of whatever type the function's other returns have."""

    def unify(self, context: Any, other: Any) -> Any:
        return other if isinstance(other, types.List) else None


register_model(Nothing)(models.OpaqueModel)
# numba links what it compiles, though only our own copy of it is run.
binding.add_symbol("plyout_is_too_deep", RUNTIME["plyout_is_too_deep"])


@intrinsic
def is_too_deep(typing: Any) -> Any:
    return types.boolean(), lambda _, builder, *__: call(builder, "plyout_is_too_deep")


@intrinsic
def nothing(typing: Any) -> Any:
    return Nothing("[]")(), lambda context, *_: context.get_dummy_value()


@lower_cast(Nothing, types.List)
def empty_list(context: Any, builder: Any, source: Any, kind: Any, value: Any) -> Any:
    return ListInstance.allocate(context, builder, kind, 0).value


def as_list(items: Any) -> Any:
    return list(items)


@overload(as_list, strict=False)
def compiled_as_list(items: Any) -> Any:
    return (lambda items: items) if isinstance(items, types.List) else lambda items: list(items)


def as_array(items: Any) -> Any:
    return np.array(items)


@overload(as_array, strict=False)
def compiled_as_array(items: Any) -> Any:
    """numba's own takes only numbers, in lists or tuples."""

    def stacked(items: Any) -> Any:
        whole = np.empty((len(items), *items[0].shape), items[0].dtype)
        for index, item in enumerate(items):
            assert item.shape == items[0].shape
            whole[index] = item
        return whole

    if isinstance(items, types.Array):
        return lambda items: items.copy()
    return (
        stacked
        if isinstance(getattr(items, "dtype", None), types.Array)
        else lambda items: np.array(items)
    )


def is_fixed(kind: Any) -> bool:
    """Whether it is a tuple or a table. Their slices and sums are lists."""
    return isinstance(kind, types.UniTuple | TableType)


@overload(operator.getitem, strict=False)
def slice_of(items: Any, index: Any) -> Any:
    if is_fixed(items) and isinstance(index, types.SliceType):
        return lambda items, index: list(items)[index]
    return None


@overload(operator.add, strict=False)
def joined(one: Any, other: Any) -> Any:
    if any(is_fixed(a) and isinstance(b, types.List) for a, b in ((one, other), (other, one))):
        return lambda one, other: as_list(one) + as_list(other)
    return None


@intrinsic(prefer_literal=True)
def replaced(typing: Any, whole: Any, field: Any, value: Any) -> Any:
    """A named tuple's `_replace`."""
    place, kinds = whole.fields.index(field.literal_value), list(whole)
    kinds[place] = types.unliteral(value)
    result = types.BaseTuple.from_types(kinds, whole.instance_class)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = cgutils.unpack_tuple(builder, values[0], len(kinds))
        return context.make_tuple(builder, result, [*parts[:place], values[2], *parts[place + 1 :]])

    return result(whole, field, kinds[place]), generate


@register_jitable
def copy_of_array(array: Any) -> Any:
    return array.astype(array.dtype)


@register_jitable
def place_of(key: Any, keys: Any) -> int:
    for place, each in enumerate(keys):
        if each == key:
            return place
    raise KeyError


@register_jitable
def as_floats(items: Any) -> list[float]:
    return [each * 1.0 for each in items]


@register_jitable
def checked(is_set: bool, value: Any) -> Any:
    if not is_set:
        raise RuntimeError
    return value


@intrinsic
def count_bits(typing: Any, bits: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, its: builder.ctpop(its[0])


@intrinsic
def leading_zeros(typing: Any, bits: Any) -> Any:
    return types.int64(types.uint64), lambda _, b, __, its: b.ctlz(its[0], cgutils.false_bit)


overload_method(types.Integer, "bit_count")(lambda bits: lambda bits: count_bits(abs(bits)))
overload_method(types.Integer, "bit_length")(
    lambda bits: lambda bits: 64 - leading_zeros(abs(bits))
)
