"""Proof loads, a footing's own weight and idle factors, by hand."""

import math

import pytest

from designer import check
from designer.checks.steel import SteelStress
from example_projects import layer, tube

GIVEN = [layer(8, phi="33 deg", unit_weight="18 kN/m3", skin_friction="15 kPa", end_bearing="300 kPa")]
FOOTING = {"section": "square", "width": "1 m", "embedment": "2 m"}
SIDEWAYS = {"horizontal": "3 kN", "height": "2 m"}


def checked(code, pile, loads, ground=(), method=(), **tables):
    return check(
        {
            "format": 1,
            "code": code if isinstance(code, dict) else {"name": code},
            "pile": pile,
            "ground": {"layers": GIVEN, **dict(ground)},
            "method": {"axial": "given", "lateral": "api-sand", **dict(method)},
            "loads": loads,
            **tables,
        }
    )


def proof(result, mode):
    return result.to_json()["load_tests"][mode]["proof_load_kN"]


@pytest.mark.parametrize(
    ("ground", "gain"),
    [
        ({}, 1),
        ({"scour": "1 m"}, 4 / 3),
        ({"ignore_top": "1 m"}, 4 / 3),
        ({"slope": "20 deg", "slope_friction": 0.8}, 1.25),
    ],
)
def test_the_proof_load_includes_the_soil_that_is_not_counted_on(ground, gain):
    result = checked("us-asd", tube(200, 6, 4), {"uplift": "10 kN"}, ground)
    assert proof(result, "uplift") == pytest.approx(10 * 1.5 * gain)


def test_a_sideways_proof_load_does_too():
    whole, scoured = (checked("us-asd", tube(200, 6, 3), SIDEWAYS, ground) for ground in ({}, {"scour": "1 m"}))
    assert proof(whole, "overturning") == pytest.approx(3 * 2)
    lost = scoured.checks["overturning"].utilisation / whole.checks["overturning"].utilisation
    assert proof(scoured, "overturning") == pytest.approx(3 * 2 * lost)
    stricter = checked("us-asd", tube(200, 6, 3), SIDEWAYS, checks={"overturning_factor": 4})
    assert proof(stricter, "overturning") == pytest.approx(3 * 4)


@pytest.mark.parametrize(("loads", "mode"), [({"uplift": "1 kN"}, "uplift"), ({"compression": "1 kN"}, "frost")])
def test_a_pull_proves_the_ground_below_the_frost(loads, mode):
    result = checked("us-asd", tube(200, 6, 4), loads, {"frost": {"depth": "1 m", "adfreeze": "50 kPa"}})
    assert proof(result, mode) == pytest.approx(2 * 50 * math.pi * 0.2 * 4 / 3)


def test_a_footings_weight_helps_unfactored_and_presses_factored():
    pulled = checked("eurocode", FOOTING, {"uplift": "100 kN", "duration": "long"})
    weight = pulled.design.section.mass_per_metre * 9.80665e-3 * 2
    assert pulled.checks["uplift"].utilisation == pytest.approx(135 / (15 * 8 / 1.15 / 1.4 + weight), rel=1e-3)
    pressed = checked("eurocode", FOOTING, {"compression": "200 kN", "duration": "long"})
    assert pressed.checks["compression"].demand == pytest.approx(1.35 * (200 + weight - 18 * 2), rel=1e-3)


def test_a_plain_pile_in_japan_keeps_its_compression():
    result = checked("japan", {"section": "solid", "diameter": "1 m", "embedment": "2 m"}, {"compression": "200 kN"})
    assert result.checks["compression"].demand == 200
    assert any("own weight" in assumption for assumption in result.notes.assumptions)


@pytest.mark.parametrize(("approach", "idle"), [("DA1", True), ("DA2", False)])
def test_a_factor_without_effect_is_reported(approach, idle):
    result = checked({"name": "eurocode", "approach": approach, "factors": {"overturning": 3}}, FOOTING, SIDEWAYS)
    assert any("code.factors.overturning" in warning for warning in result.warnings) == idle


def test_a_footing_takes_the_moment_of_its_slender_post():
    post, loads = {"diameter": "100 mm", "thickness": "4 mm"}, {"horizontal": "0.3 kN", "height": "8 m"}
    result = checked("japan", FOOTING, loads | {"compression": "3 kN"}, post=post)
    member, forces = SteelStress().worst_member(result.checks["steel_stress"].state)
    euler = math.pi**2 * member.modulus * math.pi * (0.1**4 - 0.092**4) / 64 / 17**2
    assert result.concrete_moment == pytest.approx(0.3 * 8 / (1 - 3 / euler))
    assert result.concrete_moment >= forces.moment[0]
    assert any("slenderness" in warning for warning in result.warnings)
