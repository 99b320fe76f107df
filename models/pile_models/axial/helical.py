"""Helical piles: the lesser of the plates bearing one by one and the cylinder of soil between them shearing.

For plates at least five of their diameters deep, in sand or clay. The form is the makers' usual one, read second-hand.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from pile_models.arrays import Array
from pile_models.axial.alpha_beta import BEARING_IN_CLAY, MOST_BEARING_IN_CLAY, AlphaBeta
from pile_models.axial.bearing import bearing_pressure, punching_pressure
from pile_models.axial.breakout import plate_breakout
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile, Helix, Stretch
from pile_models.ground.correlations import blows_for_angle
from pile_models.ground.strata import Stratum, clip_strata
from pile_models.messages import text

DEEP = 5.0  # diameters
# s' Nq grows with depth without end, and real helices do not. Bittar et al. (2024) measured 0.2 qc pushed and 0.15 qc
# pulled; these are that, in kPa, with an assumed qc of 0.4 MPa a blow.
_PUSHED_PER_BLOW, _PULLED_PER_BLOW, _MOST_BLOWS = 80.0, 60.0, 60.0
_CYLINDER_K = 0.5  # the low end of what is quoted: an assumption


def plates_of(pile: AxialPile) -> AxialPile:
    """The screw with its blade as a plate, however narrow."""
    return pile if pile.helices else replace(pile, helices=(Helix(pile.tip_diameter),))


def shallow_warnings(pile: AxialPile) -> Iterator[str]:
    top = pile.helices[-1]
    if pile.depth_of(top) - pile.surface < DEEP * top.diameter - 1e-9:
        yield text(
            "The top helix is less than 5 of its diameters deep, which is shallower than the method was made for. "
            "Its uplift in sand is cut by the square of the shortfall: an assumption."
        )


def shallow_share(pile: AxialPile, helix: Helix) -> float:
    """What a helix in sand keeps when it is pulled from near the surface."""
    return min(max(pile.depth_of(helix) - pile.surface, 0) / (DEEP * helix.diameter), 1.0) ** 2


class Helical(AlphaBeta):
    name = "helical"
    source = text("Plates and cylinder, as makers' manuals give them, with the API's shaft; the caps are an assumption")

    def applied_to(self, pile: AxialPile) -> AxialMethod:
        if pile.section.shape != "screw":
            raise ValueError('"helical" is for section = "screw"')
        return self

    def stretches(self, pile: AxialPile) -> list[Stretch]:
        return super().stretches(plates_of(pile))

    def longer_holds_more(self, pile: AxialPile) -> bool:
        return False

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return self._on_plate(pile, plates_of(pile).helices[0], stratum, depths)

    def _on_plate(self, pile: AxialPile, helix: Helix, stratum: Stratum, depths: Array) -> Array:
        if not self.knows_bearing(stratum):
            return np.zeros((1, len(depths)))
        stress = stratum.at("stress", depths)
        if stratum.cohesive:
            su, cover = stratum.at("su", depths), max(pile.depth_of(helix) - pile.surface, 0) / helix.diameter
            deep = np.minimum(BEARING_IN_CLAY * su, MOST_BEARING_IN_CLAY)
            return np.minimum(deep, 1.2 * cover * su + stress) if pile.pulled else deep
        phi = stratum.at("phi", depths)
        angle = np.radians(np.minimum(phi, 45))
        pressure = stress * np.exp(np.pi * np.tan(angle)) * np.tan(np.pi / 4 + angle / 2) ** 2
        n = stratum.at("n", depths) if "n" in stratum.properties else blows_for_angle(phi)
        cap = (_PULLED_PER_BLOW if pile.pulled else _PUSHED_PER_BLOW) * np.minimum(n, _MOST_BLOWS)
        return np.minimum(pressure, cap) * (shallow_share(pile, helix) if pile.pulled else 1.0)

    def plate(self, pile: AxialPile, helix: Helix, strata: Sequence[Stratum]) -> Array:
        if pile.depth_of(helix) <= pile.surface:
            return np.zeros(1)
        stem = 0.0 if pile.closed and not pile.pulled and not helix.above_tip else pile.section.diameter
        pressure = bearing_pressure(partial(self._on_plate, pile, helix), strata, pile.depth_of(helix), helix.diameter)
        return pressure * math.pi / 4 * (helix.diameter**2 - stem**2)

    def _limited(self, pile: AxialPile, helix: Helix, strata: Sequence[Stratum]) -> Array:
        """A plate can break out of the ground above it, or punch into that below."""
        if pile.pulled:
            above = clip_strata(strata, pile.surface, pile.depth_of(helix))
            return np.minimum(self.plate(pile, helix, strata), plate_breakout(above, helix.diameter))
        known = [stratum for stratum in strata if self.knows_bearing(stratum)]
        pressure = punching_pressure(partial(self.bearing, pile), known, pile.depth_of(helix), helix.diameter)
        return np.minimum(self.plate(pile, helix, strata), pressure * math.pi / 4 * helix.diameter**2)

    def _cylinder(self, pile: AxialPile, lower: Helix, upper: Helix, strata: Sequence[Stratum]) -> Array:
        total = np.zeros(1)
        for part in filter(self.knows_bearing, clip_strata(strata, pile.depth_of(upper), pile.depth_of(lower))):
            if part.cohesive:
                shear = part.mean("su", MOST_BEARING_IN_CLAY / BEARING_IN_CLAY)
            else:
                shear = _CYLINDER_K * part.mean("stress") * np.tan(np.radians(part.mean("phi", 45)))
            total = total + shear * part.thickness
        return total * math.pi * (lower.diameter + upper.diameter) / 2

    def bearing_area(self, pile: AxialPile) -> float:
        return pile.section.gross_area

    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        """All the helices' resistance, over the area of the widest. Each gap takes its own weaker way to fail."""
        pile = plates_of(pile)
        leading_first = pile.helices[::-1] if pile.pulled else pile.helices
        total = self._limited(pile, leading_first[0], strata)
        for ahead, helix in pairwise(leading_first):
            ends = (helix, ahead) if pile.pulled else (ahead, helix)
            total = total + np.minimum(self._limited(pile, helix, strata), self._cylinder(pile, *ends, strata))
        return total / self.bearing_area(pile)

    def tip_formula(self, pile: AxialPile) -> str:
        if pile.pulled:
            return text(
                "R_p = sum(q_h A_h); or less, where the cylinder between helices shears or the cone above lifts; "
                "sand, in kPa: q_h = N_q sigma' ≤ 60 N_SPT; clay: q_h = 1.2 s_u z / D_h + sigma' ≤ 9 s_u"
            )
        return text(
            "R_p = sum(q_h A_h); or less, where the cylinder between helices shears; sand, in kPa: q_h = N_q "
            "sigma' ≤ 80 N_SPT; clay: q_h = 9 s_u"
        )

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        yield from shallow_warnings(plates_of(pile))
        yield text(
            "The strength of the helices themselves, and of the shaft under the installing torque, is not checked."
        )
        if any(stratum.soil == "rock" for stratum in shaft):
            yield text("A helix cannot usually be screwed into rock.")
