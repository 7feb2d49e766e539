"""Vectors of 64 bytes for kernels, as LLVM vector types. LLVM splits them on a processor with narrower registers.

Numba's loops over a few words at a time do not vectorise well by themselves: their set-up costs more than their work.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

Vector: TypeAlias = Any

BYTES = 64


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype, self.count = dtype, 8 * BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype})")

    @property
    def llvm(self) -> Any:
        return ir.VectorType(ir.IntType(self.dtype.bitwidth), self.count)


@register_model(VectorType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: VectorType) -> None:
        super().__init__(manager, kind, kind.llvm)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    if isinstance(kind, types.Array):
        whole = context.make_array(kind)(context, builder, array)
        array = whole.data
        if context.enable_boundscheck:
            for cell in (index, builder.add(index, index.type(VectorType(kind.dtype).count - 1))):
                cgutils.do_boundscheck(context, builder, cell, whole.nitems)
    return builder.bitcast(builder.gep(array, [index]), VectorType(kind.dtype).llvm.as_pointer())


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    """One of LLVM's own functions on vectors."""
    kind = values[0].type
    signature = ir.FunctionType(result, [value.type for value in values])
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{kind.count}{kind.element}")
    return builder.call(function, values)


def _load(_: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, *values), align=1)

    return VectorType(array.dtype)(array, types.intp), generate


def _store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(context, builder, array, *values[:2]), align=1)
        return context.get_dummy_value()

    return types.none(array, types.intp, vector), generate


def _count_ones(_: Any, vector: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        counts = _call(builder, "ctpop", vector.llvm, values[0])
        return _call(builder, "vector.reduce.add", vector.llvm.element, counts)

    return types.int64(vector), generate


def _lane_by_lane(operation: Any, build: Callable[..., Any]) -> None:
    """Let a Python operator take two vectors."""

    def typed(_: Any, a: Any, b: Any) -> Any:
        return a(a, b), lambda _context, builder, _signature, values: build(builder, *values)

    compiled = intrinsic(typed)
    overload(operation, inline="always")(
        lambda a, b: (lambda a, b: compiled(a, b)) if isinstance(a, VectorType) and a == b else None
    )


_lane_by_lane(operator.xor, ir.IRBuilder.xor)

load: Callable[[Any, int], Vector] = intrinsic(_load)
store: Callable[[Any, int, Vector], None] = intrinsic(_store)
count_ones: Callable[[Vector], int] = intrinsic(_count_ones)
"""Of a vector of 64-bit words."""
