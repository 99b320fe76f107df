"""The strength of the steel, in the pile and in a post of its own."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State
from designer.checks.downdrag import Downdrag, drags, largest_force
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, acts, bends
from designer.checks.members import loaded_members, members_of
from designer.checks.real_steel import RealSteel
from designer.codes import code_of
from designer.codes.members import Forces, SteelMember, SteelRules
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text


def has_plastic_reserve(design: Design) -> bool:
    return any(RealSteel(member).has_reserve for member, _ in members_of(design))


def is_bent_in_the_ground(design: Design) -> bool:
    """Whether a moment in the steel depends on the soil."""
    return (design.of_steel or design.fixed_head) and any(map(bends, design.loading.cases))


class OfSteel(LimitState):
    """A check that every steel member must pass."""

    purpose = "strength"
    unit = ("", 1.0)
    uses: tuple[str, ...] = ("steel",)

    def loaded(self, state: State) -> list[tuple[SteelMember, Forces]]:
        return loaded_members(state, solved=False)

    def judged(self, rules: SteelRules, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        return rules.section_use(member, forces, case)

    def real(self, nominal: SteelMember) -> SteelRules:
        return RealSteel(nominal)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        code, pairs = code_of(state.design.project), zip(members_of(state.design), self.loaded(state), strict=True)
        found = [
            self.judged(code if state.allowable else self.real(nominal), member, forces, state.case)
            for (nominal, _), (member, forces) in pairs
        ]
        demand, capacity = found[0]
        for other, its_capacity in found[1:]:
            worse = np.isnan(other) | (other / its_capacity > demand / capacity)
            demand, capacity = np.where(worse, other, demand), np.where(worse, its_capacity, capacity)
        return demand, capacity

    def worst_member(self, state: State) -> tuple[SteelMember, Forces]:
        """In the code check."""
        code = code_of(state.design.project)

        def use(pair: tuple[SteelMember, Forces]) -> float:
            demand, capacity = self.judged(code, *pair, state.case)
            return one(demand / capacity)

        return max(self.loaded(state), key=use)

    def steps(self, state: State) -> list[Step]:
        member, forces = self.worst_member(state)
        return self.of_member(state, member, code_of(state.design.project).section_steps(member, forces, state.case))

    def of_member(self, state: State, member: SteelMember, steps: list[Step]) -> list[Step]:
        """With a post of its own, the first step says which member they are for."""
        if state.design.project.post is None:
            return steps
        return [replace(steps[0], label=text("{group}: {label}", group=member.label, label=steps[0].label)), *steps[1:]]


class _AboveGroundStress(OfSteel):
    name = "steel_stress"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return bool(design.of_steel or design.project.post) and acts(case, "horizontal", "moment", "axial", "torsion")


class SteelStress(_AboveGroundStress):
    uses = ("steel", *LATERAL_UNCERTAINTIES)
    floor = _AboveGroundStress()

    def uses_in(self, design: Design) -> tuple[str, ...]:
        lateral = LATERAL_UNCERTAINTIES if is_bent_in_the_ground(design) else ()
        return ("steel", *lateral, *(Downdrag.uses if design.project.ground.settling else ()))

    def applies(self, design: Design, case: LoadCase) -> bool:
        return super().applies(design, case) or (design.of_steel and drags(design, case))

    def trend(self, design: Design) -> Trend:
        return "smooth"

    def needs(self, design: Design) -> Needs:
        yield from design.needs_to_deflect() if is_bent_in_the_ground(design) else ()
        yield from Downdrag().needs(design) if design.project.ground.settling else ()

    def assumptions(self, design: Design) -> Iterator[str]:
        for member, levels in members_of(design):
            table = design.project.pile if levels is None else design.project.post
            if member.section.twists_sideways and table and table.unbraced_length is None:
                yield text(
                    "{name} is unbraced over {length:.3g} m, down to 5 widths below the ground, and loaded at its "
                    "shear centre: an assumption (unbraced_length).",
                    name=member.section.name,
                    length=member.unbraced_length,
                )

    def warnings(self, design: Design) -> Iterator[str]:
        for member, _ in members_of(design):
            yield from code_of(design.project).member_warnings(member)

    def loaded(self, state: State) -> list[tuple[SteelMember, Forces]]:
        if not drags(state.design, state.case):
            return loaded_members(state, solved=True)
        dragged, load = largest_force(state), state.load("axial")
        return loaded_members(state, solved=True, in_pile=np.where(dragged > np.abs(load), dragged, load))

    def shown(self, state: State) -> tuple[float, float, str]:
        unit, factor = code_of(state.design.project).unit
        if unit:
            demand, capacity = self.compare(state)
            return one(demand) * factor, one(capacity) * factor, unit
        forces = self.worst_member(state)[1]
        return self.in_proportion(state, *((forces.moment, "kNm") if one(forces.moment) else (forces.axial, "kN")))


class FirstYield(SteelStress):
    """Shown beside the steel's index, and never judged."""

    name = "first_yield"

    def real(self, nominal: SteelMember) -> SteelRules:
        return RealSteel(nominal, first_yield=True)
