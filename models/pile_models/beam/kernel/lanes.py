"""A number for each of several samples, as one value that numba compiles to vector instructions.

`Lanes` has arithmetic, comparisons, `abs` and the functions below, and mixes with plain numbers. Stating the vectors,
instead of hoping that loops are vectorised, compiles in less time and runs fast on any processor and version of LLVM.
Each function's Python body says what its compiled form does.
"""

import operator
from collections.abc import Callable
from math import prod
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from pile_models.arrays import Array

LANES = 16
_FOUR_THIRDS_OF_ONE = 0x553EF0FF289DD796  # of the bits of 1.0, less what centres the error
Lanes: TypeAlias = Any
Row: TypeAlias = Any  # row[k] reads or writes the k-th Lanes of a block of working memory


def working_memory(*shape: int) -> Array:
    """Zeros of shape (*shape, LANES), starting on a cache line."""
    size = LANES * prod(shape)
    block = np.zeros(size + 8)
    start = -block.__array_interface__["data"][0] % 64 // 8
    return block[start : start + size].reshape(*shape, LANES)


def row(memory: Array, index: int) -> Row:
    """The working memory from `memory[index]` on."""
    return memory[index:].reshape(-1, LANES)


def where(condition: Lanes, chosen: Lanes, otherwise: Lanes) -> Lanes:
    return np.where(condition, chosen, otherwise)


def least(first: Lanes, second: Lanes) -> Lanes:
    return np.where(first < second, first, second)


def most(first: Lanes, second: Lanes) -> Lanes:
    return np.where(first > second, first, second)


def sqrt(value: Lanes) -> Lanes:
    return np.sqrt(value)


def rough_inverse_cube_root(value: Lanes) -> Lanes:
    """Within 4%, for any positive number: its bits, read as an integer, are nearly its logarithm."""
    return np.asarray(_FOUR_THIRDS_OF_ONE - np.asarray(value, dtype=float).view(np.int64) // 3).view(float)


_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


def _new_type(name: str, stored_as: ir.Type) -> Any:
    kind = type(name, (types.Type,), {"__module__": __name__})
    globals()[name] = kind  # where pickle looks for it
    register_model(kind)(lambda manager, instance: models.PrimitiveModel(manager, instance, stored_as))
    return kind(name)


_lanes = _new_type("_LanesType", _VECTOR)
_mask = _new_type("_MaskType", ir.VectorType(ir.IntType(1), LANES))
_row = _new_type("_RowType", _VECTOR.as_pointer())


def _widened(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if not isinstance(kind, types.Number):
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _define(function: Any, result: Any, emit: Callable[..., Any], *signatures: tuple[Any, ...]) -> None:
    """Teach numba a function of vectors. `emit` gets the builder and the arguments, numbers widened to vectors."""

    def typed(*given: Any) -> Any:
        return result if any(all(map(isinstance, given, kinds)) for kinds in signatures) else None

    typers = (lambda a: typed(a), lambda a, b: typed(a, b), lambda a, b, c: typed(a, b, c))
    type_callable(function)(lambda context: typers[len(signatures[0]) - 1])

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if signature.args[0] == _row or result == _row:  # the second argument is an index
            rest = (_widened(context, builder, *pair) for pair in zip(values[2:], signature.args[2:], strict=True))
            return emit(builder, _address(context, builder, signature.args, values), *rest)
        return emit(builder, *(_widened(context, builder, *pair) for pair in zip(values, signature.args, strict=True)))

    for kinds in signatures:
        lower_builtin(function, *kinds)(lower)


def _address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    index = context.cast(builder, values[1], kinds[1], types.intp)
    if kinds[0] == _row:
        return builder.gep(values[0], [index])
    array = context.make_array(kinds[0])(context, builder, values[0])
    offset = builder.mul(index, builder.extract_value(array.strides, 0))
    return cgutils.pointer_add(builder, array.data, offset, _VECTOR.as_pointer())


def _instruction(name: str) -> Callable[..., Any]:
    return lambda builder, *values: getattr(builder, name)(*values)


def _arithmetic(name: str) -> Callable[..., Any]:
    """A product and a sum may fuse. Every lane is treated alike, so a sample's bits still never depend on its lane."""
    return lambda builder, first, second: getattr(builder, name)(first, second, flags=("contract",))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.fcmp_ordered(symbol, first, second)


def _extreme(symbol: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.select(builder.fcmp_ordered(symbol, first, second), first, second)


def _intrinsic(name: str) -> Callable[..., Any]:
    kind, full_name = ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.{name}.v{LANES}f64"
    return lambda builder, value: builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [value])


def _from_third_of_bits(builder: Any, value: Any) -> Any:
    whole = ir.VectorType(ir.IntType(64), LANES)
    third = builder.lshr(builder.bitcast(value, whole), whole([2] * LANES))
    for shift in (2, 4, 8, 16):  # 1/4 + 1/16 + 1/64 + ...
        third = builder.add(third, builder.lshr(third, whole([shift] * LANES)))
    return builder.bitcast(builder.sub(whole([_FOUR_THIRDS_OF_ONE] * LANES), third), _VECTOR)


def _store(builder: Any, address: Any, value: Any) -> None:
    builder.store(value, address, align=8)


_L, _M, _R, _N = type(_lanes), type(_mask), type(_row), types.Number
_PAIRS = ((_L, _L), (_L, _N), (_N, _L))
for _name, _code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
    _define(getattr(operator, _name), _lanes, _arithmetic(_code), *_PAIRS)
    _define(getattr(operator, "i" + _name), _lanes, _arithmetic(_code), *_PAIRS)
_define(operator.lt, _mask, _comparison("<"), *_PAIRS)
_define(operator.gt, _mask, _comparison(">"), *_PAIRS)
_define(operator.and_, _mask, _instruction("and_"), (_M, _M))
_define(operator.neg, _lanes, _instruction("fneg"), (_L,))
_define(abs, _lanes, _intrinsic("fabs"), (_L,))
_define(sqrt, _lanes, _intrinsic("sqrt"), (_L,))
_define(rough_inverse_cube_root, _lanes, _from_third_of_bits, (_L,))
_define(least, _lanes, _extreme("<"), *_PAIRS)
_define(most, _lanes, _extreme(">"), *_PAIRS)
_define(where, _lanes, _instruction("select"), *((_M, *pair) for pair in (*_PAIRS, (_N, _N))))
_define(row, _row, lambda builder, address: address, (types.Array, types.Integer))
_define(operator.getitem, _lanes, lambda builder, address: builder.load(address, align=8), (_R, types.Integer))
_define(operator.setitem, types.none, _store, (_R, types.Integer, _L), (_R, types.Integer, _N))
