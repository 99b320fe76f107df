import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import logsumexp

from designer.calibration.design_factors import design_factors
from designer.core.distributions import Parametric
from designer.core.predictive import Predictive

LOGNORMAL = Predictive(means=np.array([0.1]), sds=np.array([0.3]))


def test_one_draw_is_a_lognormal_even_beyond_the_table():
    u = np.linspace(-12, 12, 49)
    assert LOGNORMAL.from_normal(u) == pytest.approx(np.exp(0.1 + 0.3 * u), rel=1e-9)


def test_the_quantiles_of_a_weighted_mixture_hold_to_eight_standard_deviations():
    generator = np.random.default_rng(0)
    means, sds, weights = generator.normal(0, 0.2, 2000), 0.02 + generator.gamma(3, 0.07, 2000), generator.random(2000)
    predictive = Predictive(means=means, sds=sds, weights=weights)
    for u in np.linspace(-8, 8, 64):
        scores = -np.sign(u) * (math.log(predictive.from_normal(np.array(u))) - means) / sds
        tail = math.exp(logsumexp(stats.norm.logcdf(scores), b=weights / weights.sum()))
        assert stats.norm.isf(tail) == pytest.approx(abs(u), abs=1e-3)
    assert np.all(np.diff(predictive.from_normal(np.linspace(-10, 10, 4001))) > 0)


def test_a_tail_from_one_wide_draw_is_noticed():
    predictive = Predictive(means=np.zeros(1000), sds=np.array([0.1] * 999 + [1.0]))
    assert predictive.draws_behind(0.0) == pytest.approx(1000, rel=1e-3)
    assert predictive.draws_behind(-4.0) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize("cov", [0.0, 0.25])
def test_design_factors_of_two_lognormals_are_the_closed_form(cov):
    factors = design_factors(LOGNORMAL, Parametric(dist="lognormal", mean=0.8, cov=cov), beta=3.8, code_factor=1.5)
    variance = math.log1p(cov**2)
    margin, sd = 0.1 - math.log(0.8) + variance / 2, math.sqrt(0.09 + variance)
    assert factors.resistance_factor == pytest.approx(math.exp(margin - 3.8 * sd), rel=1e-5)
    assert factors.code_beta == pytest.approx((margin + math.log(1.5)) / sd, abs=1e-5)
    assert factors.characteristic == pytest.approx(math.exp(0.1 - 1.64485 * 0.3), rel=1e-5)
