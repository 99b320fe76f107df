"""Soil properties estimated from SPT N or from each other. All are rough; a measured value is always better."""

import numpy as np

from pile_models.arrays import Samples

GRAVITY = 9.80665
SU_PER_BLOW = 6.25  # kPa; qu = 12.5 N (Terzaghi and Peck)
PHI_OF_NO_BLOWS = 15.0


def friction_angle(n: float) -> float:
    """Osaki: sqrt(20 N) + 15 degrees, at most 40."""
    return min((20 * n) ** 0.5 + PHI_OF_NO_BLOWS, 40.0)


def blows_for_angle(phi: Samples) -> Samples:
    """The N that gives this friction angle by Osaki's rule, without its cap."""
    return np.maximum(phi - PHI_OF_NO_BLOWS, 0) ** 2 / 20


def small_strain_modulus(n: float, unit_weight: float, cohesive: bool) -> float:
    """G0 (kPa) from the JRA shear-wave speed: 100 N^(1/3) m/s in clay and 80 N^(1/3) in sand."""
    return unit_weight / GRAVITY * ((100 if cohesive else 80) * n ** (1 / 3)) ** 2


def subgrade_gradient(phi: float) -> float:
    """k (kN/m3) of the API sand curve below the water table, from phi. Below 25 degrees it falls to zero at 15."""
    return float(np.interp(phi, [15, 25, 30, 35, 40], [0, 5400, 11000, 22000, 45000]))


def half_peak_strain(su: float) -> float:
    """eps50 of clay by its strength in kPa (Reese and Van Impe)."""
    return [0.02, 0.01, 0.007, 0.005, 0.004][int(np.searchsorted([24, 48, 96, 192], su))]
