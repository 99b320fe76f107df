"""Steel members, and what any set of rules for them offers. Units: kN, m, kPa."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from designer.core.amounts import LENGTH, line
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples
from pile_models.messages import text
from pile_models.sections.section import Section


@dataclass(frozen=True, kw_only=True)
class SteelMember:
    """The pile, or one level of a post of its own."""

    label: str
    section: Section
    strength: Samples  # the yield stress
    modulus: float
    modulus_given: bool
    column_length: float  # effective
    column_section: Section  # that stands for a tapered post as a column
    unbraced_length: float

    @property
    def slenderness(self) -> float:
        return self.column_length / float(np.sqrt(self.column_section.least_inertia / self.column_section.area))

    def euler_load(self, modulus: float) -> float:
        """In the plane of bending."""
        return float(np.pi**2 * modulus * self.column_section.inertia / self.column_length**2)


class Forces(NamedTuple):
    """Magnitudes, but for the axial force, which is positive in compression."""

    axial: Array
    moment: Array
    shear: Array
    torsion: Array


def stresses(section: Section, forces: Forces, bending_modulus: Samples) -> tuple[Array, Array, Array, Array]:
    """From axial load, bending, torsion and shear."""
    return (
        np.abs(forces.axial) / section.area,
        forces.moment / bending_modulus,
        forces.torsion / section.torsion_modulus,
        forces.shear / section.shear_area,
    )


def von_mises(axial: Array, bending: Array, torsion: Array, shear: Array) -> Array:
    """The larger of that at the extreme fibre, and that at the neutral axis where the shear is."""
    return np.maximum(np.hypot(axial + bending, 3**0.5 * torsion), np.hypot(axial, 3**0.5 * (torsion + shear)))


def unbraced_step(member: SteelMember) -> list[Step]:
    if not member.section.twists_sideways:
        return []
    formula = text("As given or, left out, the exposed length and 5 widths; the moment is taken as uniform")
    numbers = line("Lb = {}", LENGTH(member.unbraced_length))
    return [Step(label=text("Unbraced length"), formula=formula, numbers=numbers, source=text("Assumption"))]


class SteelRules(ABC):
    unit: tuple[str, float] = ("", 1.0)  # of what `section_use` compares

    @abstractmethod
    def section_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> tuple[Samples, Samples]:
        """Demand and capacity under the largest forces, lateral-torsional buckling included."""

    @abstractmethod
    def column_use(self, member: SteelMember, forces: Forces, case: LoadCase) -> Array:
        """The utilisation as a column, under the first-order forces above the ground."""

    @abstractmethod
    def moment_capacity(self, member: SteelMember, case: LoadCase) -> Samples:
        """With no other load."""

    def section_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        return []

    def column_steps(self, member: SteelMember, forces: Forces, case: LoadCase) -> list[Step]:
        return []

    def member_warnings(self, member: SteelMember) -> Iterable[str]:
        """Where the member is outside these rules."""
        return ()
