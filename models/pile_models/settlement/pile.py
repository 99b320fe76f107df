"""The load-transfer model of a pile in layered ground, with or without backfilled holes. Units: kN, m, kPa."""

import math
from collections.abc import Sequence

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.backfill.material import HardinDrnevich
from pile_models.backfill.resistance import Backfill, Contact, tip_footing
from pile_models.ground.strata import SAME_DEPTH, Stratum, clip_strata, strata_at
from pile_models.settlement.springs import influence_radius, shaft_spring, tip_springs
from pile_models.settlement.transfer import LoadTransfer, ShaftSprings

_FEWEST_ELEMENTS, _MOST_ELEMENTS = 30, 200
_CLAY_REFERENCE_STRAIN = 0.0018
# Effective stress (kPa) and reference strain of the sands in Hirose and Suzuki's Table 2.
_SAND_REFERENCE_STRAIN = ([43.0, 61.0, 90.0, 123.0], [0.0005, 0.0007, 0.0007, 0.0008])


def _column(value: Samples) -> Array:
    return np.reshape(value, (-1, 1))


def _mean_modulus(strata: Sequence[Stratum], top: float, bottom: float) -> Array:
    window = clip_strata(strata, top, bottom)
    total = sum((part.at("g0", (part.top + part.bottom) / 2) * part.thickness for part in window), np.zeros((1, 1)))
    return total / sum(part.thickness for part in window)


def _reference_strain(stratum: Stratum, depths: Array) -> Samples:
    return (
        _CLAY_REFERENCE_STRAIN if stratum.cohesive else np.interp(stratum.at("stress", depths), *_SAND_REFERENCE_STRAIN)
    )


def _friction(contact: Contact, depths: Array) -> Array:
    """Ultimate friction at evenly spaced depths, with exactly the mean that the capacity uses."""
    profile = contact.friction_at(depths)
    return _column(contact.friction) * profile / np.maximum(profile.mean(axis=1, keepdims=True), 1e-30)


def _zones(
    contact: Contact, depths: Array, backfill: Backfill | None, outermost: Array
) -> list[tuple[Samples, HardinDrnevich]]:
    """Rings of soil from the wall outwards. An eccentric hole is taken to reach all round as far as its far side."""
    g0, strain = contact.stratum.at("g0", depths), _reference_strain(contact.stratum, depths)
    zones = [(outermost, g0, g0 * strain)]
    if backfill is not None and contact.kind != "intact":
        far_side = max(hole.offset + hole.diameter / 2 for hole in backfill.passing(contact.stratum.top))
        loosened = backfill.ring.modulus * g0
        zones.insert(0, (np.minimum(far_side + backfill.ring.width, outermost), loosened, loosened * strain))
        if contact.kind == "backfill":
            zones.insert(0, (np.minimum(far_side, outermost), _backfill_modulus(backfill), _column(backfill.qu) / 3))
    return [(outer, HardinDrnevich(g0=g0, strength=strength)) for outer, g0, strength in zones]


def _backfill_modulus(backfill: Backfill) -> Array:
    if backfill.g0 is None:
        raise ValueError("settlement needs the shear modulus of the backfill")
    return _column(backfill.g0)


def _tip_soil(strata: Sequence[Stratum], length: float, diameter: float, backfill: Backfill | None) -> HardinDrnevich:
    """The mean over one diameter below the tip, or over the last above it where the strata end there."""
    top = length if strata[-1].bottom > length + SAME_DEPTH else length - diameter
    g0 = _mean_modulus(strata, top, length + diameter)
    if backfill is not None:
        filled, loosened = tip_footing(backfill, length, diameter)
        on_backfill = filled * np.minimum(_backfill_modulus(backfill), g0) if filled else 0.0
        g0 = g0 * (1 - filled - loosened * (1 - backfill.ring.modulus)) + on_backfill
    strain = _reference_strain(strata_at(strata, length)[-1], np.array([length]))
    return HardinDrnevich(g0=g0[:, 0], strength=(g0 * strain)[:, 0])


def load_transfer(
    *,
    strata: Sequence[Stratum],
    touching: Sequence[Contact],
    length: float,
    perimeter: float,
    tip_diameter: float,
    rigidity: float,
    tip_capacity: Samples,
    shaft_factor: Samples = 1.0,
    stiffness_factor: Samples = 1.0,
    backfill: Backfill | None = None,
    free_length: float = 0.0,
) -> LoadTransfer:
    """A pile whose springs add up to `shaft_factor` times the resistance of `touching`, plus `tip_capacity`.

    The strata need `g0`. `stiffness_factor` divides the movement of every spring.
    """
    radius = perimeter / (2 * math.pi)
    at_foot = np.maximum(_mean_modulus(strata, length - tip_diameter, length), 1e-30)
    outermost = influence_radius(length, radius, np.minimum(_mean_modulus(strata, 0, length) / at_foot, 1.0))
    size = max(min(length / _FEWEST_ELEMENTS, 4 * radius), length / _MOST_ELEMENTS)
    shaft = []
    for contact in touching:
        stratum = contact.stratum
        count = max(math.ceil(stratum.thickness / size - SAME_DEPTH), 1)
        edges = np.linspace(stratum.top, stratum.bottom, count + 1)
        depths = (edges[:-1] + edges[1:]) / 2
        spring = shaft_spring(
            radius,
            contact.share * contact.perimeter * stratum.thickness / count,
            _column(shaft_factor) * _friction(contact, depths),
            _zones(contact, depths, backfill, outermost),
        )
        shaft.append(ShaftSprings(edges=edges, spring=spring.stiffened(_column(stiffness_factor))))
    under_tip = _tip_soil(strata, length, tip_diameter, backfill)
    tip = [spring.stiffened(stiffness_factor) for spring in tip_springs(tip_diameter, under_tip, tip_capacity)]
    return LoadTransfer(length=length, rigidity=rigidity, shaft=shaft, tip=tip, free_length=free_length)
