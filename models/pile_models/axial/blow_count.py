"""The form that the Japanese methods share: resistance from SPT N in sand, and from su in clay and rock."""

from collections.abc import Mapping

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.axial.helical import Helical
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile
from pile_models.ground.strata import Stratum
from pile_models.messages import text

TIP_IN_CLAY = 6.0  # times su
TIP_N_CAP = 60.0
FRICTION_PER_BLOW = 10 / 3  # kPa
FRICTION_FORMULA = text("R_f = k_s u sum(tau l); sand, in kPa: tau = 10 N_SPT / 3; clay: tau = s_u")


class BlowCountMethod(AxialMethod):
    """Shaft friction is 10 N / 3 in sand and su in clay, up to the caps."""

    n_cap: float
    su_cap: float  # kPa
    tip_per_blow: Mapping[str, float]  # kPa, by installation
    blind_to_depth = True

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("su",) if stratum.cohesive else ("n",)

    def applied_to(self, pile: AxialPile) -> AxialMethod:
        return Helical() if pile.helices else self

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        if stratum.cohesive:
            return np.minimum(stratum.at("su", depths), self.su_cap)
        return FRICTION_PER_BLOW * np.minimum(stratum.at("n", depths), self.n_cap)

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        if stratum.cohesive:
            return stratum.mean("su", np.minimum(self.su_cap, limit))
        return FRICTION_PER_BLOW * stratum.mean("n", np.minimum(self.n_cap, limit / FRICTION_PER_BLOW))

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        if stratum.cohesive:
            return np.minimum(TIP_IN_CLAY * stratum.at("su", depths), _tip_cap(pile))
        deep = self.tip_per_blow[pile.installation] * np.minimum(stratum.at("n", depths), TIP_N_CAP)
        return deep * pile.depth_share(depths)

    def tip_formula(self, pile: AxialPile) -> str:
        return text(
            "R_p = q_p A_p; sand, in kPa: q_p = {rate:g} N_SPT; clay, in kPa: q_p = 6 s_u ≤ {cap:g}",
            cap=_tip_cap(pile),
            rate=self.tip_per_blow[pile.installation],
        )


def _tip_cap(pile: AxialPile) -> float:
    """In clay and rock, in kPa (AIJ 2019)."""
    return 7500.0 if pile.installation == "cast-in-place" else 9000.0
