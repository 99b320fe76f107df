"""Nominal strengths by AISC 360-16, read second-hand. Units: kN, m, kPa. The yield stress may vary by sample."""

import math

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.sections.section import Plates, Section

THINNEST_TUBE = 0.45  # D/t, times E / Fy


def _wall_ratio(section: Section) -> float:
    assert section.thickness is not None
    return (section.diameter - 2 * section.corrosion) / (section.thickness - section.corrosion)


def _flange_limit(section: Section, plates: Plates, strength: Samples, modulus: float, plastic: Samples) -> Array:
    """F3 and F6."""
    root, ratio = np.sqrt(modulus / strength), plates.flange_width / plates.flange / 2
    restraint = min(max(4 / math.sqrt((plates.depth - 2 * plates.flange) / plates.web), 0.35), 0.76)
    slender = (0.69 if section.weak_axis else 0.9 * restraint) * modulus * section.section_modulus / ratio**2
    lost = (plastic - 0.7 * strength * section.section_modulus) * np.maximum(ratio / root - 0.38, 0) / 0.62
    return np.where(ratio <= root, plastic - lost, slender)


def _lateral_limit(section: Section, strength: Samples, modulus: float, unbraced: float, plastic: Samples) -> Array:
    """F2, with Cb = 1."""
    elastic, weak, warping = section.section_modulus, section.least_inertia, section.warping_constant
    radius = math.sqrt(math.sqrt(weak * warping) / elastic)
    twist, share = section.torsion_constant * math.sqrt(weak / warping) / (2 * elastic), 0.7 * strength / modulus
    plastic_length = 1.76 * np.sqrt(weak / section.area * modulus / strength)
    elastic_length = 1.95 * radius / share * np.sqrt(twist + np.sqrt(twist**2 + 6.76 * share**2))
    slenderness = max(unbraced / radius, 1e-6)
    beyond = elastic * math.pi**2 * modulus / slenderness**2 * math.sqrt(1 + 0.078 * twist * slenderness**2)
    along = np.maximum(unbraced - plastic_length, 0) / np.maximum(elastic_length - plastic_length, 1e-9)
    return np.where(unbraced > elastic_length, beyond, plastic - (plastic - 0.7 * strength * elastic) * along)


def moment(section: Section, strength: Samples, modulus: float, unbraced: float) -> Array:
    """Mn. A cold-formed channel, which the standard does not cover, stops at its effective first yield."""
    elastic, plates = strength * section.section_modulus, section.plates
    limit = plastic = np.minimum(strength * section.plastic_modulus, 1.6 * elastic)
    if section.shape == "channel":
        limit = elastic * section.local_buckling
    elif plates:
        limit = _flange_limit(section, plates, strength, modulus, plastic)
        slender_web = (plates.depth - 2 * plates.flange) / plates.web > 3.76 * np.sqrt(modulus / strength)
        limit = np.where(
            slender_web & (not section.weak_axis), np.minimum(limit, elastic * section.local_buckling), limit
        )
    elif section.thickness:
        ratio = _wall_ratio(section) * strength / modulus
        buckled = np.where(ratio > 0.31, 0.33 / ratio, 1 + 0.021 / ratio) * elastic
        limit = np.where(ratio > 0.07, np.minimum(plastic, buckled), plastic)
    if section.twists_sideways:
        limit = np.minimum(limit, _lateral_limit(section, strength, modulus, unbraced, plastic))
    return np.asarray(limit)


def _effective_area(section: Section, strength: float, modulus: float, stress: float) -> float:
    """E7."""
    if section.shape == "channel":
        return section.area * section.local_buckling
    if section.plates is None:
        ratio = _wall_ratio(section) * strength / modulus if section.thickness else 0.0
        return section.area * min(0.038 / ratio + 2 / 3, 1) if ratio > 0.11 else section.area
    depth, width, web, flange = section.plates
    area = section.area
    for count, size, wall, limit, c1, c2 in (
        (4, width / 2, flange, 0.56, 0.22, 1.49),
        (1, depth - 2 * flange, web, 1.49, 0.18, 1.31),
    ):
        if size / wall > limit * math.sqrt(modulus / stress):
            root = c2 * limit * math.sqrt(modulus / stress) / (size / wall)
            area -= count * size * wall * (1 - min((1 - c1 * root) * root, 1))
    return area


def compression(section: Section, strength: float, modulus: float, length: float) -> float:
    """Pn, by E3, for an effective length."""
    euler = math.pi**2 * modulus * section.least_inertia / section.area / length**2
    stress = 0.658 ** (strength / euler) * strength if strength / euler <= 2.25 else 0.877 * euler
    return stress * _effective_area(section, strength, modulus, stress)


def shear_stress(section: Section, strength: float, modulus: float, *, torsion: bool = False) -> float:
    """What shear or torsion may reach: G2, G5 and H3, for a long member."""
    if section.plates and not (torsion or section.weak_axis):
        ratio = (section.plates.depth - 2 * section.plates.flange) / section.plates.web
        return 0.6 * strength * min(1.1 * math.sqrt(5.34 * modulus / strength) / ratio, 1)
    if section.plates or not section.thickness:
        return 0.6 * strength
    return min((0.6 if torsion else 0.78) * modulus / _wall_ratio(section) ** 1.5, 0.6 * strength)


def is_too_thin(section: Section, strength: float, modulus: float) -> bool:
    return bool(section.thickness and not section.plates and _wall_ratio(section) > THINNEST_TUBE * modulus / strength)
