"""Friction by the API's alpha in clay and beta in sand, which more than one method takes for its shaft."""

import numpy as np

from pile_models.arrays import Array
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile
from pile_models.ground.strata import Stratum
from pile_models.messages import text

BEARING_IN_CLAY = 9.0  # times su
MOST_BEARING_IN_CLAY = 9000.0  # kPa: the AIJ's cap (2019), as the API's rule is not meant for rock
MOST_FRICTION_IN_CLAY = 400.0  # kPa: an assumption, likewise
# The API's rows for sand by the angle of friction on the pile, from very loose to very dense.
WALL_FRICTION = (15.0, 20.0, 25.0, 30.0, 35.0)
_FRICTION_LIMITS = (48.0, 67.0, 81.0, 96.0, 115.0)  # kPa
_OPEN, _CLOSED = 0.8, 1.0  # K


def wall_friction(stratum: Stratum, depths: Array) -> Array:
    """phi - 5 degrees, the usual way into the API's rows: an assumption."""
    return np.clip(stratum.at("phi", depths) - 5, 0, WALL_FRICTION[-1])


class AlphaBeta(AxialMethod):
    shaft_formula = text(
        "R_f = k_s u sum(tau l); clay: tau = 0.5 max(sqrt(s_u sigma'), s_u^0.75 sigma'^0.25) ≤ s_u; sand, up to the "
        "API's limit: tau = K sigma' tan(phi - 5); open: K = 0.8; closed: K = 1"
    )

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("su",) if stratum.cohesive else ("phi",)

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        stress = stratum.at("stress", depths)
        if stratum.cohesive:
            su = np.maximum(stratum.at("su", depths), 0)
            # alpha su, multiplied out so that no stress divides.
            adhesion = 0.5 * np.maximum(np.sqrt(su * stress), su**0.75 * stress**0.25)
            return np.minimum(adhesion, np.minimum(su, MOST_FRICTION_IN_CLAY))
        angle, lateral = wall_friction(stratum, depths), _CLOSED if pile.closed and pile.displaces else _OPEN
        return np.minimum(
            lateral * stress * np.tan(np.radians(angle)), np.interp(angle, WALL_FRICTION, _FRICTION_LIMITS)
        )
