"""A load test changes only what it measured."""

import math

import pandas as pd
import pytest

import designer
from example_projects import layer, tube


def project(pile, ground, loads, **tables):
    return designer.load_project({"format": 1, "pile": pile, "ground": ground, "loads": loads, **tables})


def calibrated(tested, mode, load, **columns):
    synthetic = {"site": "A", "mode": mode, "measured_kN": [load * ratio for ratio in (1, 0.98, 1.02, 1)]}
    table = pd.DataFrame(synthetic).assign(embedment_m=tested.pile.embedment, **columns)
    return {"calibration": designer.calibrate(table, project=tested), "site": "A"}


def index(tested, check, **tests):
    return designer.assess_reliability(tested, samples=3000, **tests).limit_states[check].beta


def test_more_friction_than_predicted_is_more_drag():
    ground = {"settling": "8 m", "layers": [layer(25, soil="clay", su="30 kPa")]}
    dragged = project(tube(300, 7, 12), ground, {"compression": "60 kN", "duration": "long"})
    predicted = math.pi * 0.3 * 12 * 30 + 180 * math.pi * 0.293 * 0.007
    tests = calibrated(dragged, "compression", 1.75 * predicted)
    demand = designer.check(dragged, **tests).checks["downdrag"].demand
    assert demand == pytest.approx(60 + 1.75 * math.pi * 0.3 * 8 * 30)
    # Half as much friction below as above cannot hold it, however strong both prove.
    assert index(dragged, "downdrag", **tests) < -1


def test_pulling_a_helix_says_nothing_of_twisting_it():
    screw = {**tube(114.3, 6, 3), "section": "screw", "blade": "350 mm"}
    twisted = project(screw, {"layers": [layer(10, 10)]}, {"uplift": "10 kN", "torsion": "0.4 kNm"})
    tests = calibrated(twisted, "uplift", 125)
    before, after = (designer.check(twisted, **given).checks for given in ({}, tests))
    assert after["uplift"].utilisation < 0.6 * before["uplift"].utilisation
    assert after["twisting"].utilisation == before["twisting"].utilisation
    assert after["twisting"].steps[-1] == before["twisting"].steps[-1]
    assert index(twisted, "twisting", **tests) == pytest.approx(index(twisted, "twisting"), abs=0.05)


POST, PUSH = tube(406.4, 6.4, 1.5), {"horizontal": "3 kN", "height": "2 m"}


def allowed(post, **tests):
    return designer.check(post, **tests).checks["overturning"].capacity


def ultimate(post):
    return designer.check(post).lateral.figures["ultimate_load"]


@pytest.mark.parametrize("later", [{"method.cyclic": True}, {"ground.water": "0 m", "ground.tested_water": "5 m"}])
def test_a_static_test_on_a_dry_day_does_not_cancel_what_comes_later(later):
    static = project(POST, {"layers": [layer(10, phi="33 deg")]}, PUSH, method={"lateral": "api-sand"})
    design = static.changed(later)
    assert ultimate(design) < 0.7 * ultimate(static)
    assert allowed(design, **calibrated(design, "overturning", ultimate(static))) == pytest.approx(
        allowed(design), rel=0.03
    )


@pytest.mark.parametrize("raised", [{"ground.layers.1.phi": "38 deg"}, {"ground.water": None}])
def test_ground_made_stronger_after_its_tests_is_noticed(raised):
    tested = project(POST, {"water": "0 m", "layers": [layer(10, 8)]}, PUSH)
    tests = calibrated(tested, "overturning", 2 * ultimate(tested))
    assert any("tested_water" in warning for warning in tests["calibration"].warnings)
    for post, noticed in ((tested, False), (tested.changed(raised), True)):
        assert any("may count twice" in warning for warning in designer.check(post, **tests).warnings) == noticed


def test_stubs_that_beat_their_limit_lend_nothing_to_a_pile_that_it_does_not_bind():
    stub = project(tube(114.3, 4.5, 0.5), {"layers": [layer(15, 30)]}, {"uplift": "40 kN"})
    tests = calibrated(stub, "uplift", 0.95 * 100 * math.pi * 0.1143 * 0.5)
    longer = designer.check(stub.changed({"pile.embedment": "1 m"}), **tests)
    assert longer.checks["uplift"].capacity == pytest.approx(100 * math.pi * 0.1143 / 1.5)
    assert any("very short piles" in warning for warning in longer.warnings)
    assert designer.check(stub, **tests).checks["uplift"].capacity > 2 * designer.check(stub).checks["uplift"].capacity


def test_light_proof_tests_of_tubes_do_not_unlock_the_gain_of_helices():
    plain = project(tube(114.3, 4.5, 2), {"layers": [layer(15, 10)]}, {"uplift": "20 kN"})
    helices = pd.DataFrame({"measured_kN": [78, 82, 75, 85], "blade_mm": 300, "failed": True})
    tubes = pd.DataFrame({"measured_kN": [10, 10, 10], "failed": False})
    synthetic = pd.concat([helices, tubes]).assign(site="A", embedment_m=2)
    both = designer.calibrate(synthetic, project=plain)
    assert index(plain, "uplift", calibration=both, site="A") == pytest.approx(index(plain, "uplift"), abs=0.05)


@pytest.mark.parametrize(
    ("mode", "columns"), [("overturning", {"slope_deg": 10, "direction": "up"}), ("lateral", {"displacement_mm": 40})]
)
def test_sideways_failures_that_can_show_nothing_good_still_show_weakness(mode, columns):
    post = project(POST, {"layers": [layer(10, 20)]}, PUSH)
    tests = calibrated(post, mode, 0.4 * ultimate(post), **columns)
    assert allowed(post, **tests) == pytest.approx(0.4 * 0.98 * allowed(post), rel=0.03)
    with pytest.raises(designer.InputError, match="two calibrations"):
        designer.check(post, calibration=[tests["calibration"]] * 2, site="A")


def test_tests_on_a_slope_give_a_pile_on_that_slope_what_they_held():
    pile = {"section": "solid", "diameter": "500 mm", "embedment": "2.5 m"}
    sloping = project(pile, {"slope": "30 deg", "layers": [layer(15, 20)]}, {"compression": "300 kN"})
    tests = calibrated(sloping, "compression", 900, slope_deg=30)
    assert designer.check(sloping, **tests).checks["compression"].capacity == pytest.approx(0.98 * 900 / 3)


def test_torque_is_no_test_against_frost():
    screw = {**tube(88.9, 6, 2.5), "section": "screw", "blade": "300 mm"}
    frozen = project(screw, {"frost": {"depth": "1.5 m"}, "layers": [layer(10, 15)]}, {"uplift": "10 kN"})
    result = calibrated(frozen, "uplift", 50, torque_kNm=2)["calibration"]
    assert {item.least_torque for item in result.acceptance} == {None}
    assert any("against frost" in warning for warning in result.warnings)


def test_a_pile_that_moved_far_is_bad_news_though_it_held_and_a_light_proof_does_not_undo_it():
    post = project(POST, {"layers": [layer(10, 20)]}, PUSH)
    weak = 0.4 * ultimate(post)
    pushed = pd.DataFrame({"mode": "lateral", "measured_kN": [weak, 1.02 * weak], "displacement_mm": 40})
    proof = pd.DataFrame({"mode": "overturning", "measured_kN": [0.2 * weak]})
    synthetic = pd.concat([pushed, proof]).assign(site="A", embedment_m=1.5, failed=False)
    tests = {"calibration": designer.calibrate(synthetic, project=post), "site": "A"}
    assert allowed(post, **tests) == pytest.approx(0.4 * allowed(post), rel=0.03)
    as_tested = designer.check(post.changed({"loads.horizontal": f"{weak} kN"}), **tests).checks["ground_deflection"]
    assert as_tested.demand == pytest.approx(0.040, rel=0.01)
    assert any("H / r_k" in step.formula for step in as_tested.steps)
