"""Springs for short piles in sand, straight from the cone."""

from functools import lru_cache

import numpy as np

from pile_models.arrays import Array
from pile_models.ground.cone import ATMOSPHERE, Trace
from pile_models.ground.strata import CONE_FACTOR, Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import Curves, Family
from pile_models.springs.law import SpringLaw
from pile_models.springs.points import Points

TESTED_WIDTHS, LONGEST_TESTED = (0.127, 2.0), 12.0  # m; L / D
_STRAIGHT_BELOW = 1e-4  # of the width: a square root starts vertically
_WINDOWS = 40  # along the pile, over each of which a trace is averaged


class CptSand(SpringLaw):
    name = "cpt-sand"
    source = text("Pressure: Wang et al. (2020). Curve: Novello (1999), as commonly quoted and not confirmed")
    formula = "p = 2 B sigma'^0.33 q_c^0.67 sqrt(y / B) ≤ p_u; p_u = 0.3 B q_c^0.7 sigma'^0.1 p_a^0.2"
    soils = ("sand", "gravel")

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        return 2 if stratum.trace else 1  # a trace changes from one window to the next

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("qc",)

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ("qc", "stress")

    def resistance(self, points: Points) -> Array:
        return 0.3 * points.width * ATMOSPHERE**0.2 * _qc(points) ** 0.7 * points["stress"] ** 0.1 * points.strength

    def lateral(self, points: Points) -> Curves:
        return Curves(
            family=Family.SQUARE_ROOT,
            modulus=2 * points["stress"] ** 0.33 * _qc(points) ** 0.67 * points.stiffness,
            ultimate=self.resistance(points),
            rate=1 / points.width,
            form=_STRAIGHT_BELOW,
        )

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        warnings, (low, high) = super().range_warnings(pile, stratum), TESTED_WIDTHS
        if (
            pile.section.shape != "tube"
            or not low <= pile.section.width <= high
            or pile.embedment > LONGEST_TESTED * pile.section.width
        ):
            warnings.append(
                text("cpt-sand was fitted to driven tubes 0.127 to 2 m across and up to 12 diameters long.")
            )
        return warnings


@lru_cache(maxsize=32)
def _integral(trace: Trace) -> tuple[Array, Array]:
    """Depths from far above the trace to far below it, and qc summed down to each."""
    depth, qc = np.r_[-1e3, trace.depth, 1e4], np.r_[trace.qc[0], trace.qc, trace.qc[-1]]
    return depth, np.r_[0.0, np.cumsum(np.diff(depth) * (qc[1:] + qc[:-1]) / 2)]


def _qc(points: Points) -> Array:
    qc, half = points["qc"], points.pile.embedment / _WINDOWS / 2
    for trace in {stratum.trace for stratum in points.strata if stratum.trace}:
        traced = np.array([stratum.trace is trace for stratum in points.strata])[points.owner, None]
        above, below = (np.interp(points.depth + points.pile.scour + side, *_integral(trace)) for side in (-half, half))
        qc = np.where(traced, (below - above) / (2 * half), qc)
    return qc * points[CONE_FACTOR] if CONE_FACTOR in points.strata[0].properties else qc
