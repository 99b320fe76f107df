"""A probability of failure with its sampling interval."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import betaincinv, ndtr, ndtri

Z_95 = 1.959964


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """A reliability index with its 95% sampling interval, which says nothing of errors in the model or its inputs.

    Where no sample failed, or none survived, `beta` is only a bound, and the interval is open on the other side.
    """

    beta: float
    beta_low: float
    beta_high: float
    method: str
    bound: Literal["lower", "upper"] | None = None

    @property
    def pf(self) -> float:
        return float(ndtr(-self.beta))

    @property
    def half_width(self) -> float:
        return (self.beta_high - self.beta_low) / 2

    @property
    def cov(self) -> float:
        """Of `pf`, from the interval."""
        return float((ndtr(-self.beta_low) - ndtr(-self.beta_high)) / (2 * Z_95 * self.pf))

    def contents(self) -> dict[str, Any]:
        return {"beta": self.beta, "pf": self.pf, **vars(self)}


def at_least(beta: float, method: str) -> Estimate:
    return Estimate(beta=beta, beta_low=beta, beta_high=np.inf, method=method, bound="lower")


def at_most(beta: float, method: str) -> Estimate:
    return Estimate(beta=beta, beta_low=-np.inf, beta_high=beta, method=method, bound="upper")


def from_rare_event(probability: float, cov: float, method: str, *, survival: bool = False) -> Estimate:
    """From an estimate of the probability of failure, or of survival, and its coefficient of variation."""
    spread = np.exp(Z_95 * np.sqrt(np.log1p(cov**2)))
    low, middle, high = ndtri(np.minimum(probability * np.array([1 / spread, 1, spread]), 1 - 1e-12)).tolist()
    if survival:
        return Estimate(beta=middle, beta_low=low, beta_high=high, method=method)
    return Estimate(beta=-middle, beta_low=-high, beta_high=-low, method=method)


def from_count(failures: int, samples: int, method: str = "monte-carlo") -> Estimate:
    """From plain samples, with the exact interval of Clopper and Pearson."""
    most = betaincinv(failures + 1, samples - failures, 0.975) if failures < samples else 1.0
    least = betaincinv(failures, samples - failures + 1, 0.025) if failures else 0.0
    low, high = float(-ndtri(most)), float(-ndtri(least))
    if failures in (0, samples):
        return at_most(high, method) if failures else at_least(low, method)
    return Estimate(beta=float(-ndtri(failures / samples)), beta_low=low, beta_high=high, method=method)
