"""Backfill, settlement and gravel piles through `check`, `reliability` and `optimise`."""

import copy
import math
from importlib.resources import files

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import designer
from designer.calibration.backfill_strength import BackfillCalibration
from designer.calibration.diagnostics import Diagnostics
from designer.report.page import Chart
from designer.report.pages.settlement import settlement_parts

AREA = math.pi / 4
# A pile of 1 m in sand that holds 100 kPa on the shaft and 4,500 kPa on the tip, inside a hole of 10 m.
BASE = {
    "format": 1,
    "pile": {"section": "solid", "diameter": "1 m", "embedment": "10 m"},
    "ground": {"layers": [{"bottom": "30 m", "soil": "sand", "n": 30}]},
    "backfill": {
        "qu": {"mean": "80 kPa", "cv": 0.3},
        "density": {"mean": "1.2 t/m3", "cv": 0.05},
        "vs": {"mean": "200 m/s", "cv": 0.1},
        "holes": [{"diameter": "1.2 m", "depth": "10 m"}],
    },
    "loads": {"compression": "1000 kN"},
    "method": {"axial": "mlit-1113"},
    "uncertainty": {"defaults": False},
}
GRAVEL = {
    "backfill": None,
    "ground": {"water": "0 m", "layers": [{"bottom": "50 m", "soil": "sand", "n": 4, "unit_weight": "19.61 kN/m3"}]},
    "improvement": {"depth": "6 m", "ratio": 0.06, "fines": 0},
    "loads.compression": "700 kN",
}


def project(*changes):
    return designer.load_project(BASE).changed(copy.deepcopy({k: v for part in changes for k, v in part.items()}))


def test_resistance_by_hand():
    result = designer.check(project())
    assert (result.axial.shaft, result.axial.tip) == pytest.approx((math.pi * 10 * 80 * 0.61 / 2, 0.8 * 4500 * AREA))
    assert result.to_json()["backfill"]["tip_loss"] == pytest.approx(0.2)
    assert any("one study's result" in line for line in result.notes.assumptions)


@pytest.mark.parametrize(("embedment", "warned"), [("9 m", True), ("10.9 m", True), ("11 m", False)])
def test_it_warns_of_a_tip_near_the_backfill(embedment, warned):
    assert ("1 m and 1 D" in " ".join(designer.check(project({"pile.embedment": embedment})).warnings)) is warned


def test_a_horizontal_load_is_warned_of():
    assert "lateral checks take the ground as intact" in " ".join(
        designer.check(project({"loads.horizontal": "50 kN", "method.lateral": "aij-linear"})).warnings
    )


def test_backfill_too_scattered_holds_nothing():
    result = designer.check(project({"backfill.qu.cv": 0.9, "backfill.vs.cv": 0.9, "checks.settlement": "0.1 m"}))
    assert result.axial.shaft == 0
    assert result.to_json()["settlement"]["tip_load_kN"] == pytest.approx(1000)
    assert "alpha is not positive" in " ".join(result.warnings)


def test_a_sampled_strength_is_not_also_reduced():
    # The pile fails when the shaft holds under 700 kN; at the mean strength it holds 400 pi.
    load = 0.8 * 4500 * AREA + 700
    changes = {"loads.compression": f"{load} kN", "uncertainty.backfill": {"cov": 0.3}}
    sigma = math.sqrt(math.log(1.09))
    exact = (math.log(400 * math.pi / 700) - sigma**2 / 2) / sigma
    found = designer.assess_reliability(project(changes)).to_json()["limit_states"]["compression"]
    assert found["beta"] == pytest.approx(exact, abs=0.04)


def test_a_strength_that_is_not_sampled_is_reduced():
    capacity = 0.8 * 4500 * AREA + 400 * math.pi * 0.61
    changes = {"loads.compression": "2500 kN", "uncertainty.load": {"dist": "normal", "cov": 0.2}}
    found = designer.assess_reliability(project(changes)).to_json()["limit_states"]["compression"]
    assert found["beta"] == pytest.approx((capacity / 2500 - 1) / 0.2, abs=0.04)


@pytest.fixture
def calibration(tmp_path):
    """A file that is sure of a lognormal strength with median 90 kPa and sigma 0.4."""
    BackfillCalibration(
        strengths=np.array([70.0, 120.0]),
        mu=np.full((2, 50), math.log(90)),
        sigma=np.full((2, 50), 0.4),
        stats={"energy": np.zeros((2, 50))},
        diagnostics=Diagnostics(rhat_max=1.0, ess_min=1000, divergences=0),
        seed=1,
    ).save(tmp_path / "backfill.nc")
    return tmp_path / "backfill.nc"


@pytest.mark.parametrize("stated", ["40 kPa", "95 kPa"])
def test_a_calibration_gives_the_same_strength_whatever_mean_the_project_states(calibration, stated):
    changes = {"loads.compression": f"{0.8 * 4500 * AREA + 5 * math.pi * 40} kN", "backfill.qu.mean": stated}
    found = designer.assess_reliability(project(changes), calibration=calibration).to_json()
    assert found["limit_states"]["compression"]["beta"] == pytest.approx(math.log(90 / 40) / 0.4, abs=0.04)
    assert ("The samples are used" in " ".join(found["warnings"])) is (stated == "40 kPa")


def test_a_backfill_calibration_knows_no_sites(calibration):
    with pytest.raises(designer.InputError, match="--site"):
        designer.assess_reliability(project(), calibration=calibration, site="A")


def test_a_calibration_with_no_backfill_to_act_on_is_warned_of(calibration):
    intact = project({"backfill": None, "uncertainty.load": {"cov": 0.5}})
    assert "not used" in " ".join(designer.assess_reliability(intact, calibration=calibration).warnings)


def test_the_search_gets_past_a_dip():
    # Dense sand at 5 to 8 m bears a short pile. A longer one must pass loose sand, with its tip partly on backfill.
    layers = [{"bottom": f"{z} m", "soil": "sand", "n": n} for z, n in ((5, 3), (8, 60), (11, 3), (30, 60))]
    changes = {
        "ground.layers": layers,
        "backfill.holes": [{"diameter": "1.2 m", "depth": "14 m", "offset": "0.9 m"}],
        "search.embedment": {"min": "3 m", "max": "20 m", "step": "0.25 m"},
    }
    lengths = np.arange(3, 20.1, 0.25)
    intact = project(changes)
    allowed = np.array(
        [designer.check(intact.changed({"pile.embedment": f"{z} m"})).checks["compression"].capacity for z in lengths]
    )
    peak = allowed[lengths < 8].max()
    assert allowed[lengths == 10] < peak / 2
    for load in (0.99 * peak, 1.01 * peak):
        found = designer.optimise(project(changes, {"loads.compression": f"{load} kN"}), basis="code")
        assert found.design.embedment == lengths[allowed >= load][0]
        assert (found.design.embedment > 11) == (load > peak)


def test_settlement_of_a_pile_on_its_tip_alone():
    changes = {
        "backfill": None,
        "ground": {"ignore_top": "9.99 m", "layers": [{"bottom": "30 m", "soil": "sand", "n": 60, "g0": "100 MPa"}]},
        "loads": {"compression": "1 kN", "height": "2 m"},
        "checks.settlement": "20 mm",
    }
    exact = 12 / (25e6 * AREA) + 0.7 / (4 * 1e5 * 0.5)
    result = designer.check(project(changes))
    assert result.checks["settlement"].utilisation == pytest.approx(exact / 0.02, rel=0.03)


def test_settlement_fails_in_reliability_at_the_load_where_check_says_so():
    at_load = designer.check(project({"loads.compression": "1500 kN", "checks.settlement": "20 mm"})).to_json()
    changes = {
        "checks": {"settlement": f"{at_load['settlement']['head_mm']} mm", "only": ["settlement"]},
        "uncertainty.load": {"dist": "normal", "cov": 0.25},
    }
    found = designer.assess_reliability(project(changes)).to_json()["limit_states"]["settlement"]
    assert found["beta"] == pytest.approx(2.0, abs=0.04)


@pytest.mark.parametrize("load", [1000, 9000])
def test_curves_and_axial_force(load):
    result = designer.check(project({"loads.compression": f"{load} kN", "checks.settlement": "20 mm"}))
    found, ultimate = result.to_json()["settlement"], result.axial.shaft + result.axial.tip
    assert found["curve"]["head_load_kN"][-1] == pytest.approx(ultimate)
    assert found["curve"]["tip_load_kN"][-1] == pytest.approx(result.axial.tip)
    assert found["profile"]["axial_force_kN"][0] == pytest.approx(min(load, ultimate))
    assert found["profile"]["axial_force_kN"][-1] == pytest.approx(found["tip_load_kN"])
    assert (found["head_mm"] is None, result.checks["settlement"].passed) == (load > ultimate, load < ultimate)
    next(part for part in settlement_parts(result) if isinstance(part, Chart)).draw(figure := Figure(), str)
    assert len(figure.axes) == 2


def treated_n(depth, error=1.0):
    """Clean sand (emax 1, emin 0.6) of N = 4, where the effective stress is 9.8 kPa for each metre."""
    before = 0.21 * math.sqrt(4 / (0.7 + depth / 10))
    after = before + error * 0.06 * (2 - 0.4 * before) / 0.4
    return 4 * (after / before) ** 2


def shaft_with_gravel(error=1.0):
    return math.pi * 10 / 3 * (6 * np.mean([treated_n(z, error) for z in np.arange(0.05, 6, 0.1)]) + 4 * 4)


def test_gravel_piles_by_hand():
    result = designer.check(project(GRAVEL))
    found = result.to_json()["improvement"]
    assert found["treated"][-1]["n_after"][1] == pytest.approx(treated_n(6))
    assert result.axial.shaft == pytest.approx(shaft_with_gravel(), rel=1e-3)
    # Each metre of untreated shaft holds 40 pi / 3.
    assert found["saved_m"] == pytest.approx(shaft_with_gravel() / (40 * math.pi / 3) - 10, abs=0.1)
    assert "model tests only" in " ".join(result.warnings)


def test_the_model_error_of_gravel_piles_is_sampled():
    changes = {
        "loads.compression": f"{shaft_with_gravel(0.6) + 600 * AREA} kN",
        "uncertainty.improvement": {"cov": 0.2},
    }
    sigma = math.sqrt(math.log(1.04))
    exact = -stats.norm.ppf(stats.lognorm.cdf(0.6, sigma, scale=math.exp(-(sigma**2) / 2)))
    found = designer.assess_reliability(project(GRAVEL, changes)).to_json()["limit_states"]["compression"]
    assert found["beta"] == pytest.approx(exact, abs=0.05)


def test_gravel_piles_do_nothing_for_clay():
    result = designer.check(project(GRAVEL, {"ground.layers.1.soil": "clay"}))
    assert result.axial.shaft == pytest.approx(math.pi * 10 * 25)
    assert "change nothing" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"backfill.qu": "80 kPa"}, "scatter"),
        ({"backfill.qu.cv": 30}, "backfill.qu.cv"),
        ({"backfill.holes": []}, "backfill.holes"),
        ({"backfill.holes": [{"diameter": "1 m", "depth": "5 m", "offset": "1 m"}] * 2}, "direction"),
        ({"backfill.vs": None, "checks.settlement": "20 mm"}, "density and vs"),
        ({"checks.only": ["settlement"]}, "checks.settlement"),
        ({"improvement": {"depth": "5 m", "fines": 5}}, "ratio"),
        ({"improvement": {"depth": "5 m", "fines": 5, "diameter": "1 m", "spacing": "0.9 m"}}, "overlap"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(designer.InputError, match=cause):
        designer.check(project(changes))


def test_the_building_template_passes_as_it_is():
    template = files("designer.project") / "templates" / "building.toml"
    assert designer.check(template).passed
    assert designer.assess_reliability(template).passed
