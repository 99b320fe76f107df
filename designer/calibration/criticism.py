"""Does the model describe the tests, which tests decide the answer, and where does the prior decide it?"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtr, ndtri_exp

from designer.calibration.load_tests import LoadTest, listing, places
from designer.calibration.observations import Observations
from designer.calibration.posterior import Posterior
from designer.reliability.priors import FactorPrior
from designer.reliability.quantities import LABELS, PARAMETERS
from pile_models.arrays import Array
from pile_models.messages import text

CHECKS = {
    "lowest": text("Weakest pile"),
    "skewness": text("Skewness"),
    "size": text("Trend with the predicted load"),
    "sites": text("Equal scatter at every site"),
}
_RARE = 0.005  # in either tail of a posterior predictive check
_PARETO_LIMIT = 0.7  # Vehtari, Gelman and Gabry (2017)
_LARGE_SHIFT = 0.1
_PRIOR_DECIDES = 0.5
_CHUNK = 250  # tests at a time, to bound the memory
_Z05 = 1.645


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    """A test, as the other tests see it."""

    test: LoadTest
    probability: float  # of a result at least so extreme
    pareto_k: float
    shift: float  # of the 5% value without this test, as a fraction: the largest at its own site or an untested one
    surprising: bool

    @property
    def influential(self) -> bool:
        return self.surprising or self.pareto_k > _PARETO_LIMIT or abs(self.shift) > _LARGE_SHIFT


@dataclass(frozen=True, kw_only=True)
class Criticism:
    quantities: tuple[str, ...]
    checks: Mapping[str, float]  # the share of replicated data sets with a smaller statistic
    elpd_loo: float
    left_out: tuple[LeftOut, ...]  # the most influential first

    def warnings(self) -> Iterator[str]:
        label = LABELS[self.quantities[0]]
        for name, share in self.checks.items():
            if min(share, 1 - share) < _RARE and (name != "sites" or share > 0.5):
                yield text(
                    '{label}: the tests fail the predictive check "{check}", so the model may not suit them.',
                    label=label,
                    check=CHECKS[name],
                )
        if found := [each.test for each in self.left_out if each.surprising]:
            yield text(
                "{label}: the other tests make these unlikely; check them: {rows}.", label=label, rows=places(found)
            )
        if found := [each.test for each in self.left_out if each.influential and not each.surprising]:
            yield text("{label}: the answer leans on single tests: {rows}.", label=label, rows=places(found))


def _moments(
    observations: Observations, posteriors: Sequence[Posterior], draws: slice, tests: slice = slice(None)
) -> tuple[Array, Array]:
    """The mean and variance of each test's value, with shape (draws, tests)."""
    pairs = list(zip(observations.loadings[:, tests], posteriors, strict=True))
    return (
        np.sum([loading * observations.centres(posterior, draws, tests) for loading, posterior in pairs], axis=0),
        np.sum([loading**2 * observations.variances(posterior, draws, tests) for loading, posterior in pairs], axis=0),
    )


def _statistics(residuals: Array, observations: Observations) -> dict[str, Array]:
    statistics = {"lowest": residuals.min(axis=1), "skewness": (residuals**3).mean(axis=1)}
    size = np.log([test.predicted for test in observations.tests])
    if np.ptp(size) > 0.1:
        statistics["size"] = residuals @ (size - size.mean())
    if len(observations.sites) > 1:
        counts = np.bincount(observations.site)
        squares = np.array([np.bincount(observations.site, draw**2) for draw in residuals])
        statistics["sites"] = ((squares - counts) ** 2 / counts).sum(axis=1)
    return statistics


def _predictive_checks(observations: Observations, posteriors: Sequence[Posterior], seed: int) -> dict[str, float]:
    """A pile that held is given a capacity drawn above its proof load (Gelman and others 2005, completed data)."""
    generator = np.random.default_rng(seed)
    mean, variance = _moments(observations, posteriors, slice(None, None, max(len(posteriors[0].mu) // 1000, 1)))
    residuals = (observations.value - mean) / np.sqrt(variance)
    held = residuals[:, observations.bound]
    residuals[:, observations.bound] = -ndtri_exp(log_ndtr(-held) - generator.exponential(size=held.shape))
    observed = _statistics(residuals, observations)
    replicated = _statistics(generator.standard_normal(residuals.shape), observations)
    return {name: float(np.mean(replicated[name] < observed[name])) for name in observed}


def _low_value(weights: Array, means: Array, variances: Array) -> Array:
    """ln of the 5% value, by the mean and variance of the mixture, for weights of shape (tests, draws)."""
    mean = (weights * means).sum(axis=1)
    return mean - _Z05 * np.sqrt((weights * (variances + means**2)).sum(axis=1) - mean**2)


def _shifts(
    weights: Array, posteriors: Sequence[Posterior], sites: NDArray[np.int64], alone: NDArray[np.bool_]
) -> Array:
    even, shifts = np.full((1, weights.shape[1]), 1 / weights.shape[1]), []
    for p in posteriors:
        for means, variances, counts in (
            (p.mu, p.between**2 + p.new_scatter**2, True),
            (p.mu + p.site_effects.T[sites], p.site_scatters.T[sites] ** 2, ~alone),
        ):
            shifts.append(counts * np.expm1(_low_value(weights, means, variances) - _low_value(even, means, variances)))
    return np.take_along_axis(np.array(shifts), np.abs(shifts).argmax(axis=0)[None], axis=0)[0]


def _leave_out(
    observations: Observations, posteriors: Sequence[Posterior], tests: slice
) -> tuple[list[LeftOut], float]:
    from designer.calibration.sampling import smoothed_weights  # ArviZ takes seconds to import

    mean, variance = _moments(observations, posteriors, slice(None), tests)
    sites, bound = observations.site[tests], observations.bound[tests]
    # Without its only test a site is untested, so its effect is integrated out, where reweighting would fail.
    alone = np.bincount(observations.site)[sites] == 1
    for loading, posterior in zip(observations.loadings[:, tests], posteriors, strict=True):
        mean -= alone * loading * posterior.site_effects[:, sites]
        variance += alone * (loading * posterior.between[:, None]) ** 2
    scores = ((observations.value[tests] - mean) / np.sqrt(variance)).T
    log_likelihood = -(scores**2 + np.log(2 * np.pi * variance.T)) / 2
    log_likelihood[bound] = log_ndtr(-scores[bound])
    weights, shapes = smoothed_weights(log_likelihood)
    above = (weights * ndtr(-scores)).sum(axis=1)
    probabilities = np.where(bound, above, 2 * np.minimum(above, 1 - above))
    shifts = _shifts(weights, posteriors, sites, alone)
    left_out = [
        # One table in twenty that the model does describe has a surprising test.
        LeftOut(test=test, probability=p, pareto_k=k, shift=shift, surprising=p < 0.05 / len(observations.tests))
        for test, p, k, shift in zip(
            observations.tests[tests], probabilities.tolist(), shapes.tolist(), shifts.tolist(), strict=True
        )
    ]
    return left_out, float(np.log((weights * np.exp(log_likelihood)).sum(axis=1)).sum())


def criticise(observations: Observations, posteriors: Mapping[str, Posterior], seed: int) -> Criticism:
    ordered = [posteriors[quantity] for quantity in observations.quantities]
    chunks = [
        _leave_out(observations, ordered, slice(start, start + _CHUNK))
        for start in range(0, len(observations.tests), _CHUNK)
    ]
    left_out = [each for chunk, _ in chunks for each in chunk]
    return Criticism(
        quantities=observations.quantities,
        checks=_predictive_checks(observations, ordered, seed),
        elpd_loo=sum(elpd for _, elpd in chunks),
        left_out=tuple(
            sorted(left_out, key=lambda each: (not each.surprising, not each.influential, -abs(each.shift)))
        ),
    )


def prior_shares(posterior: Posterior) -> dict[str, float]:
    """Each parameter's posterior variance over its prior variance, from the 16% to 84% range."""
    probabilities, shares = ndtr(np.array([-1.0, 1.0])), {}
    for name, (prior, draws) in posterior.parameters().items():
        after, before = np.ptp(np.quantile(draws, probabilities)), np.ptp(prior.quantile(probabilities))
        shares[name] = float(min((after / before) ** 2, 1.0))
    return shares


def contradictions(posterior: Posterior) -> Iterator[str]:
    for name, (prior, draws) in posterior.parameters().items():
        # The heavy tail is there to be reached, and reaching it is still worth saying.
        low, high = (replace(prior, tail=0.0) if isinstance(prior, FactorPrior) else prior).quantile(
            np.array([0.005, 0.995])
        )
        if not low < np.median(draws) < high:
            yield text(
                "{label}: the tests contradict the prior of the {name}.",
                label=LABELS[posterior.quantity],
                name=PARAMETERS[name],
            )


def prior_warnings(posterior: Posterior, tests: Sequence[LoadTest]) -> Iterator[str]:
    """Where the prior decides something that the tests bear on."""
    label, shares = LABELS[posterior.quantity], prior_shares(posterior)
    tested = {"mu", "between", "within", *(test.direction for test in tests if test.slope)}
    tested |= {"defect"} if any(test.defect for test in tests) else set()
    for name in shares:
        if name in tested and shares[name] > _PRIOR_DECIDES:
            yield text(
                "{label}: the prior, more than the tests, decides the {name}.", label=label, name=PARAMETERS[name]
            )
    failed = {test.site for test in tests if not test.bound}
    if held := [site for site in posterior.sites if site not in failed]:
        yield text(
            "{label}: no pile failed at {sites}. Proof tests are lower bounds, so there the median and the upper range "
            "come from the prior and any other sites.",
            label=label,
            sites=listing(held),
        )
