"""Yield of the steel, and buckling of the post as a column."""

import math
from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.assembly.state import State, where_known
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, acts, bends, presses, safety_factor
from designer.codes import code_of
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text
from pile_models.sections.steel import buckling_stress, limiting_slenderness

FIXITY_IN_WIDTHS = 5.0


def yield_strength(state: State) -> Samples:
    design = state.design
    return design.project.pile.strength_of(design.section) * design.section.local_buckling * state.draw["steel"]


def _moment_by_statics(state: State) -> Array:
    """The least that the largest moment above ground can be, whatever the soil does."""
    lever = state.load("horizontal") * state.free_length
    if state.design.fixed_head:
        return np.abs(lever) / 2
    return np.maximum(np.abs(state.load("moment")), np.abs(state.load("moment") + lever))


def _largest_moment(state: State) -> Array:
    design = state.design
    if not bends(state.case):
        return np.zeros(1)
    moment = state.response.max_moment
    fallen = ~np.isfinite(moment)
    only = design.project.checks.only
    if fallen.any() and not state.allowable and (only is None or "overturning" in only):
        # Overturning counts these failures, so here they only take the moment of fully plastic soil.
        plastic = state.realisation.plastic_soil.moment_at_collapse(state.head_loads, state.free_length)
        moment = np.where(fallen, np.maximum(plastic, _moment_by_statics(state)), moment)
    return where_known(state.response, moment)


def _stress(value: Samples) -> str:
    return figure(one(value) / 1e3)


class _AboveGroundStress(LimitState):
    name = "steel_stress"
    unit = ("N/mm2", 1e-3)
    uses: tuple[str, ...] = ("steel",)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return design.of_steel and acts(case, "horizontal", "moment", "axial", "torsion")

    def moment(self, state: State) -> Array:
        return _moment_by_statics(state)

    def stresses(self, state: State) -> tuple[Array, Array, Array, Array]:
        """From axial load, bending, torsion and shear."""
        section = state.design.section
        return (
            np.abs(state.load("axial")) / section.area,
            self.moment(state) / section.section_modulus,
            np.abs(state.load("torsion")) / section.torsion_modulus,
            np.abs(state.load("horizontal")) / section.shear_area,
        )

    def compare(self, state: State) -> tuple[Samples, Samples]:
        axial, bending, torsion, shear = self.stresses(state)
        # Von Mises at the extreme fibre, and at the neutral axis where the shear is.
        combined = np.maximum(np.hypot(axial + bending, 3**0.5 * torsion), np.hypot(axial, 3**0.5 * (torsion + shear)))
        return combined, yield_strength(state) / safety_factor(state, "steel")

    def steps(self, state: State) -> list[Step]:
        section, (axial, bending, torsion, shear) = state.design.section, map(_stress, self.stresses(state))
        stress, allowed = self.compare(state)
        force, torque = abs(one(state.load("axial"))), abs(one(state.load("torsion")))
        strength, code = state.design.project.pile.strength_of(section), code_of(state.design.project)
        return [
            Step(
                label=text("Stresses"),
                formula="sn = N / A; sb = Mmax / Z; tt = T / Zt; tq = H / As",
                numbers=f"sn = {figure(force, 'kN')} / {figure(section.area * 1e4, 'cm2', 4)} = {axial}; "
                f"sb = {figure(one(self.moment(state)), 'kNm', 4)} / {figure(section.section_modulus * 1e6, 'cm3', 4)} "
                f"= {bending}; "
                f"tt = {figure(torque, 'kNm')} / {figure(section.torsion_modulus * 1e6, 'cm3', 4)} = {torsion}; "
                f"tq = {shear} N/mm2",
                source=text("After corrosion"),
            ),
            Step(
                label=text("Allowable stress"),
                formula=code.stress_formula,
                numbers=f"{_stress(strength)} x {section.local_buckling:.3f} / "
                f"{safety_factor(state, 'steel'):g} = {_stress(allowed)} N/mm2",
                source=code.steel_source,
            ),
            Step(
                label=text("Combined stress"),
                formula="max(sqrt((sn + sb)^2 + 3 tt^2), sqrt(sn^2 + 3 (tt + tq)^2)) / f",
                numbers=f"{_stress(stress)} / {_stress(allowed)} = {figure(one(stress / allowed))}",
                source="von Mises",
            ),
        ]


class SteelStress(_AboveGroundStress):
    uses = ("steel", *LATERAL_UNCERTAINTIES)
    floor = _AboveGroundStress()

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def needs(self, design: Design) -> Needs:
        return design.needs_to_deflect() if any(map(bends, design.loading.cases)) else ()

    def warnings(self, design: Design) -> Iterator[str]:
        yield from code_of(design.project).section_warnings(design)

    def moment(self, state: State) -> Array:
        return _largest_moment(state)


class Buckling(LimitState):
    name = "buckling"
    unit = ("", 1.0)
    uses = SteelStress.uses

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return design.of_steel and presses(case) and self._exposed(design) > 0

    def needs(self, design: Design) -> Needs:
        return SteelStress().needs(design) if design.fixed_head else ()

    def _exposed(self, design: Design) -> float:
        return design.length - design.embedment + ignored_depth(design.project.ground)

    def slenderness(self, design: Design) -> float:
        section = design.section
        length = (1 if design.fixed_head else 2) * (self._exposed(design) + FIXITY_IN_WIDTHS * section.width)
        return length / math.sqrt(section.least_inertia / section.area)

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("For buckling the post sways freely and is held 5 widths below the ground: an assumption.")

    def warnings(self, design: Design) -> Iterator[str]:
        yield from code_of(design.project).column_warnings(self.slenderness(design))

    def terms(self, state: State) -> tuple[Array, Samples, Array, Samples]:
        """The axial stress and its limit, then the bending stress and its limit."""
        design, strength = state.design, np.maximum(yield_strength(state), 1e-6)
        post = (self.slenderness(design), strength, design.modulus)
        column = code_of(design.project).column_stress(*post, state.case) if state.allowable else buckling_stress(*post)
        moment = _largest_moment(state) if design.fixed_head else _moment_by_statics(state)
        return (
            np.maximum(state.load("axial"), 0) / design.section.area,
            column,
            moment / design.section.section_modulus,
            strength / safety_factor(state, "steel"),
        )

    def compare(self, state: State) -> tuple[Samples, Samples]:
        axial, column, bending, strength = self.terms(state)
        return axial / column + bending / strength, 1.0

    def steps(self, state: State) -> list[Step]:
        design, (axial, column, bending, strength) = state.design, map(_stress, self.terms(state))
        radius, reduced = math.sqrt(design.section.least_inertia / design.section.area), yield_strength(state)
        ratio = self.slenderness(design) / one(limiting_slenderness(reduced, design.modulus))
        code = code_of(design.project)
        moment = figure(one(self.terms(state)[2]) * design.section.section_modulus, "kNm")
        return [
            Step(
                label=text("Slenderness"),
                formula=text("l = K (exposed length + 5 widths) / i"),
                numbers=f"{1 if design.fixed_head else 2} x ({self._exposed(design):g} + 5 x "
                f"{design.section.width:g}) / {figure(radius, 'm', 4)} = {self.slenderness(design):.1f}",
                source=text("Assumption"),
            ),
            Step(
                label=text("Allowable compressive stress"),
                formula=code.column_formula,
                numbers=f"F = {_stress(reduced)} N/mm2; r = {ratio:.3f}; fc = {column} N/mm2",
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
