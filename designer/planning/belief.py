"""What is known of one site, on a grid over the mean and the scatter of ln(measured / predicted) there.

Further tests of sound piles on the design's own ground depend on nothing else in the calibration's model. So the grid
times their likelihood is the posterior that `calibrate` would sample, with no weights to collapse.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtr, softmax

from designer.calibration.observations import observe
from designer.calibration.saved import Calibration, on_the_slope
from designer.core.predictive import Predictive
from designer.project.project import Project
from designer.reliability.priors import Priors
from designer.reliability.quantities import DEFECT_SPREAD, is_axial, slope_share
from pile_models.arrays import Array

_LEVELS, _SCATTERS, _FACTORS = 321, 40, 241
_REACH = 5.5  # of the grid, in standard normal units
_CHUNK = 250
_LEAST_SPREAD, _SMALLEST = 0.02, -6.0  # of ln(scatter - least), and the lowest of it on the grid
# Posterior draws to average over: fewer as the table grows, since the draws then differ less.
_DRAWS, _DRAWS_TIMES_TESTS = (200, 4000), 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False)
class Updates:
    """The beliefs after each of several sets of tests."""

    below: Array  # (sets, factors): the chance that a pile's ln(factor) is below each of `SiteBelief.log_factors`
    nodes: Array  # the effective number of grid nodes that carry each belief


@dataclass(frozen=True, kw_only=True, eq=False)
class SiteBelief:
    """One entry for each node of the grid."""

    level: Array  # the mean of ln(factor), with the effect of the slope
    scatter: Array
    weights: Array

    @cached_property
    def predictive(self) -> Predictive:
        return Predictive(means=self.level, sds=self.scatter, weights=self.weights)

    @cached_property
    def log_factors(self) -> Array:
        return np.log(self.predictive.from_normal(np.linspace(-_REACH - 1, _REACH, _FACTORS)))

    @cached_property
    def _below(self) -> Array:
        return _single(ndtr((self.log_factors - self.level[:, None]) / self.scatter[:, None]))

    @property
    def below(self) -> Array:
        """Today's chance that a pile's ln(factor) is below each of `log_factors`."""
        return self.weights @ self._below

    def draw_sites(self, count: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """The level and scatter of true sites, one from each equally probable slice of the belief."""
        nodes = np.searchsorted(np.cumsum(self.weights)[:-1], (np.arange(count) + rng.random(count)) / count)
        return self.level[nodes], self.scatter[nodes]

    def update(self, capacities: Array, proof: float) -> Updates:
        """After testing piles of these ln(capacity / predicted), (sets, tests), up to ln(proof load / predicted)."""
        failed = capacities < proof
        seen = np.where(failed, capacities, 0)
        summary = np.column_stack([(~failed).sum(1), failed.sum(1), seen.sum(1), (seen**2).sum(1)])
        precision = self.scatter**-2
        terms = np.array(
            [
                log_ndtr((self.level - proof) / self.scatter),
                -np.log(self.scatter) - precision * self.level**2 / 2,
                precision * self.level,
                -precision / 2,
            ]
        )
        prior, below, nodes = np.log(np.maximum(self.weights, 1e-300)), [], []
        for start in range(0, len(summary), _CHUNK):
            logs = summary[start : start + _CHUNK] @ terms + prior
            weights = _single(np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -50)))
            total = weights.sum(axis=1, dtype=float)
            below.append(weights @ self._below / total[:, None])
            nodes.append(total**2 / (weights**2).sum(axis=1))
        return Updates(below=np.vstack(below), nodes=np.concatenate(nodes))


def _single(chances: Array) -> Array:
    """For quick products: in single precision, and without the tiny values whose products would be subnormal."""
    return np.where(chances < 1e-15, 0, chances).astype(np.float32)


def _log_likelihood(value: Array, bound: NDArray[np.bool_], defect: Array, scatter: Array) -> Array:
    """Of tests that lie `value` above their mean, summed over the last axis."""
    sd = np.sqrt(scatter[..., None] ** 2 + DEFECT_SPREAD**2 * defect)
    score = value / sd
    exact = -(score[..., ~bound] ** 2) / 2 - np.log(sd[..., ~bound])
    return exact.sum(axis=-1) + log_ndtr(-score[..., bound]).sum(axis=-1)


def _scatter_axis(priors: Priors, typical: Array) -> tuple[Array, Array]:
    """A site's own scatter, even in ln(scatter - least); and for each typical scatter, ln(chance) of each."""
    least, spread = priors.within.least, max(priors.spread, _LEAST_SPREAD)
    centres = np.log(typical - least)
    logs = np.linspace(max(centres.min() - 3.5 * spread, _SMALLEST), centres.max() + 3.5 * spread, _SCATTERS)
    return least + np.exp(logs), _log_normal_cells(logs, centres, np.full(len(centres), spread))


def _level_axis(means: Array, sds: Array, weights: Array | None = None) -> Array:
    spread = Predictive(means=means, sds=sds, weights=weights)
    return np.log(spread.from_normal(np.linspace(-_REACH, _REACH, _LEVELS)))


def _log_normal_cells(levels: Array, means: Array, sds: Array) -> Array:
    """(draws, levels): the logarithm of each cell's probability, for a normal distribution however narrow."""
    edges = np.r_[-np.inf, (levels[1:] + levels[:-1]) / 2, np.inf]
    scores = (edges - means[:, None]) / sds[:, None]
    mirrored = scores[:, :-1] > 0
    low, high = np.where(mirrored, -scores[:, 1:], scores[:, :-1]), np.where(mirrored, -scores[:, :-1], scores[:, 1:])
    upper = log_ndtr(high)
    return upper + np.log(-np.expm1(log_ndtr(low) - upper))


def _belief(levels: Array, scatters: Array, weights: Array) -> SiteBelief:
    level, scatter = np.meshgrid(levels, scatters, indexing="ij")
    return SiteBelief(level=level.ravel(), scatter=scatter.ravel(), weights=weights.ravel() / weights.sum())


def prior_belief(priors: Priors, mode: str, slope: float) -> SiteBelief:
    """Before any test of this mode."""
    share, effect = float(slope_share(mode, slope)), priors.slope[0]
    scores = np.linspace(-5, 5, 101)
    (tails, centres, doubts), chances = priors.mu.parts, softmax(-(scores**2) / 2)
    sds = np.sqrt(priors.between.quantile(ndtr(scores)) ** 2 + doubts[:, None] ** 2 + (share * effect.sd) ** 2).ravel()
    means, weights = (centres + share * effect.mean).repeat(len(scores)), np.outer(tails, chances).ravel()
    levels = _level_axis(means, sds, weights)
    inner = np.abs(scores) < 4.5
    scatters, cells = _scatter_axis(priors, priors.within.quantile(ndtr(scores[inner])))
    level_chances = weights @ np.exp(_log_normal_cells(levels, means, sds))
    return _belief(levels, scatters, np.outer(level_chances, chances[inner] @ np.exp(cells)))


def calibrated_belief(calibration: Calibration, mode: str, site: str | None, slope: float) -> SiteBelief:
    """The exact distribution of the site's level and scatter given the rest of each posterior draw, averaged.

    Unlike the draws themselves, it is smooth and has tails. `site` is None where it is untested.
    """
    posterior, seen = calibration.posteriors[mode], observe([mode], calibration.tests_behind(mode))
    wanted = int(np.clip(_DRAWS_TIMES_TESTS // len(seen.value), *_DRAWS))
    draws = slice(None, None, max(len(posterior.mu) // wanted, 1))
    level = posterior.mu + (0.0 if site is None else posterior.site_effects[:, posterior.sites.index(site)])
    on_slope, _ = on_the_slope(posterior, list(seen.tests), site, slope)
    means = (posterior.mu + on_slope.means - level)[draws]
    between, residuals = posterior.between[draws], seen.value - seen.centres(posterior, draws)
    if site is None:
        here, drawn, levels = np.zeros(len(seen.value), dtype=bool), means, _level_axis(means, between)
    else:
        here = seen.site == seen.sites.index(site)
        drawn = means + posterior.site_effects[draws, posterior.sites.index(site)]
        levels = _level_axis(drawn, np.full(len(drawn), drawn.std()))
    scatters, own = _scatter_axis(posterior.priors, posterior.within[draws])

    def at_site(values: Array, tests: NDArray[np.bool_]) -> Array:
        offsets = values[tests] - levels[:, None, None]
        return _log_likelihood(offsets, seen.bound[tests], seen.defect[tests], scatters)

    # Each test as if on the design's slope and sound. Those that already are need evaluating only once.
    values = residuals + drawn[:, None]
    moved = here & (np.ptp(values, axis=0) > 1e-9)
    shared, weights = at_site(values[0], here & ~moved), np.zeros((len(levels), len(scatters)))
    for draw, cells in enumerate(_log_normal_cells(levels, means, between)):
        weights += softmax(shared + cells[:, None] + own[draw] + (at_site(values[draw], moved) if moved.any() else 0))
    return _belief(levels, scatters, weights)


def believed_slope(project: Project, mode: str) -> float:
    """The slope whose effect a belief includes: none where the project states its own factor."""
    ground = project.ground
    stated = ground.slope_friction if is_axial(mode) else ground.slope_pressure or ground.slope_stiffness
    return 0.0 if stated else ground.slope
