"""A design with values drawn for its uncertainties, and how it responds to one load case.

The code check is the same path with one nominal draw, so the commands cannot disagree about the mechanics.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import STIFFNESSES, STRENGTHS, varied
from designer.loads.cases import LoadCase
from designer.project.project import Project
from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Stratum, clip_strata
from pile_models.lateral.overturning import Collapse, PlasticSoil
from pile_models.lateral.solve import solve_lateral
from pile_models.problem import HeadLoads, LateralPile, LateralResponse, Outcome


def calibration_holds_slope(project: Project, model: str) -> bool:
    """Whether a calibrated factor brings its own slope effect. Where the project states one, that is used instead."""
    ground = project.ground
    if model in ("uplift_model", "compression_model"):
        return ground.slope_friction is None
    return ground.slope_stiffness is None and ground.slope_pressure is None


@dataclass(frozen=True, kw_only=True)
class Draw:
    """One value per sample of each random multiplier. With no arguments, everything is nominal."""

    factors: Mapping[str, Samples] = field(default_factory=dict)
    soil: Sequence[tuple[Stratum, Samples]] = ()  # the design's strata, perhaps cut finer, each with its multiplier
    # Factors from load tests. They hold the scatter of the soil and the effect of the slope, which count only once.
    calibrated: frozenset[str] = frozenset()

    def __getitem__(self, name: str) -> Samples:
        return self.factors.get(name, 1.0)


@dataclass(frozen=True, eq=False)
class Realisation:
    """The pile and its ground under a draw, whatever the load."""

    design: Design
    draw: Draw = Draw()

    def strata(self, varying: frozenset[str]) -> tuple[Stratum, ...]:
        """The ground, with the named properties at their drawn values."""
        if not (self.draw.soil and varying):
            return self.design.strata
        return tuple(varied(stratum, factor, varying) for stratum, factor in self.draw.soil)

    @property
    def stages(self) -> tuple["Realisation", ...]:
        """With scour, the ground before it as well: the pile must stand in both."""
        if (before := self.design.before_scour) is None:
            return (self,)
        soil = [
            (same, *factors)
            for part, *factors in self.draw.soil
            for same in clip_strata(before.strata, part.top, part.bottom)
        ]
        return self, Realisation(before, replace(self.draw, soil=soil))  # type: ignore[arg-type]

    def slope_factor(self, quantity: str, model: str) -> Samples:
        if model in self.draw.calibrated and calibration_holds_slope(self.design.project, model):
            return 1.0
        nominal = self.design.slope_factors[quantity]
        return nominal * self.draw["slope"] if nominal < 1 else nominal

    @cached_property
    def lateral_pile(self) -> LateralPile:
        draw, none = self.draw, frozenset[str]()
        varying = (none if "lateral_model" in draw.calibrated else STIFFNESSES) | (
            none if "overturning_model" in draw.calibrated else STRENGTHS
        )
        return self.pile_in(
            self.strata(varying),
            stiffness=draw["lateral_model"] * self.slope_factor("stiffness", "lateral_model"),
            strength=draw["overturning_model"] * self.slope_factor("pressure", "overturning_model"),
        )

    @cached_property
    def plastic_soil(self) -> PlasticSoil:
        return PlasticSoil(self.lateral_pile)

    def pile_in(self, strata: Sequence[Stratum], *, stiffness: Samples = 1.0, strength: Samples = 1.0) -> LateralPile:
        """The lateral model. Its depths and heights are measured from the surface that is left after scour."""
        design, method, scour = self.design, self.design.project.method, self.design.project.ground.scour
        return LateralPile(
            section=design.section,
            modulus=design.modulus,
            strata=tuple(
                replace(
                    stratum,
                    top=stratum.top - scour,
                    bottom=stratum.bottom - scour,
                    stiffness=stratum.stiffness * stiffness,
                    strength=stratum.strength * strength,
                )
                for stratum in clip_strata(strata, scour, design.embedment)
            ),
            top=design.loading.top + scour,
            fixed_head=design.fixed_head,
            timoshenko=method.beam == "timoshenko",
            cyclic=method.cyclic,
            reference_deflection=method.reference_deflection,
        )

    @cached_property
    def memo(self) -> dict[object, object]:
        """For results that limit states share between load cases."""
        return {}


@dataclass(frozen=True, eq=False)
class State:
    """A realisation under one load case."""

    realisation: Realisation
    case: LoadCase
    allowable: bool = False  # the code check: resistances are divided by their safety factors
    smooth: bool = False  # the search for a design point: leave out what makes a margin jump

    @property
    def design(self) -> Design:
        return self.realisation.design

    @property
    def draw(self) -> Draw:
        return self.realisation.draw

    def load(self, component: str) -> Array:
        """One field of the case's actions, summed, each action times its own uncertainties."""
        total = np.zeros(1)
        for action in self.case.actions:
            if value := getattr(action, component):
                total = total + value * math.prod(self.draw[name] for name in action.factors)
        return total

    @property
    def free_length(self) -> float:
        """From the load point down to the surface of the lateral model."""
        return self.case.height + self.design.project.ground.scour

    @cached_property
    def pile(self) -> LateralPile:
        return replace(self.realisation.lateral_pile, height=self.free_length)

    @cached_property
    def head_loads(self) -> HeadLoads:
        compression = np.maximum(self.load("axial"), 0) if self.design.second_order else 0.0
        return HeadLoads(horizontal=self.load("horizontal"), moment=self.load("moment"), compression=compression)

    @cached_property
    def response(self) -> LateralResponse:
        return solve_lateral(self.pile, self.head_loads)

    @cached_property
    def collapse(self) -> Collapse:
        return self.realisation.plastic_soil.collapse(self.head_loads, self.free_length)


def where_known(response: LateralResponse, values: Array) -> Array:
    """`values`, with NaN where the solver gave no answer. No equilibrium is an answer, and stays infinite."""
    return np.where(response.outcome == Outcome.NOT_CONVERGED, np.nan, values)
