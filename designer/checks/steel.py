"""Yield of the steel."""

from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State, where_known
from designer.checks.downdrag import Downdrag, drags, largest_force
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, acts, bends, safety_factor
from designer.codes import code_of
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text
from pile_models.sections.steel import reaches_plastic_moment


def yield_strength(state: State) -> Samples:
    design = state.design
    return design.project.pile.strength_of(design.section) * design.section.local_buckling * state.draw["steel"]


def has_plastic_reserve(design: Design) -> bool:
    return reaches_plastic_moment(design.section, design.project.pile.strength_of(design.section))


def moment_by_statics(state: State) -> Array:
    """The least that the largest moment above ground can be, whatever the soil does."""
    lever = state.load("horizontal") * state.free_length
    if state.design.fixed_head:
        return np.abs(lever) / 2
    return np.maximum(np.abs(state.load("moment")), np.abs(state.load("moment") + lever))


def largest_moment(state: State) -> Array:
    design = state.design
    if not bends(state.case):
        return np.zeros(1)
    moment = state.response.max_moment
    fallen = ~np.isfinite(moment)
    only = design.project.checks.only
    if fallen.any() and not state.allowable and (only is None or "overturning" in only):
        # Overturning counts these failures, so here they only take the moment of fully plastic soil.
        plastic = state.realisation.plastic_soil.moment_at_collapse(state.head_loads, state.free_length)
        moment = np.where(fallen, np.maximum(plastic, moment_by_statics(state)), moment)
    return where_known(state.response, moment)


def stress_text(value: Samples) -> str:
    return figure(one(value) / 1e3)


class _AboveGroundStress(LimitState):
    name = "steel_stress"
    unit = ("N/mm2", 1e-3)
    uses: tuple[str, ...] = ("steel",)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return design.of_steel and acts(case, "horizontal", "moment", "axial", "torsion")

    def moment(self, state: State) -> Array:
        return moment_by_statics(state)

    def force(self, state: State) -> Array:
        return np.abs(state.load("axial"))

    def is_plastic(self, state: State) -> bool:
        """The code check stops at first yield. A section that can go on to its plastic moment has not failed there."""
        return not state.allowable and has_plastic_reserve(state.design)

    def stresses(self, state: State) -> tuple[Array, Array, Array, Array]:
        """From axial load, bending, torsion and shear."""
        section = state.design.section
        return (
            self.force(state) / section.area,
            self.moment(state) / (section.plastic_modulus if self.is_plastic(state) else section.section_modulus),
            np.abs(state.load("torsion")) / section.torsion_modulus,
            np.abs(state.load("horizontal")) / section.shear_area,
        )

    def compare(self, state: State) -> tuple[Samples, Samples]:
        axial, bending, torsion, shear = self.stresses(state)
        # Von Mises at the extreme fibre, and at the neutral axis where the shear is.
        combined = np.maximum(np.hypot(axial + bending, 3**0.5 * torsion), np.hypot(axial, 3**0.5 * (torsion + shear)))
        strength = yield_strength(state) / (state.design.section.local_buckling if self.is_plastic(state) else 1.0)
        return combined, strength / safety_factor(state, "steel")

    def steps(self, state: State) -> list[Step]:
        section, (axial, bending, torsion, shear) = state.design.section, map(stress_text, self.stresses(state))
        stress, allowed = self.compare(state)
        force, torque = one(self.force(state)), abs(one(state.load("torsion")))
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
                numbers=f"{stress_text(strength)} x {section.local_buckling:.3f} / "
                f"{safety_factor(state, 'steel'):g} = {stress_text(allowed)} N/mm2",
                source=code.steel_source,
            ),
            Step(
                label=text("Combined stress"),
                formula="max(sqrt((sn + sb)^2 + 3 tt^2), sqrt(sn^2 + 3 (tt + tq)^2)) / f",
                numbers=f"{stress_text(stress)} / {stress_text(allowed)} = {figure(one(stress / allowed))}",
                source="von Mises",
            ),
        ]


class SteelStress(_AboveGroundStress):
    uses = ("steel", *LATERAL_UNCERTAINTIES)
    floor = _AboveGroundStress()

    def uses_in(self, design: Design) -> tuple[str, ...]:
        lateral = LATERAL_UNCERTAINTIES if any(map(bends, design.loading.cases)) else ()
        return ("steel", *lateral, *(Downdrag.uses if design.project.ground.settling else ()))

    def applies(self, design: Design, case: LoadCase) -> bool:
        return super().applies(design, case) or (design.of_steel and drags(design, case))

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def needs(self, design: Design) -> Needs:
        yield from design.needs_to_deflect() if any(map(bends, design.loading.cases)) else ()
        yield from Downdrag().needs(design) if design.project.ground.settling else ()

    def warnings(self, design: Design) -> Iterator[str]:
        yield from code_of(design.project).section_warnings(design)

    def moment(self, state: State) -> Array:
        return largest_moment(state)

    def force(self, state: State) -> Array:
        own = super().force(state)
        return np.maximum(own, largest_force(state)) if drags(state.design, state.case) else own


class FirstYield(SteelStress):
    """Shown beside the steel's index, and never judged."""

    name = "first_yield"

    def is_plastic(self, state: State) -> bool:
        return False
