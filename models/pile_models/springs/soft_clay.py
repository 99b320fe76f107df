"""Matlock's curve for soft clay, and the API's straight-line version of it."""

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import TINY, Curves, Family
from pile_models.springs.law import SpringLaw, given_values
from pile_models.springs.points import Points

J = 0.5
CYCLIC_PEAK = 0.72
STRONGEST_SOFT_CLAY = 96.0  # kPa
SMALLEST_STRAIN = 1e-6
# Matlock's curve starts vertically. It is taken as straight below this share of y50, where p is 0.5% of pu.
STRAIGHT_BELOW = 1e-6
API_KNOTS = np.array([[(0, 0), (0.1, 0.23), (0.3, 0.33), (1, 0.5), (3, 0.72), (8, 1)]], dtype=float)


class SoftClay(SpringLaw):
    """What the two laws share: pu, y50 and the cyclic envelope."""

    has_cyclic_form = feels_cover = True
    soils = ("clay",)
    scales_with_strength = True

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        return 2 if pile.cyclic else 1  # softening magnifies an error

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("eps50",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("su", "stress")

    def resistance(self, points: Points) -> Array:
        _, peak, loss = _strengths(points)
        return peak * (1 - loss)

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        warnings = super().range_warnings(pile, stratum)
        strongest = max(given_values(stratum, "su"), default=0.0)
        if strongest > STRONGEST_SOFT_CLAY:
            warnings.append(
                text(
                    "{law} is for soft clay, with su up to {limit:g} kPa; a layer has {su:.0f} kPa.",
                    law=self.name,
                    limit=STRONGEST_SOFT_CLAY,
                    su=strongest,
                )
            )
        return warnings


class ApiClay(SoftClay):
    name = "api-clay"
    source = text("API RP 2GEO, after Matlock (1970)")
    formula = text(
        "0.23, 0.33, 0.5, 0.72 and 1 of the ultimate at 0.1, 0.3, 1, 3 and 8 y50; y_50 = 2.5 epsilon_50 B; p_u = "
        "min((3 s_u + sigma') B + 0.5 s_u z, 9 s_u B); under cyclic load at most 0.72 of that, softening near the "
        "surface"
    )

    def lateral(self, points: Points) -> Curves:
        static, peak, loss = _strengths(points)
        rate = per_y50(points)
        return Curves(
            family=Family.POLYLINE, modulus=static * rate, ultimate=peak, rate=rate, loss=loss, knots=API_KNOTS
        )


class Matlock(SoftClay):
    name = "matlock"
    source = "Matlock (1970), Correlations for design of laterally loaded piles in soft clay"
    formula = text(
        "p = 0.5 p_u (y / y_50)^(1/3) ≤ p_u; y_50 = 2.5 epsilon_50 B; p_u = min((3 s_u + sigma') B + 0.5 s_u z, 9 s_u "
        "B); under cyclic load at most 0.72 of that, softening near the surface"
    )

    def lateral(self, points: Points) -> Curves:
        static, peak, loss = _strengths(points)
        rate = per_y50(points)
        return Curves(
            family=Family.CUBE_ROOT,
            modulus=static * (rate / 2),
            ultimate=peak,
            rate=rate,
            form=STRAIGHT_BELOW,
            loss=loss,
        )


def per_y50(points: Points) -> Array:
    return points.stiffness / (2.5 * points.width * np.maximum(points["eps50"], SMALLEST_STRAIN))


def _strengths(points: Points) -> tuple[Array, Array, Samples]:
    """The static pu, the peak under the pile's kind of loading, and the share of that peak lost by softening."""
    su, depth, width = points["su"], points.confined_depth, points.width
    gain = points["stress"] * width + J * su * depth
    static = np.minimum(3 * width * su + gain, 9 * width * su) * points.strength
    if not points.pile.cyclic:
        return static, static, 0.0
    # z / zr, arranged so that neither z = 0 nor su = 0 divides by zero.
    relative_depth = np.minimum(gain / np.maximum(6 * width * su, TINY), depth / (2.5 * width))
    return static, CYCLIC_PEAK * static, np.maximum(1 - relative_depth, 0.0)
