"""What is believed before the tests, on the scale of ln(measured / predicted). Usable without PyMC."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtri

from designer.calibration.quantities import AXIAL_MODES, STIFFNESS
from pile_models.arrays import Array, Samples
from pile_models.messages import text

# Without a floor, tests that agree exactly would drive the scatter to zero. An assumption: what a load cell resolves.
LEAST_SCATTER = 0.02
# The lognormal prior of a backfill's sigma, an assumption: near the CV of improved soils (0.35 to 0.45), and wide.
PRIOR_SIGMA_MEDIAN, PRIOR_SIGMA_SPREAD = 0.38, 0.75


@dataclass(frozen=True, kw_only=True)
class FactorPrior:
    """A normal distribution of the logarithm of a factor."""

    mean: float
    sd: float
    source: str

    def quantile(self, probability: Samples) -> Array:
        return np.asarray(self.mean + self.sd * ndtri(probability))


@dataclass(frozen=True, kw_only=True)
class ScatterPrior:
    """A gamma distribution of a standard deviation, cut off below `least`. Its upper tail is light."""

    mean: float
    cov: float
    least: float = 0.0
    source: str

    @property
    def shape(self) -> float:
        return self.cov**-2

    @property
    def rate(self) -> float:
        return self.shape / self.mean

    def quantile(self, probability: Samples) -> Array:
        above = gammaincc(self.shape, self.rate * self.least) * (1 - np.asarray(probability))
        return gammainccinv(self.shape, above) / self.rate


@dataclass(frozen=True, kw_only=True)
class Priors:
    """The priors of one quantity. To draw from any of them: `prior.quantile(generator.random(count))`."""

    mu: FactorPrior  # the median over all sites
    between: ScatterPrior  # of sites about it
    within: ScatterPrior  # of piles about their site
    slope: tuple[FactorPrior, ...]  # at 30 degrees, for each of `directions_of(quantity)`
    defect: FactorPrior

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> "Priors":
        return cls(
            mu=FactorPrior(**saved["mu"]),
            between=ScatterPrior(**saved["between"]),
            within=ScatterPrior(**saved["within"]),
            slope=tuple(FactorPrior(**prior) for prior in saved["slope"]),
            defect=FactorPrior(**saved["defect"]),
        )


# The guideline's screw pile at 30 degrees carried these shares of its load on level ground.
_LOAD_DOWN, _LOAD_UP = 0.6, 1.2
# For that pile, springs of 0.4 times the stiffness give 47% of the load: load goes as stiffness to this power.
_STIFFNESS_EXPONENT = math.log(0.47) / math.log(0.4)


def _slope_priors(quantity: str) -> tuple[FactorPrior, ...]:
    if quantity in AXIAL_MODES:
        source = text("Assumption: the NEDO guideline 2023 found less shaft friction on slopes, but gives no figure")
        return (FactorPrior(mean=math.log(0.85), sd=0.2, source=source),)
    exponent = _STIFFNESS_EXPONENT if quantity == STIFFNESS else 1.0
    source = {
        "lateral": text("NEDO guideline 2023: one measured load ratio; its spread is an assumption"),
        STIFFNESS: text("NEDO guideline 2023: one measured load ratio, as stiffness; its spread is an assumption"),
        "overturning": text("Assumption: the load ratio of the NEDO guideline 2023 holds for the ultimate pressure"),
    }[quantity]
    down, up = (math.log(ratio) / exponent for ratio in (_LOAD_DOWN, _LOAD_UP))
    sd = 0.25 / exponent
    return (
        FactorPrior(mean=down, sd=sd, source=source),
        FactorPrior(mean=up, sd=sd, source=source),
        FactorPrior(mean=(down + up) / 2, sd=sd, source=text("Assumption: midway between down and up the slope")),
    )


def default_priors(quantity: str) -> Priors:
    # A given scatter of load needs a larger one of stiffness: for a long pile, load goes as stiffness^0.65.
    widening = 1 / 0.65 if quantity == STIFFNESS else 1.0
    cov = 3**-0.5
    if quantity in AXIAL_MODES:
        within_source = text("Lehane et al. 2022: 0.21 within a site for 48 tests in clay; its spread is an assumption")
        defect_sd, defect_source = 0.12, text("NEDO guideline 2023: 0.6 to 0.8 of the shaft friction remains")
    else:
        within_source = text("Assumption: load scatters as in axial tests")
        defect_sd, defect_source = 0.25, text("Assumption: as for shaft friction, less surely")
    return Priors(
        mu=FactorPrior(mean=0.0, sd=0.5 * widening, source=text("Assumption: the method is as likely high as low")),
        between=ScatterPrior(
            mean=0.3 * widening,
            cov=cov,
            source=text("Assumption: spans the scatter of published axial methods (COV 0.2 to 0.6)"),
        ),
        within=ScatterPrior(mean=0.21 * widening, cov=cov, least=LEAST_SCATTER, source=within_source),
        slope=_slope_priors(quantity),
        defect=FactorPrior(mean=math.log(0.7), sd=defect_sd, source=defect_source),
    )
