"""What the mechanics need to know of a cross-section, whatever its shape."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Shape: TypeAlias = Literal["tube", "screw", "h", "channel", "solid"]


@dataclass(frozen=True, kw_only=True)
class Section:
    """A cross-section, in m. Structural values are after corrosion; those that touch the soil, and the mass, before."""

    shape: Shape
    name: str
    diameter: float  # the size that names it: outer diameter, or the depth of an H or channel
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
