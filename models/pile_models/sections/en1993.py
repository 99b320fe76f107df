"""Resistances by EN 1993-1-1 before their partial factors, read second-hand. Units: kN, m, kPa."""

import math

from pile_models.arrays import one
from pile_models.sections import aisc
from pile_models.sections.section import Section
from pile_models.sections.steel import critical_moment

_A, _B, _C = 0.21, 0.34, 0.49  # imperfection factors


def section_class(section: Section, strength: float) -> int:
    """In bending; 2 stands for 1 as well. Fillets are left out, which is on the safe side."""
    epsilon = math.sqrt(235e3 / strength)
    if section.shape == "channel":
        return 4
    if section.plates:
        depth, width, web, flange = section.plates
        parts = [((width - web) / 2 / flange / epsilon, (10, 14))]
        parts += [] if section.weak_axis else [((depth - 2 * flange) / web / epsilon, (83, 124))]
    else:
        wall = (section.thickness or section.diameter) - section.corrosion
        parts = [((section.diameter - 2 * section.corrosion) / wall / epsilon**2, (70, 90))]
    return 2 + max(sum(ratio > limit for limit in limits) for ratio, limits in parts)


def section_moment(section: Section, strength: float, modulus: float) -> float:
    """Class 4 is outside the standard's plain rules, and takes the lower of two estimates of local buckling."""
    kind, elastic = section_class(section, strength), strength * section.section_modulus
    if kind == 4:
        return min(elastic * section.local_buckling, one(aisc.moment(section, strength, modulus, 0.0)))
    return strength * section.plastic_modulus if kind == 2 else elastic


def reduction(slenderness: float, imperfection: float) -> float:
    """chi."""
    phi = (1 + imperfection * (slenderness - 0.2) + slenderness**2) / 2
    return min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1.0)


def lateral_reduction(section: Section, strength: float, modulus: float, unbraced: float) -> float:
    """chi for lateral-torsional buckling: the general case, with C1 = 1."""
    if not (section.twists_sideways and section.plates and unbraced):
        return 1.0
    slenderness = math.sqrt(section_moment(section, strength, modulus) / critical_moment(section, modulus, unbraced))
    narrow = section.shape == "channel" or section.plates.depth > 2 * section.plates.flange_width
    return reduction(slenderness, _B if narrow else _A)


def squash_load(section: Section, strength: float) -> float:
    return section.area * strength * (section.local_buckling if section_class(section, strength) == 4 else 1.0)


def column(section: Section, strength: float, modulus: float, length: float, inertia: float) -> tuple[float, float]:
    """The slenderness and chi about an axis with this inertia. A tube is taken as cold formed."""
    slenderness = math.sqrt(squash_load(section, strength) / (math.pi**2 * modulus * inertia / length**2))
    imperfection = _C
    if section.shape == "h" and section.plates:
        curves = (_A, _B) if section.plates.depth > 1.2 * section.plates.flange_width else (_B, _C)
        imperfection = curves[inertia <= section.least_inertia]
    return slenderness, reduction(slenderness, imperfection)
