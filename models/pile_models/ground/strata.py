"""The ground as the mechanics see it: strata in which every property is linear with depth."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.cone import Trace

Soil: TypeAlias = Literal["sand", "gravel", "clay", "rock"]
# Depths closer than this (m) are the same depth, so that round-off never leaves a sliver of a layer.
SAME_DEPTH = 1e-9
# The property that holds a sampled multiplier on the cone resistance, where there is one.
CONE_FACTOR = "cone_factor"


@dataclass(frozen=True, kw_only=True)
class Stratum:
    """A layer or part of one. Strata run from the surface down without gaps, and never cross the water table.

    `properties` holds (top, bottom) values, each a number or one value per sample:

    | name | meaning | unit |
    |---|---|---|
    | stress | effective vertical stress; always present | kPa |
    | n | SPT blow count | |
    | phi | friction angle | degrees |
    | su, qu | undrained shear strength, unconfined strength | kPa |
    | k | rate of increase of subgrade modulus with depth (API sand) | kN/m3 |
    | eps50 | strain at half the peak stress | fraction |
    | dr | relative density | fraction |
    | g0, modulus | small-strain shear modulus, Young's modulus | kPa |
    | rqd | rock quality designation | 0 to 100 |
    | qc, qt, fs | cone resistance, the same corrected for pore pressure, and sleeve friction | kPa |
    | ic, sensitive | soil behaviour type index; 1 in a sensitive clay | |
    | skin_friction, end_bearing | ultimate values from a report | kPa |

    `stiffness` multiplies the stiffness parameter of the springs, and `strength` their ultimate resistance.
    Ground that is ignored has both at zero, and still weighs on what is below it.
    """

    top: float
    bottom: float
    soil: Soil
    properties: Mapping[str, tuple[Samples, Samples]]
    springs: str = "aij"
    stiffness: Samples = 1.0
    strength: Samples = 1.0
    soft_cover: float = 0.0  # how much of the depth above is too soft to confine it: see `ground.cover`
    # The user's own curves (`springs.table.SpringSource`), where `springs` is "table".
    table: object | None = field(default=None, compare=False)
    # The whole cone test that this stratum was made from. Its depths never move with the stratum's.
    trace: Trace | None = field(default=None, compare=False, repr=False)

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    @property
    def cohesive(self) -> bool:
        return self.soil in ("clay", "rock")

    @property
    def ignored(self) -> bool:
        """In every sample, so that no law need be asked."""
        return all(isinstance(factor, float) and not factor for factor in (self.stiffness, self.strength))

    def at(self, name: str, depths: float | Array) -> Array:
        """A property at depths below ground, with shape (samples or 1, depths)."""
        upper, lower = (np.asarray(end, dtype=float).reshape(-1, 1) for end in self.properties[name])
        return upper + (lower - upper) * ((np.atleast_1d(depths) - self.top) / self.thickness)

    def mean(self, name: str, cap: Samples = np.inf) -> Array:
        """The exact mean over the stratum of min(property, cap), for each sample."""
        first, second = (np.atleast_1d(np.asarray(end, dtype=float)) for end in self.properties[name])
        low, high = np.minimum(first, second), np.maximum(first, second)
        straddles = (low < cap) & (cap < high)
        lost = np.where(straddles, high - cap, 0.0) ** 2 / (2 * np.where(straddles, high - low, 1.0))
        return np.where(low >= cap, cap, (low + high) / 2 - lost)

    def between(self, top: float, bottom: float) -> "Stratum":
        """The part of this stratum between two depths."""
        start, end = (top - self.top) / self.thickness, (bottom - self.top) / self.thickness
        properties = {
            name: (upper, lower) if upper is lower else (upper + (lower - upper) * start, upper + (lower - upper) * end)
            for name, (upper, lower) in self.properties.items()
        }
        return replace(self, top=top, bottom=bottom, properties=properties)


# A stratum, and the name of a property that something reads from it.
Needs: TypeAlias = Iterable[tuple[Stratum, str]]


def strata_at(strata: Sequence[Stratum], depth: float) -> list[Stratum]:
    """The stratum that holds a depth, or both where it lies on their boundary."""
    return [stratum for stratum in strata if stratum.top - SAME_DEPTH <= depth <= stratum.bottom + SAME_DEPTH]


def clip_strata(strata: Sequence[Stratum], top: float, bottom: float) -> tuple[Stratum, ...]:
    """The strata between two depths, cut to fit."""
    parts = ((stratum, max(stratum.top, top), min(stratum.bottom, bottom)) for stratum in strata)
    return tuple(
        stratum if (upper, lower) == (stratum.top, stratum.bottom) else stratum.between(upper, lower)
        for stratum, upper, lower in parts
        if lower - upper > SAME_DEPTH
    )
