"""The steel that each face loses over a design life. Read second-hand."""

import numpy as np

_YEARS = (0, 5, 25, 50, 75, 100)
# In mm. EN 1993-5, table 4-1; compacted fill is half of loose, and the two in air are as commonly quoted.
LOSSES = {
    "undisturbed": (0, 0.06, 0.30, 0.60, 0.90, 1.20),  # at 5 years FHWA's 12 um a year, where the table has none
    "polluted": (0, 0.15, 0.75, 1.50, 2.25, 3.00),
    "aggressive": (0, 0.20, 1.00, 1.75, 2.50, 3.25),
    "fill": (0, 0.18, 0.70, 1.20, 1.70, 2.20),
    "compacted-fill": (0, 0.09, 0.35, 0.60, 0.85, 1.10),
    "aggressive-fill": (0, 0.50, 2.00, 3.25, 4.50, 5.75),
    "air": tuple(0.01 * years for years in _YEARS),
    "sea-air": tuple(0.02 * years for years in _YEARS),
}
LONGEST_LIFE = _YEARS[-1]
_FIRST_YEARS, _FIRST_RATE, _LATER_RATE = 2.0, 15e-6, 4e-6  # of zinc in mild soil, in m a year (FHWA GEC-11)


def zinc_life(coating: float, exposure: str) -> float:
    """In years. That zinc goes faster in harsher ground, as steel does, is an assumption."""
    harshness = max(LOSSES[exposure][2] / LOSSES["undisturbed"][2], 1.0)
    first, coating = _FIRST_YEARS * _FIRST_RATE, coating / harshness
    return min(coating, first) / _FIRST_RATE + max(coating - first, 0) / _LATER_RATE


def steel_loss(years: float, exposure: str, coating: float = 0.0) -> float:
    """In m. The steel starts to go when the zinc has gone."""
    return float(np.interp(years - zinc_life(coating, exposure), _YEARS, LOSSES[exposure])) / 1e3
