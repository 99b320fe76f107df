"""A kernel's loops, branches and memory. What is made inside a loop or a branch leaves it only through a `Row`."""

import ctypes
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel.lanes import BUILDER, LANES, REAL, VECTOR, WHOLE, Operand, Value, node_of, where

Index: TypeAlias = Value | int


@dataclass(frozen=True)
class Row:
    """Some quantities, each with a value for every lane."""

    pointer: Any

    def _at(self, index: Index) -> Any:
        return BUILDER.get().gep(self.pointer, [node_of(index, WHOLE)])

    def __getitem__(self, index: Index) -> Value:
        return Value(BUILDER.get().load(self._at(index), align=8))

    def __setitem__(self, index: Index, value: Operand) -> None:
        BUILDER.get().store(node_of(value, VECTOR), self._at(index), align=8)

    def change(self, lanes: Value, values: Mapping[Any, Operand]) -> None:
        """Set these quantities, in some lanes only."""
        for index, value in values.items():
            self[index] = where(lanes, value, self[index])


@dataclass(frozen=True)
class Table:
    """An array that the kernel was given. Nothing checks an index."""

    pointer: Any
    shape: Sequence[Value]

    @classmethod
    def of_reals(cls, address: Value, shape: Sequence[Value]) -> "Table":
        return cls(BUILDER.get().inttoptr(address.node, REAL.as_pointer()), shape)

    @property
    def rows(self) -> Value:
        return self.shape[0]

    def __getitem__(self, index: Index | tuple[Index, Index]) -> Value:
        flat = self.shape[1] * index[0] + index[1] if isinstance(index, tuple) else index
        return Value(BUILDER.get().load(BUILDER.get().gep(self.pointer, [node_of(flat, WHOLE)])))

    def row(self, index: Index) -> Row:
        """Of `working_memory`."""
        builder = BUILDER.get()
        return Row(builder.gep(builder.bitcast(self.pointer, VECTOR.as_pointer()), [(self.shape[1] * index).node]))


def address_of(array: NDArray[Any]) -> int:
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))  # a fifth of the time of the line below
    except (TypeError, ValueError):  # it is read-only or empty
        return array.ctypes.data


def working_memory(rows: int, quantities: int) -> Array:
    """Of shape (rows, quantities, LANES), starting on a cache line. It is not cleared."""
    size = rows * quantities * LANES
    block = np.empty(size + 8)
    start = -address_of(block) % 64 // 8
    return block[start : start + size].reshape(rows, quantities, LANES)


def in_blocks(samples: NDArray[np.intp]) -> NDArray[np.intp]:
    """With the last repeated, to fill its block."""
    return np.concatenate([samples, samples[-1:].repeat(-len(samples) % LANES)])


def by_sample(memory: Array, count: int) -> Array:
    """(quantities, samples), from working memory with a row for each block."""
    return memory.transpose(1, 0, 2).reshape(memory.shape[1], -1)[:, :count]


def zeros(quantities: int) -> Row:
    """A row of the kernel's own. Indexed by plain numbers, it stays in registers."""
    builder = BUILDER.get()
    with builder.goto_entry_block():
        row = Row(builder.alloca(VECTOR, quantities))
    for index in range(quantities):
        row[index] = 0.0
    return row


def when(condition: Value) -> Any:
    """As a `with` block, what is done only if one value, the same for all lanes, is true."""
    return BUILDER.get().if_then(condition.node)


def each(
    start: Index, stop: Value, *, backwards: bool = False, only_while: Callable[[], Value] | None = None
) -> Iterator[Value]:
    """In place of `range`. The loop's body is written once, so it must not `break`, `continue` or `return`."""
    builder = BUILDER.get()
    before, (test, body, after) = builder.block, (builder.append_basic_block() for _ in range(3))
    builder.branch(test)
    builder.position_at_end(test)
    count = Value(builder.phi(WHOLE))
    count.node.add_incoming(node_of(start, WHOLE), before)
    builder.cbranch(((count < stop) & only_while() if only_while else count < stop).node, body, after)
    builder.position_at_end(body)
    yield stop + start - 1 - count if backwards else count
    count.node.add_incoming((count + 1).node, builder.block)
    builder.branch(test)
    builder.position_at_end(after)
