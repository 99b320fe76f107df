"""A calibration's model in PyMC's own distributions, to read, to sample from and to extend.

`model` samples the same posterior in variables that suit the sampler. The names here are those of the saved draws.
"""

from typing import Any

import numpy as np

from designer.calibration.layout import Contents
from designer.calibration.linearised import tangents_at
from designer.calibration.load_tests import tests_of
from designer.calibration.observations import Observations, observe
from designer.calibration.sampling import pm, pt
from designer.reliability.priors import Priors, ScatterPrior, default_priors
from designer.reliability.quantities import DEFECT_SPREAD, STIFFNESS, directions_of


def _scatter(name: str, prior: ScatterPrior) -> Any:
    gamma = {"alpha": prior.shape, "beta": prior.rate}
    return pm.Truncated(name, pm.Gamma.dist(**gamma), lower=prior.least) if prior.least else pm.Gamma(name, **gamma)


def _site_scatters(name: str, priors: Priors, typical: Any) -> Any:
    """Lognormal about the typical one, above the least."""
    least = priors.within.least
    return pm.CustomDist(
        f"{name}_site_scatters",
        typical,
        dist=lambda typical, size: least + pm.LogNormal.dist(pt.log(typical - least), priors.spread, size=size),
        transform=pm.distributions.transforms.Interval(least, None),
        dims=f"{name}_site",
    )


def _factor(name: str, priors: Priors, tests: Observations) -> tuple[Any, Any]:
    """The mean and the variance of each test's ln(factor)."""
    model, directions = pm.modelcontext(None), directions_of(name)
    model.add_coords({f"{name}_site": tests.sites, f"{name}_direction": directions})
    chances, means, sds = priors.mu.parts
    mu = (
        pm.NormalMixture(f"{name}_mu", chances, means, sds)
        if priors.mu.tail
        else pm.Normal(f"{name}_mu", means[0], sds[0])
    )
    between, within = _scatter(f"{name}_between", priors.between), _scatter(f"{name}_within", priors.within)
    sites = pm.Normal(f"{name}_site_effects", 0, between, dims=f"{name}_site")
    means, sds = np.array([(prior.mean, prior.sd) for prior in priors.slope]).T
    slope = pm.Normal(f"{name}_slope", means, sds, dims=f"{name}_direction")
    defect = pm.Normal(f"{name}_defect", priors.defect.mean, priors.defect.sd)
    mean = mu + sites[tests.site] + pt.dot(tests.slope[:, : len(directions)], slope) + defect * tests.defect
    scatters = _site_scatters(name, priors, within) if priors.spread else pt.full(len(tests.sites), within)
    return mean, scatters[tests.site] ** 2 + DEFECT_SPREAD**2 * tests.defect


def _observe(tests: Observations, priors: dict[str, Priors]) -> None:
    factors = [_factor(name, priors.get(name) or default_priors(name), tests) for name in tests.quantities]
    mean = sum(loading * mean for loading, (mean, _) in zip(tests.loadings, factors, strict=True))
    variance = sum(loading**2 * variance for loading, (_, variance) in zip(tests.loadings, factors, strict=True))
    # A pile that held is censored at its proof load.
    upper = np.where(tests.bound, tests.value, np.inf)
    ratios = pm.Normal.dist(mean, pt.sqrt(variance))
    pm.Censored(f"{tests.quantities[0]}_tests", ratios, lower=None, upper=upper, observed=tests.value)


def plain_model(calibration: Contents) -> Any:
    posteriors, tests = calibration.posteriors, calibration.tests
    groups = [tangents_at(tests, posteriors)] if STIFFNESS in posteriors else []
    for mode in posteriors:
        if not any(mode in group.quantities for group in groups):
            groups.append(observe([mode], tests_of(mode, tests)))
    with pm.Model() as model:
        for group in groups:
            _observe(group, {name: posterior.priors for name, posterior in posteriors.items()})
    return model
