"""Welch and Reese's curve for stiff clay with no free water."""

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.strata import Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import TINY, Curves, Family
from pile_models.springs.law import SpringLaw, given_values
from pile_models.springs.points import Points, of_samples
from pile_models.springs.soft_clay import J, per_y50

SOFTEST = 48.0  # kPa, where stiff clay is usually said to begin
# The curve starts vertically. It is taken as straight below this share of y50, where p is 1.6% of pu.
_STRAIGHT_BELOW = 1e-6


class StiffClay(SpringLaw):
    name = "stiff-clay"
    source = text("Welch and Reese (1972), as commonly quoted")
    formula = text(
        "p = 0.5 p_u (y / y_50)^(1/4) ≤ p_u; y_50 = 2.5 epsilon_50 B; p_u = min((3 c + sigma') B + 0.5 c z, 9 s_u B); "
        "under weaker or ignored ground, c and z start at the top of the clay where that gives more"
    )
    soils = ("clay",)
    scales_with_strength = True

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        return 2

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("eps50",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("su", "stress")

    def resistance(self, points: Points) -> Array:
        wedge = _strongest_wedge(points) + points["stress"] * points.width
        return np.minimum(wedge, 9 * points.width * points["su"]) * points.strength

    def lateral(self, points: Points) -> Curves:
        ultimate, rate = self.resistance(points), per_y50(points)
        return Curves(
            family=Family.FOURTH_ROOT, modulus=ultimate * rate / 2, ultimate=ultimate, rate=rate, form=_STRAIGHT_BELOW
        )

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        warnings = super().range_warnings(pile, stratum)
        if (su := min(given_values(stratum, "su"), default=SOFTEST)) < SOFTEST:
            warnings.append(
                text("stiff-clay is for su from {limit:g} kPa; a layer has {su:.0f} kPa.", limit=SOFTEST, su=su)
            )
        return warnings


def _strongest_wedge(points: Points) -> Array:
    """3 c B + J c z, with z and the mean su, c, taken from the surface or from any depth above the point.

    From the surface alone, a cover of sand or mud would make the clay weaker than no cover at all.
    """
    total, strongest = np.zeros((1, 1)), 3 * points.width * points["su"]
    for stratum in reversed(points.pile.strata):
        if "su" not in stratum.properties:
            continue
        upper, lower = (np.maximum(of_samples(end, points.samples), 0) for end in stratum.properties["su"])
        height = points.depth - stratum.top
        inside = np.clip(height, 0, stratum.thickness)
        total = total + inside * (upper + (lower - upper) * inside / (2 * stratum.thickness))
        strongest = np.maximum(strongest, total * (3 * points.width / np.maximum(height, TINY) + J))
    return strongest
