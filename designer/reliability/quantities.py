"""The quantities that can be calibrated: one for each mode of test, and the spring stiffness."""

import math

import numpy as np

from designer.assembly.kinds import AXIAL_MODES
from pile_models.arrays import Array, Samples
from pile_models.ground.slope import TESTED_SLOPE, friction_slope_factor, lateral_slope_factor
from pile_models.messages import text

MODES = (*AXIAL_MODES, "lateral", "overturning")
STIFFNESS = "lateral_stiffness"
# Resistance over what the installation torque predicts, and the mode of each.
BY_TORQUE = {"uplift_torque": "uplift", "compression_torque": "compression"}
# The multiplier that each quantity is in a design.
MULTIPLIERS = {
    "uplift": "uplift_model",
    "compression": "compression_model",
    "overturning": "overturning_model",
    "lateral": "lateral_load_ratio",
    STIFFNESS: "lateral_model",
}
# For the guideline's screw pile, springs of 0.4 times the stiffness give 47% of the load.
LOAD_EXPONENT = math.log(0.47) / math.log(0.4)
LABELS = {
    "uplift": text("Uplift resistance"),
    "compression": text("Compression resistance"),
    "lateral": text("Lateral load at a deflection"),
    "overturning": text("Ultimate soil pressure"),
    STIFFNESS: text("Spring stiffness"),
    "uplift_torque": text("Uplift resistance from torque"),
    "compression_torque": text("Compression resistance from torque"),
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


def is_axial(quantity: str) -> bool:
    return quantity in AXIAL_MODES or quantity in BY_TORQUE


def default_slope_factor(quantity: str, degrees: float) -> float:
    """What an untested design keeps of the quantity, loaded down a slope."""
    if is_axial(quantity):
        return friction_slope_factor(degrees)
    return lateral_slope_factor(degrees) ** (LOAD_EXPONENT if quantity == "lateral" else 1.0)


def directions_of(quantity: str) -> tuple[str, ...]:
    """An axial load has no direction on the slope, so it has one effect, kept under the first."""
    return DIRECTIONS[:1] if is_axial(quantity) else DIRECTIONS


def slope_share(quantity: str, degrees: Samples) -> Array:
    """ln(slope factor) at `degrees` over that at 30 degrees.

    Sideways it follows the guideline's 1 - 0.02 x degrees. For axial loads it is taken in proportion, an assumption.
    """
    angle = np.asarray(degrees, dtype=float)
    if is_axial(quantity):
        return angle / TESTED_SLOPE
    return np.log1p(-0.02 * angle) / np.log1p(-0.02 * TESTED_SLOPE)
