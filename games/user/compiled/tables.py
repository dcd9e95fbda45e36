"""Teaches numba the `Table`: a constant list that can be measured, indexed, searched and walked."""

import operator
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.imputils import RefType, iternext_impl, lower_builtin, lower_constant
from numba.extending import models, register_model, typeof_impl

from games.user.compiled.form import Form, Table
from games.user.compiled.memory import POINTER, WORD, load, shifted, type_of


class TableType(types.Sequence):
    def __init__(self, depth: int, item: Form) -> None:
        self.depth, self.item = depth, item
        self.dtype = TableType(depth - 1, item) if depth > 1 else type_of(item)
        super().__init__(f"constant list of {self.dtype}")

    @property
    def key(self) -> tuple[int, Form]:
        return self.depth, self.item

    @property
    def iterator_type(self) -> "TableWalk":
        return TableWalk(self)


class TableWalk(types.SimpleIteratorType):
    def __init__(self, table: TableType) -> None:
        self.table = table
        super().__init__(f"walk over {table}", table.dtype)


typeof_impl.register(Table)(lambda table, context: TableType(table.depth, table.item))
register_model(TableType)(models.OpaqueModel)


@register_model(TableWalk)
class WalkModel(models.StructModel):
    def __init__(self, manager: Any, kind: TableWalk) -> None:
        members = [("table", kind.table), ("index", types.EphemeralPointer(types.int64))]
        super().__init__(manager, kind, members)


def word_at(builder: Any, pointer: Any) -> Any:
    return builder.load(builder.bitcast(pointer, WORD.as_pointer()))


def item_at(context: Any, builder: Any, kind: TableType, table: Any, index: Any) -> Any:
    size = kind.item.size if kind.depth == 1 else 8
    place = shifted(builder, shifted(builder, table, 8), builder.mul(index, WORD(size)))
    if kind.depth == 1:
        return load(context, builder, kind.item, place)
    return shifted(builder, table, word_at(builder, place))


@lower_constant(TableType)
def constant(context: Any, builder: Any, kind: TableType, table: Table) -> Any:
    memory = cgutils.global_constant(builder, "table", cgutils.make_bytearray(table.memory))
    memory.align = 8
    return builder.bitcast(memory, POINTER)


@lower_builtin(len, TableType)
def length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return word_at(builder, values[0])


@lower_builtin(operator.getitem, TableType, types.Integer)
def get_item(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    (table, index), count = values, word_at(builder, values[0])
    index = context.cast(builder, index, signature.args[1], types.int64)
    index = builder.select(cgutils.is_neg_int(builder, index), builder.add(index, count), index)
    with builder.if_then(builder.icmp_unsigned(">=", index, count), likely=False):
        context.call_conv.return_user_exc(builder, IndexError, ())
    return item_at(context, builder, signature.args[0], table, index)


@lower_builtin("getiter", TableType)
def begin_walk(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    walk = context.make_helper(builder, signature.return_type)
    walk.table, walk.index = values[0], cgutils.alloca_once_value(builder, WORD(0))
    return walk._getvalue()


@lower_builtin("iternext", TableWalk)
@iternext_impl(RefType.UNTRACKED)
def walk_on(context: Any, builder: Any, signature: Any, values: Any, result: Any) -> None:
    walk = context.make_helper(builder, signature.args[0], values[0])
    index = builder.load(walk.index)
    result.set_valid(has_more := builder.icmp_signed("<", index, word_at(builder, walk.table)))
    with builder.if_then(has_more):
        result.yield_(item_at(context, builder, signature.args[0].table, walk.table, index))
        builder.store(builder.add(index, WORD(1)), walk.index)
