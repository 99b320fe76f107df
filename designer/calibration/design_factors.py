"""Factors for a design by hand that meet a target reliability, by direct integration of resistance against load."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from designer.core.distributions import Distribution
from designer.core.predictive import Predictive

_SCORES = np.linspace(-8.5, 8.5, 1701)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()


@dataclass(frozen=True, kw_only=True)
class DesignFactors:
    """For one sound pile on level ground, under one load whose own factor is 1."""

    beta: float  # the target
    characteristic: float  # the 5% quantile of the resistance, over the predicted one
    resistance_factor: float  # the nominal load may be this times the predicted resistance
    code_safety_factor: float
    code_beta: float  # what the code's safety factor achieves

    def contents(self) -> dict[str, float]:
        return {
            **vars(self),
            "safety_factor": 1 / self.resistance_factor,
            "factor_on_characteristic": self.resistance_factor / self.characteristic,
        }


def design_factors(predictive: Predictive, load: Distribution, *, beta: float, code_factor: float) -> DesignFactors:
    """`load` is the largest load in the period over the nominal one."""
    log_resistances = np.log(predictive.from_normal(_SCORES))
    log_loads = np.log(np.maximum(load.from_normal(_SCORES), 1e-300))

    def index(log_safety: float) -> float:
        failure = _WEIGHTS @ ndtr(np.interp(log_loads - log_safety, log_resistances, _SCORES))
        return float(-ndtri(min(failure, 1 - 1e-15)))

    return DesignFactors(
        beta=beta,
        characteristic=predictive.quantiles()["q05"],
        resistance_factor=math.exp(-brentq(lambda log_safety: index(log_safety) - beta, -100, 100)),
        code_safety_factor=code_factor,
        code_beta=index(math.log(code_factor)),
    )
