"""Steel grades, and the stress at which a column buckles. Stresses are in kPa."""

from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.sections.section import Section

STEEL_MODULUS = 205e6
_KSI = 6894.757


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
    # A500 has its round tubes' values.
    **{
        name: Grade(*[ksi * _KSI] * 3)
        for name, ksi in (
            ("A36", 36),
            ("A53-B", 35),
            ("A500-B", 42),
            ("A500-C", 46),
            ("A572-55", 55),
            ("A572-60", 60),
            ("A572-65", 65),
        )
    },
    **{f"S{mpa}": Grade(mpa * 1e3, (mpa - 20) * 1e3, mpa * 1e3) for mpa in (235, 275, 355)},
    # From 16 to 40 mm; thinner walls have 10 N/mm2 more.
    **{f"Q{mpa}": Grade((mpa - 10) * 1e3, (mpa - 30) * 1e3, (mpa - 10) * 1e3) for mpa in (235, 355)},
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


def critical_moment(section: Section, modulus: float, length: float) -> float:
    """At which an open section buckles laterally and elastically, under uniform moment between fork supports."""
    sideways = np.pi**2 * modulus * section.least_inertia / length**2
    twisting = modulus / 2.6 * section.torsion_constant / sideways
    return float(sideways * np.sqrt(section.warping_constant / section.least_inertia + twisting))
