"""Springs of the Architectural Institute of Japan, from the SPT blow count."""

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.strata import Soil
from pile_models.messages import text
from pile_models.springs.curves import Curves, Family
from pile_models.springs.law import SpringLaw
from pile_models.springs.points import Points

CENTIMETRE = 0.01
LARGEST_SECANT = 3.16  # times kh0
# The passive coefficient grows without limit towards 90 degrees, which a sampled angle may approach.
STEEPEST_FRICTION = 60.0


class AijPressure(SpringLaw):
    """A law whose stiffness comes from N and whose resistance is the AIJ ultimate pressure. Rock counts as clay."""

    soils = ("sand", "gravel", "clay")
    feels_cover = True

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("n",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("su",) if soil in ("clay", "rock") else ("phi", "stress")

    def resistance(self, points: Points) -> Array:
        width = points.width
        if points.cohesive:
            return points["su"] * points.strength * (width * np.minimum(2 + 2.8 * points.confined_depth / width, 9.0))
        (passive,) = points.derive("phi", _passive_coefficient)
        return 3 * width * points.strength * passive * points["stress"]


class Aij(AijPressure):
    name = "aij"
    source = text("AIJ (2019), Recommendations for Design of Building Foundations")
    formula = text(
        "p = k_h B y ≤ p_u; y in cm: k_h = k_h0 / sqrt(y) ≤ 3.16 k_h0; B in cm, the result in kN/m3: k_h0 ="
        " 700 alpha N_SPT B^-0.75; sand: alpha = 80; clay: alpha = 60"
    )

    def lateral(self, points: Points) -> Curves:
        return Curves(
            family=Family.SQUARE_ROOT,
            modulus=_modulus_at_one_centimetre(points),
            ultimate=self.resistance(points),
            rate=1 / CENTIMETRE,
            form=LARGEST_SECANT**-2,
        )


class AijLinear(AijPressure):
    name = "aij-linear"
    source = Aij.source
    formula = text(
        "p = k_h B y; y in cm: k_h = k_h0 / sqrt(y_r) ≤ 3.16 k_h0; B in cm, the result in kN/m3: k_h0 = 700"
        " alpha N_SPT B^-0.75; sand: alpha = 80; clay: alpha = 60"
    )
    linear = True

    def lateral(self, points: Points) -> Curves:
        secant = max(points.pile.reference_deflection / CENTIMETRE, LARGEST_SECANT**-2) ** -0.5
        return Curves(family=Family.STRAIGHT, modulus=secant * _modulus_at_one_centimetre(points))


def _modulus_at_one_centimetre(points: Points) -> Array:
    alpha = 60.0 if points.cohesive else 80.0
    return alpha * 700 * (points.width / CENTIMETRE) ** -0.75 * points.width * points.stiffness * points["n"]


def _passive_coefficient(phi: Array) -> tuple[Array]:
    return (np.tan(np.radians(45 + np.minimum(phi, STEEPEST_FRICTION) / 2)) ** 2,)
