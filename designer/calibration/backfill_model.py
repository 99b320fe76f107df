"""The Bayesian model of a backfill's strength. Importing it imports PyMC."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from designer.calibration.sampling import Fit, compile_model, pm, pt, sample
from designer.project.backfill import PRIOR_SIGMA_MEDIAN, PRIOR_SIGMA_SPREAD
from pile_models.arrays import Array

_NAMES = ("mu", "sigma")
# The far tail of the predictive rests on the few draws with a large sigma.
_DRAWS = 4000


@cache
def _compiled() -> Any:
    """Lognormal strengths with a flat prior on mu, written by their sufficient statistics.

    The sum of squares is sigma^2 times a chi-square, and mu is normal about the mean given sigma. This is the same
    posterior as one likelihood term for each specimen, without the funnel that two or three specimens make.
    """
    with pm.Model() as model:
        count, mean, squares = (pm.Data(name, np.ones(1))[0] for name in ("count", "mean", "squares"))
        sigma = pm.LogNormal("sigma", math.log(PRIOR_SIGMA_MEDIAN), PRIOR_SIGMA_SPREAD)
        pm.Potential("scatter", -(count - 1) * pt.log(sigma) - squares / (2 * sigma**2))
        pm.Deterministic("mu", mean + sigma / pt.sqrt(count) * pm.Normal("standardised_mu"))
    return compile_model(model, _NAMES)


def sample_strength(strengths: Sequence[float], seed: int) -> Fit:
    """From unconfined strengths in kPa, all above zero and not all the same."""
    logs = np.log(strengths)
    summary = {"count": len(logs), "mean": logs.mean(), "squares": logs.var() * len(logs)}
    compiled = _compiled().with_data(**{name: np.array([value], dtype=float) for name, value in summary.items()})
    return sample(compiled, _NAMES, seed=seed, draws=_DRAWS)


def plain_model(strengths: Array) -> Any:
    """The same posterior with one term for each specimen, to read and to extend."""
    with pm.Model() as model:
        sigma = pm.LogNormal("sigma", math.log(PRIOR_SIGMA_MEDIAN), PRIOR_SIGMA_SPREAD)
        pm.LogNormal("qu_kPa", pm.Flat("mu", initval=np.log(strengths).mean()), sigma, observed=strengths)
    return model
