"""The types that numba gives a variable or a result, where its own choice is wrong or is none."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils, typing
from numba.core.errors import TypingError
from numba.core.imputils import lower_cast
from numba.core.utils import INPLACE_BINOPS_TO_OPERATORS
from numba.extending import intrinsic

from games.user.compiled.arithmetic import common_type
from games.user.compiled.tables import TableType

IN_PLACE = {*INPLACE_BINOPS_TO_OPERATORS.values()} - {operator.itruediv}
OPERATORS = IN_PLACE | {getattr(operator, f"__{each.__name__[1:]}__") for each in IN_PLACE}
SEQUENCES = types.List, types.UniTuple, types.RangeType, types.Array, TableType


class Inference(typing.Context):
    def __init__(self, usual: Any) -> None:
        self.__dict__ = usual.__dict__

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        key = getattr(function, "typing_key", None)
        if key in OPERATORS and len(arguments) == 2 and (kind := common_type(arguments)):
            return kind(kind, kind)
        if key is int and list(arguments) == [types.uint64]:
            return types.int64(types.uint64)
        try:
            return super().resolve_function_type(function, arguments, keywords)
        except TypingError:
            # numba forgets an `is not None`. Such an argument now raises if it is None.
            if not any(isinstance(each, types.Optional) for each in arguments):
                raise
            sure = (each.type if isinstance(each, types.Optional) else each for each in arguments)
            return self.resolve_function_type(function, tuple(sure), keywords)

    def unify_pairs(self, first: Any, second: Any) -> Any:
        if common_type((first, second)) == types.uint64:
            return types.uint64
        return super().unify_pairs(first, second) or self.unify_wholes(first, second)

    def unify_wholes(self, *pair: Any) -> Any:
        """Sequences of two kinds become a list, and named tuples go field by field."""
        first, second = pair = tuple(map(types.unliteral, pair))
        if all(isinstance(each, types.BaseNamedTuple) for each in pair):
            fields = [*map(self.unify_pairs, first, second)]
            if first.instance_class is second.instance_class and None not in fields:
                return types.BaseTuple.from_types(fields, first.instance_class)
        elif all(isinstance(each, types.Array) for each in pair):
            return None
        elif all(isinstance(each, SEQUENCES) for each in pair):
            item = self.unify_pairs(*(each.iterator_type.yield_type for each in pair))
            return item and types.List(item)
        return None


@intrinsic
def typed(typing: Any, value: Any, kind: Any) -> Any:
    return kind.instance_type(kind.instance_type, kind), lambda _, __, ___, values: values[0]


def to_list(context: Any, builder: Any, source: Any, kind: Any, value: Any) -> Any:
    item, plain = kind.dtype, types.unliteral(source)

    def convert(items: Any) -> Any:
        return [typed(each, item) for each in items]

    value = context.cast(builder, value, source, plain)
    return context.compile_internal(builder, convert, kind(plain), [value])


for each in types.Tuple, *SEQUENCES[1:]:
    lower_cast(each, types.List)(to_list)


@lower_cast(types.BaseNamedTuple, types.BaseNamedTuple)
def to_fields(context: Any, builder: Any, source: Any, kind: Any, value: Any) -> Any:
    fields = zip(cgutils.unpack_tuple(builder, value, len(kind)), source, kind, strict=True)
    return context.make_tuple(builder, kind, [context.cast(builder, *each) for each in fields])
