"""The quantities that can be calibrated: one for each mode of test, and the spring stiffness."""

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.slope import TESTED_SLOPE
from pile_models.messages import text

AXIAL_MODES = ("uplift", "compression")
MODES = (*AXIAL_MODES, "lateral", "overturning")
STIFFNESS = "lateral_stiffness"
LABELS = {
    "uplift": text("Uplift resistance"),
    "compression": text("Compression resistance"),
    "lateral": text("Lateral load at a deflection"),
    "overturning": text("Ultimate soil pressure"),
    STIFFNESS: text("Spring stiffness"),
}
PARAMETERS = {
    "mu": text("median over all sites"),
    "between": text("scatter between sites"),
    "within": text("scatter within a site"),
    "down": text("slope factor"),
    "up": text("slope factor, loaded up the slope"),
    "across": text("slope factor, loaded across the slope"),
    "defect": text("defect factor"),
}
DIRECTIONS = ("down", "up", "across")
# The standard deviation of ln(factor) for a factor spread evenly from 0.6 to 0.8 (NEDO guideline 2023).
DEFECT_SPREAD = 0.083


def mode_of(quantity: str) -> str:
    return "lateral" if quantity == STIFFNESS else quantity


def directions_of(quantity: str) -> tuple[str, ...]:
    """An axial load has no direction on the slope, so it has one effect, kept under the first."""
    return DIRECTIONS[:1] if quantity in AXIAL_MODES else DIRECTIONS


def slope_share(quantity: str, degrees: Samples) -> Array:
    """ln(slope factor) at `degrees` over that at 30 degrees.

    Sideways it follows the guideline's 1 - 0.02 x degrees. For axial loads it is taken in proportion, an assumption.
    """
    angle = np.asarray(degrees, dtype=float)
    if quantity in AXIAL_MODES:
        return angle / TESTED_SLOPE
    return np.log1p(-0.02 * angle) / np.log1p(-0.02 * TESTED_SLOPE)
