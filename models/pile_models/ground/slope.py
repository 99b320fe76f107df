"""How much of its level-ground resistance a pile keeps on a slope, with the angle in degrees."""

TESTED_SLOPE = 30.0
STEEPEST_SLOPE = 45.0


def lateral_slope_factor(angle: float) -> float:
    """On the springs, for load down the slope: 0.7 at 15 degrees and 0.4 at 30 (NEDO 2023, after AIJ 2019)."""
    return 1 - 0.02 * angle


def friction_slope_factor(angle: float) -> float:
    """On shaft friction. An assumption of 0.8 at 30 degrees: NEDO (2023) measured a loss and prints no figure."""
    return 1 - 0.2 * angle / TESTED_SLOPE
