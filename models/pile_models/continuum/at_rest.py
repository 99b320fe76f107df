"""The stress before the pile is loaded, in level ground or on an endless slope.

With a weight w above a point, a gradient t and any K, sxx = syy = K w, szz = (1 + K t^2) w and a shear of K t w are in
equilibrium. So no step is needed to apply gravity.
"""

from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array
from pile_models.continuum.kernel.records import Records
from pile_models.continuum.soils import failure_line

# Any endless slope of clay fails at some depth. There the soil is given this many times the strength that it needs.
MARGIN = 1.2
_MOST_USED, _HALVINGS = 0.99, 12


@dataclass(frozen=True, kw_only=True)
class AtRest:
    soil: Records  # strengthened where it has to be
    stress: Array
    k: Array  # k0, or the nearest to it that the soil can bear
    needed: Array  # the share of the soil's own strength that the slope takes


def at_rest(soil: Records, gradient: float) -> AtRest:
    weight, (strength, gain) = soil["stress"], failure_line(soil)

    def circle(k: Array) -> tuple[Array, Array]:
        """s1 - s3, and s3."""
        centre = weight * (1 + k * (1 + gradient**2)) / 2
        radius = weight * np.hypot((1 + k * (gradient**2 - 1)) / 2, k * gradient)
        return 2 * radius, centre - radius

    def used(k: Array) -> Array:
        difference, minor = circle(k)
        return difference / (strength + gain * minor)

    easiest = np.full(len(soil), 1 / (1 + gradient**2))
    k, bearable, unbearable = soil["k0"], easiest, soil["k0"]
    if (over := used(k) > _MOST_USED).any():
        for _ in range(_HALVINGS):
            middle = (bearable + unbearable) / 2
            holds = used(middle) <= _MOST_USED
            bearable, unbearable = np.where(holds, middle, bearable), np.where(holds, unbearable, middle)
        k = np.where(over, bearable, k)

    difference, minor = circle(easiest)
    # Friction grows with the weight, so a slope flatter than phi needs no margin.
    lacking = np.maximum(difference - gain * minor, 0)
    strengthened = soil.copy()
    strengthened["cohesion"] = np.maximum(MARGIN * lacking / (2 * np.sqrt(1 + gain)), soil["cohesion"])
    stress = np.zeros((len(soil), 6))
    stress[:, 0] = stress[:, 1] = k * weight
    stress[:, 2], stress[:, 5] = (1 + k * gradient**2) * weight, -k * gradient * weight
    return AtRest(soil=strengthened, stress=stress, k=k, needed=lacking / strength)
