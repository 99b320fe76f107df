"""The largest load in a number of years, over its nominal value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtri, softmax

from designer.core.distributions import Distribution, Parametric
from designer.core.predictive import Predictive
from designer.core.wording import named
from pile_models.arrays import Array
from pile_models.messages import text

_REACH = 9.0  # how far into each tail a fitted distribution is tabulated, in standard deviations


@dataclass(frozen=True, kw_only=True)
class LargestInYears:
    """The largest of independent yearly maxima, over the value with the given return period."""

    yearly: Parametric
    return_period: float
    years: float
    power: int = 1  # 2 turns a speed into a pressure
    importance: float = 1.0  # what the nominal load was multiplied by

    def from_normal(self, u: Array) -> Array:
        return (
            np.maximum(self.yearly.from_log_probability(log_ndtr(u) / self.years), 0) / self._nominal
        ) ** self.power / self.importance

    @cached_property
    def _nominal(self) -> Array:
        return self.yearly.from_normal(-ndtri(1 / self.return_period))

    def describe(self) -> str:
        return text(
            "largest in {years:g} years, median {median:.3g}; yearly {dist} with COV {cov:.3g}",
            years=self.years,
            median=float(self.from_normal(np.zeros(1))[0]),
            dist=named(self.yearly.dist),
            cov=self.yearly.cov,
        )


@dataclass(frozen=True, kw_only=True)
class FittedPressure:
    """The largest velocity pressure in `years` over the nominal, predicted from a record of yearly maximum speeds."""

    years: float
    record_years: int
    nominal_speed: float
    normals: tuple[float, ...] = field(repr=False)
    speeds: tuple[float, ...] = field(repr=False)

    def from_normal(self, u: Array) -> Array:
        return (np.interp(u, self.normals, self.speeds) / self.nominal_speed) ** 2

    def describe(self) -> str:
        return text(
            "largest in {years:g} years, median {median:.3g}; Gumbel speed fitted to {count} years",
            years=self.years,
            median=float(self.from_normal(np.zeros(1))[0]),
            count=self.record_years,
        )


def fit_pressure(maxima: Sequence[float], years: float, nominal_speed: float) -> FittedPressure:
    """The posterior predictive of a Gumbel speed, with a prior that is flat in its location and its log scale.

    Given the scale b, the location integrates out: P(largest <= v) = (1 + years exp(-v / b) / S)^-n, where
    S = sum exp(-x / b). The scale is then summed over a grid.
    """
    lowest, spread, count = min(maxima), float(np.std(maxima)), len(maxima)
    above = np.asarray(maxima) - lowest
    scales = spread * np.exp(np.linspace(-3, 7, 600))
    log_sums = np.log(np.exp(-above / scales[:, None]).sum(axis=1))
    weights = softmax((1 - count) * np.log(scales) - above.sum() / scales - count * log_sums)

    speeds = np.mean(maxima) + spread * np.sinh(np.linspace(-5, 10, 1500))
    log_below = -count * np.logaddexp(0, math.log(years) - (speeds[:, None] - lowest) / scales - log_sums)
    below, beyond = np.exp(log_below) @ weights, -np.expm1(log_below) @ weights
    normals = np.where(below < 0.5, ndtri(below), -ndtri(beyond))
    kept = np.abs(normals) < _REACH
    return FittedPressure(
        years=years,
        record_years=count,
        nominal_speed=nominal_speed,
        normals=tuple(normals[kept].tolist()),
        speeds=tuple(np.maximum(speeds[kept], 0).tolist()),
    )


@dataclass(frozen=True, kw_only=True)
class Product:
    """Two independent multipliers as one, with the `dist`, `mean` and `cov` that a `Parametric` has."""

    dist: str
    mean: float
    cov: float
    distribution: Predictive = field(repr=False)

    @classmethod
    def of(cls, dist: str, first: Distribution, lognormal: Parametric) -> "Product":
        scores = np.linspace(-_REACH, _REACH, 361)
        values, chances = np.maximum(first.from_normal(scores), 1e-6), softmax(-(scores**2) / 2)
        mean, sd = float(chances @ values), max(math.sqrt(math.log1p(lognormal.cov**2)), 0.05)
        cov = math.sqrt(chances @ values**2 / mean**2 * (1 + lognormal.cov**2) - 1)
        means = np.log(values * lognormal.mean) - sd**2 / 2
        whole = Predictive(means=means, sds=np.full(len(scores), sd), weights=chances)
        return cls(dist=dist, mean=mean * lognormal.mean, cov=cov, distribution=whole)

    def from_normal(self, u: Array) -> Array:
        return self.distribution.from_normal(u)

    def describe(self) -> str:
        return text("{dist}, mean {mean:.3g}, COV {cov:.3g}", dist=named(self.dist), mean=self.mean, cov=self.cov)
