"""Multifrontal Cholesky: the loops over fronts, whose dense arithmetic is SciPy's BLAS and LAPACK.

A front has `own` unknowns, which it eliminates, and `rest`, which it passes up. Its panel of the factor and its
remainder are both stored by columns in one array, and only their lower triangles mean anything.
"""

from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from pile_models.compiling import entry, inner
from pile_models.continuum.kernel.records import Records

Reals: TypeAlias = NDArray[np.floating]
Indices: TypeAlias = NDArray[np.uint32]

FRONT = np.dtype(
    [
        (name, np.int64)
        for name in (
            *("first", "own", "rest"),  # its own unknowns are `first` onwards, in the order of elimination
            *("panel", "remainder", "listed"),  # where these, and its entries of `passed` and `places`, start
            *("left", "right"),  # its children, or -1
            *("first_element", "last_element"),  # of a leaf
        )
    ]
)
ROUTINES = ("potrf", "trsm", "syrk", "trsv", "gemv")
_POTRF, _TRSM, _SYRK, _TRSV, _GEMV = range(5)
# Fortran takes every argument by address, so letters and whole numbers are kept in an array, as are 1, -1 and 0.
LETTERS = "LNRT"
_L, _N, _R, _T, _UNIT, _OWN, _REST, _ROWS, _STATUS = range(0, 36, 4)
ARGUMENTS = 9


@intrinsic
def _call(context: Any, routine: Any, addresses: Any) -> Any:
    """Call the routine at an address with a tuple of addresses. Nothing is linked, so the kernel can be cached."""

    def build(_: Any, builder: Any, __: Any, values: Any) -> None:
        pointer = ir.IntType(8).as_pointer()
        pointers = [builder.inttoptr(builder.extract_value(values[1], k), pointer) for k in range(len(addresses))]
        signature = ir.FunctionType(ir.VoidType(), [pointer] * len(pointers))
        builder.call(builder.inttoptr(values[0], signature.as_pointer()), pointers)

    return types.void(routine, addresses), build


@inner
def _address(array: Reals, index: int) -> int:
    return np.int64(array.ctypes.data) + index * array.itemsize  # type: ignore[return-value]


@inner
def _describe(front: Records, arguments: NDArray[np.int32]) -> int:
    arguments[_OWN // 4], arguments[_REST // 4], arguments[_ROWS // 4] = front.own, front.rest, front.own + front.rest
    return np.int64(arguments.ctypes.data)  # type: ignore[return-value]


@inner
def _column(front: Records, column: int | np.int64) -> int:
    """Where a column of the front has, or would have, its first row."""
    if column < front.own:
        return front.panel + column * (front.own + front.rest)
    return front.remainder + (column - front.own) * front.rest - front.own


@entry
def factorise_fronts(
    fronts: Records,
    start: int,
    stop: int,
    places: Indices,
    elements: Indices,
    element_places: NDArray[np.int32],
    matrices: Reals,
    factor: Reals,
    routines: NDArray[np.int64],
    arguments: NDArray[np.int32],
    numbers: Reals,
) -> bool:
    """False if the matrix is not positive definite. `places` has each passed unknown's row in the parent's front."""
    one, minus_one = _address(numbers, 0), _address(numbers, 1)
    for index in range(start, stop):
        front = fronts[index]
        rows = front.own + front.rest
        for column in range(rows):
            cleared = factor[_column(front, column) + column :]
            for row in range(rows - column):
                cleared[row] = 0.0
        for position in range(front.first_element, front.last_element):
            matrix, at = matrices[elements[position]], element_places[elements[position]]
            for j in range(len(at)):
                if at[j] >= 0:
                    target = factor[_column(front, np.int64(at[j])) :]
                    for i in range(len(at)):
                        if at[i] >= at[j]:
                            target[at[i]] += matrix[j, i]
        for side in (front.left, front.right):
            if side >= 0:
                child = fronts[side]
                rows_above = places[child.listed : child.listed + child.rest]
                for j in range(child.rest):
                    target, below = factor[_column(front, np.int64(rows_above[j])) :], rows_above[j:]
                    source = factor[child.remainder + j * child.rest + j :]
                    for i in range(len(below)):
                        target[below[i]] += source[i]
        if front.own == 0:
            continue
        a = _describe(front, arguments)
        top, side_panel = _address(factor, front.panel), _address(factor, front.panel + front.own)
        _call(routines[_POTRF], (a + _L, a + _OWN, top, a + _ROWS, a + _STATUS))
        if arguments[_STATUS // 4] != 0:
            return False
        if front.rest > 0:
            remainder = _address(factor, front.remainder)
            _call(
                routines[_TRSM],
                (a + _R, a + _L, a + _T, a + _N, a + _REST, a + _OWN, one, top, a + _ROWS, side_panel, a + _ROWS),
            )
            _call(
                routines[_SYRK],
                (a + _L, a + _N, a + _REST, a + _OWN, minus_one, side_panel, a + _ROWS, one, remainder, a + _REST),
            )
    return True


@entry
def substitute(
    fronts: Records,
    start: int,
    stop: int,
    forward: bool,
    passed: Indices,
    factor: Reals,
    vector: Reals,
    room: Reals,
    routines: NDArray[np.int64],
    arguments: NDArray[np.int32],
    numbers: Reals,
) -> None:
    """Solve in place with some fronts of the factor or, going backward, of its transpose."""
    one, minus_one, zero, spare = _address(numbers, 0), _address(numbers, 1), _address(numbers, 2), _address(room, 0)
    for count in range(stop - start):
        front = fronts[start + count if forward else stop - 1 - count]
        if front.own == 0:
            continue
        a, others = _describe(front, arguments), passed[front.listed : front.listed + front.rest]
        top, side = _address(factor, front.panel), _address(factor, front.panel + front.own)
        own, unit = _address(vector, front.first), a + _UNIT
        if forward:
            _call(routines[_TRSV], (a + _L, a + _N, a + _N, a + _OWN, top, a + _ROWS, own, unit))
            _call(routines[_GEMV], (a + _N, a + _REST, a + _OWN, one, side, a + _ROWS, own, unit, zero, spare, unit))
            for k in range(len(others)):
                vector[others[k]] -= room[k]
        else:
            for k in range(len(others)):
                room[k] = vector[others[k]]
            _call(
                routines[_GEMV], (a + _T, a + _REST, a + _OWN, minus_one, side, a + _ROWS, spare, unit, one, own, unit)
            )
            _call(routines[_TRSV], (a + _L, a + _T, a + _N, a + _OWN, top, a + _ROWS, own, unit))
