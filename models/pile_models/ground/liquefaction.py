"""The safety factor of saturated sand against liquefaction, after the Japan Road Association (2017)."""

from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples

# The method is for the top 20 m.
DEEPEST = 20.0


@dataclass(frozen=True, kw_only=True)
class Shaking:
    """One depth (m) in an earthquake. Stresses are in kPa and fines in per cent."""

    depth: float
    total_stress: float
    effective_stress: float
    fines: float
    kh: float  # design seismic coefficient at the surface
    inland: bool = False  # type II motion: few cycles, so dense sand resists more

    @property
    def demand(self) -> float:
        """L = (1 - 0.015 z) kh total stress / effective stress."""
        return (1 - 0.015 * self.depth) * self.kh * self.total_stress / self.effective_stress

    def adjusted_n(self, n: Samples) -> Samples:
        """Na: N corrected for overburden and fines."""
        factor = max(1.0, (self.fines + 20) / 30, (self.fines - 16) / 12)
        return factor * (170 * n / (self.effective_stress + 70) + 2.47) - 2.47

    def resistance(self, n: Samples) -> Array:
        """R = cw RL."""
        na = self.adjusted_n(n)
        cyclic = 0.0882 * np.sqrt(np.maximum(0.85 * na + 2.1, na) / 1.7) + 1.6e-6 * np.maximum(na - 14, 0) ** 4.5
        return cyclic * (np.where(cyclic > 0.4, 2.0, np.maximum(3.3 * cyclic + 0.67, 1.0)) if self.inland else 1.0)

    def safety_factor(self, n: Samples) -> Array:
        return self.resistance(n) / self.demand

    def n_for(self, safety_factor: float) -> float:
        """The least N that gives this safety factor."""
        from scipy.optimize import brentq

        if self.safety_factor(0.0) >= safety_factor:
            return 0.0
        return float(brentq(lambda n: self.safety_factor(n) - safety_factor, 0.0, 1e4))
