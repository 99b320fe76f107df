"""Reese's curve for weak rock."""

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.strata import Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import TINY, Curves, Family
from pile_models.springs.law import SpringLaw, given_values
from pile_models.springs.points import Points

K_RM = 0.0005
WEAK_ROCK = (500.0, 5000.0)  # qu, kPa


class WeakRock(SpringLaw):
    name = "weak-rock"
    source = "Reese (1997), Analysis of laterally loaded piles in weak rock"
    formula = (
        "p = min(E_i min(100 + 400 z / (3 B), 500) y, 0.5 p_u (y / (0.0005 B))^(1/4), p_u); "
        "p_u = (1 - R_QD / 150) q_u B min(1 + 1.4 z / B, 5.2)"
    )
    soils = ("rock",)

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        return 2

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("modulus",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("qu", "rqd")

    def resistance(self, points: Points) -> Array:
        reduction = 1 - np.minimum(points["rqd"], 100.0) / 150
        bearing = np.minimum(points.width + 1.4 * points.depth, 5.2 * points.width)
        return reduction * points["qu"] * points.strength * bearing

    def lateral(self, points: Points) -> Curves:
        stiffness, ultimate = points.stiffness, self.resistance(points)
        initial = points["modulus"] * stiffness * np.minimum(100 + 400 * points.depth / (3 * points.width), 500.0)
        rate = stiffness / (K_RM * points.width)
        modulus = ultimate * (rate / 2) * (initial > 0)
        straight_below = np.maximum(modulus / np.maximum(initial, TINY), TINY) ** (4 / 3)
        return Curves(family=Family.FOURTH_ROOT, modulus=modulus, ultimate=ultimate, rate=rate, form=straight_below)

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        warnings = super().range_warnings(pile, stratum)
        low, high = WEAK_ROCK
        warnings += [
            text(
                "weak-rock is for qu of about {low:g} to {high:g} kPa; a layer has {qu:.0f} kPa.",
                low=low,
                high=high,
                qu=qu,
            )
            for qu in given_values(stratum, "qu")
            if not low <= qu <= high
        ]
        if any(above.soil != "rock" and above.bottom <= stratum.top for above in pile.strata):
            warnings.append(
                text(
                    "weak-rock counts depth from the ground surface, where Reese counts it from the top of the rock: "
                    "the first three diameters of buried rock are stiffer and stronger here than in his method."
                )
            )
        return warnings
