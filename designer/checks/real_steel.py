"""When steel really gives way, whatever the code: for reliability."""

from dataclasses import dataclass

import numpy as np

from designer.codes.members import Forces, SteelMember, SteelRules, stresses, von_mises
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples
from pile_models.sections import aisc
from pile_models.sections.steel import buckling_stress, reaches_plastic_moment


@dataclass(frozen=True)
class RealSteel(SteelRules):
    """`nominal` is the member before any draw, by whose strength a section is compact or not."""

    nominal: SteelMember
    first_yield: bool = False

    @property
    def has_reserve(self) -> bool:
        member = self.nominal
        if member.section.twists_sideways:
            return bool(self._buckled(member) > self._elastic(member))
        return reaches_plastic_moment(member.section, float(np.max(member.strength)))

    def _elastic(self, member: SteelMember) -> Samples:
        return member.strength * member.section.local_buckling * member.section.section_modulus

    def _buckled(self, member: SteelMember) -> Array:
        return aisc.moment(member.section, member.strength, member.modulus, member.unbraced_length)

    def _strength(self, member: SteelMember) -> Samples:
        whole = self.has_reserve and not (self.first_yield or member.section.twists_sideways)
        return member.strength * (1.0 if whole else member.section.local_buckling)

    def moment_capacity(self, member: SteelMember, case: LoadCase) -> Samples:
        if self.first_yield:
            return self._elastic(member)
        if member.section.twists_sideways:
            return self._buckled(member)
        return member.strength * member.section.plastic_modulus if self.has_reserve else self._elastic(member)

    def section_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        strength = self._strength(member)
        return von_mises(*stresses(member.section, forces, self.moment_capacity(member, case) / strength)), strength

    def column_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> Array:
        stress = buckling_stress(member.slenderness, member.strength * member.section.local_buckling, member.modulus)
        axial = np.maximum(forces.axial, 0) / member.column_section.area
        return axial / stress + forces.moment / self.moment_capacity(member, case)
