"""The post, or a length of pile in very soft ground, buckles as a column."""

import math
from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.assembly.state import State
from designer.checks.limit_state import LimitState, Trend, presses, safety_factor
from designer.checks.steel import SteelStress, largest_moment, moment_by_statics, stress_text, yield_strength
from designer.codes import code_of
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.lateral.column import Column, weakest_column
from pile_models.messages import text
from pile_models.sections.steel import buckling_stress, limiting_slenderness


class Buckling(LimitState):
    name = "buckling"
    unit = ("", 1.0)
    uses = SteelStress.uses

    def uses_in(self, design: Design) -> tuple[str, ...]:
        return SteelStress().uses_in(design) if design.fixed_head else ("steel",)

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return design.of_steel and presses(case)

    def needs(self, design: Design) -> Needs:
        return SteelStress().needs(design) if design.fixed_head else ()

    def _column(self, design: Design) -> Column:
        exposed = design.length - design.embedment + ignored_depth(design.project.ground)
        rigidity = design.modulus * design.section.least_inertia
        return weakest_column(
            design.shaft_strata, exposed, design.section.width, rigidity, fixed_head=design.fixed_head
        )

    def slenderness(self, design: Design) -> float:
        return self._column(design).length / math.sqrt(design.section.least_inertia / design.section.area)

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("For buckling the post sways freely and is held 5 widths below the ground: an assumption.")
        if self._column(design).soft:
            yield text(
                "Ground with N under 4, or su under 25 kPa, holds the pile against buckling only as springs of 50 su "
                "or 700 N: an assumption."
            )

    def warnings(self, design: Design) -> Iterator[str]:
        yield from code_of(design.project).column_warnings(self.slenderness(design))

    def terms(self, state: State) -> tuple[Array, Samples, Array, Samples]:
        """The axial stress and its limit, then the bending stress and its limit."""
        design, strength = state.design, np.maximum(yield_strength(state), 1e-6)
        post = (self.slenderness(design), strength, design.modulus)
        column = code_of(design.project).column_stress(*post, state.case) if state.allowable else buckling_stress(*post)
        moment = largest_moment(state) if design.fixed_head else moment_by_statics(state)
        return (
            np.maximum(state.load("axial"), 0) / design.section.area,
            column,
            moment
            / (design.section.plastic_modulus if SteelStress().is_plastic(state) else design.section.section_modulus),
            strength / safety_factor(state, "steel"),
        )

    def compare(self, state: State) -> tuple[Samples, Samples]:
        axial, column, bending, strength = self.terms(state)
        return axial / column + bending / strength, 1.0

    def steps(self, state: State) -> list[Step]:
        design, (axial, column, bending, strength) = state.design, map(stress_text, self.terms(state))
        radius, reduced = math.sqrt(design.section.least_inertia / design.section.area), yield_strength(state)
        ratio = self.slenderness(design) / one(limiting_slenderness(reduced, design.modulus))
        code = code_of(design.project)
        moment = figure(one(self.terms(state)[2]) * design.section.section_modulus, "kNm")
        return [
            Step(
                label=text("Slenderness"),
                formula=text(
                    "l = Lk / i; Lk = K (exposed length + 5 widths), or more where very soft ground does not hold it"
                ),
                numbers=f"{figure(self._column(design).length, 'm', 4)} / {figure(radius, 'm', 4)} = "
                f"{self.slenderness(design):.1f}",
                source=text("Assumption"),
            ),
            Step(
                label=text("Allowable compressive stress"),
                formula=code.column_formula,
                numbers=f"F = {stress_text(reduced)} N/mm2; r = {ratio:.3f}; fc = {column} N/mm2",
                source=code.steel_source,
            ),
            Step(
                label=text("Compression with bending"),
                formula=text("sc / fc + sb / f; sc = N / A; sb = M / Z, for the largest moment above the ground"),
                numbers=f"M = {moment}; {axial} / {column} + {bending} / {strength} = "
                f"{figure(one(self.utilisation(state)))}",
                source=code.steel_source,
            ),
        ]
