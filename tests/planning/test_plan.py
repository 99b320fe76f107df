import numpy as np
import pytest
from scipy import stats

from designer import optimise
from designer.planning import plan
from designer.planning.belief import prior_belief
from designer.planning.plan import plan_tests
from designer.planning.redesign import Redesign
from designer.reliability.priors import default_priors
from designer.report.pages.plan import plan_page
from example_projects import GUMBEL_LOAD, anchor, layer, lognormal, sign, tube

LENGTHS = {"min": "0.2 m", "max": "12 m", "step": "0.02 m"}
PRICES = {"piles": 1000, "test_cost": 200, "metre_cost": 10}
PER_METRE = 20 * np.pi * 0.0763
KNOWN_SCATTERS = """
[uplift]
factor = { median = 1.0, log_sd = 0.4 }
between_sites = { mean = 0.3, cov = 0.01 }
within_site = { mean = 0.2, cov = 0.01 }
"""
PROJECT = """
format = 1
pile = { diameter = "76.3 mm", thickness = "3.2 mm" }
ground.layers = [{ bottom = "12 m", soil = "clay", su = "20 kPa", unit_weight = "17 kN/m3" }]
loads.uplift = "3 kN"
checks.only = ["uplift"]
search.embedment = { min = "0.5 m", max = "12 m", step = "0.1 m" }
"""


@pytest.fixture(autouse=True)
def fewer_outcomes(monkeypatch):
    monkeypatch.setattr(plan, "OUTCOMES", 300)


@pytest.fixture
def project_file(tmp_path):
    (tmp_path / "anchor.toml").write_text(PROJECT)
    return tmp_path / "anchor.toml"


def test_the_expected_pile_is_that_of_the_closed_form(tmp_path):
    """With a lognormal load, known scatters and no censoring, the length after n tests is lognormal."""
    (tmp_path / "priors.toml").write_text(KNOWN_SCATTERS)
    project = anchor(uplift=2, search__embedment=LENGTHS, uncertainty__load=lognormal(0.3), cov=0.8)
    result = plan_tests(project, proof_load=1e4, tests=[1, 20], priors=tmp_path / "priors.toml", **PRICES)
    load = np.log(1.09)

    def median(count):
        unknown = 1 / (1 / 0.25 + count / 0.04)
        return 2 / PER_METRE * np.exp(3 * np.sqrt(load + 0.04 + unknown) - load / 2), np.sqrt(0.25 - unknown)

    assert result.untested == pytest.approx(median(0)[0] + 0.01, rel=0.02)
    for programme in result.programmes[1:]:
        length, sd = median(programme.tests)
        expected = length * np.exp(sd**2 / 2) + 0.01
        assert programme.expected == pytest.approx(expected, rel=0.035)
        assert programme.quantiles()["q95"] == pytest.approx(length * np.exp(1.645 * sd), rel=0.08)
        saving = 10_000 * (median(0)[0] + 0.01 - expected) - 200 * programme.tests
        assert result.net_saving(programme) == pytest.approx(saving, abs=700)
    assert result.best.tests == 1


@pytest.mark.parametrize(
    ("mode", "median", "sd"), [("uplift", 0.7, 0.1), ("uplift", 1.2, 0.5), ("overturning", 0.8, 0.3)]
)
def test_an_inclined_pull_is_redesigned_as_the_search_does(mode, median, sd):
    def project(factor):
        return anchor(
            structure={"kind": "solar", "tilt": "20 deg", "area": "3 m2", "height": "1 m", "weight": "0.3 kN"},
            wind={"speed": "34 m/s", "roughness": "III"},
            loads=None,
            pile=tube(139.8, 4.5, 2),
            checks__only=["inclined_pull"],
            search__embedment={"min": "1.5 m", "max": "8 m", "step": "0.05 m"},
            uncertainty={"defaults": False, "load": GUMBEL_LOAD, f"{mode}_model": factor},
        )

    today = optimise(project(lognormal(np.sqrt(np.expm1(sd**2)), median * np.exp(sd**2 / 2))))
    belief = prior_belief(default_priors(mode), mode, 0.0)
    below = stats.norm.cdf(belief.log_factors, np.log(median), sd)
    found = Redesign(today, (), None, mode, belief, 1).shortest(below[None])
    assert today.best.index > 0
    assert found.embedment[0] == pytest.approx(today.design.embedment, abs=0.051)
    assert found.limited_by[0] == "inclined_pull"


def test_a_tip_that_leaves_its_bearing_layer_is_not_taken_as_safer():
    """A pile bears well only in the thin sand. Slightly too weak for that, it must be much longer."""
    layers = [layer(2, 3, "clay", su="20 kPa"), layer(3.6, 30), layer(30, 3, "clay", su="20 kPa")]
    project = anchor(
        pile={**tube(200, 6, 2.3), "tip": "closed"},
        ground__layers=layers,
        loads={"compression": "60 kN"},
        checks__only=["compression"],
        search__embedment={"min": "1 m", "max": "25 m", "step": "0.5 m"},
        uncertainty={"defaults": False, "load": GUMBEL_LOAD, "compression_model": lognormal(0.1)},
    )
    belief, medians = prior_belief(default_priors("compression"), "compression", 0.0), np.array([1.0, 0.45])
    below = stats.norm.cdf(belief.log_factors, np.log(medians)[:, None] - 0.005, 0.1)
    found = Redesign(optimise(project), (), None, "compression", belief, 1).shortest(below).embedment
    changed = (project.changed({"uncertainty.compression_model": lognormal(0.1, mean)}) for mean in medians.tolist())
    searched = [optimise(each).design.embedment for each in changed]
    assert searched[0] == found[0] == 2.5
    assert searched[1] > 10
    assert found[1] == pytest.approx(searched[1], abs=0.51)


def test_hopeless_lengths_do_not_mislead_the_longer_ones():
    """Far too short a pile is safe only where the wind, a squared speed, passes through zero."""
    project = sign(
        loads=None,
        pile=tube(406.4, 7.9, 2),
        structure={"kind": "sign", "plates": [{"width": "2 m", "height": "2 m", "centre_height": "7 m"}]},
        wind={"speed": "34 m/s", "roughness": "III"},
        checks={"only": ["overturning"]},
        search__embedment={"min": "0.3 m", "max": "4 m", "step": "0.1 m"},
        uncertainty__overturning_model=lognormal(0.25),
        uncertainty__soil=lognormal(0.01),
    )
    today, belief = optimise(project), prior_belief(default_priors("overturning"), "overturning", 0.0)
    below = stats.norm.cdf(belief.log_factors, -0.03, 0.246)
    found = Redesign(today, (), None, "overturning", belief, 1).shortest(below[None])
    assert found.embedment[0] == pytest.approx(today.design.embedment, abs=0.101)
    assert found.index_error[0] < 0.02


def test_a_change_of_prior_is_no_saving():
    """The project's own factor is so gloomy that merely calibrating would shorten the pile."""
    project = anchor(uplift=2, search__embedment=LENGTHS, uncertainty__uplift_model=lognormal(0.3, 0.2))
    result = plan_tests(project, proof_load=0.01, tests=[3], **PRICES)
    assert result.today.design.embedment > 1.4 * result.untested
    assert result.programmes[1].expected == pytest.approx(result.untested, rel=0.02)
    assert result.best.tests == 0
    assert any("raise it" in warning for warning in result.warnings)
    assert any("replaces uncertainty.uplift_model" in warning for warning in result.warnings)


def test_pull_tests_buy_nothing_where_overturning_governs_and_can_lengthen_the_pile():
    project = sign(
        loads__uplift="7 kN",
        checks={"only": ["overturning", "uplift"]},
        search__embedment={"min": "2 m", "max": "9 m", "step": "0.1 m"},
    )
    result = plan_tests(project, tests=[5], **PRICES)
    assert not result.to_json()["tests_can_help"]
    assert plan_page(result).verdict.startswith("No uplift test can shorten this pile: overturning holds it")
    assert result.programmes[1].embedments.min() == result.today.design.embedment
    assert result.chance_longer(result.programmes[1]) > 0
    assert result.net_saving(result.programmes[1]) < -5 * 200
    assert result.best.tests == 0


def test_the_project_alone_is_enough(cli, project_file, tmp_path):
    run = cli("plan-tests", project_file, "--json", "--report", tmp_path / "plan.html")
    found = run.json
    assert run.status == 0
    assert [each["tests"] for each in found["plans"]] == [0, 3, 5, 10, 20]
    assert found["design"]["embedment_m"] == cli("optimise", project_file, "--json").json["design"]["embedment_m"]
    assert found["test_pile"]["predicted_kN"] == pytest.approx(PER_METRE * found["design"]["embedment_m"])
    assert found["test_pile"]["probability_fails"] == pytest.approx(0.5, abs=0.04)
    assert (found["proof_load_assumed"], found["best_tests"]) == (True, None)
    report = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert "an assumption: the median capacity" in report
    assert "<svg" in report


def test_tests_may_make_a_pile_safe_where_none_is_today(cli, project_file):
    project_file.write_text(PROJECT.replace('max = "12 m"', 'max = "4 m"'))
    run = cli("plan-tests", project_file, "--tests", "5", "--piles", 10, "--test-cost", 1, "--metre-cost", 1, "--json")
    today, tested = run.json["plans"]
    assert run.status == 1
    assert (today["expected_embedment_m"], tested["net_saving"], run.json["best_tests"]) == (None, None, None)
    assert 0.1 < tested["probability_infeasible"] < 0.95


def test_no_test_rescues_a_hopeless_pile(cli, project_file):
    project_file.write_text(PROJECT.replace('max = "12 m"', 'max = "1 m"').replace('"3 kN"', '"3000 kN"'))
    run = cli("plan-tests", project_file, "--tests", "3")
    assert run.status == 1
    assert run.out.startswith("No pile is safe, and uplift tests cannot change that")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--tests", "3;5"], "not a list of whole numbers"),
        (["--tests", "0"], "one of them above 0"),
        (["--tests", "-1,3"], "from 0 to 200"),
        (["--proof-load", "20"], "has no unit"),
        (["--proof-load", "-2 kN"], "greater than zero"),
        (["--piles", "100", "--test-cost", "5"], "missing: --metre-cost"),
        (["--piles", "1", "--test-cost", "nan", "--metre-cost", "1"], "--test-cost: nan"),
        (["--site", "North"], "needs --calibration"),
    ],
)
def test_bad_options_are_refused(cli, project_file, options, message):
    run = cli("plan-tests", project_file, *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err
