"""The Bayesian model of a backfill's strength. Importing it imports PyMC."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from designer.calibration.sampling import CompiledModel, Fit, pm, pt, sample
from designer.project.backfill import PRIOR_SIGMA_MEDIAN, PRIOR_SIGMA_SPREAD
from pile_models.arrays import Array

# The far tail of the predictive rests on the few draws with a large sigma, above all with two specimens. These counts
# keep the noise at an index of 3 to about 0.03.
_DRAWS, _DRAWS_FOR_TWO = 4000, 12000


@cache
def _compiled() -> CompiledModel:
    """Lognormal strengths with a flat prior on mu, written by their sufficient statistics.

    The sum of squares is sigma^2 times a chi-square, and mu is normal about the mean given sigma. This is the same
    posterior as one likelihood term for each specimen, without the funnel that two or three specimens make.
    """
    with pm.Model() as model:
        count, squares = (pm.Data(name, np.ones(1)) for name in ("count", "squares"))
        log_sigma = pm.Normal("log_sigma", math.log(PRIOR_SIGMA_MEDIAN), PRIOR_SIGMA_SPREAD, shape=1)
        pm.Potential("scatter", -(count[0] - 1) * log_sigma - squares[0] / 2 * pt.exp(-2 * log_sigma))
        pm.Normal("mu_score", shape=1)
    return CompiledModel(model)


def sample_strength(strengths: Sequence[float], seed: int) -> Fit:
    """From unconfined strengths in kPa, all above zero and not all the same."""
    logs = np.log(strengths)

    def select(drawn: dict[str, Array]) -> dict[str, Array]:
        sigma = np.exp(drawn["log_sigma"][..., 0])
        return {"mu": logs.mean() + sigma / math.sqrt(len(logs)) * drawn["mu_score"][..., 0], "sigma": sigma}

    data = {"count": [float(len(logs))], "squares": [logs.var() * len(logs)]}
    target = _compiled().given({"log_sigma": (1,), "mu_score": (1,)}, data)
    return sample(target, seed=seed, draws=_DRAWS_FOR_TWO if len(logs) == 2 else _DRAWS, select=select)


def plain_model(strengths: Array) -> Any:
    """The same posterior with one term for each specimen, to read and to extend."""
    with pm.Model() as model:
        sigma = pm.LogNormal("sigma", math.log(PRIOR_SIGMA_MEDIAN), PRIOR_SIGMA_SPREAD)
        pm.LogNormal("qu_kPa", pm.Flat("mu", initval=np.log(strengths).mean()), sigma, observed=strengths)
    return model
