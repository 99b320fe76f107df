"""How much of a new round pile lies in old pile holes, in plan. Lengths in m."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import SAME_DEPTH

_TURN = 2 * np.pi
_RINGS = 400


@dataclass(frozen=True, kw_only=True)
class Hole:
    diameter: float
    depth: float
    offset: float = 0.0  # from the centre of the new pile to the centre of the hole
    direction: float = 0.0  # of that offset in plan, degrees


def _half_angle(radius: Array, hole_radius: float, offset: float) -> Array:
    """Half the arc of a circle that lies in a hole. A circle on the hole's own wall counts as inside."""
    inside = offset + radius <= hole_radius + SAME_DEPTH
    if offset == 0:
        return np.where(inside, np.pi, 0.0)
    apart = np.abs(offset - radius) >= hole_radius - SAME_DEPTH
    cosine = (radius**2 + offset**2 - hole_radius**2) / (2 * radius * offset)
    return np.where(inside, np.pi, np.where(apart, 0.0, np.arccos(np.clip(cosine, -1, 1))))


def perimeter_share(diameter: Samples, holes: Sequence[Hole], widened: float = 0.0) -> Array:
    """The exact share of the perimeter inside any of the holes, each `widened` all round. Overlaps count once."""
    radius = np.asarray(diameter, dtype=float) / 2
    if not holes:
        return np.zeros_like(radius)
    half = np.array([_half_angle(radius, hole.diameter / 2 + widened, hole.offset) for hole in holes])
    middle = np.radians([hole.direction for hole in holes]).reshape(-1, *[1] * radius.ndim)
    start = (middle - half) % _TURN
    # An arc that passes the zero direction is listed again one turn earlier, and both are cut to the one turn.
    starts = np.concatenate([start - _TURN, start])
    ends = np.clip(starts + np.concatenate([2 * half, 2 * half]), 0, _TURN)
    order = np.argsort(starts, axis=0)
    starts, ends = np.take_along_axis(np.maximum(starts, 0), order, 0), np.take_along_axis(ends, order, 0)
    covered = np.concatenate([np.zeros_like(ends[:1]), np.maximum.accumulate(ends, axis=0)[:-1]])
    return np.minimum(np.maximum(ends - np.maximum(starts, covered), 0).sum(axis=0) / _TURN, 1.0)


def area_share(diameter: float, holes: Sequence[Hole], widened: float = 0.0) -> float:
    """The share of the cross-section inside any of the holes, summed over rings of equal area (to about 0.002)."""
    rings = diameter * np.sqrt((np.arange(_RINGS) + 0.5) / _RINGS)
    return float(perimeter_share(rings, holes, widened).mean())
