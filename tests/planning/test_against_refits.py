"""Small, seeded versions of the studies in studies/validation, with the real PyMC model and the real search."""

import numpy as np
import pytest
from scipy import stats

from designer import ComputationError, InputError
from designer.planning import plan
from designer.planning.belief import prior_belief
from example_projects import anchor
from studies.validation import calibration, planning, whole_chain
from studies.validation.refit import PRIORS, refit

PROJECT = anchor(search__embedment={"min": "0.5 m", "max": "12 m", "step": "0.05 m"})


@pytest.mark.parametrize("start", planning.STARTS, ids=lambda start: start.name)
def test_the_shortcut_finds_the_pile_of_a_real_refit_and_search(start):
    (found,) = planning.compare(PROJECT, start, [5], repeats=1, seed=1)
    assert found.lengths[0] == pytest.approx(found.lengths[1], rel=0.03, abs=0.051)
    assert found.tails[0] == pytest.approx(found.tails[1], rel=0.03)


def test_a_plan_on_a_calibration_is_checked_against_the_search(monkeypatch):
    monkeypatch.setattr(plan, "OUTCOMES", 50)
    options = {"calibration": refit(planning.EARLIER, 1), "site": "B", "tests": [3]}
    result = plan.plan_tests(PROJECT, **options)
    assert (result.site, result.calibrated) == ("B", True)
    assert result.untested == pytest.approx(result.today.design.embedment, abs=0.051)
    with pytest.raises(InputError, match="already has its priors"):
        plan.plan_tests(PROJECT, published=["api-clay"], **options)
    monkeypatch.setattr(plan, "calibrated_belief", lambda *_: prior_belief(PRIORS, "uplift", 0.0))
    with pytest.raises(ComputationError, match="but optimise finds"):
        plan.plan_tests(PROJECT, **options)


def test_true_values_rank_evenly_among_their_posterior_draws():
    rng = np.random.default_rng(1)
    cells = [(count, proof) for count in calibration.SITES for proof in calibration.PROOF.values()]
    ranks = np.array([calibration.trial(*cell, rng).ranks for cell in cells])
    assert all(stats.kstest(column, "uniform").pvalue > 0.002 for column in ranks.T)
    assert np.all(abs(ranks - 0.5) < 0.4995)


def test_designs_meet_the_target_on_average_over_true_sites():
    untested, priors, many, shortcut, real = whole_chain.run((10,), repeats=1, sites=2000, seed=1)
    mean, error, target = many.probabilities.mean(), stats.sem(many.probabilities), stats.norm.sf(3)
    assert 0.7 * target < mean < target + 2 * error < 1.3 * target
    assert many.lengths.mean() < 0.8 * priors.lengths[0]
    assert untested.lengths[0] == pytest.approx(priors.lengths[0], rel=0.03)  # one belief
    assert real.lengths == pytest.approx(shortcut.lengths, rel=0.03, abs=0.051)
