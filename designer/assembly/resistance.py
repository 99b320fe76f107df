"""The ultimate axial resistance of a realisation, in kN."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

import numpy as np

from designer.assembly.design import Design
from designer.assembly.gravel_piles import UNTREATED_N, error_factor
from designer.assembly.ground import ignored_depth, varied
from designer.assembly.old_holes import realise_backfill
from designer.assembly.state import Realisation
from pile_models.arrays import Array, Samples, one
from pile_models.axial import AXIAL_METHODS, AxialPile
from pile_models.axial.bearing import punching_pressure
from pile_models.axial.breakout import shaft_breakout
from pile_models.axial.helical import Helical
from pile_models.backfill.plates import plates_near_backfill
from pile_models.backfill.resistance import Backfill, Contact, contact_resistance, contacts, tip_pressure_near_backfill
from pile_models.ground.correlations import GRAVITY
from pile_models.ground.strata import Stratum, clip_strata, strata_at

_VARYING = frozenset({"n", "su", "phi", "g0", "qc", "skin_friction", "end_bearing"})
# An assumption. Near the surface, natural sand is stronger than its phi says: sideways, about four times as strong.
MOST_CONES = 3.0


@dataclass(frozen=True, eq=False)
class AxialResistance:
    realisation: Realisation
    model: str  # "uplift_model" or "compression_model": the uncertainty that multiplies it

    @classmethod
    def of(cls, realisation: Realisation, model: str) -> "AxialResistance":
        """The one that all load cases share."""
        return cast(AxialResistance, realisation.memo.setdefault((cls, model), cls(realisation, model)))

    @cached_property
    def pile(self) -> AxialPile:
        return replace(self.realisation.design.axial_pile, pulled=self.model == "uplift_model")

    @cached_property
    def strata(self) -> tuple[Stratum, ...]:
        draw, improvement = self.realisation.draw, self.realisation.design.project.improvement
        strata = self.realisation.strata({self.model: _VARYING})
        if improvement is None or "improvement" not in draw.factors:
            return strata
        return tuple(
            varied(part, error_factor(improvement, part, draw["improvement"]), _VARYING)
            if UNTREATED_N in part.properties
            else part
            for part in strata
        )

    @property
    def _nominal(self) -> "AxialResistance | None":
        """The design's own, where this draw leaves the ground as it is and can share its work."""
        nominal = nominal_resistance(self.realisation.design, self.model)
        return nominal if nominal is not self and self.strata is nominal.strata else None

    @cached_property
    def backfill(self) -> Backfill | None:
        table = self.realisation.design.project.backfill
        return realise_backfill(table, self.realisation.draw.factors) if table else None

    @cached_property
    def contacts(self) -> list[Contact]:
        design = self.realisation.design
        if (nominal := self._nominal) and self.backfill is None:
            return nominal.contacts
        strata = clip_strata(self.strata, ignored_depth(design.project.ground), design.embedment)
        return contacts(design.axial_method, self.pile, strata, self.backfill)

    def friction_between(self, top: float, bottom: float) -> Array:
        """Before `shaft_factor`."""
        parts = (
            replace(part, stratum=cut) for part in self.contacts for cut in clip_strata([part.stratum], top, bottom)
        )
        return sum((part.resistance for part in parts), np.zeros(1))

    @cached_property
    def cone(self) -> Array:
        """The pull that lifts the sand round the shaft. Infinite where that does not bound the friction."""
        design, pile = self.realisation.design, self.pile
        if not pile.pulled or pile.helices or design.axial_method.name in ("given", "helical"):
            return np.full(1, np.inf)
        return shaft_breakout(
            clip_strata(self.strata, pile.surface, pile.embedment), pile.section.shaft_perimeter / np.pi
        )

    @cached_property
    def pulled_friction(self) -> Array:
        """By the method alone, on level ground."""
        return contact_resistance(self.contacts) * self.realisation.design.axial_method.uplift_share

    @cached_property
    def cone_share(self) -> Samples:
        """Of the method's friction, what the weight of the ground allows."""
        if not self.pile.pulled:
            return 1.0
        if (nominal := self._nominal) and self.backfill is None:
            return nominal.cone_share
        return np.minimum(MOST_CONES * self.cone / np.maximum(self.pulled_friction, 1e-300), 1.0)

    @property
    def depth_share(self) -> float:
        """Of a deep tip's pressure, what one that stands in sand keeps."""
        design = self.realisation.design
        in_sand = not all(stratum.cohesive for stratum in strata_at(design.strata, design.embedment))
        return one(self.pile.depth_share(np.zeros(1))) if in_sand and design.axial_method.blind_to_depth else 1.0

    @property
    def kept(self) -> float:
        """Of a nominal resistance by the method alone, what the limits on very short piles leave."""
        if self.pile.pulled:
            return one(self.cone_share)
        unlimited = one(self.shaft + self.tip / self.depth_share)
        return one(self.ultimate) / unlimited if unlimited else 1.0

    @property
    def shaft_factor(self) -> Samples:
        factor = self.realisation.slope_factor("friction", self.model) * self.realisation.draw["defect"]
        return factor * self.cone_share

    @cached_property
    def shaft(self) -> Array:
        return contact_resistance(self.contacts) * self.shaft_factor

    @cached_property
    def intact_tip_pressure(self) -> Array:
        design = self.realisation.design
        if nominal := self._nominal:
            return nominal.intact_tip_pressure
        return np.minimum(design.axial_method.tip_pressure(self.pile, self.strata), self.punching_limit)

    @cached_property
    def punching_limit(self) -> float:
        """On the tip's pressure: what a weaker layer below can bear, by another method where this one cannot tell."""
        design, pile = self.realisation.design, self.pile
        if pile.pulled:
            return math.inf

        def bearing(stratum: Stratum, depths: Array) -> Array:
            methods = (design.axial_method, *map(AXIAL_METHODS.__getitem__, ("aij-small", "api")))
            return next((method for method in methods if method.knows_bearing(stratum)), methods[0]).known_bearing(
                pile, stratum, depths
            )

        depth = pile.depth_of(pile.helices[0]) if pile.helices else pile.embedment
        pressure = one(punching_pressure(bearing, design.strata_below, depth, pile.tip_diameter))
        return pressure * design.section.gross_area / design.axial_method.bearing_area(pile)

    @property
    def tip_pressure(self) -> Array:
        design, intact = self.realisation.design, self.intact_tip_pressure
        if self.backfill is None:
            return intact
        pressure = tip_pressure_near_backfill(intact, self.backfill, design.embedment, design.tip_diameter)
        if not isinstance(method := design.axial_method, Helical):
            return pressure
        return np.minimum(pressure, plates_near_backfill(method, self.pile, self.strata, intact, self.backfill))

    @cached_property
    def tip(self) -> Array:
        design, draw = self.realisation.design, self.realisation.draw
        # Tests measure what a defect does to the whole resistance; the guideline's figure is for the shaft alone.
        factor = self.shaft_factor if self.pile.pulled else draw["defect"] if "defect" in draw.calibrated else 1.0
        return self.tip_pressure * design.axial_method.bearing_area(self.pile) * factor

    @property
    def weight(self) -> float:
        """Of the embedded pile, less its buoyancy, where it counts against uplift: by the method, or as a footing."""
        design = self.realisation.design
        ground, section = design.project.ground, design.section
        footing = design.project.post or section.shape == "square" or design.project.code.name != "japan"
        if not (design.axial_method.counts_weight or (footing and not design.of_steel)):
            return 0.0
        submerged = 0.0 if ground.water is None else max(design.embedment - max(ground.water, 0.0), 0.0)
        outline = section.gross_area if section.shape == "square" else math.pi * section.diameter**2 / 4
        displaced = min(design.axial_pile.tip_area, outline)
        return (
            section.mass_per_metre * GRAVITY / 1e3 * design.embedment - ground.water_unit_weight * displaced * submerged
        )

    @property
    def ultimate(self) -> Array:
        """Of the ground, in the direction of the load. A pulled pile's `tip` is its helices."""
        return self.shaft * (self.realisation.design.axial_method.uplift_share if self.pile.pulled else 1.0) + self.tip

    @property
    def torque(self) -> Array:
        """In kNm: the friction of uplift on the stem alone, as a blade does not stop a screw turning."""
        design = self.realisation.design
        force = sum(
            (part.resistance * self.pile.stem_perimeter / part.perimeter for part in self.contacts), np.zeros(1)
        )
        arm = min(design.section.width, design.section.diameter) / 2
        return force * arm * self.shaft_factor * design.axial_method.uplift_share


def nominal_resistance(design: Design, model: str) -> AxialResistance:
    if (key := (AxialResistance, model)) not in design.memo:
        design.memo[key] = AxialResistance(Realisation(design), model)
    return cast(AxialResistance, design.memo[key])
