"""Linear springs of the Japan Road Association, as used for sign posts."""

from pile_models.messages import text
from pile_models.springs.aij import CENTIMETRE, AijPressure
from pile_models.springs.curves import Curves, Family
from pile_models.springs.points import Points

KGF_PER_CM3 = 9806.65  # kN/m3


class JraLinear(AijPressure):
    name = "jra-linear"
    source = text("Japan Road Association, as given by Miura, Matsuda, Hashiba and Keoduangchith")
    formula = text("p = k B y; B in cm, k in kgf/cm3: k = 5.6 N_SPT B^-0.75")
    linear = True

    def lateral(self, points: Points) -> Curves:
        per_blow = 0.2 * 28 * (points.width / CENTIMETRE) ** -0.75 * KGF_PER_CM3
        return Curves(family=Family.STRAIGHT, modulus=per_blow * points.width * points.stiffness * points["n"])
