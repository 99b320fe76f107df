from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from designer.planning.belief import prior_belief
from designer.reliability.priors import FactorPrior, ScatterPrior, default_priors

PRIORS = default_priors("uplift")
# Scatters that are all but known make the site's level normal, with variance 0.4^2 + 0.3^2.
KNOWN = replace(
    PRIORS,
    mu=FactorPrior(mean=0.1, sd=0.4, source=""),
    between=ScatterPrior(mean=0.3, cov=0.01, source=""),
    within=ScatterPrior(mean=0.2, cov=0.01, least=0.02, source=""),
    spread=0.0,
)


def scores(belief, below, logs):
    return np.interp(logs, belief.log_factors, stats.norm.ppf(np.clip(below, 1e-300, 1 - 1e-9)))


def test_a_slope_shifts_and_widens_the_prior():
    belief = prior_belief(KNOWN, "uplift", 15.0)
    mean, sd = 0.1 + np.log(0.8) / 2, np.sqrt(0.25 + 0.125**2 + 0.2**2)
    assert scores(belief, belief.below, mean + sd * np.array([-4, 0, 2])) == pytest.approx([-4, 0, 2], abs=0.01)


@pytest.mark.parametrize("count", [1, 20, 200])
def test_failures_update_as_the_conjugate_normal_does(count):
    belief, values = prior_belief(KNOWN, "uplift", 0.0), stats.norm.ppf((np.arange(count) + 0.5) / count, -0.6, 0.2)
    variance = 1 / (1 / 0.25 + count / 0.04)
    mean, sd = variance * (0.1 / 0.25 + values.sum() / 0.04), np.sqrt(variance + 0.04)
    below = belief.update(values[None], 5.0).below[0]
    assert scores(belief, below, mean + sd * np.array([-4, 0, 2])) == pytest.approx([-4, 0, 2], abs=0.015)


def test_piles_that_held_are_lower_bounds():
    def density(level):
        return stats.norm.pdf(level, 0.1, 0.5) * stats.norm.pdf(-0.1, level, 0.2) * stats.norm.sf(0.2, level, 0.2) ** 4

    expected = integrate.quad(lambda level: density(level) * stats.norm.cdf(-0.3, level, 0.2), -2, 2)[0]
    belief = prior_belief(KNOWN, "uplift", 0.0)
    first, second = belief.update(np.array([[-0.1, 0.3, 0.4, 0.5, 0.6], [-0.1, 3, 3, 3, 3]]), 0.2).below
    assert scores(belief, first, -0.3) == pytest.approx(
        stats.norm.ppf(expected / integrate.quad(density, -2, 2)[0]), abs=0.01
    )
    assert second == pytest.approx(first)


def test_twenty_tests_collapse_nothing_and_average_to_the_belief_of_today():
    belief, rng = prior_belief(PRIORS, "uplift", 0.0), np.random.default_rng(1)
    updates = belief.update(rng.normal(*belief.draw_sites(1000, rng), (20, 1000)).T, 0.0)
    assert np.quantile(updates.nodes, 0.05) > 10
    assert updates.below.mean(axis=0) == pytest.approx(belief.below, abs=0.012)
