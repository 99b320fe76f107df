import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import approx_fprime

from designer.calibration.criticism import criticise, prior_warnings
from designer.calibration.density import log_density
from designer.calibration.load_tests import LoadTest
from designer.calibration.model import density_data, fit
from designer.calibration.observations import observe
from designer.reliability.priors import FactorPrior, ScatterPrior, default_priors

DEFAULTS = default_priors("uplift")


def synthetic_test(ratio, **details):
    return LoadTest(measured=10 * ratio, predicted=10.0, **details)


def fitted(tests, priors=DEFAULTS, mode="uplift", draws=700):
    return fit(observe([mode], tests), {mode: priors}, seed=1, draws=draws)[mode]


def synthetic_sites(count, sites, *, within=0.15, proof=math.inf):
    generator = np.random.default_rng(3)
    levels = 0.2 + 0.25 * stats.norm.ppf((np.arange(sites) + 0.5) / sites)
    tests = []
    for row in range(count):
        slope, defect = generator.choice([0.0, 15.0, 30.0]), generator.random() < 0.25
        ratio = math.exp(levels[row % sites] + within * generator.normal()) * 0.75 ** (slope / 30)
        ratio *= generator.uniform(0.5, 0.66) if defect else 1
        details = {"site": f"S{row % sites}", "slope": slope, "defect": defect, "row": row}
        tests.append(synthetic_test(min(ratio, proof), failed=ratio < proof, **details))
    return tests


def by_quadrature(failed, held):
    """For one site: the distribution function of ln(ratio) there and at an untested site."""

    def gamma(prior, values):
        return stats.gamma.pdf(values, prior.cov**-2, scale=prior.mean * prior.cov**2)

    def normal(value, mean, sd):
        return stats.norm.pdf(value, mean, sd)

    level, between, typical = np.linspace(-3, 4.5, 601), np.linspace(0.02, 1.1, 28), np.linspace(0.025, 0.8, 32)
    own = 0.02 + np.geomspace(0.003, 2.5, 60)
    own_by_typical = normal(np.log(own - 0.02), np.log(typical - 0.02)[:, None], 0.4)
    pairs = gamma(DEFAULTS.within, typical)[:, None] * own_by_typical / own_by_typical.sum(axis=1, keepdims=True)
    likelihood = math.prod([normal(math.log(ratio), level[:, None], own) for ratio in failed])
    likelihood *= math.prod([stats.norm.sf(math.log(ratio), level[:, None], own) for ratio in held])
    # Axes: the part of the prior, the scatter between sites, the site's level.
    chance, centre, doubt = np.array([[0.9, 0.1], [0, 0.6], [0.5, math.hypot(0.5, 0.7)]])[:, :, None, None]
    prior = (
        chance * gamma(DEFAULTS.between, between)[:, None] * normal(level, centre, np.hypot(doubt, between[:, None]))
    )
    here = prior.sum(axis=(0, 1))[:, None] * likelihood * pairs.sum(axis=0)
    share = doubt**2 / (doubt**2 + between[:, None] ** 2)
    # The chance of each level with each scatter of the next site.
    following = likelihood @ pairs.T @ (pairs / pairs.sum(axis=1, keepdims=True))
    mean, spread = centre + share * (level - centre), np.sqrt(((share + 1) * between[:, None] ** 2)[..., None] + own**2)
    elsewhere = prior[..., None] * following
    return (
        lambda log: (here * stats.norm.cdf(log, level[:, None], own)).sum() / here.sum(),
        lambda log: (elsewhere * stats.norm.cdf(log, mean[..., None], spread)).sum() / elsewhere.sum(),
    )


@pytest.mark.parametrize(("failed", "held"), [([1.2, 1.21, 1.19], []), ([], [1.5] * 12), ([0.9, 1.1], [1.2] * 6)])
def test_the_posterior_is_that_of_plain_quadrature(failed, held):
    posterior = fitted(
        [*map(synthetic_test, failed), *(synthetic_test(ratio, failed=False) for ratio in held)], draws=3000
    )
    for site, exact in zip(("unnamed", None), by_quadrature(failed, held), strict=True):
        for u, tolerance in ((1.645, 0.06), (0.0, 0.06), (-1.645, 0.06), (-3.0, 0.12)):
            log = math.log(posterior.predictive(site=site).from_normal(np.array(u)))
            assert stats.norm.ppf(exact(log)) == pytest.approx(u, abs=tolerance)


@pytest.mark.parametrize(("count", "known", "kn"), [(5, False, 2.33), (10, False, 1.92), (3, True, 1.89)])
def test_flat_priors_give_table_d1_of_en_1990(count, known, kn):
    logs = np.arange(count) - (count - 1) / 2
    logs *= 0.2 / logs.std(ddof=1)
    within = ScatterPrior(mean=0.2, cov=0.01 if known else 10, source="")
    flat = replace(DEFAULTS, mu=FactorPrior(mean=0, sd=10, source=""), within=within, spread=0.0)
    posterior = fitted([synthetic_test(math.exp(log)) for log in logs], flat, draws=4000)
    assert -math.log(posterior.predictive(site="unnamed").quantiles()["q05"]) / 0.2 == pytest.approx(kn, abs=0.04)


def test_known_factors_are_recovered_though_many_tests_held():
    posterior = fitted(synthetic_sites(480, 16, proof=1.1), draws=500)
    assert np.median(posterior.mu) == pytest.approx(0.2, abs=0.04)
    assert np.median(posterior.between) == pytest.approx(0.25, abs=0.04)
    assert np.median(posterior.within) == pytest.approx(0.15, abs=0.02)
    assert np.exp(np.median(posterior.slope)) == pytest.approx(0.75, abs=0.03)
    assert np.exp(np.median(posterior.defect)) == pytest.approx(0.58, abs=0.03)


def test_ten_good_tests_help_their_own_site_and_not_the_next():
    posterior = fitted([synthetic_test(ratio) for ratio in np.exp(0.15 * stats.norm.ppf((np.arange(10) + 0.5) / 10))])
    uncalibrated = math.exp(-3 * 0.34 - 0.34**2 / 2)  # lognormal with a mean of 1 and a COV of 0.35
    assert posterior.predictive(site="unnamed").from_normal(np.array(-3.0)) > 1.5 * uncalibrated
    assert posterior.predictive().from_normal(np.array(-3.0)) < uncalibrated


def test_tests_up_the_slope_say_nothing_of_the_way_down():
    tests = [synthetic_test(1.0 + step / 50, mode="lateral") for step in range(-3, 4)]
    tests += [synthetic_test(1.5 + step / 50, mode="lateral", slope=30.0, direction="up") for step in range(-3, 4)]
    down, up, _ = np.exp(np.median(fitted(tests, default_priors("lateral"), "lateral").slope, axis=0))
    assert (down, up) == pytest.approx((0.47, 1.5), abs=0.03)


def test_the_gradient_is_that_of_the_density():
    generator = np.random.default_rng(1)
    tests = [*synthetic_sites(12, 3, proof=1.0), synthetic_test(3.0, site="held", failed=False)]
    loadings = np.column_stack([generator.uniform(0, 1, (2, 12)), [0, 1]])
    data = density_data(replace(observe(["lateral"] * 2, tests), loadings=loadings), [default_priors("lateral")] * 2)

    def evaluate(flat):
        between, within, effects, mu, *sites = np.split(flat, [2, 4, 12, 14, 22])
        return log_density.py_func(between, within, effects.reshape(4, 2), mu, *np.reshape(sites, (2, 4, 2)), **data)

    point = generator.uniform(0.2, 0.5, 30)
    gradient = np.concatenate([part.ravel() for part in evaluate(point)[1:]])
    assert gradient == pytest.approx(approx_fprime(point, lambda flat: evaluate(flat)[0]), rel=1e-4, abs=1e-4)


def criticism_of(tests):
    return criticise(observe(["uplift"], tests), {"uplift": fitted(tests, draws=500)}, seed=1)


def test_a_model_that_fits_draws_no_criticism():
    assert not list(criticism_of(synthetic_sites(160, 8, proof=1.1)).warnings())


def test_a_slip_in_the_table_is_named():
    criticism = criticism_of([*synthetic_sites(40, 4), synthetic_test(0.3, site="S1", file="t.csv", row=77)])
    assert criticism.left_out[0].test.row == 77
    assert criticism.left_out[0].shift > 0.1
    assert any("unlikely" in warning and "t.csv:77" in warning for warning in criticism.warnings())


def test_a_ratio_that_falls_with_size_fails_its_check():
    tests = [LoadTest(measured=size**0.7, predicted=size) for size in np.geomspace(0.2, 5, 30)]
    assert any("Trend with the predicted load" in warning for warning in criticism_of(tests).warnings())


def test_leaving_one_out_agrees_with_a_refit():
    tests = synthetic_sites(24, 3)
    tests[5] = synthetic_test(2.0, site="S2", row=5)
    reweighted = next(each for each in criticism_of(tests).left_out if each.test.row == 5)
    refit = fitted(tests[:5] + tests[6:]).predictive(site="S2")
    assert reweighted.probability == pytest.approx(
        2 * stats.norm.sf(math.log(2), refit.means, refit.sds).mean(), rel=0.2
    )


def test_the_prior_is_said_to_decide_only_when_it_does():
    few, many = [synthetic_test(1.5, failed=False)] * 3, synthetic_sites(160, 16)
    said = " ".join(prior_warnings(fitted(few), few))
    assert "decides the scatter within a site" in said
    assert "no pile failed" in said
    assert not list(prior_warnings(fitted(many, draws=500), many))
