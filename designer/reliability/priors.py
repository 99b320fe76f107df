"""What is believed of ln(measured / predicted) before any test of the user's own.

An untested design takes the predictive of these priors, and a calibration starts from them: there is one belief.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from scipy.special import gammaincc, gammainccinv, ndtr, ndtri

from designer.core.distributions import Scaled
from designer.core.predictive import Predictive
from designer.reliability.quantities import LOAD_EXPONENT, STIFFNESS, default_slope_factor, is_axial
from pile_models.arrays import Array, Samples
from pile_models.ground.slope import TESTED_SLOPE
from pile_models.messages import text

# Without a floor, tests that agree exactly would drive the scatter to zero. An assumption: what a load cell resolves.
LEAST_SCATTER = 0.02
# The standard deviation over sites of ln(a site's own scatter). Published sets range from 0.09 to 0.29: about this.
SITE_SPREAD = 0.4
# Assumptions. A method is sometimes far off for a whole class of ground, and more often on the cautious side: published
# means run from 0.4 to 4.2. Without this tail, tests that contradict the prior would only widen it.
TAIL_CHANCE, _TAIL_SHIFT, _TAIL_SD = 0.1, 0.6, 0.7
_SCATTER_COV = 0.35  # how well each scatter is known: an assumption
_WITHIN_SHARE = 0.21 / math.hypot(0.35, 0.21)  # of the scatter, as in published axial tests
SLOPE_SD = 0.25  # of ln(slope factor) at 30 degrees
_SCORES, _CHANCES = np.polynomial.hermite_e.hermegauss(9)


@dataclass(frozen=True, kw_only=True)
class FactorPrior:
    """A normal distribution of the logarithm of a factor, with a chance of `tail` that it is far off."""

    mean: float
    sd: float
    tail: float = 0.0
    source: str

    @property
    def parts(self) -> tuple[Array, Array, Array]:
        """The chance, mean and standard deviation of each of the two normal distributions."""
        means, sds = (self.mean, self.mean + _TAIL_SHIFT), (self.sd, math.hypot(self.sd, _TAIL_SD))
        return np.array([1 - self.tail, self.tail]), np.array(means), np.array(sds)

    @property
    def variance(self) -> float:
        chances, means, sds = self.parts
        return float(chances @ (sds**2 + means**2) - (chances @ means) ** 2)

    def quantile(self, probability: Samples) -> Array:
        if not self.tail:
            return np.asarray(self.mean + self.sd * ndtri(probability))
        chances, means, sds = self.parts
        return np.log(Predictive(means=means, sds=sds, weights=chances).from_normal(np.asarray(ndtri(probability))))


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
    within: ScatterPrior  # of piles about their site, at a typical site
    slope: tuple[FactorPrior, ...]  # at 30 degrees, for each of `directions_of(quantity)`
    defect: FactorPrior
    spread: float = SITE_SPREAD  # of ln(a site's own scatter) about the typical one

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> "Priors":
        return cls(
            mu=FactorPrior(**saved["mu"]),
            between=ScatterPrior(**saved["between"]),
            within=ScatterPrior(**saved["within"]),
            slope=tuple(FactorPrior(**prior) for prior in saved["slope"]),
            defect=FactorPrior(**saved["defect"]),
            spread=saved.get("spread", 0.0),
        )

    def site_scatter(self, typical: Array, scores: Array) -> Array:
        """A site's own scatter, for a standard normal score."""
        return self.within.least + (typical - self.within.least) * np.exp(self.spread * scores)

    def predictive(self) -> Predictive:
        """The factor of one sound pile on level ground at an untested site, by quadrature."""
        levels = ndtr(_SCORES)
        within = self.site_scatter(self.within.quantile(levels)[:, None], _SCORES)
        variances = (self.between.quantile(levels)[:, None, None] ** 2 + within**2).ravel()
        chances = np.einsum("i,j,k->ijk", _CHANCES, _CHANCES, _CHANCES).ravel()
        kept = chances > 1e-9 * chances.max()
        shares, means, sds = self.mu.parts
        return Predictive(
            means=means.repeat(kept.sum()),
            sds=np.sqrt(sds[:, None] ** 2 + variances[kept]).ravel(),
            weights=np.outer(shares, chances[kept]).ravel(),
        )


@dataclass(frozen=True, kw_only=True)
class Belief:
    """Measured over predicted for one pile at an untested site. It holds the usual scatter of the soil."""

    mean: float
    cov: float
    doubt: float  # the standard deviation of ln(median over all sites), which is part of `cov`
    source: str

    @property
    def sd(self) -> float:
        return math.sqrt(math.log1p(self.cov**2))

    @property
    def median(self) -> float:
        return self.mean * math.exp(-(self.sd**2) / 2)


def assumed_belief(quantity: str) -> Belief:
    """For a known method, where no published test is like the pile."""
    cov = 0.6 if quantity == STIFFNESS else 0.5
    return Belief(mean=1.0, cov=cov, doubt=cov / 2, source=text("Assumption: wider than the published methods scatter"))


def _unknown_method(quantity: str) -> Belief:
    # A given scatter of load needs a larger one of stiffness: for a long pile, load goes as stiffness^0.65.
    doubt, sd = np.array([0.5, 0.65]) / (0.65 if quantity == STIFFNESS else 1.0)
    source = text("Assumption: a method that is not named is as likely high as low")
    return Belief(mean=math.exp(sd**2 / 2), cov=math.sqrt(math.expm1(sd**2)), doubt=float(doubt), source=source)


def _slope_priors(quantity: str) -> tuple[FactorPrior, ...]:
    """Down the slope it is the factor of an untested design."""
    down = math.log(default_slope_factor(quantity, TESTED_SLOPE))
    if is_axial(quantity):
        source = text("Assumption: the NEDO guideline 2023 found less shaft friction on slopes, but gives no figure")
        return (FactorPrior(mean=down, sd=SLOPE_SD, source=source),)
    up = math.log(1.2) / (LOAD_EXPONENT if quantity == STIFFNESS else 1.0)
    return (
        FactorPrior(
            mean=down,
            sd=SLOPE_SD,
            source=text("NEDO guideline 2023, as in an untested design; its spread is an assumption"),
        ),
        FactorPrior(
            mean=up,
            sd=SLOPE_SD,
            source=text("NEDO guideline 2023: one measured load ratio; its spread is an assumption"),
        ),
        FactorPrior(mean=(down + up) / 2, sd=SLOPE_SD, source=text("Assumption: midway between down and up the slope")),
    )


def default_priors(quantity: str, belief: Belief | None = None) -> Priors:
    """The priors whose predictive has the belief's scatter, and a heavy tail besides. None: the method is unknown."""
    belief = belief or _unknown_method(quantity)
    scatter = math.sqrt(belief.sd**2 - belief.doubt**2)
    within = _WITHIN_SHARE * scatter / math.exp(SITE_SPREAD**2 / 2)
    between = math.sqrt(scatter**2 / (1 + _SCATTER_COV**2) - (within * math.exp(SITE_SPREAD**2)) ** 2)
    divided = text("That scatter, divided as in published tests (0.35 between sites to 0.21 within): an assumption")
    if is_axial(quantity):
        defect_sd, defect_source = 0.12, text("NEDO guideline 2023: 0.6 to 0.8 of the shaft friction remains")
    else:
        defect_sd, defect_source = 0.25, text("Assumption: as for shaft friction, less surely")
    return Priors(
        mu=FactorPrior(mean=math.log(belief.median), sd=belief.doubt, tail=TAIL_CHANCE, source=belief.source),
        between=ScatterPrior(mean=between, cov=_SCATTER_COV, source=divided),
        within=ScatterPrior(mean=within, cov=_SCATTER_COV, least=LEAST_SCATTER, source=divided),
        slope=_slope_priors(quantity),
        defect=FactorPrior(mean=math.log(0.7), sd=defect_sd, source=defect_source),
    )


def untested(belief: Belief) -> Scaled:
    """What a design takes for a factor that has no test of its own."""
    return Scaled(_about_one(round(belief.cov, 3), round(belief.doubt, 3)), belief.median)


@lru_cache(maxsize=512)
def _about_one(cov: float, doubt: float) -> Predictive:
    return default_priors("uplift", Belief(mean=math.sqrt(1 + cov**2), cov=cov, doubt=doubt, source="")).predictive()
