"""Resistance from the cone. `cpt` is the Unified method for driven piles, and picks the other two forms by the pile.

Driven: Lehane et al. (2020, 2022), for tubes of 0.1 to 0.8 m in silica sand, silt and clay, weeks after driving.
Bored: Doan and Lehane (2021), for Ic from 1.5 to 3.6.
Helical: Bittar et al. (2024), for sand, shafts of 0.25 to 0.5 of the helix, and helices at least 5 diameters deep.
"""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.axial.helical import Helical, shallow_share
from pile_models.axial.method import AxialMethod
from pile_models.axial.pile import AxialPile, Helix, Stretch
from pile_models.ground.strata import CONE_FACTOR, Stratum, clip_strata, strata_at
from pile_models.messages import text

_CONE_DIAMETER = 0.0357
_SILT, _CLAY = 2.05, 2.5  # Ic, as in Lehane et al. (2022)
_WALL_FRICTION = math.tan(math.radians(29))
_PULLED_IN_SAND, _SENSITIVE = 0.75, 0.5
_PLUGS = 5.0  # L / D
_STEP = 0.01  # m, along a trace
# A tip takes the mean round it, but no more than this times the mean on either side. The authors ask for a lower
# average in variable ground; this form of it is an assumption.
_ONE_SIDED = 1.2


class _Cone(NamedTuple):
    qc: Array
    qt: Array
    ic: Array
    sensitive: Array


def _cone(stratum: Stratum, depths: Array) -> _Cone:
    """From the trace itself where there is one. Ground that is ignored has no resistance."""
    if (trace := stratum.trace) is not None and stratum.strength:
        columns = (trace.qc, trace.qt, trace.ic, trace.sensitive)
        return _Cone(*(np.interp(depths, trace.depth, values) for values in columns))
    return _Cone(*(stratum.at(name, depths)[0] if name in stratum.properties else 0 * depths for name in _Cone._fields))


def _factor(stratum: Stratum) -> Array:
    return np.reshape(stratum.properties.get(CONE_FACTOR, (1.0,))[0], (-1, 1))


def _along(stratum: Stratum) -> Array:
    count = max(math.ceil(stratum.thickness / _STEP), 8) if stratum.trace else 32
    return stratum.top + stratum.thickness * (np.arange(count) + 0.5) / count


def _as_sand(cone: _Cone) -> Array:
    """qc, or in silt that of a clean sand which would behave alike."""
    silt = (3.93 * cone.ic**2 - 14.78 * cone.ic + 14.78) * cone.qt
    return np.where((cone.ic > _SILT) & (cone.ic <= _CLAY), silt, cone.qc)


class _FromTheCone(AxialMethod):
    name = "cpt"
    reach = 1.5

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("qc", "ic")

    @abstractmethod
    def nominal_friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array: ...

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return _factor(stratum) * self.nominal_friction(pile, stratum, depths)

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        if np.all(np.isinf(limit)):
            return _factor(stratum)[:, 0] * self.nominal_friction(pile, stratum, _along(stratum)).mean()
        return super().mean_friction(pile, stratum, limit)

    def mean_bearing(self, pile: AxialPile, strata: Sequence[Stratum], top: float, bottom: float) -> Array | None:
        """None where the strata have nothing between the two depths."""
        parts = clip_strata(strata, top, bottom)
        total = sum(self.known_bearing(pile, part, _along(part)).mean(axis=1) * part.thickness for part in parts)
        return np.asarray(total) / sum(part.thickness for part in parts) if parts else None

    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        if pile.pulled:
            return np.zeros(1)
        tip, reach = pile.embedment, self.reach * pile.tip_diameter
        above, below = (self.mean_bearing(pile, strata, *ends) for ends in ((tip - reach, tip), (tip, tip + reach)))
        assert above is not None
        below = above if below is None else below
        return np.minimum((above + below) / 2, _ONE_SIDED * np.minimum(above, below))


class Cpt(_FromTheCone):
    source = text("Unified CPT method (Lehane et al. 2020, 2022)")
    blind_to_depth = True
    shaft_formula = text(
        "R_f = k_s u sum(tau l); sand and silt, 0.75 of it pulled: tau = (q_c A_r^0.3 / 44 (h / B)^-0.4 + sigma_d) "
        "tan(29); clay, half if sensitive: tau = 0.07 q_t (h / B_s)^-0.25"
    )

    def applied_to(self, pile: AxialPile) -> AxialMethod:
        return _Helical() if pile.helices else self if pile.displaces else _Bored()

    def _displaced(self, pile: AxialPile) -> tuple[float, float, float]:
        """D, Are and D*. An open section is taken as a tube of its perimeter, which is a guess."""
        section, diameter = pile.section, pile.stem_perimeter / math.pi
        if pile.closed:
            return diameter, 1.0, diameter
        if section.shape in ("h", "channel"):
            return diameter, section.material_area / section.gross_area, math.sqrt(4 / math.pi * section.material_area)
        inner = diameter - 2 * (section.thickness or 0.0)
        plug = math.tanh(0.3 * math.sqrt(inner / _CONE_DIAMETER))
        return diameter, 1 - plug * (inner / diameter) ** 2, math.sqrt(diameter**2 - inner**2)

    def nominal_friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        cone, (diameter, area_ratio, solid) = _cone(stratum, depths), self._displaced(pile)
        qc, height = _as_sand(cone), pile.embedment - depths
        radial = qc / 44 * area_ratio**0.3 * np.maximum(height / diameter, 1) ** -0.4
        dilation = qc**0.67 * stratum.at("stress", depths)[0] ** 0.33 / 10 * _CONE_DIAMETER / diameter
        sand = (radial + dilation) * _WALL_FRICTION * (_PULLED_IN_SAND if pile.pulled else 1.0)
        clay = 0.07 * cone.qt * np.maximum(height / solid, 1) ** -0.25 * np.where(cone.sensitive > 0, _SENSITIVE, 1)
        return np.where(cone.ic > _CLAY, clay, sand)

    def bearing_area(self, pile: AxialPile) -> float:
        return pile.section.gross_area

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        cone, (diameter, area_ratio, _) = _cone(stratum, depths), self._displaced(pile)
        sand, clay = 0.12 + 0.38 * area_ratio, 0.2 + 0.6 * area_ratio
        if pile.embedment - pile.surface < _PLUGS * diameter or pile.section.shape in ("h", "channel"):
            sand, clay = min(sand, area_ratio), min(clay, area_ratio)
        in_sand = sand * _as_sand(cone) * pile.depth_share(depths)
        return _factor(stratum) * np.where(cone.ic > _CLAY, clay * cone.qt, in_sand)

    def tip_formula(self, pile: AxialPile) -> str:
        return text("R_p = q_p A_p; sand: q_p = (0.12 + 0.38 A_r) q_c; clay: q_p = (0.2 + 0.6 A_r) q_t")

    def longer_holds_more(self, pile: AxialPile) -> bool:
        """A strong layer loses friction as the tip is driven further past it."""
        return False

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        if pile.section.shape in ("h", "channel", "screw"):
            yield text("cpt has no form for an open section or a ground screw. It is taken as a driven tube: a guess.")
        elif not 0.1 <= pile.section.diameter <= 2.0:
            yield text("cpt was made for piles of 0.1 to 2 m across.")
        if pile.embedment > 50 * pile.tip_diameter and any(stratum.cohesive for stratum in shaft):
            yield text("Beyond 50 diameters, clay can soften to 0.8 of the friction that cpt gives.")


class _Bored(_FromTheCone):
    source = text("CPT method for bored piles (Doan and Lehane 2021)")
    shaft_formula = text("R_f = k_s u sum(tau l); 0.8 of it pulled in sand: tau = 0.008 I_c^1.6 (q_t / p_a)^0.8 p_a")
    _RANGE = (1.5, 3.6)

    def nominal_friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        cone = _cone(stratum, depths)
        friction = 0.008 * np.minimum(cone.ic, self._RANGE[1]) ** 1.6 * (cone.qt / 101) ** 0.8 * 101
        return friction * np.where(pile.pulled & (cone.ic <= _CLAY), 0.8, 1.0)

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        cone = _cone(stratum, depths)
        return _factor(stratum) * 0.11 * np.minimum(cone.ic, self._RANGE[1]) * cone.qt

    def tip_formula(self, pile: AxialPile) -> str:
        return "R_p = q_p A_p; q_p = 0.11 I_c q_t"

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        low, high = self._RANGE
        if any(not low <= _cone(part, _along(part)).ic.mean() <= high for part in shaft):
            yield text("The bored form of cpt was made for Ic from 1.5 to 3.6, and a layer is outside that.")


class _Helical(_FromTheCone, Helical):
    """In clay, for which the authors give nothing, it is the method of plates."""

    source = text("CPT method for helical piles in sand (Bittar et al. 2024); in clay, plates")
    shaft_formula = text("R_f = k_s u sum(tau l); sand: tau = q_c / 230; clay: tau = alpha s_u")
    reach = 1.0

    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        return ("su",) if stratum.cohesive else ("qc", "phi")

    def stretches(self, pile: AxialPile) -> list[Stretch]:
        return [Stretch(0.0, pile.depth_of(pile.helices[-1]), pile.stem_perimeter)]

    def nominal_friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return _cone(stratum, depths).qc / 230

    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        return (Helical if stratum.cohesive else _FromTheCone).friction(self, pile, stratum, depths)

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        return (Helical if stratum.cohesive else _FromTheCone).mean_friction(self, pile, stratum, limit)

    def bearing(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        if stratum.cohesive:
            return Helical.bearing(self, pile, stratum, depths)
        return _factor(stratum) * (0.15 if pile.pulled else 0.2) * _cone(stratum, depths).qc

    def plate(self, pile: AxialPile, helix: Helix, strata: Sequence[Stratum]) -> Array:
        depth = pile.depth_of(helix)
        if depth <= pile.surface or any(stratum.cohesive for stratum in strata_at(strata, depth)):
            return super().plate(pile, helix, strata)
        above, below = (
            self.mean_bearing(pile, strata, top, top + helix.diameter) for top in (depth - helix.diameter, depth)
        )
        assert above is not None
        ahead = above * shallow_share(pile, helix) if pile.pulled else above if below is None else below
        # A helix that has hardly entered a strong layer has not yet its strength.
        return np.minimum(ahead, 2 * above) * math.pi / 4 * helix.diameter**2

    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        return Helical.tip_pressure(self, pile, strata)

    def tip_formula(self, pile: AxialPile) -> str:
        return text("R_p = sum(q_h A_h); pulled: q_h = 0.15 q_c; pushed: q_h = 0.2 q_c; in clay as for plates")

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterator[str]:
        yield from super().range_warnings(pile, shaft)
        if any(not 0.25 <= pile.section.diameter / helix.diameter <= 0.5 for helix in pile.helices):
            yield text("The helical form of cpt was made for shafts of 0.25 to 0.5 times the helix.")
