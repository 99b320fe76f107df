"""The pressure that a tip or a helix can count on near the boundaries of layers."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.strata import Stratum, clip_strata

# The ultimate pressure if all the ground were as a stratum is at some depths, with shape (samples or 1, depths).
Local: TypeAlias = Callable[[Stratum, Array], Array]
PUNCHING_DEPTH = 5.0  # diameters below the tip: an assumption
_SHARES = np.r_[0.0, (np.arange(8) + 0.5) / 8, 1.0]  # of a stratum's thickness: its two ends, and eight middles


def bearing_pressure(local: Local, strata: Sequence[Stratum], depth: float, diameter: float) -> Array:
    """The mean from one diameter above to one below, and no more than either side allows.

    A side starts from the pressure at `depth`, and each boundary on it adds its step, fading over the diameter. So a
    strong layer counts in full only a diameter inside it, and not at all from outside; a steady rise changes nothing.
    """
    above, below = clip_strata(strata, depth - diameter, depth), clip_strata(strata, depth, depth + diameter)
    window = (*above, *below)
    values = [local(part, part.top + part.thickness * _SHARES) for part in window]
    total = sum(found[:, 1:-1].mean(axis=1) * part.thickness for part, found in zip(window, values, strict=True))
    pressure = total / sum(part.thickness for part in window)
    # Each side's strata going away from `depth`: the distance to the near end, and the pressures at the two ends.
    upwards = [(depth - part.bottom, found[:, -1], found[:, 0]) for part, found in zip(above, values, strict=False)]
    downwards = [
        (part.top - depth, found[:, 0], found[:, -1]) for part, found in zip(below, values[len(above) :], strict=True)
    ]
    for side in filter(None, (upwards[::-1], downwards)):
        steps = ((near - far) * (1 - gap / diameter) for (_, _, far), (gap, near, _) in pairwise(side))
        pressure = np.minimum(pressure, sum(steps, side[0][1]))
    return np.maximum(pressure, 0.0)


def punching_pressure(local: Local, strata: Sequence[Stratum], depth: float, diameter: float) -> Array:
    """The most that the strata below `depth` let a tip press, with its load spreading at 1 in 2."""
    limit = np.full(1, np.inf)
    for stratum in clip_strata(strata, depth, depth + PUNCHING_DEPTH * diameter):
        depths = stratum.top + stratum.thickness * _SHARES
        # Within a diameter of the tip, a steady change is in `bearing_pressure` already.
        depths = depths[(depths >= depth + diameter) | ((depths == stratum.top) & (depths > depth))]
        spread = local(stratum, depths) * (1 + (depths - depth) / diameter) ** 2
        limit = np.minimum(limit, spread.min(axis=1, initial=np.inf))
    return limit
