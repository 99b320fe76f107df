"""The most that the ground over a pulled plate, or round a pulled shaft, can hold down. Units: kN, m, kPa."""

from collections.abc import Iterator, Sequence

import numpy as np

from pile_models.arrays import Array
from pile_models.axial.alpha_beta import BEARING_IN_CLAY
from pile_models.ground.strata import Stratum

_PLATE_ANGLE = 0.75  # of phi, from the vertical: an assumption, near Meyerhof and Adams's breakout factors


def _lifting(above: Sequence[Stratum], diameter: float, angle: float) -> Iterator[tuple[Stratum | None, Array, Array]]:
    """Going up, each stratum with the radius that enters it and the pull so far; and lastly those at the surface.

    The block opens as a cone in sand, with what lies on it, and shears as a cylinder in clay.
    """
    radius = np.full(1, diameter / 2)
    pull = above[-1].properties["stress"][1] * np.pi * radius**2
    for stratum in reversed(above):
        yield stratum, radius, pull
        if stratum.cohesive and "su" in stratum.properties:
            pull = pull + 2 * np.pi * radius * stratum.thickness * stratum.mean("su")
        elif "phi" in stratum.properties:
            wider = radius + stratum.thickness * np.tan(np.radians(angle * stratum.mean("phi", 45)))
            top, bottom = stratum.properties["stress"]
            pull = pull + np.pi * (wider - radius) * (bottom * (2 * radius + wider) + top * (radius + 2 * wider)) / 3
            radius = wider
    yield None, radius, pull


def plate_breakout(above: Sequence[Stratum], diameter: float) -> Array:
    """The pull that lifts a block over a plate, up to the surface or into any clay that then flows round it."""
    limit = np.full(1, np.inf)
    for stratum, radius, pull in _lifting(above, diameter, _PLATE_ANGLE) if above else ():
        if stratum is None:
            limit = np.minimum(limit, pull)
        elif stratum.cohesive and "su" in stratum.properties:
            factor = np.minimum(BEARING_IN_CLAY, 1.2 * (stratum.bottom - above[0].top) / (2 * radius))
            limit = np.minimum(limit, pull + factor * stratum.properties["su"][1] * np.pi * radius**2)
    return limit


def shaft_breakout(shaft: Sequence[Stratum], diameter: float) -> Array:
    """The pull that lifts a cone from the tip, opening at phi: an upper bound of plasticity in cohesionless sand.

    Infinite where there is no sand, or a stratum has no strength to go by.
    """
    known = all(("su" if stratum.cohesive else "phi") in stratum.properties for stratum in shaft)
    if not known or all(stratum.cohesive for stratum in shaft):
        return np.full(1, np.inf)
    *_, (_, _, pull) = _lifting(shaft, diameter, 1.0)
    return pull
