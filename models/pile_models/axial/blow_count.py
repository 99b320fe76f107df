"""The form that the Japanese methods share: resistance from SPT N in sand, and from su in clay and rock."""

from collections.abc import Mapping, Sequence

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.axial.method import AxialMethod, AxialPile
from pile_models.ground.strata import Needs, Stratum, clip_strata, strata_at
from pile_models.messages import text

TIP_IN_CLAY = 6.0  # times su
TIP_N_CAP = 60.0
FRICTION_PER_BLOW = 10 / 3  # kPa
FRICTION_FORMULA = text(
    "Rf = slope factor x perimeter x sum(friction x length); friction = 10 N / 3 in sand, su in clay"
)


class BlowCountMethod(AxialMethod):
    """Shaft friction is 10 N / 3 in sand and su in clay, up to the caps."""

    n_cap = np.inf
    su_cap = np.inf  # kPa
    tip_per_blow: Mapping[str, float]  # kPa, by installation

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("su",) if stratum.cohesive else ("n",)

    def tip_needs(self, pile: AxialPile, strata: Sequence[Stratum]) -> Needs:
        for stratum in strata_at(strata, pile.embedment):
            yield from [(stratum, "su")] if stratum.cohesive else ((near, "n") for near in _round_tip(pile, strata))

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        if stratum.cohesive:
            return np.minimum(stratum.at("su", depths), self.su_cap)
        return FRICTION_PER_BLOW * np.minimum(stratum.at("n", depths), self.n_cap)

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        if stratum.cohesive:
            return stratum.mean("su", np.minimum(self.su_cap, limit))
        return FRICTION_PER_BLOW * stratum.mean("n", np.minimum(self.n_cap, 1 / FRICTION_PER_BLOW * limit))

    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        """On a boundary it is the lower of the two soils' values."""
        pressures = [
            TIP_IN_CLAY * stratum.at("su", pile.embedment)[:, 0]
            if stratum.cohesive
            else self.tip_per_blow[pile.installation] * _tip_blow_count(pile, strata)
            for stratum in strata_at(strata, pile.embedment)
        ]
        return np.minimum.reduce(np.broadcast_arrays(*pressures))

    def tip_formula(self, pile: AxialPile) -> str:
        return text(
            "Rp = qp Ap; qp = {rate:g} N in sand (mean over 1 D above and below), 6 su in clay",
            rate=self.tip_per_blow[pile.installation],
        )


def _round_tip(pile: AxialPile, strata: Sequence[Stratum]) -> tuple[Stratum, ...]:
    """From one diameter above the tip to one below, or as far as the strata go."""
    return clip_strata(strata, pile.embedment - pile.tip_diameter, pile.embedment + pile.tip_diameter)


def _tip_blow_count(pile: AxialPile, strata: Sequence[Stratum]) -> Array:
    window = _round_tip(pile, strata)
    total = sum((stratum.mean("n", TIP_N_CAP) * stratum.thickness for stratum in window), np.zeros(1))
    return total / sum(stratum.thickness for stratum in window)
