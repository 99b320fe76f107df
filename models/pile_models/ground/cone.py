"""Soil behaviour and properties from a cone penetration test, in kPa and m.

The correlations are for uncemented soils, mostly of silica. All are quoted at second hand, and all are rough: a
measured value is always better.
"""

import hashlib
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array, Samples

ATMOSPHERE = 100.0
CLAY_INDEX = 2.6  # of behaviour, above which a soil is undrained under the cone
ORGANIC_INDEX = 3.6
# Between Robertson's zones: gravelly sand, sand, sand mixtures, silt mixtures, clay and organic soil.
ZONE_LIMITS = (1.31, 2.05, CLAY_INDEX, 2.95, ORGANIC_INDEX)
# Assumptions, for a layer that gives no friction: the middle of the sand's zone, and the edges of the others.
TYPICAL_INDEX = {"gravel": 1.3, "sand": 1.7, "clay": 3.0, "rock": 3.0}
# An assumption: normalising by less effective stress than this makes any soil at the surface look like dense sand.
SHALLOW_STRESS = 10.0
USUAL_NKT = 14.0
JAPANESE_HAMMER = 0.8  # N over N60: an assumption

# The edges of Robertson's chart, which also stand in where a reading leaves the index undefined.
_FRICTION_RATIOS, _LEAST_RESISTANCE = (0.1, 10.0), 1.0
_LEAST_STRESS = 0.1


def corrected_resistance(qc: Samples, u2: Samples, area_ratio: float) -> Samples:
    """qt = qc + (1 - a) u2."""
    return qc + (1 - area_ratio) * u2


def friction_ratio(qt: Samples, fs: Samples, total: Samples) -> Array:
    """Fr = 100 fs / (qt - total stress), in per cent, kept to 0.1 to 10."""
    return np.clip(100 * fs / np.maximum(qt - total, 1e-6), *_FRICTION_RATIOS)


def normalised_resistance(qt: Samples, total: Samples, effective: Samples, index: Samples) -> Array:
    """Qtn (Robertson 2009) in soil of this behaviour index, at least 1. The factor (pa / s')^n is not capped."""
    stress = np.maximum(effective, _LEAST_STRESS) / ATMOSPHERE
    exponent = np.minimum(0.381 * index + 0.05 * stress - 0.15, 1.0)
    return np.maximum((qt - total) / ATMOSPHERE * stress**-exponent, _LEAST_RESISTANCE)


def behaviour_index(qt: Samples, fs: Samples, total: Samples, effective: Samples) -> Array:
    """Ic (Robertson 2009). Qtn depends on it, and near the surface plain iteration swings, so this bisects."""
    across = np.log10(friction_ratio(qt, fs, total)) + 1.22
    low, high = np.zeros_like(across), np.full_like(across, 5.0)
    for _ in range(32):
        index = (low + high) / 2
        above = np.hypot(3.47 - np.log10(normalised_resistance(qt, total, effective, index)), across) > index
        low, high = np.where(above, index, low), np.where(above, high, index)
    return (low + high) / 2


def is_sensitive(normalised: Samples, ratio: Samples) -> NDArray[np.bool_]:
    """Robertson's zone 1: Qtn < 12 exp(-1.4 Fr), as in Lehane (2024)."""
    return np.asarray(normalised < 12 * np.exp(-1.4 * ratio))


def unit_weight(qt: Samples, fs: Samples, water: float = 9.81) -> Array:
    """Total unit weight (Robertson and Cabal 2010), kept to 12 to 22 kN/m3."""
    ratio, resistance = friction_ratio(qt, fs, 0.0), np.maximum(qt, 1.0) / ATMOSPHERE
    return np.clip(water * (0.27 * np.log10(ratio) + 0.36 * np.log10(resistance) + 1.236), 12.0, 22.0)


def friction_angle(qt: float, effective: float) -> float:
    """Of clean sand (Kulhawy and Mayne 1990), kept to the 15 to 40 degrees that N can give."""
    resistance = max(qt, 1.0) / (ATMOSPHERE * max(effective, SHALLOW_STRESS)) ** 0.5
    return float(np.clip(17.6 + 11 * np.log10(resistance), 15.0, 40.0))


def undrained_strength(qt: float, total: float, nkt: float = USUAL_NKT) -> float:
    """su = (qt - total stress) / Nkt, for Ic above 2.6. Nkt is usually 10 to 20."""
    return max(qt - total, 0.0) / nkt


def relative_density(qt: float, total: float, effective: float, index: float) -> float:
    """Dr = sqrt(Qtn / 350), at most 1, for young silica sand (Robertson and Cabal)."""
    return min(float(normalised_resistance(qt, total, max(effective, SHALLOW_STRESS), index) / 350) ** 0.5, 1.0)


def small_strain_modulus(qt: float, total: float, index: float, density: float) -> float:
    """G0 from the shear-wave speed of Robertson (2009), for Ic from 1 to 4. `density` is in t/m3."""
    return density * 10 ** (0.55 * index + 1.68) * max(qt - total, 0.0) / ATMOSPHERE


def blow_count(qt: float, index: float) -> float:
    """The N of the Japanese formulas, taken as 0.8 of the N60 of Robertson (2012), and at most 50."""
    return min(JAPANESE_HAMMER * qt / ATMOSPHERE / 10 ** (1.1268 - 0.2817 * index), 50.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Trace:
    """A cone test on rising depths below the original surface, with no missing value. The arrays are read-only.

    The first depth may lie up to 0.25 m below the surface.
    """

    depth: Array
    qc: Array
    qt: Array
    fs: Array
    ic: Array
    sensitive: NDArray[np.bool_]
    total_stress: Array  # vertical, as the readings were classified
    effective_stress: Array
    filled: NDArray[np.bool_]  # where qc was not measured, and is assumed
    friction_filled: NDArray[np.bool_]  # the same for fs

    @classmethod
    def classified(
        cls,
        depth: Array,
        qc: Array,
        qt: Array,
        fs: Array,
        total: Array,
        effective: Array,
        *,
        filled: NDArray[np.bool_] | None = None,
        friction_filled: NDArray[np.bool_] | None = None,
    ) -> "Trace":
        index, measured = behaviour_index(qt, fs, total, effective), np.zeros(len(depth), dtype=bool)
        return cls(
            depth=depth,
            qc=qc,
            qt=qt,
            fs=fs,
            ic=index,
            sensitive=is_sensitive(normalised_resistance(qt, total, effective, index), friction_ratio(qt, fs, total)),
            total_stress=total,
            effective_stress=effective,
            filled=measured if filled is None else filled,
            friction_filled=measured if friction_filled is None else friction_filled,
        )

    def __post_init__(self) -> None:
        for field in fields(self):
            values = np.array(getattr(self, field.name))
            if values.shape != np.shape(self.depth) or not np.isfinite(values).all():
                raise ValueError(f"a trace needs a finite {field.name} at each depth")
            values.flags.writeable = False
            object.__setattr__(self, field.name, values)
        if not len(self.depth) or (np.diff(self.depth) <= 0).any():
            raise ValueError("the depths of a trace must rise")

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(b"".join(getattr(self, field.name).tobytes() for field in fields(self))).hexdigest()

    def __hash__(self) -> int:
        return hash(self.digest)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trace) and self.digest == other.digest
