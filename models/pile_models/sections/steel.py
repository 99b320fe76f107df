"""Steel grades, and the stress at which a column buckles. Stresses are in kPa."""

from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.sections.section import Section

STEEL_MODULUS = 205e6


@dataclass(frozen=True)
class Grade:
    design_strength: float  # F, for walls up to 40 mm
    thick_strength: float  # F above 40 mm
    minimum_yield: float  # of the product standard; below F for STK490


_CLASS_400, _CLASS_490, _FIFTY_KSI = Grade(235e3, 215e3, 235e3), Grade(325e3, 295e3, 315e3), Grade(345e3, 345e3, 345e3)
GRADES = {
    **dict.fromkeys(("STK400", "SKK400", "SS400", "SSC400"), _CLASS_400),
    **dict.fromkeys(("STK490", "SKK490", "SM490"), _CLASS_490),
    **dict.fromkeys(("A992", "A572-50"), _FIFTY_KSI),
}


def limiting_slenderness(strength: Samples, modulus: float) -> Samples:
    """The slenderness above which a column buckles elastically: sqrt(pi^2 E / 0.6 F)."""
    return np.pi * np.sqrt(modulus / (0.6 * strength))


def buckling_stress(slenderness: float, strength: Samples, modulus: float) -> Array:
    """The stress at which a column buckles, with no safety factor: Johnson's parabola, then Euler."""
    square = np.asarray(slenderness / limiting_slenderness(strength, modulus)) ** 2
    return strength * np.where(square <= 1, 1 - 0.4 * square, 0.6 / np.maximum(square, 1))


def reaches_plastic_moment(section: Section, strength: float) -> bool:
    return strength <= section.compact_up_to
