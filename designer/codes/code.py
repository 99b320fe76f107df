"""What every design code offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Literal, TypeAlias

from designer.assembly.design import Design
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples

Resistance: TypeAlias = Literal["uplift", "compression", "downdrag", "overturning", "steel"]


class DesignCode(ABC):
    """How much of each ultimate resistance a code allows, and on whose authority. Stresses are in kPa."""

    name: str
    test_factor: float  # on an ultimate load from tests, against wind
    axial_source: str
    overturning_source: str  # said among the assumptions
    steel_source: str
    stress_formula: str
    column_formula: str

    @abstractmethod
    def safety_factor(self, resistance: Resistance, case: LoadCase) -> float:
        """What the ultimate resistance is divided by."""

    @abstractmethod
    def column_stress(self, slenderness: float, strength: Samples, modulus: float, case: LoadCase) -> Array:
        """The compressive stress allowed in a column."""

    def section_warnings(self, design: Design) -> Iterable[str]:
        """Where the steel section is outside the code's rules."""
        return ()

    def column_warnings(self, slenderness: float) -> Iterable[str]:
        return ()
