"""Sand densified by gravel piles (Shingu and Otsuka), and its SPT N (method C for sand compaction piles).

Relative density is a fraction, fines are in per cent and stress is in kPa.
"""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pile_models.arrays import Samples

Pattern: TypeAlias = Literal["square", "triangular"]
# The plan area that one pile serves, over the square of the spacing.
_CELL = {"square": 1.0, "triangular": math.sqrt(3) / 2}


def area_ratio(diameter: float, spacing: float, pattern: Pattern) -> float:
    return math.pi * diameter**2 / 4 / (_CELL[pattern] * spacing**2)


def touching_ratio(pattern: Pattern) -> float:
    """The area ratio at which neighbouring piles touch."""
    return area_ratio(1.0, 1.0, pattern)


def pile_spacing(diameter: float, ratio: Samples, pattern: Pattern) -> Samples:
    return diameter * np.sqrt(touching_ratio(pattern) / ratio)


@dataclass(frozen=True, kw_only=True)
class Sand:
    """Sand before treatment. Compression is the volume lost over the whole: (a h + settlement) / Z."""

    density: Samples
    emax: float
    emin: float

    def void_ratio(self, density: Samples) -> Samples:
        return self.emax - density * (self.emax - self.emin)

    @property
    def _gain(self) -> Samples:
        return (1 + self.void_ratio(self.density)) / (self.emax - self.emin)

    def density_after(self, compression: Samples) -> Samples:
        """From e' = e - (1 + e) compression. Above 1 it is denser than emin, which the sand cannot become."""
        return self.density + self._gain * compression

    def compression_for(self, density: Samples) -> Samples:
        return (density - self.density) / self._gain


def void_ratio_limits(fines: float) -> tuple[float, float]:
    """emax and emin from the fines content."""
    return 1.0 + 0.02 * fines, 0.6 + 0.008 * fines


def meyerhof_density(n: Samples, stress: Samples) -> Samples:
    """Dr = 0.21 sqrt(N / (0.7 + effective stress / 98))."""
    return 0.21 * np.sqrt(n / (0.7 + stress / 98))


def meyerhof_n(density: Samples, stress: Samples) -> Samples:
    return (density / meyerhof_density(1.0, stress)) ** 2


def fines_efficiency(fines: float) -> float:
    """The share of clean sand's gain in N that sand with fines keeps: 1.05 - 0.51 log10 Fc, at most 1."""
    return min(1.05 - 0.51 * math.log10(max(fines, 1.0)), 1.0)


def n_at_density(n: Samples, density: Samples, stress: Samples, fines: float) -> Samples:
    """N of sand that had `n` and is compacted to `density`. Nothing is gained beyond emin, and N never falls."""
    clean = meyerhof_n(np.minimum(density, 1.0), stress)
    return n + fines_efficiency(fines) * np.maximum(clean - n, 0)


def density_for_n(n: Samples, target: Samples, stress: Samples, fines: float) -> Samples:
    """The relative density that raises N from `n` to `target`; above 1 where none does."""
    return meyerhof_density(n + np.maximum(target - n, 0) / fines_efficiency(fines), stress)
