"""SPT N and undrained strength from light soundings. All are rough empirical fits, made in Japanese ground."""

from pile_models.ground.strata import Soil

# MLIT Notification 1113 counts no more half-turns per metre than this.
MAX_HALF_TURNS = 150.0
FULL_LOAD = 1.0  # kN, under which the rod is turned
_ROUNDING = 1.03  # of the full load, as when it is written 102 kgf

# Slope up to Nd = 4; intercept and slope above it.
_CONE = {"gravel": (0.50, 0.7, 0.34), "sand": (0.66, 1.1, 0.30), "clay": (0.75, 1.7, 0.34)}


def _counted_turns(load: float, half_turns: float) -> float:
    if not 0 <= load <= FULL_LOAD * _ROUNDING:
        raise ValueError(f"the load of a screw weight sounding is from 0 to {FULL_LOAD:g} kN, not {load:g} kN")
    if half_turns < 0:
        raise ValueError("the number of half-turns cannot be negative")
    return min(half_turns, MAX_HALF_TURNS)


def screw_weight_n(load: float, half_turns: float, soil: Soil) -> float:
    """N from a screw weight sounding (Inada 1960): load Wsw in kN, and half-turns per metre Nsw, capped at 150.

    3 Wsw + 0.05 Nsw in clay, and 2 Wsw + 0.067 Nsw in other ground.
    """
    turns = _counted_turns(load, half_turns)
    return 3 * load + 0.05 * turns if soil == "clay" else 2 * load + 0.067 * turns


def screw_weight_su(load: float, half_turns: float) -> float:
    """Undrained strength of clay in kPa: half of qu = 45 Wsw + 0.75 Nsw (Inada 1960), with Nsw capped at 150."""
    return (45 * load + 0.75 * _counted_turns(load, half_turns)) / 2


def portable_cone_n(nd: float, soil: Soil) -> float:
    """N from the blows per 0.1 m of the 5 kg portable dynamic cone (Okada et al. 1992). Rock is taken as gravel."""
    if nd < 0:
        raise ValueError("the number of blows cannot be negative")
    soft_slope, intercept, slope = _CONE.get(soil, _CONE["gravel"])
    return soft_slope * nd if nd <= 4 else intercept + slope * nd
