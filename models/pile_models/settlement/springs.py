"""Hyperbolic shaft and tip springs from Hardin-Drnevich soil. Units: kN, m, kPa."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.backfill.material import HardinDrnevich

# The ratio that the shear-wave speeds and moduli of Hirose and Suzuki's Tables 3 and 5 imply.
POISSON = 0.3
# An assumption: soil is at least strong enough that the pile slips at this share of its strength.
SLIP_RATIO = 0.9
# The tip reaches its ultimate load after this share of the diameter.
TIP_TRAVEL = 0.1
# Of a deep circular footing, on the shear strength.
_BEARING_FACTOR = 9.0
_TINY = 1e-30


@dataclass(frozen=True, kw_only=True)
class Spring:
    """force = stiffness w / (1 + softening w), until it slips at `limit`."""

    stiffness: Array
    softening: Array
    limit: Array

    def force(self, movement: Samples) -> Array:
        return np.minimum(self.stiffness * movement / (1 + self.softening * movement), self.limit)

    def stiffened(self, factor: Samples) -> "Spring":
        """The spring that gives each force after 1 / `factor` of the movement."""
        return Spring(stiffness=self.stiffness * factor, softening=self.softening * factor, limit=self.limit)


def _hyperbola(stiffness: Samples, limit: Samples, travel: Samples) -> Spring:
    """The spring that reaches `limit` after `travel`; a straight line where it is too soft to get there by then."""
    softening = np.maximum(stiffness / np.maximum(limit, _TINY) - 1 / np.maximum(travel, _TINY), 0)
    works = (limit > 0) & (stiffness > 0)
    return Spring(stiffness=np.where(works, stiffness, 0.0), softening=softening, limit=np.where(works, limit, 0.0))


def influence_radius(length: float, radius: float, homogeneity: Samples = 1.0) -> Array:
    """Where the shear stress round a shaft dies out: 2.5 rho (1 - nu) L (Randolph and Wroth 1978).

    `homogeneity` (rho) is the mean shear modulus along the shaft over that at its foot. The floor of five radii, an
    assumption, keeps a stubby pile from becoming endlessly stiff.
    """
    return np.maximum(2.5 * homogeneity * (1 - POISSON) * length, 5 * radius)


def shaft_spring(
    radius: float, area: Samples, limit: Samples, zones: Sequence[tuple[Samples, HardinDrnevich]]
) -> Spring:
    """The spring of `area` of shaft that slips at the friction `limit`, inside rings of (outer radius, soil).

    The stress falls as 1/r, so a ring from a to b shears by (t r0 / G0) ln((b - p r0) / (a - p r0)), with p the
    stress at the wall over the soil's strength. The hyperbola has that sum's first slope, and meets it at the slip.
    """
    inner: Samples = radius
    elastic: Samples = 0.0
    at_slip: Samples = 0.0
    for outer, soil in zones:
        outer = np.maximum(outer, inner)
        used = np.minimum(limit * radius / np.maximum(soil.strength, _TINY), SLIP_RATIO * inner)
        flexibility = radius / np.maximum(soil.g0, _TINY)
        elastic = elastic + flexibility * np.log(outer / inner)
        at_slip = at_slip + flexibility * np.log((outer - used) / (inner - used))
        inner = outer
    return _hyperbola(area / elastic, area * limit, limit * at_slip)


def tip_springs(diameter: float, soil: HardinDrnevich, capacity: Samples) -> tuple[Spring, Spring]:
    """Two springs side by side that start as stiff as a rigid punch, 2 G0 D / (1 - nu), and carry `capacity` at 0.1 D.

    The hyperbola carries what the soil's own strength allows. Sand bears far more than that as it is confined, and the
    straight line adds the rest: one hyperbola to the whole capacity would be much stiffer than load tests are.
    """
    punch, travel = 2 * soil.g0 * diameter / (1 - POISSON), TIP_TRAVEL * diameter
    curved = np.minimum(_BEARING_FACTOR * soil.strength * np.pi * diameter**2 / 4, capacity)
    slope = np.minimum((capacity - curved) / travel, punch / 2)
    return _hyperbola(punch - slope, curved, travel), _hyperbola(slope, capacity - curved, travel)
