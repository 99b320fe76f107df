import math
import shlex

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from designer.assembly.gravel_tests import gain_error
from designer.gravel.design import design_gravel_piles
from designer.gravel.inputs import GravelInputs
from designer.report.page import Chart
from designer.report.pages.gravel import gravel_page

SAND = "--dr 0.4 --emax 1.0 --emin 0.65172"
FIELD = "--n 6 --fines 10 --depth 6m --water 1m --diameter 400mm"


@pytest.fixture
def gravel(cli):
    return lambda options: cli("gravel", *shlex.split(options))


def test_a_row_of_the_paper(gravel):
    run = gravel(f"{SAND} --ratio 0.05 --length '150 mm' --depth '300 mm' --settlement '4 mm' --json")
    assert run.json["relative_density"] == pytest.approx(0.605, abs=0.001)
    assert len(run.json["warnings"]) == 1
    assert "model tests only" in run.json["warnings"][0]


def test_model_error_against_the_papers_own_calculated_values():
    calculated = np.array([21.0, 25.4, 20.2, 24.9])  # gains in Table 3(b), the mean of the two diameters
    logs = np.log(np.array([21.5, 23.5, 20.5, 24.5]) / calculated)
    scale = math.sqrt((logs.var(ddof=1) + np.mean((3 / calculated) ** 2) / 12) * 1.25)
    for probability in (0.05, 0.5, 0.9):
        expected = math.exp(stats.t.ppf(probability, 3, logs.mean(), scale))
        assert gain_error().quantile(probability) == pytest.approx(expected, abs=0.005)


def test_reverse_by_hand(gravel):
    found = gravel(f"{SAND} --target-dr 0.7 --diameter 0.5m --json").json
    ratio = 0.3 / (5.7425 - 0.4)
    assert found["area_ratio"] == pytest.approx(ratio, rel=1e-4)
    assert found["spacing_m"]["square"] == pytest.approx(math.sqrt(math.pi * 0.25**2 / ratio), rel=1e-4)
    assert found["with_probability"]["spacing_m"]["square"] < found["spacing_m"]["square"]


@pytest.mark.parametrize(("target", "key", "value"), [("n", "n", 12), ("fl", "liquefaction_safety_factor", 1.1)])
@pytest.mark.parametrize("pattern", ["square", "triangular"])
def test_the_spacing_found_reaches_the_target(gravel, target, key, value, pattern):
    common = f"{FIELD} --kh 0.2 --pattern {pattern} --target-{target} {value} --probability 0.8 --json"
    found = gravel(common).json
    assert gravel(f"{common} --spacing {found['spacing_m'][pattern]}m").json[key] == pytest.approx(value)
    closer = gravel(f"{common} --spacing {found['with_probability']['spacing_m'][pattern]}m")
    assert (closer.status, closer.json["probability"]) == (0, pytest.approx(0.8))
    assert gravel(f"{common} --spacing {found['spacing_m'][pattern] + 0.01}m").status == 1


def test_sand_that_is_dense_enough_needs_no_piles(gravel):
    assert "no gravel piles are needed" in gravel(f"{FIELD} --target-n 5").out
    assert gravel(f"{FIELD} --target-n 5 --json").json["area_ratio"] == 0


def test_it_says_when_it_is_beyond_the_evidence(gravel):
    warnings = " ".join(gravel(f"{SAND} --ratio 0.15 --json").json["warnings"])
    assert "beyond the tested ratios" in warnings
    assert "denser than emin" in warnings


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (f"{SAND} --target-dr 1.1", "denser than emin"),
        (f"{FIELD} --target-n 40", "impossible"),
        (f"{FIELD} --target-fl 3 --kh 0.4", "impossible"),
        (f"{SAND} --target-dr 1 --length 0.5m --depth 10m", "impossible"),
        ("--dr 40 --emax 1 --emin 0.6 --ratio 0.05", "fraction"),
        (f"{SAND} --ratio 5", "fraction"),
        (f"{SAND} --ratio nan", "--ratio"),
        (f"{SAND} --ratio 0.7", "voids"),
        ("--dr 0.4 --emax 0.6 --emin 1 --ratio 0.05", "less than --emax"),
        (f"{SAND} --ratio 0.05 --length 150", "no unit"),
        (f"{SAND} --ratio 0.05 --length 4m --depth 3m", "longer"),
        (f"{SAND} --ratio 0.05 --settlement 4mm", "--depth"),
        (f"{SAND} --diameter 1m --spacing 0.9m", "overlap"),
        (f"{FIELD} --target-fl 1", "--kh"),
        (f"{FIELD} --target-fl 1 --kh 0.2 --test-depth 0.5m", "water table"),
        ("--n 6 --ratio 0.05", "--fines and --water"),
        (SAND, "target"),
    ],
)
def test_refusals(gravel, options, cause):
    run = gravel(options)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_the_design_chart_passes_through_the_result():
    result = design_gravel_piles(GravelInputs(dr=0.4, emax=1.0, emin=0.65172, target_dr=0.7))
    figure = Figure()
    next(part for part in gravel_page(result).parts if isinstance(part, Chart)).draw(figure, str)
    assert np.interp(100 * result.after.ratio, *figure.axes[0].lines[0].get_data()) == pytest.approx(70)
