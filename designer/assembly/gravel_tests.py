"""How far the densification formula is from Shingu and Otsuka's four cone tests (their Table 3)."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtr, stdtr, stdtrit

from pile_models.arrays import Array, Samples
from pile_models.ground.gravel import Sand
from pile_models.messages import text

PILE_LENGTH, BED_DEPTH = 0.15, 0.3
# The paper omits emax and emin. Its two sand masses fix (1 + emax) / (emax - emin), which is all the formula uses.
EMAX, EMIN = 1.0, 0.65172


@dataclass(frozen=True, kw_only=True)
class ConeTest:
    before: float
    ratio: float
    settlement: float  # m: the mean for the two pile diameters
    low: float  # the range of relative density read from the cone
    high: float

    @property
    def calculated(self) -> float:
        compression = (self.ratio * PILE_LENGTH + self.settlement) / BED_DEPTH
        return float(Sand(density=self.before, emax=EMAX, emin=EMIN).density_after(compression))


CONE_TESTS = (
    ConeTest(before=0.4, ratio=0.05, settlement=0.00425, low=0.60, high=0.63),
    ConeTest(before=0.4, ratio=0.08, settlement=0.00225, low=0.62, high=0.65),
    ConeTest(before=0.6, ratio=0.05, settlement=0.00425, low=0.79, high=0.82),
    ConeTest(before=0.6, ratio=0.08, settlement=0.0025, low=0.83, high=0.86),
)


@dataclass(frozen=True, kw_only=True)
class GainError:
    """The real gain in relative density over the calculated one, at the next site: its logarithm is Student's t."""

    centre: float
    scale: float
    freedom: int

    def quantile(self, probability: Samples) -> Array:
        # With so few tests the far tail overflows; a gain e^20 times the calculated one is as good as endless.
        return np.exp(np.clip(self.centre + self.scale * stdtrit(self.freedom, probability), -20, 20))

    def chance_above(self, factor: float) -> float:
        return float(stdtr(self.freedom, (self.centre - math.log(factor)) / self.scale)) if factor > 0 else 1.0

    def from_normal(self, u: Array) -> Array:
        return self.quantile(ndtr(np.clip(u, -8, 8)))

    def describe(self) -> str:
        return text("log-t, median {median:.3g}, scale {scale:.2g}", median=math.exp(self.centre), scale=self.scale)


@cache
def gain_error() -> GainError:
    """The posterior predictive under the usual flat priors, with each range's own width added to the scatter.

    The tests' measured settlement is in the calculated gain, so a design that leaves it out takes no credit for it.
    """
    ends = np.log(
        [np.subtract((test.low, test.high), test.before) / (test.calculated - test.before) for test in CONE_TESTS]
    )
    middles, count = ends.mean(axis=1), len(ends)
    variance = middles.var(ddof=1) + np.mean(np.diff(ends) ** 2) / 12
    return GainError(centre=float(middles.mean()), scale=math.sqrt(variance * (1 + 1 / count)), freedom=count - 1)
