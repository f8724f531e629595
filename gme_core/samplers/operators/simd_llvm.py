"""The operations of `simd_plain` as LLVM instructions, so that the lanes stay in vector registers.

numba's own loops keep such sums in memory, and leave short rows to a scalar remainder.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model

from gme_core.samplers.operators.simd_plain import LANES

intrinsic: Any = extending.intrinsic  # its type hints keep the first argument, which callers do not pass


class _Lanes(types.Type):
    def __init__(self, dtype: Any, count: int = LANES) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Lanes) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), kind.count))


def _address(context: Any, builder: Any, signature: Any, arguments: Any, count: int = LANES) -> Any:
    kind = signature.args[0]
    place = [context.cast(builder, arguments[axis], signature.args[axis], types.intp) for axis in (1, 2)]
    pointer = cgutils.get_item_pointer(
        context, builder, kind, context.make_array(kind)(context, builder, arguments[0]), place
    )
    return builder.bitcast(pointer, context.get_value_type(_Lanes(kind.dtype, count)).as_pointer())


@intrinsic
def no_lanes(_: Any, array: Any) -> Any:
    return _Lanes(array.dtype)(array), lambda context, _, signature, __: context.get_constant_null(
        signature.return_type
    )


@intrinsic
def load(_: Any, array: Any, row: Any, column: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _Lanes(array.dtype)(array, row, column), build


@intrinsic
def load_pair(_: Any, array: Any, row: Any, column: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments, 2), align=4)

    return _Lanes(array.dtype, 2)(array, row, column), build


@intrinsic
def store(_: Any, array: Any, row: Any, column: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[3], _address(context, builder, signature, arguments, lanes.count), align=4)
        return context.get_dummy_value()

    return types.none(array, row, column, lanes), build


@intrinsic
def add_scaled(_: Any, total: Any, factor: Any, lanes: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        number, index = context.cast(builder, arguments[1], factor, lanes.dtype), ir.IntType(32)
        first = builder.insert_element(arguments[2].type(None), number, index(0))
        spread = builder.shuffle_vector(first, first, ir.VectorType(index, lanes.count)(None))
        return builder.fadd(arguments[0], builder.fmul(spread, arguments[2], flags=["contract"]), flags=["contract"])

    return lanes(total, factor, lanes), build


@intrinsic
def prefetch(_: Any, array: Any, row: Any, column: Any) -> Any:
    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = builder.bitcast(_address(context, builder, signature, arguments), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind)
        builder.call(hint, [pointer, *map(cgutils.int32_t, (0, 3, 1))])  # to read, to keep, and of data
        return context.get_dummy_value()

    return types.none(array, row, column), build


@numba.njit(cache=True)
def _use_each(rows: np.ndarray) -> None:
    prefetch(rows, 0, 0)
    store(rows, 1, 0, add_scaled(no_lanes(rows), 2.0, load(rows, 0, 0)))
    store(rows, 0, 0, load_pair(rows, 1, 2))


def check() -> None:
    """Raises unless every operation compiles and computes what it should."""
    rows = np.ones((2, LANES))
    _use_each(rows)
    if rows.tolist() != [[2, 2] + [1] * (LANES - 2), [2] * LANES]:
        raise ArithmeticError("The lanes hold wrong numbers.")
