"""Small, seeded versions of the studies in studies/validation that need no PyMC."""

import numpy as np
import pytest

from designer.calibration.load_tests import LoadTest
from example_projects import anchor
from studies import score_method
from studies.validation import concave, papers, reliability, search
from studies.validation.random_projects import random_case


def test_the_default_method_agrees_with_monte_carlo(tmp_path):
    found = [
        item
        for number in (0, 2, 3, 4, 7)
        for item in reliability.compare(random_case(number, tmp_path), number, 40_000)
    ]
    errors = reliability.errors_against_plain(found)
    assert len(errors) > 30 and np.mean(np.abs(errors) <= 1) >= 0.8 and np.abs(errors).max() < 2
    assert max(map(reliability.excess, found)) < 0.1
    assert max(item.evaluations for item in found) <= 20_000


@pytest.mark.parametrize("number", [3])
def test_the_search_is_within_a_step_of_exhaustive(tmp_path, number):
    verdict = search.judge(random_case(number, tmp_path), number, 100_000)
    assert abs(verdict.steps_longer) <= 1 and not verdict.refuted


def test_the_papers_numbers():
    assert [ours for *_, ours in papers.sign_paper()] == ["2.06, 1.63", "1.78, 2.06", "0.16 to 0.48"]
    assert [ours for *_, ours in papers.backfill_paper()][:3] == ["0.598", "33.2", "0.052%"]


def test_a_method_is_scored_on_a_table_of_tests():
    shaft = 20 * np.pi * 0.0763 * 2
    ratios = {"A": (0.1, 0.4), "B": (1.0, 4.0)}
    tests = [
        LoadTest(site=site, measured=ratio * shaft, predicted=np.nan, embedment=2)
        for site in ratios
        for ratio in ratios[site]
    ]
    own, refused = score_method.scores(anchor(), tests, ["aij-small", "cpt"], [])
    within = np.log(4) / np.sqrt(2)
    between = np.sqrt(np.log(10) ** 2 / 2 - within**2 / 2)
    assert own == ["uplift", "aij-small", 4, 2, "1.38", "1.30", f"{between:.2f}", f"{within:.2f}", 1]
    assert "qc" in refused[-1]


def test_intervals_hold_on_a_strongly_concave_surface():
    assert concave.covered(concave.SURFACES["Saddle, 12 variables"], 50) >= 44
