"""The API's method for driven steel piles: alpha in clay, and beta in silica sand. Read second-hand."""

from collections.abc import Iterator, Sequence

import numpy as np

from pile_models.arrays import Array, one
from pile_models.axial.alpha_beta import BEARING_IN_CLAY, MOST_BEARING_IN_CLAY, WALL_FRICTION, AlphaBeta, wall_friction
from pile_models.axial.helical import Helical
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile
from pile_models.ground.strata import Stratum
from pile_models.messages import text

_BEARING_FACTORS = (8.0, 12.0, 20.0, 40.0, 50.0)
_BEARING_LIMITS = (1900.0, 2900.0, 4800.0, 9600.0, 12000.0)  # kPa
_STIFFEST_TESTED = 3.0  # su over s'


class Api(AlphaBeta):
    name = "api"
    source = text("API RP 2A and RP 2GEO, as commonly quoted; the choice of a sand's row by phi is an assumption")

    def applied_to(self, pile: AxialPile) -> AxialMethod:
        return Helical() if pile.helices else self

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        if stratum.cohesive:
            return np.minimum(BEARING_IN_CLAY * stratum.at("su", depths), MOST_BEARING_IN_CLAY)
        angle = wall_friction(stratum, depths)
        pressure = stratum.at("stress", depths) * np.interp(angle, (0, *WALL_FRICTION), (0, *_BEARING_FACTORS))
        return np.minimum(pressure, np.interp(angle, WALL_FRICTION, _BEARING_LIMITS))

    def tip_formula(self, pile: AxialPile) -> str:
        return text("R_p = q_p A_p; sand, up to the API's limit: q_p = N_q sigma'; clay: q_p = 9 s_u")

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        if pile.installation != "driven":
            yield text("api was made for driven piles, and this one is {how}.", how=pile.installation)
        if any(stratum.soil == "rock" for stratum in shaft):
            yield text("api was not made for rock, which is taken as a clay with capped resistance.")
        crust = (
            part
            for part in shaft
            if part.cohesive and one(part.mean("su")) > _STIFFEST_TESTED * one(part.mean("stress"))
        )
        if sum(part.thickness for part in crust) > pile.embedment / 2:
            yield text(
                "Most of the shaft is in clay with su over 3 times the effective stress, where api has few tests."
            )
