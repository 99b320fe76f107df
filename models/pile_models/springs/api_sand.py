"""The API hyperbolic-tangent curve for sand."""

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.strata import Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.aij import STEEPEST_FRICTION
from pile_models.springs.curves import Curves, Family
from pile_models.springs.law import SpringLaw, given_values
from pile_models.springs.points import Points

AT_REST = 0.4
CHARTED_FRICTION = (20.0, 40.0)


class ApiSand(SpringLaw):
    name = "api-sand"
    source = text("API RP 2GEO, after O'Neill and Murchison (1983)")
    formula = text(
        "p = A_c p_u tanh(k z y / (A_c p_u)); p_u = min(C_1 z + C_2 B, C_3 B) sigma'; static: A_c = max(0.9, 3 - 0.8 "
        "z / B); cyclic: A_c = 0.9"
    )
    has_cyclic_form = True
    soils = ("sand", "gravel")

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("k",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("phi", "stress")

    def resistance(self, points: Points) -> Array:
        depth, width = points.depth, points.width
        loading = 0.9 if points.pile.cyclic else np.maximum(0.9, 3 - 0.8 * depth / width)
        # What does not vary with depth is multiplied first, as that is the smaller array.
        c1, c2, c3 = (coefficient * points.strength for coefficient in points.derive("phi", _coefficients))
        return np.minimum(c1 * depth + c2 * width, c3 * width) * (loading * points["stress"])

    def lateral(self, points: Points) -> Curves:
        modulus = points["k"] * points.stiffness * points.depth
        return Curves(family=Family.TANH, modulus=modulus, ultimate=self.resistance(points))

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        low, high = CHARTED_FRICTION
        return super().range_warnings(pile, stratum) + [
            text(
                "api-sand is charted for friction angles of {low:g} to {high:g} degrees; a layer has {phi:.1f}.",
                low=low,
                high=high,
                phi=phi,
            )
            for phi in given_values(stratum, "phi")
            if not low <= phi <= high
        ]


def _coefficients(degrees: Array) -> tuple[Array, Array, Array]:
    phi = np.radians(np.minimum(degrees, STEEPEST_FRICTION))
    tan_phi, tan_half, tan_wedge = np.tan(phi), np.tan(phi / 2), np.tan(np.pi / 4 + phi / 2)
    passive = tan_wedge**2  # tan(wedge - phi) is 1 / tan(wedge), and the active coefficient 1 / passive
    friction = tan_phi * tan_wedge / np.sqrt(1 + passive)
    c1 = tan_wedge * (passive * tan_half + AT_REST * (friction * np.sqrt(1 + tan_half**2) + friction - tan_half))
    c2 = passive - 1 / passive
    c3 = passive**3 - 1 / passive + AT_REST * tan_phi * passive**2
    return c1, np.maximum(c2, 0.0), np.maximum(c3, 0.0)
