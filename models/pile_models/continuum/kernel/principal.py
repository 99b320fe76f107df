"""Principal values and directions of a symmetric tensor, in a fixed number of operations."""

import math

from pile_models.compiling import inner
from pile_models.continuum.kernel.records import Six, Triple


@inner
def dot(a: Triple, b: Triple) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inner
def _cross(a: Triple, b: Triple) -> Triple:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inner
def _mix(first: float, a: Triple, second: float, b: Triple) -> Triple:
    return first * a[0] + second * b[0], first * a[1] + second * b[1], first * a[2] + second * b[2]


@inner
def _longer(a: Triple, b: Triple) -> Triple:
    return a if dot(a, a) > dot(b, b) else b


@inner
def _unit(a: Triple) -> Triple:
    scale = 1 / math.sqrt(dot(a, a))
    return scale * a[0], scale * a[1], scale * a[2]


@inner
def dyad(a: Triple, b: Triple) -> Six:
    """The symmetric part of the outer product."""
    xy, yz, zx = a[0] * b[1] + a[1] * b[0], a[1] * b[2] + a[2] * b[1], a[2] * b[0] + a[0] * b[2]
    return a[0] * b[0], a[1] * b[1], a[2] * b[2], xy / 2, yz / 2, zx / 2


@inner
def _cosine_of_third(cosine: float) -> float:
    """cos(acos(x) / 3), for x from 0 to 1, by two Newton steps on its cubic. The library's functions take longer."""
    third = 0.86610 + cosine * (0.16501 + cosine * (-0.04010 + cosine * 0.00905))
    for _ in range(2):
        third = (8 * third * third * third + cosine) / (12 * third * third - 3)
    return third


@inner
def principal(deviator: Six, size: float) -> tuple[Triple, Triple, Triple, Triple]:
    """The values from the largest down, and their three directions. `size` is the root of the second invariant.

    The value furthest from the others is well conditioned. Its direction leaves a plane problem for the other two.
    """
    if size < 1e-30:
        return (0.0, 0.0, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    xx, yy, zz, xy, yz, zx = deviator
    x, y, z = (xx, xy, zx), (xy, yy, yz), (zx, yz, zz)
    radius = 2 * size / math.sqrt(3.0)
    lode = 4 * dot(x, _cross(y, z)) / (radius * radius * radius)
    apart = math.copysign(radius * _cosine_of_third(min(abs(lode), 1.0)), lode)
    a, b, c = (xx - apart, xy, zx), (xy, yy - apart, yz), (zx, yz, zz - apart)
    axis = _unit(_longer(_longer(_cross(a, b), _cross(b, c)), _cross(c, a)))
    u = _unit(_longer(_longer(a, b), c))
    v = _cross(axis, u)
    along_u = (dot(x, u), dot(y, u), dot(z, u))
    half_gap, coupling = dot(u, along_u) + apart / 2, dot(v, along_u)
    spread = math.sqrt(half_gap * half_gap + coupling * coupling)
    first, second = (half_gap + spread, coupling) if half_gap >= 0 else (coupling, spread - half_gap)
    upper = _unit(_mix(first, u, second, v)) if spread > 1e-14 * size else u
    lower = _cross(axis, upper)
    if apart > 0:
        return (apart, spread - apart / 2, -spread - apart / 2), axis, upper, lower
    return (spread - apart / 2, -spread - apart / 2, apart), upper, lower, axis
