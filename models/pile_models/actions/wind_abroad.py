"""Wind by ASCE 7-22 and EN 1991-1-4, read second-hand. Speeds are in m/s, heights in m and pressures in kPa."""

import math

import numpy as np

from pile_models.arrays import Array, Samples

FOOT = 0.3048
EXPOSURES = {"B": (7.5, 3280 * FOOT), "C": (9.8, 2460 * FOOT), "D": (11.5, 1935 * FOOT)}  # alpha, zg
LOWEST_IN_ASCE = 15 * FOOT
TERRAINS = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}  # z0, zmin
_ASPECTS = (0.05, 0.1, 0.2, 0.5, 1, 2, 4, 5, 10, 20, 30, 45)  # B / s
_SIGN_COEFFICIENTS = {  # by s / h
    0.16: (1.95, 1.90, 1.85, 1.85, 1.80, 1.80, 1.85, 1.85, 1.85, 1.90, 1.90, 1.95),
    0.2: (1.95, 1.90, 1.85, 1.80, 1.80, 1.80, 1.80, 1.80, 1.85, 1.90, 1.90, 1.95),
    0.3: (1.95, 1.90, 1.85, 1.80, 1.80, 1.80, 1.80, 1.80, 1.80, 1.85, 1.85, 1.85),
    0.5: (1.95, 1.85, 1.80, 1.75, 1.75, 1.70, 1.70, 1.70, 1.70, 1.70, 1.70, 1.75),
    0.7: (1.90, 1.85, 1.75, 1.70, 1.65, 1.60, 1.60, 1.55, 1.55, 1.55, 1.55, 1.55),
    0.9: (1.85, 1.75, 1.70, 1.60, 1.55, 1.50, 1.45, 1.45, 1.40, 1.40, 1.40, 1.40),
    1.0: (1.80, 1.70, 1.65, 1.55, 1.45, 1.40, 1.35, 1.35, 1.30, 1.30, 1.30, 1.30),
}


def exposure_coefficient(exposure: str, height: Samples) -> Array:
    """Kz."""
    alpha, gradient = EXPOSURES[exposure]
    return np.asarray(2.41 * (np.maximum(height, LOWEST_IN_ASCE) / gradient) ** (2 / alpha))


def elevation_factor(elevation: float) -> float:
    """Ke."""
    return math.exp(-0.0000362 * elevation / FOOT)


def solid_sign_coefficient(width: float, depth: float, top: float) -> float:
    """Cf of ASCE's figure 29.3-1, cases A and B."""
    by_clearance = [np.interp(width / depth, _ASPECTS, row) for row in _SIGN_COEFFICIENTS.values()]
    return float(np.interp(depth / top, list(_SIGN_COEFFICIENTS), by_clearance))


def round_post_coefficient(diameter: float, height: float, pressure: float) -> float:
    """Cf of ASCE's figure 29.4-1, for a smooth surface."""
    supercritical = diameter * math.sqrt(1000 * pressure) > 5.3
    return float(np.interp(height / diameter, (1, 7, 25), (0.5, 0.6, 0.7) if supercritical else (0.7, 0.8, 1.2)))


def peak_pressure(speed: float, terrain: str, height: Samples, orography: float = 1.0) -> Array:
    """qp of EN 1991-1-4, with its recommended values."""
    roughness, lowest = TERRAINS[terrain]
    logarithm = orography * np.log(np.maximum(height, lowest) / roughness)
    return np.asarray((1 + 7 / logarithm) * 0.625e-3 * (0.19 * (roughness / 0.05) ** 0.07 * logarithm * speed) ** 2)
