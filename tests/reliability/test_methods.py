"""The sampling methods on limit states whose probability is known in closed form."""

import numpy as np
import pytest
from scipy import integrate, stats

from designer.reliability.estimate import from_count
from designer.reliability.form import find_design_point
from designer.reliability.methods import SYSTEM, importance_sampling, monte_carlo, subsets
from designer.reliability.problem import Branch

NORMAL = stats.norm()


class Analytic:
    def __init__(self, dimension=4, **functions):
        self.dimension, self.functions, self.evaluations = dimension, functions, 0

    def margins(self, checks, u):
        self.evaluations += len(u)
        return np.array([self.functions[check](*u[:, 1:].T) for check in checks])

    def branches(self, check):
        return [Branch(margin=lambda u: self.margins([check], u)[0])]


def estimate(function, seed=0, dimension=4):
    problem = Analytic(dimension, g=function)
    finding = importance_sampling(problem, {"g": -9.0}, np.random.default_rng(seed))["g"]
    assert problem.evaluations <= 20_000
    return finding.estimate


def plane(beta):
    return lambda x, y, *_: beta - 0.6 * x - 0.8 * y


def parabola_index(beta, curvature):
    pf = integrate.quad(lambda y: NORMAL.pdf(y) * NORMAL.sf(beta + curvature * y**2), -9, 9)[0]
    return NORMAL.isf(pf)


@pytest.mark.parametrize("beta", [-3.0, -0.6, 0.0, 1.5, 3.8, 5.5])
def test_a_plane_at_any_distance(beta):
    found = estimate(plane(beta))
    assert found.half_width <= 0.02
    assert found.beta == pytest.approx(beta, abs=0.03)


def test_form_finds_the_design_point():
    point = find_design_point(Branch(margin=lambda u: np.exp(3 - 0.6 * u[:, 1] - 0.8 * u[:, 2]) - 1), 3)
    assert point.converged and point.u == pytest.approx([0, 1.8, 2.4], abs=0.02)


@pytest.mark.parametrize(
    ("function", "beta"),
    [
        pytest.param(lambda x, y, _: 4 - x + 0.5 * y**2, parabola_index(4, 0.5), id="convex"),
        pytest.param(lambda x, y, _: 5 - x - 0.3 * y**2, parabola_index(5, -0.3), id="a saddle at the first point"),
        pytest.param(lambda x, *_: 3.5 - np.abs(x), NORMAL.isf(2 * NORMAL.sf(3.5)), id="two opposite points"),
        pytest.param(lambda x, y, _: np.minimum(0.1 * (6 - x), 3.8 - y), 3.8, id="a near point hidden by a far one"),
        pytest.param(lambda x, y, _: np.where(y > 3.2, -1.0, 0.1 * (9 - x)), 3.2, id="a cliff"),
        pytest.param(lambda x, y, _: np.minimum(1.0, 3.6 - x), 3.6, id="flat at the median"),
        pytest.param(lambda x, y, z: 22 - x**2 - y**2 - z**2, NORMAL.isf(stats.chi2(3).sf(22)), id="a sphere"),
    ],
)
def test_where_form_misleads(function, beta):
    for seed in range(3):
        found = estimate(function, seed)
        assert found.beta == pytest.approx(beta, abs=max(0.05, 1.6 * found.half_width))
        assert found.half_width < 0.15


@pytest.mark.parametrize("seed", range(4))
def test_a_failure_that_no_branch_knows_of_is_followed(seed):
    problem = Analytic(12, g=lambda x, y, *_: np.minimum(4.5 - x, np.where(y > 3.8, -20.0, 20.0)))
    problem.branches = lambda check: [Branch(margin=lambda u: 4.5 - u[:, 1], name="smooth")]
    found = importance_sampling(problem, {"g": -9.0}, np.random.default_rng(seed))["g"]
    assert found.estimate.beta == pytest.approx(stats.norm.isf(stats.norm.sf(3.8) + stats.norm.sf(4.5)), abs=0.04)
    assert found.case is None
    assert found.point[2] == pytest.approx(3.8, abs=0.4)


def test_intervals_cover_the_truth_about_95_times_in_100():
    truth = parabola_index(3.5, -0.08)
    found = [estimate(lambda x, y, *_: 3.5 - x - 0.08 * y**2, seed, dimension=12) for seed in range(120)]
    assert 107 <= sum(item.beta_low <= truth <= item.beta_high for item in found) <= 119


def test_the_system_is_the_union():
    problem = Analytic(a=lambda x, *_: 2.5 - x, b=lambda x, y, _: 2.5 - y, remote=lambda x, y, z: 40 - z)
    found = importance_sampling(problem, dict.fromkeys(problem.functions, 0.0), np.random.default_rng(0))
    assert found[SYSTEM].estimate.beta == pytest.approx(NORMAL.ppf(NORMAL.cdf(2.5) ** 2), abs=0.03)
    assert (found["remote"].estimate.bound, found["remote"].estimate.beta_high) == ("lower", np.inf)


def test_without_overlap_the_system_is_bounded_by_the_sum():
    problem = Analytic(first=plane(3), second=plane(3))
    findings = importance_sampling(problem, {"first": -9.0, "second": -9.0}, np.random.default_rng(0), overlap=False)
    assert findings[SYSTEM].estimate.bound == "lower"
    assert findings[SYSTEM].estimate.beta == pytest.approx(stats.norm.isf(2 * stats.norm.sf(3)), abs=0.04)


def test_certain_failure_is_a_bound():
    found = estimate(lambda x, *_: -20 + 0 * x)
    assert found.bound == "upper" and found.beta < -2


def test_samples_with_no_answer_count_as_failures_and_are_reported():
    problem = Analytic(g=lambda x, y, _: np.where(y > 3, np.nan, 3 - x))
    finding = importance_sampling(problem, {"g": 0.0}, np.random.default_rng(0))["g"]
    assert finding.estimate.beta == pytest.approx(NORMAL.isf(2 * NORMAL.sf(3)), abs=0.06)
    assert finding.unknown == pytest.approx(0.5, abs=0.1)


def test_monte_carlo_and_subset_simulation():
    problem = Analytic(g=plane(2.5))
    plain = monte_carlo(problem, ["g"], np.random.default_rng(0), 100_001)["g"].estimate
    assert problem.evaluations == 100_001 and plain.beta_low < 2.5 < plain.beta_high
    runs = [
        subsets(Analytic(g=plane(4.2)), ["g"], np.random.default_rng(seed), 2000)["g"].estimate for seed in range(40)
    ]
    assert sum(run.beta_low <= 4.2 <= run.beta_high for run in runs) >= 34
    assert np.mean([run.beta for run in runs]) == pytest.approx(4.2, abs=0.03)


def test_no_failure_in_plain_samples_is_a_bound():
    found = from_count(0, 1000)
    assert found.bound == "lower" and found.pf == pytest.approx(1 - 0.025 ** (1 / 1000))
