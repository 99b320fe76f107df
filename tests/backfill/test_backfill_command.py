import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from designer.backfill.assess import assess_samples
from designer.calibration.loading import load_calibration
from designer.report.page import Chart
from designer.report.pages.backfill import backfill_page

STRENGTHS = [92, 141, 68, 118, 163, 101]


@pytest.fixture
def table(tmp_path):
    def write(content):
        (tmp_path / "samples.csv").write_text(content, encoding="utf-8")
        return tmp_path / "samples.csv"

    return write


def test_the_rule_by_hand(cli, table):
    # Three evenly spaced values have a standard deviation of one step.
    path = table("qu_kPa,density_g/cm3,vs_m/s\n70,1.14,180\n100,1.2,200\n130,1.26,220\n")
    found = cli("backfill", path, "--rule-only", "--json").json
    assert found["qu"] == pytest.approx({"count": 3, "mean_kPa": 100, "cv": 0.3, "alpha": 0.61, "design_kPa": 61})
    assert (found["density"]["design_kg_m3"], found["vs"]["design_m_s"]) == pytest.approx((1122, 174))
    assert found["shaft_limit_kPa"] == pytest.approx(30.5)
    assert found["hardin_drnevich"]["reference_strain"] == pytest.approx(61 / 3 / (1.122 * 174**2))


def test_japanese_headers(cli, table):
    path = table("深度(m),一軸圧縮強さ(kN/m2),湿潤密度(t/m3),せん断波速度(m/s)\n1,70,1.1,180\n2,130,1.3,220\n")
    found = cli("backfill", path, "--rule-only", "--json").json
    assert (found["qu"]["mean_kPa"], found["density"]["mean_kg_m3"], found["vs"]["mean_m_s"]) == (100, 1200, 200)


def test_a_cv_too_high_gives_no_design_value(cli, table):
    path = table("qu_kPa\n5\n10\n20\n300\n")
    found = cli("backfill", path, "--rule-only", "--json").json
    assert found["qu"]["alpha"] < 0
    assert found["qu"]["design_kPa"] is found["shaft_limit_kPa"] is None
    assert "alpha is not positive" in cli("backfill", path, "--rule-only").out


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("qu_kPa\n90\n", "at least two"),
        ("qu_kPa\n90\n-5\n", "row 3"),
        ("qu\n90\n100\n", "unit"),
        ("depth_m\n1\n2\n", "qu_kPa"),
        ("qu_kPa,density_kg/m3\n90,1.2\n100,1.3\n", "is the unit right"),
        ("qu_kPa\n0\n0\n", "zero"),
    ],
)
def test_refusals(cli, table, content, cause):
    run = cli("backfill", table(content))
    assert run.status == 2
    assert cause in run.err


@pytest.mark.parametrize("values", ["0\n90\n100", "90\n90\n90"])
def test_strengths_outside_the_bayesian_model(cli, table, tmp_path, values):
    path = table(f"qu_kPa\n{values}\n")
    assert "no Bayesian estimate" in " ".join(cli("backfill", path, "--json").json["warnings"])
    assert cli("backfill", path, "--out", tmp_path / "fit.nc").status == 2


@pytest.mark.parametrize("count", [2, 6])
def test_the_posterior_and_its_file_against_a_grid(table, tmp_path, count):
    strengths, out = STRENGTHS[:count], tmp_path / "fit.nc"
    result = assess_samples(table("\n".join(map(str, ["qu_kPa", *strengths]))), out=out)
    mu, sigma = np.meshgrid(np.linspace(-5, 15, 2001), np.geomspace(0.01, 8, 400))
    weights = stats.norm.pdf(np.log(sigma), np.log(0.38), 0.75)
    weights *= np.prod([stats.norm.pdf(np.log(qu), mu, sigma) for qu in strengths], axis=0)
    weights /= weights.sum()

    found = result.to_json()["bayesian"]
    for key, below in (("median", 0.5), ("q05", 0.05), ("q95", 0.95)):
        alpha = 1 - 1.3 * np.sqrt(np.expm1(sigma**2))
        assert weights[alpha < found["alpha"][key]].sum() == pytest.approx(below, abs=0.02)
    assert (weights * stats.norm.cdf(np.log(found["design_kPa"]), mu, sigma)).sum() == pytest.approx(0.0968, abs=0.005)

    loaded = load_calibration(out)
    assert loaded.fingerprint == result.calibration.fingerprint
    far = 200 * loaded.predictive(200).from_normal(np.array(-3.0))
    assert stats.norm.ppf((weights * stats.norm.cdf(np.log(far), mu, sigma)).sum()) == pytest.approx(-3, abs=0.1)
    for chart in (part for part in backfill_page(result).parts if isinstance(part, Chart)):
        chart.draw(figure := Figure(), str)
        assert all(axes.get_xlabel() for axes in figure.axes)


def test_loading_needs_neither_pymc_nor_arviz():
    code = "import sys, designer.calibration.backfill_strength; sys.exit(bool({'pymc', 'arviz'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
