"""Vectors of 64 bytes for kernels, as LLVM vector types. LLVM splits them on a processor with narrower registers.

Numba's loops over a few words at a time do not vectorise well by themselves: their set-up costs more than their work.
"""

import operator
import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from ..runtime import interpreter

Vector: TypeAlias = Any

BYTES = 64


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, count: int | None = None) -> None:
        self.dtype, self.count = dtype, count or 8 * BYTES // dtype.bitwidth
        super().__init__(f"Vector({dtype} x {self.count})")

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


def _all(_: Any, value: Any) -> Any:
    kind = VectorType(types.int16)

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        one = builder.insert_element(
            kind.llvm(None), context.cast(builder, values[0], value, kind.dtype), ir.IntType(32)(0)
        )
        return builder.shuffle_vector(one, one, ir.VectorType(ir.IntType(32), kind.count)(None))

    return kind(value), generate


def _where_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.select(builder.icmp_signed("<", *values[:2]), *values[2:])

    return a(a, b, then, otherwise), generate


def _widened(_: Any, vector: Any) -> Any:
    wide = VectorType(types.int32, vector.count)
    return wide(vector), lambda _context, builder, _signature, values: builder.sext(values[0], wide.llvm)


def _narrowed(_: Any, vector: Any) -> Any:
    narrow = VectorType(types.int16)

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        low, high = (vector.llvm([end] * vector.count) for end in (-(2**15), 2**15 - 1))
        held = _call(builder, "smax", vector.llvm, low, _call(builder, "smin", vector.llvm, high, values[0]))
        return builder.trunc(held, narrow.llvm)

    return narrow(vector), generate


def _high_product(builder: Any, a: Any, b: Any) -> Any:
    wide = ir.VectorType(ir.IntType(32), a.type.count)
    product = builder.mul(builder.sext(a, wide), builder.sext(b, wide))
    return builder.trunc(builder.ashr(product, wide([16] * wide.count)), a.type)


def _of_two(build: Callable[..., Any]) -> Callable[[Vector, Vector], Vector]:
    def typed(_: Any, a: Any, b: Any) -> Any:
        return a(a, b), lambda _context, builder, _signature, values: build(builder, *values)

    function: Callable[[Vector, Vector], Vector] = intrinsic(typed)
    return function


def _named(name: str) -> Callable[[Vector, Vector], Vector]:
    return _of_two(lambda builder, a, b: _call(builder, name, a.type, a, b))


def _allow(operation: Any, build: Callable[..., Any]) -> None:
    """Let a Python operator take two vectors."""
    type_callable(operation)(lambda _: lambda a, b: a if isinstance(a, VectorType) and a == b else None)
    lower_builtin(operation, VectorType, VectorType)(
        lambda _context, builder, _signature, values: build(builder, *values)
    )


_allow(operator.xor, ir.IRBuilder.xor)
_allow(operator.and_, ir.IRBuilder.and_)
_allow(operator.or_, ir.IRBuilder.or_)
_allow(operator.add, ir.IRBuilder.add)
_allow(operator.sub, ir.IRBuilder.sub)
_allow(operator.rshift, ir.IRBuilder.ashr)

load: Callable[[Any, int], Vector] = intrinsic(_load)
store: Callable[[Any, int, Vector], None] = intrinsic(_store)
count_ones: Callable[[Vector], int] = intrinsic(_count_ones)
"""Of a vector of 64-bit words. The rest are for signed 16-bit lanes, where + and − wrap round."""
every: Callable[[int], Vector] = intrinsic(_all)
where_less: Callable[[Vector, Vector, Vector, Vector], Vector] = intrinsic(_where_less)
least, greatest, capped_sum = _named("smin"), _named("smax"), _named("sadd.sat")
widened: Callable[[Vector], Vector] = intrinsic(_widened)
narrowed: Callable[[Vector], Vector] = intrinsic(_narrowed)
"""To lanes of 32 bits, and back to the nearest number that 16 can hold."""
high_product = _of_two(_high_product)
"""The product over 2^16, rounded down."""


def aligned(length: int, dtype: Any) -> Any:
    """An empty array that starts on a vector's boundary."""
    size = np.dtype(dtype).itemsize
    room = np.empty(length + BYTES // size, dtype)
    skipped = -room.ctypes.data % BYTES // size
    return room[skipped : skipped + length]


def _store_plainly(words: memoryview, index: int, vector: int) -> None:
    words[index : index + BYTES // 8] = memoryview(vector.to_bytes(BYTES, sys.byteorder)).cast(words.format)  # type: ignore[call-overload]


# In plain Python, a vector of 64-bit words is one long integer. Only heavy kernels use the other kind.
interpreter.define(load, lambda words, index: int.from_bytes(words[index : index + BYTES // 8], sys.byteorder))
interpreter.define(store, _store_plainly)
interpreter.define(count_ones, int.bit_count)
