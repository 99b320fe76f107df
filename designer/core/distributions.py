"""Random multipliers, each a rising function of one standard normal variable."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import log_ndtr, ndtr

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
            reduced = -np.log(np.maximum(-log_ndtr(u), 1e-300))
            return self.mean + deviation * math.sqrt(6) / math.pi * (reduced - np.euler_gamma)
        if self.dist == "uniform":
            return self.mean + deviation * math.sqrt(3) * (2 * ndtr(u) - 1)
        return self.mean + deviation * u

    def describe(self) -> str:
        return text("{dist}, mean {mean:.3g}, COV {cov:.3g}", dist=named(self.dist), mean=self.mean, cov=self.cov)
