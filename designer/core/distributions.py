"""Random multipliers, each a rising function of one standard normal variable."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from designer.core.wording import named
from pile_models.arrays import Array
from pile_models.messages import text


class Distribution(Protocol):
    def from_normal(self, u: Array) -> Array:
        """The values with the same probability of not being exceeded as the standard normal values `u`."""

    def describe(self) -> str:
        """A few words for a table."""


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """A named random multiplier, and where its distribution comes from."""

    name: str
    distribution: Distribution
    source: str
    evidence: str = ""  # the load tests behind it, in words, where it is the error of a model


@dataclass(frozen=True, kw_only=True)
class Parametric:
    """A normal, lognormal, Gumbel (largest value) or uniform distribution, by its mean and coefficient of variation."""

    dist: str
    mean: float
    cov: float

    def from_normal(self, u: Array) -> Array:
        deviation = self.mean * self.cov
        if self.dist == "lognormal":
            sigma = math.sqrt(math.log1p(self.cov**2))
            return self.mean * np.exp(sigma * u - sigma**2 / 2)
        if self.dist == "gumbel":
            return self.from_log_probability(log_ndtr(u))
        if self.dist == "uniform":
            return self.mean + deviation * math.sqrt(3) * (2 * ndtr(u) - 1)
        return self.mean + deviation * u

    def from_log_probability(self, logs: Array) -> Array:
        """By ln of the probability of not being exceeded, which keeps the far tail. The floor keeps it finite."""
        logs = np.minimum(logs, -1e-300)
        if self.dist != "gumbel":
            return self.from_normal(ndtri_exp(logs))
        return self.mean - self.mean * self.cov * math.sqrt(6) / math.pi * (np.log(-logs) + np.euler_gamma)

    def describe(self) -> str:
        return text("{dist}, mean {mean:.3g}, COV {cov:.3g}", dist=named(self.dist), mean=self.mean, cov=self.cov)


@dataclass(frozen=True)
class Scaled:
    """Another distribution, times a number."""

    base: Distribution
    factor: float

    def from_normal(self, u: Array) -> Array:
        return self.factor * self.base.from_normal(u)

    def describe(self) -> str:
        return by_quantiles(self)


def median_of(distribution: Distribution) -> float:
    return float(distribution.from_normal(np.zeros(1))[0])


def by_quantiles(distribution: Distribution) -> str:
    median, low, high = distribution.from_normal(ndtri(np.array([0.5, 0.05, 0.95]))).tolist()
    return text("median {median:.3g}, 5% {low:.3g}, 95% {high:.3g}", median=median, low=low, high=high)
