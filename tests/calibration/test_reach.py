"""What a calibration says, and how far from its tests it may say it."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import designer
from designer.report.pages.calibrate import calibrate_page
from example_projects import anchor, layer, sign, tube

SHAFT = np.pi * 0.0763 * 1.5 * 50 / 3
TESTED = anchor(1.5, 4, ground__layers=[layer(20, 5)], uncertainty=None)


def synthetic_ratios(count, median, scatter):
    return median * np.exp(scatter * stats.norm.ppf((np.arange(count) + 0.5) / count))


def synthetic_pulls(count, median, scatter=0.1, site="A", **columns):
    measured = SHAFT * synthetic_ratios(count, median, scatter)
    return pd.DataFrame({"site": site, "measured_kN": measured, "embedment_m": 1.5, **columns})


def index(project, calibration=None, site="A", check="uplift"):
    site = site if calibration else None
    return designer.assess_reliability(project, calibration=calibration, site=site).limit_states[check].beta


def factor(project, calibration, name, site="A"):
    result = designer.assess_reliability(
        project, calibration=calibration, site=site if calibration else None, samples=100
    )
    return result.variables.uncertainties[name].distribution.from_normal(np.array([-3.0, 0.0]))


@pytest.fixture(scope="module")
def strong():
    return designer.calibrate(synthetic_pulls(10, 2.0), project=TESTED)


def test_tests_count_for_their_own_pile(strong):
    assert index(TESTED, strong) > index(TESTED) + 2


def test_tubes_in_sand_say_nothing_good_of_a_screw_in_clay(strong):
    pile = {**tube(139.8, 6, 3.2), "section": "screw", "blade": "400 mm"}
    other = anchor(uplift=20, pile=pile, ground__layers=[layer(20, 4, "clay")], uncertainty=None)
    result = designer.assess_reliability(other, calibration=strong, site="A")
    assert result.limit_states["uplift"].beta == pytest.approx(index(other), abs=0.05)
    assert any("shape of pile" in warning and "kind of soil" in warning for warning in result.warnings)


def test_the_gain_fades_with_length_unless_the_user_says_otherwise(strong):
    medians = [
        factor(TESTED.changed({"pile.embedment": f"{length} m"}), strong, "uplift_model")[1] for length in (3, 4, 7)
    ]
    long = TESTED.changed({"pile.embedment": "7 m"})
    assert medians[0] > medians[1] > medians[2] == pytest.approx(factor(long, None, "uplift_model")[1])
    extended = long.changed({"uncertainty.extend_tests": ["length"]})
    assert factor(extended, strong, "uplift_model")[1] == pytest.approx(medians[0])


def test_the_search_meets_its_target_with_the_tests_as_they_count_at_that_length(strong):
    project = TESTED.changed(
        {"loads.uplift": "10 kN", "search.embedment": {"min": "1 m", "max": "19 m", "step": "0.5 m"}}
    )
    found = designer.optimise(project, calibration=strong, site="A").design.embedment
    passing = [
        length
        for length in np.arange(1, found + 0.1, 0.5)
        if index(project.changed({"pile.embedment": f"{length} m"}), strong) > 3.03
    ]
    assert passing in ([], [found]) and index(project.changed({"pile.embedment": f"{found} m"}), strong) > 3


def test_bad_news_counts_at_any_distance_and_its_warning_travels(tmp_path):
    tests = pd.concat([synthetic_pulls(20, 0.3, 0.05), synthetic_pulls(1, 0.15)])
    result = designer.calibrate(tests, project=TESTED, out=tmp_path / "weak.nc")
    assert any("code's own safety factor is not safe" in warning for warning in result.warnings)
    long = TESTED.changed({"pile.embedment": "12 m"})
    assert factor(long, tmp_path / "weak.nc", "uplift_model")[1] < 0.4
    warnings = designer.assess_reliability(TESTED, calibration=tmp_path / "weak.nc", site="A", samples=100).warnings
    assert any("From the calibration" in warning and "unlikely" in warning for warning in warnings)


def test_a_test_that_says_nothing_leaves_the_untested_design():
    idle = designer.calibrate(synthetic_pulls(1, 0.02, failed=False), project=TESTED, draws=4000)
    assert factor(TESTED, idle, "uplift_model", None) == pytest.approx(factor(TESTED, None, "uplift_model"), rel=0.06)


def test_the_prior_yields_to_tests_that_contradict_it():
    sites = [synthetic_pulls(6, median, 0.2, site) for site, median in zip("ABCD", (3, 3.6, 4.4, 5.3), strict=True)]
    low, median = factor(TESTED, designer.calibrate(pd.concat(sites), project=TESTED), "uplift_model", None)
    assert low > 0.9 and 3 < median < 4.2


def test_a_scattered_site_keeps_its_scatter():
    tests = pd.concat([synthetic_pulls(30, 1, 0.05), synthetic_pulls(8, 1, 0.35, "B")])
    scatter = designer.calibrate(tests, project=TESTED).to_json()["factors"]["uplift"]["site_scatter"]
    assert scatter["A"] < 0.08 and scatter["B"] > 0.22


def test_level_tests_leave_the_slope_factor():
    level = sign(114.3, method__lateral="aij", loads__height="1.5 m", checks={"only": ["overturning"]})
    tests = pd.DataFrame(
        {"site": "A", "mode": "overturning", "measured_kN": synthetic_ratios(8, 6, 0.1), "height_m": 1.5}
    )
    calibration = designer.calibrate(tests, project=level)
    assert any("embedment" in warning for warning in calibration.warnings)
    sloping = level.changed({"ground.slope": "30 deg"})
    assert factor(sloping, calibration, "overturning_model") == pytest.approx(
        factor(level, calibration, "overturning_model"), rel=0.02
    )
    stated = sloping.changed({"ground.slope_pressure": 0.4})
    first, second = (index(project, calibration, check="overturning") for project in (sloping, stated))
    assert first == pytest.approx(second, abs=0.03)


def test_two_calibrations_cover_two_modes(strong):
    pushed = designer.calibrate(synthetic_pulls(5, 1.2, mode="compression"), project=TESTED)
    both = TESTED.changed({"loads.compression": "3 kN", "checks": None})
    result = designer.assess_reliability(both, calibration=[strong, pushed], site="A", samples=100)
    assert not any("uncalibrated" in warning for warning in result.warnings)
    assert result.limit_states["compression"].evidence == "your 5 tests at 1 site(s)"


def test_each_test_has_its_own_section_and_the_headline_every_mode():
    tests = pd.DataFrame(
        {
            "mode": ["uplift", "uplift", "compression"],
            "measured_kN": [8, 20, 9],
            "embedment_m": 1.5,
            "section": ["screw", "W6x9", None],
            "blade_mm": [96, None, None],
        }
    )
    result = designer.calibrate(tests, project=TESTED)
    predicted = [test["predicted_kN"] for test in result.to_json()["predictions"]]
    perimeter = designer.check(
        TESTED.changed({"pile": {"size": "W6x9", "embedment": "1.5 m"}})
    ).design.section.shaft_perimeter
    assert predicted[:2] == pytest.approx([SHAFT * 96 / 76.3, 25 * perimeter])
    verdict = calibrate_page(result).verdict
    assert "Uplift" in verdict and "Compression" in verdict


def test_the_least_torque_meets_the_target():
    """Capacity is exactly 0.8 Kt T but for a scatter of 0.1, so the answer nearly has a closed form."""
    screw = TESTED.changed({"pile.section": "screw", "pile.blade": "100 mm", "uncertainty.load": {"cov": 0.2}})
    torques, kt = np.random.default_rng(1).uniform(0.2, 0.6, 60), 2.49 / 0.0763**0.92
    tests = synthetic_pulls(60, 1, torque_kNm=torques).assign(measured_kN=kt * torques * synthetic_ratios(60, 0.8, 0.1))
    (found,) = [item for item in designer.calibrate(tests, project=screw).to_json()["torque"] if item["site"] == "A"]
    needed = 4 / 1.04**0.5 * np.exp(3 * np.sqrt(np.log(1.04) + 0.1**2)) / (0.8 * kt)
    assert needed < found["least_torque_kNm"] < 1.05 * needed


def test_fewer_tests_of_the_same_result_never_help(strong):
    few = [designer.calibrate(synthetic_pulls(count, 2.0), project=TESTED) for count in (2, 4)]
    lows = [factor(TESTED, calibration, "uplift_model")[0] for calibration in (None, *few, strong)]
    assert lows == sorted(lows)


def test_friction_raised_to_what_the_tests_imply_does_not_count_twice():
    def stating(friction):
        return anchor(
            1.5,
            4,
            ground__layers=[layer(20, skin_friction=f"{friction} kPa")],
            method={"axial": "given"},
            uncertainty=None,
        )

    before, after = stating(50 / 3), stating(100 / 3)
    tests = designer.calibrate(synthetic_pulls(3, 2.0, 0.001), project=before)
    for project in (before, after):
        checked = designer.check(project, calibration=tests, site="A")
        assert checked.checks["uplift"].capacity == pytest.approx(2 * SHAFT / 1.5, rel=0.01)
    assert any("not counted again" in warning for warning in checked.warnings)
    medians = [factor(project, tests, "uplift_model")[1] for project in (before, after)]
    assert medians[1] == pytest.approx(max(medians[0] / 2, factor(after, None, "uplift_model")[1]), rel=0.01)


def test_stronger_ground_than_was_tested_is_said(strong):
    raised = designer.assess_reliability(TESTED.changed({"ground.layers.1.n": 9}), calibration=strong, site="A")
    assert any("1.8 times as strong" in warning for warning in raised.warnings)


def test_so_is_ground_too_strong_for_the_tests_to_count(strong):
    project = TESTED.changed({"ground.layers.1.n": 25})
    for command in (designer.check, designer.assess_reliability):
        assert any("5 times as strong" in each for each in command(project, calibration=strong, site="A").warnings)
