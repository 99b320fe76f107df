"""The posterior draws of one quantity, and what they predict."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from designer.calibration.diagnostics import Diagnostics
from designer.core.predictive import Predictive
from designer.reliability.priors import FactorPrior, Priors, ScatterPrior
from designer.reliability.quantities import DEFECT_SPREAD, directions_of, slope_share
from pile_models.arrays import Array


@dataclass(frozen=True, kw_only=True, eq=False)
class Posterior:
    """ln(factor) = mu + site effect + slope effect x `slope_share` + defect effect + scatter within the site.

    Every array has the draws, chain after chain, along its first axis.
    """

    quantity: str
    priors: Priors
    sites: tuple[str, ...]
    mu: Array
    between: Array  # standard deviation of the site effects
    within: Array  # standard deviation of sound piles at a typical site
    site_effects: Array  # (draws, sites), about mu
    site_scatters: Array  # (draws, sites): each site's own `within`
    slope: Array  # (draws, directions) at 30 degrees; down the slope comes first
    defect: Array
    stats: Mapping[str, Array]  # of the sampler, each (chain, draw)
    diagnostics: Diagnostics

    def predictive(self, *, site: str | None = None, slope: float = 0.0) -> Predictive:
        """The factor of one sound pile at a tested `site`, or at an untested one, loaded down a slope in degrees."""
        means = self.mu + self.slope[:, 0] * slope_share(self.quantity, slope)
        if site is None:
            return Predictive(means=means, sds=np.hypot(self.between, self.new_scatter))
        index = self.sites.index(site)
        return Predictive(means=means + self.site_effects[:, index], sds=self.site_scatters[:, index])

    @cached_property
    def new_scatter(self) -> Array:
        """An untested site's own scatter in each draw. The golden ratio spreads its scores evenly."""
        levels = (np.arange(1, len(self.within) + 1) * (5**0.5 - 1) / 2) % 1
        return self.priors.site_scatter(self.within, ndtri(levels))

    def prior_share(self, site: str | None) -> float:
        """How much of a shift in the prior's median would reach the level of a site, as it does for normal ones."""
        if site is None:
            return min(float(self.mu.var()) / self.priors.mu.variance, 1.0)
        level = self.mu + self.site_effects[:, self.sites.index(site)]
        return min(float(level.var() / (self.priors.mu.variance + np.mean(self.between**2))), 1.0)

    def defective_pile(self) -> Predictive:
        """The further factor on one badly installed pile."""
        return Predictive(means=self.defect, sds=np.full(len(self.defect), DEFECT_SPREAD))

    def parameters(self) -> dict[str, tuple[FactorPrior | ScatterPrior, Array]]:
        """Each parameter's prior and draws: mu, between, within, defect, and the slope effect by direction."""
        slopes = zip(directions_of(self.quantity), self.priors.slope, self.slope.T, strict=True)
        return {
            "mu": (self.priors.mu, self.mu),
            "between": (self.priors.between, self.between),
            "within": (self.priors.within, self.within),
            **{direction: (prior, draws) for direction, prior, draws in slopes},
            "defect": (self.priors.defect, self.defect),
        }
