"""A change of variables that lets the sampler move freely, from one test to thousands and when none failed.

Neither the centred nor the non-centred form does that. So the overall mean and each site's level are sampled as
standard scores about where the exact tests would put them. Where a site has proof tests alone, the narrow range just
below the proof load, a wall for the sampler to strike, is stretched. The model includes the Jacobians, so nothing here
can change the posterior: a poor guess only slows the sampling.

A site's own scatter is treated likewise. `overall_mean`, `site_level` and `site_scatter` take
 arrays of draws, and real or complex numbers in compiled code.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from numba.extending import register_jitable
from scipy.special import ndtri

from designer.calibration.observations import Observations
from designer.reliability.priors import Priors
from pile_models.arrays import Array

Value: TypeAlias = Any


def _exact_tests(values: Array, loadings: Array, priors: Sequence[Priors]) -> tuple[Array, Array]:
    """How many direct tests of each quantity a site's exact tests are worth, and the level that they point to."""
    within = np.array([prior.within.mean for prior in priors]) ** 2
    weighted = loadings / (loadings**2 @ within)[:, None]
    information, evidence = weighted.T @ loadings, weighted.T @ values
    own = np.diag(information)
    if len(priors) == 2:
        vague = np.array([prior.mu.sd**2 + prior.between.mean**2 for prior in priors])
        lost = information[0, 1] / (own + 1 / vague)[::-1]
        own, evidence = own - lost * information[0, 1], evidence - lost * evidence[::-1]
    return own * within, evidence / np.maximum(own, 1e-12)


def _scatter_guide(observations: Observations, priors: Sequence[Priors], height: Array) -> Array:
    """The constants of `site_scatter`, with shape (5, sites, quantities)."""
    guide = np.zeros((5, len(observations.sites), len(priors)))
    for site, (index, prior) in product(range(len(observations.sites)), enumerate(priors)):
        exact = height[(observations.site == site) & ~observations.bound] if len(priors) == 1 else height[:0]
        information, spread = 2 * max(len(exact) - 1, 0), max(prior.spread, 1e-3)
        variance = 1 / (information + spread**-2)
        target = np.log(max(exact.std() - prior.within.least, 0.01)) if information else 0.0
        guide[:, site, index] = (
            variance / spread**2,
            variance * information * target,
            variance**0.5,
            prior.within.least,
            spread,
        )
    return guide


@register_jitable
def site_scatter(score: Value, typical: Value, guide: Array) -> tuple[Value, Value]:
    """A site's own scatter, and the standard normal value that its prior gives it."""
    pull, offset, scale, least, spread = guide[0], guide[1], guide[2], guide[3], guide[4]
    centre = np.log(typical - least)
    own = pull * centre + offset + scale * score
    return least + np.exp(own), (own - centre) / spread


def guides(observations: Observations, priors: Sequence[Priors], effects: Array) -> dict[str, Array]:
    """The constants of the change of variables. `effects` are the prior means, with shape (effects, quantities)."""
    design, loadings, value = observations.design, observations.loadings.T, observations.value
    worth, target, walled, margin = np.zeros((4, len(observations.sites), len(priors)))
    site_design = np.zeros((len(observations.sites), design.shape[1]))
    height = value - (design @ effects * loadings).sum(axis=1)
    for site in range(len(observations.sites)):
        here = observations.site == site
        exact, held = here & ~observations.bound, np.flatnonzero(here & observations.bound)
        if exact.any():
            worth[site], target[site] = _exact_tests(value[exact], loadings[exact], priors)
            site_design[site] = design[exact].mean(axis=0)
        elif loadings[highest := held[np.argmax(height[held])], -1] == 1:
            walled[site, -1], target[site, -1], site_design[site] = 1, value[highest], design[highest]
            # All of n tests hold half the time when the median lies this many standard deviations above their load.
            margin[site, -1] = ndtri(0.5 ** (1 / np.sum(height[held] > height[highest] - 0.1)))
    tested = np.minimum(worth, 1)
    sites = np.maximum(tested.sum(axis=0), 1e-9)
    overall = [
        [prior.mu.mean for prior in priors],
        [prior.mu.variance**0.5 for prior in priors],
        sites,
        (tested / np.maximum(worth, 1)).sum(axis=0) / sites,
        (tested * (target - site_design @ effects)).sum(axis=0) / sites,
    ]
    return {
        "overall_guide": np.array(overall),
        "mu_parts": np.array([prior.mu.parts for prior in priors]),
        "scatter_guide": _scatter_guide(observations, priors, height),
        "site_guide": np.array([worth, walled, margin]),
        "site_target": target,
        "site_design": site_design,
    }


@register_jitable
def overall_mean(score: Value, between: Value, within: Value, guide: Array) -> tuple[Value, Value]:
    """The overall mean, and its derivative by `score`."""
    prior_mean, prior_sd, sites, noise, target = guide[0], guide[1], guide[2], guide[3], guide[4]
    information = sites / (between * between + within * within * noise)
    variance = 1 / (information + 1 / prior_sd**2)
    scale = np.sqrt(variance)
    return prior_mean + variance * information * (target - prior_mean) + scale * score, scale


@register_jitable
def site_level(
    score: Value, mu: Value, between: Value, within: Value, target: Value, guide: Array
) -> tuple[Value, Value]:
    """A site's level (mu plus its effect), and its derivative by `score`."""
    worth, walled, margin = guide[0], guide[1], guide[2]
    information = worth / (within * within)
    variance = 1 / (information + 1 / (between * between))
    scale = np.sqrt(variance)
    level = mu + variance * information * (target - mu) + scale * score
    squeeze = walled * scale / (scale + within / (1 + margin))
    depth = walled * 2 * (target + margin * within - level) / scale
    shift = np.maximum(depth.real, 0.0)
    ramp = shift + np.log(np.exp(-shift) + np.exp(depth - shift))  # ln(1 + exp(depth)), which cannot overflow
    return level + squeeze * scale / 2 * ramp, scale * (1 - squeeze * np.exp(depth - ramp))
