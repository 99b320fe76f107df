"""What the mechanics need to know of a cross-section, whatever its shape."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Shape: TypeAlias = Literal["tube", "screw", "h", "channel", "solid", "square"]
OPEN, SOLID = ("h", "channel"), ("solid", "square")


class Plates(NamedTuple):
    """Of an H or a channel, after corrosion."""

    depth: float
    flange_width: float
    web: float
    flange: float

    @property
    def between_flanges(self) -> float:
        """From centre to centre."""
        return self.depth - self.flange


@dataclass(frozen=True, kw_only=True)
class Section:
    """A cross-section, in m. Structural values are after corrosion; those that touch the soil, and the mass, before."""

    shape: Shape
    name: str
    diameter: float  # the size that names it: outer diameter, side, or the depth of an H or channel
    thickness: float | None  # wall or web; None when solid
    width: float  # facing the horizontal load
    area: float
    inertia: float  # about the bending axis
    least_inertia: float
    section_modulus: float  # elastic, about the bending axis
    plastic_modulus: float  # likewise
    # The highest yield stress, in kPa, at which it reaches its plastic moment before a wall buckles or it twists.
    compact_up_to: float
    torsion_modulus: float  # torque over the largest shear stress
    shear_area: float  # area times the shear coefficient
    local_buckling: float  # factor on the strength, at most 1
    shaft_perimeter: float
    gross_area: float  # inside the outline (a screw's blade): what a closed tip bears on
    material_area: float  # before corrosion: what an open tip bears on
    mass_per_metre: float  # kg/m

    corrosion: float = 0.0
    # Open sections only.
    plates: Plates | None = None
    weak_axis: bool = False
    torsion_constant: float = 0.0
    warping_constant: float = 0.0

    @property
    def twists_sideways(self) -> bool:
        """Whether bending can buckle it laterally."""
        return self.plates is not None and self.inertia > self.least_inertia
