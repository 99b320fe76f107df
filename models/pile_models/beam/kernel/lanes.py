"""The values of a kernel: one number, or one for each of several samples. Arithmetic on them writes instructions."""

from collections.abc import Sequence
from contextvars import ContextVar
from typing import Any, TypeAlias

from llvmlite import binding as llvm
from llvmlite import ir


def _processor_features() -> str:
    try:
        return str(llvm.get_host_cpu_features().flatten())
    except RuntimeError:  # LLVM cannot ask every processor
        return ""


FEATURES = _processor_features()
LANES = 8 if "+avx512f" in FEATURES else 4  # more than a register holds would overflow the registers
REAL, WHOLE = ir.DoubleType(), ir.IntType(64)
VECTOR, _BITS = ir.VectorType(REAL, LANES), ir.VectorType(WHOLE, LANES)
BUILDER: ContextVar[Any] = ContextVar("builder")
Operand: TypeAlias = "Value | float"


def _is_vector(kind: Any) -> bool:
    return isinstance(kind, ir.VectorType)


def _is_real(node: Any) -> bool:
    return node.type in (REAL, VECTOR)


def node_of(value: Operand, kind: Any) -> Any:
    """As that type: a number becomes a constant, and one value is repeated in every lane."""
    if not isinstance(value, Value):
        return kind([value] * LANES if _is_vector(kind) else value)
    if value.node.type == kind:
        return value.node
    first = BUILDER.get().insert_element(kind(ir.Undefined), value.node, WHOLE(0))
    return BUILDER.get().shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _alike(*values: Operand) -> list[Any]:
    kind = max((value.node.type for value in values if isinstance(value, Value)), key=_is_vector, default=REAL)
    return [node_of(value, kind) for value in values]


def _operation(name: str, *, reflected: bool = False) -> Any:
    def apply(own: "Value", other: Operand) -> "Value":
        nodes = _alike(other, own) if reflected else _alike(own, other)
        if _is_real(nodes[0]):
            # A product and a sum may fuse. Every lane is treated alike, so a sample's bits never depend on its lane.
            return Value(getattr(BUILDER.get(), f"f{name}")(*nodes, flags=("contract",)))
        return Value(getattr(BUILDER.get(), name)(*nodes))

    return apply


def _comparison(symbol: str) -> Any:
    def compare(own: "Value", other: Operand) -> "Value":
        builder, nodes = BUILDER.get(), _alike(own, other)
        return Value((builder.fcmp_ordered if _is_real(nodes[0]) else builder.icmp_signed)(symbol, *nodes))

    return compare


def _intrinsic(name: str, value: "Value") -> "Value":
    builder, name = BUILDER.get(), f"llvm.{name}.v{LANES}f64"
    function = builder.module.globals.get(name) or ir.Function(builder.module, ir.FunctionType(VECTOR, [VECTOR]), name)
    return Value(builder.call(function, [node_of(value, VECTOR)]))


class Value:
    """Real, whole or true-or-false. It mixes with plain numbers."""

    def __init__(self, node: Any) -> None:
        self.node = node

    __add__, __sub__, __mul__, __truediv__ = map(_operation, ("add", "sub", "mul", "div"))
    __radd__, __rsub__, __rmul__, __rtruediv__ = (
        _operation(name, reflected=True) for name in ("add", "sub", "mul", "div")
    )
    __and__, __or__, __lshift__, __rshift__ = map(_operation, ("and_", "or_", "shl", "lshr"))
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("<", "<=", ">", ">="))
    equals = _comparison("==")

    def __neg__(self) -> "Value":
        return Value(BUILDER.get().fneg(self.node))

    def __abs__(self) -> "Value":
        return _intrinsic("fabs", self)

    def __invert__(self) -> "Value":
        return Value(BUILDER.get().xor(*_alike(self, 1)))

    def __bool__(self) -> bool:
        raise TypeError("a kernel's value is not known until it runs: use `when` or `where`")


def where(condition: Value, chosen: Operand, otherwise: Operand) -> Value:
    in_lanes = _is_vector(condition.node.type)
    nodes = [node_of(value, VECTOR) for value in (chosen, otherwise)] if in_lanes else _alike(chosen, otherwise)
    return Value(BUILDER.get().select(condition.node, *nodes))


def least(first: Value, second: Operand) -> Value:
    return where(first < second, first, second)


def most(first: Value, second: Operand) -> Value:
    return where(first > second, first, second)


def sqrt(value: Value) -> Value:
    return _intrinsic("sqrt", value)


def in_any_lane(condition: Value) -> Value:
    return ~Value(BUILDER.get().bitcast(condition.node, ir.IntType(LANES))).equals(0)


def side_by_side(values: Sequence[Value]) -> Value:
    node = VECTOR(ir.Undefined)
    for lane, value in enumerate(values):
        node = BUILDER.get().insert_element(node, value.node, WHOLE(lane))
    return Value(node)


def bits(value: Value) -> Value:
    """Each lane's real number, read as a whole one."""
    return Value(BUILDER.get().bitcast(value.node, _BITS))


def from_bits(value: Value) -> Value:
    return Value(BUILDER.get().bitcast(value.node, VECTOR))
