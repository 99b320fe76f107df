import math
import re

import numpy as np
import pytest

from designer import InputError, check
from example_projects import anchor, layer, sign, tube


def lateral(project):
    return check(project).to_json()["lateral"]


# Ground deflection (mm), ground rotation (mrad) and top deflection (mm), from matrix exponentials.
@pytest.mark.parametrize(
    ("project", "expected"),
    [
        (sign(), (4.7243, 7.9713, 199.95)),
        (sign(loads__horizontal="-3 kN"), (4.7243, 7.9713, 199.95)),
        (sign(300, 1.8, [layer(1, 3), layer(9, 20)]), (8.8012, 7.9944, 110.55)),
        (sign(layers=[layer(9, 5)], loads__horizontal="0.9 kN"), (2.4582, 3.4131, 69.200)),
        (sign(layers=[layer(2, 5), layer(9, 50)]), (8.1940, 11.377, 230.67)),
        (sign(300, 2.5, [layer(0.5, 0), layer(9, 10)]), (6.2399, 5.5765, 88.643)),
        (sign(300, 2.5, ground__ignore_top="0.5 m"), (6.2399, 5.5765, 88.643)),
    ],
)
def test_linear_deflections(project, expected):
    found = lateral(project)
    names = ("ground_deflection_mm", "ground_rotation_mrad", "top_deflection_mm")
    assert [found[name] for name in names] == pytest.approx(expected, rel=1e-4)


def test_us_units():
    pile = {"diameter": "8.625 in", "thickness": "0.25 in", "embedment": "7 ft"}
    assert lateral(sign(pile=pile, loads__horizontal="0.6 kip"))["ground_deflection_mm"] == pytest.approx(
        3.5925, rel=1e-4
    )


@pytest.mark.parametrize(("slope", "expected"), [(0, 2.5140), (30, 4.5912)])
def test_a_slope_softens_the_springs(slope, expected):
    project = sign(
        layers=[layer(3, 3, "clay")],
        pile=tube(48.6, 2.4, 1.5),
        loads={"horizontal": "0.8 kN", "height": "0.3 m"},
        method={"lateral": "aij-linear", "reference_deflection": "4.86 mm"},
        ground__slope=f"{slope} deg",
    )
    assert lateral(project)["ground_deflection_mm"] == pytest.approx(expected, rel=1e-4)


def test_a_slope_states_its_assumptions_and_warns_beyond_the_tests():
    level, steep = check(sign()), check(sign(ground__slope="35 deg"))
    assert steep.lateral.figures["ultimate_load"] == pytest.approx(0.3 * level.lateral.figures["ultimate_load"])
    assert any("ultimate pressure keeps 0.30" in note for note in steep.notes.assumptions)
    assert any("beyond the 30" in warning for warning in steep.warnings)
    assert check(anchor(ground__slope="30 deg")).axial.uplift == pytest.approx(0.8 * math.pi * 0.0763 * 40)


def test_a_pile_that_deflects_little_can_overturn():
    result = check(sign(300, 1.1, [layer(9, 20, phi="30 deg")], loads__horizontal="2.29 kN"))
    assert result.checks["ground_deflection"].passed and not result.passed
    assert result.governing == "overturning"
    assert result.lateral.figures["ultimate_load"] == pytest.approx(0.76247, rel=1e-4)
    assert result.lateral.figures["broms_load"] == pytest.approx(0.5 * 18 * 0.3 * 1.1**3 * 3 / 8.6)
    assert result.checks["overturning"].utilisation == pytest.approx(1.5 * 2.29 / 0.76247, rel=1e-4)


def test_switching_overturning_off_is_said():
    result = check(sign(checks__only=["ground_deflection"]))
    assert result.to_json()["switched_off"] == ["overturning", "top_deflection", "steel_stress"]
    assert "Overturning is switched off" in result.warnings[0]


def test_no_equilibrium_is_a_failure_and_not_a_number():
    document = check(sign(300, 1, method__lateral="aij", loads__horizontal="50 kN")).to_json()
    assert document["passed"] is False
    assert document["lateral"]["equilibrium"] is False
    failed = {"utilisation": None, "passed": False, "case": "given loads", "demand": None, "allowed": 10, "unit": "mm"}
    assert document["checks"]["ground_deflection"] == failed


def test_water_lightens_sand():
    dry, wet = (lateral(sign(ground__water=depth))["ultimate_load_kN"] for depth in ("5 m", "0 m"))
    assert wet / dry == pytest.approx((18 - 9.81) / 18)


def test_scour_is_a_lower_ground_surface():
    clay = [layer(9, 4, "clay")]
    scoured = lateral(sign(300, 3, clay, ground__scour="0.5 m"))
    lowered = lateral(sign(300, 2.5, clay, loads__height="8 m", loads__top="8.5 m"))
    for name in ("ultimate_load_kN", "top_deflection_mm", "max_moment_kNm"):
        assert scoured[name] == pytest.approx(lowered[name])


def test_n_that_varies_through_a_layer_is_the_limit_of_thin_layers():
    steps = [layer(round(0.05 * (index + 1), 2), 2 + 0.25 * (index + 0.5)) for index in range(40)]
    smooth, stepped = (lateral(sign(layers=layers)) for layers in ([layer(2, [2, 12])], steps))
    assert smooth["ground_deflection_mm"] == pytest.approx(stepped["ground_deflection_mm"], rel=3e-3)


def test_steel_stress_and_buckling_by_hand():
    loads = {"horizontal": "1 kN", "height": "4 m", "compression": "30 kN", "torsion": "2 kNm", "duration": "short"}
    result = check(sign(200, 3, [layer(9, 1400)], loads=loads, pile__corrosion="1 mm"))
    outer, inner = 0.198, 0.188
    area, inertia = math.pi / 4 * (outer**2 - inner**2), math.pi / 64 * (outer**4 - inner**4)
    modulus, strength = 2 * inertia / outer, 235e3 * (0.8 + 5 * 0.005 / outer)
    stress = math.hypot(30 / area + 4 / modulus, 3**0.5 * 2 / (2 * modulus))
    assert result.checks["steel_stress"].utilisation == pytest.approx(stress / strength, rel=2e-3)
    ratio = 2 * (4 + 5 * 0.2) / (inertia / area) ** 0.5 / (1500 / (strength / 1e3 / 1.5) ** 0.5)
    allowed = 1.5 * 18 / 65 * strength / ratio**2
    assert result.checks["buckling"].utilisation == pytest.approx(
        30 / area / allowed + 4 / modulus / strength, rel=2e-3
    )
    assert result.checks["twisting"].capacity == pytest.approx(math.pi * 0.2 * 3 * 200 * 0.1 / 1.5)


def test_compression_amplifies_deflection_on_springs_that_yield():
    first, second = (
        lateral(sign(200, 3, method={"second_order": order}, loads__compression="20 kN")) for order in (False, True)
    )
    # A cantilever on its flexible base buckles at about P = H h / (top deflection), times 1.2 for the bent shape.
    critical = 3 * 7.5 / (first["top_deflection_mm"] / 1e3 * 7.5 / 8)
    assert 1 / (1 - 20 / (1.25 * critical)) < second["top_deflection_mm"] / first["top_deflection_mm"]
    assert second["top_deflection_mm"] / first["top_deflection_mm"] < 1 / (1 - 20 / (0.6 * critical))


def building(method, layers, embedment=10, **changes):
    pile = {"section": "solid", "diameter": "1 m", "embedment": f"{embedment} m"}
    loads = {"compression": "1000 kN", "uplift": "100 kN"}
    return check(sign(layers=layers, pile=pile, loads=loads, method={"axial": method}, **changes))


def test_mlit_1113_caps_and_averages():
    layers = [layer(4, soil="clay", su=["50 kPa", "150 kPa"]), layer(10.5, 40), layer(20, 100)]
    result = building("mlit-1113", layers, ground__water="5 m")
    shaft = math.pi * (75 * 2 + 100 * 2 + 100 * 6)
    tip = 150 * 40 * math.pi / 4  # the stronger layer under it counts only once the tip is inside
    weight = result.design.section.mass_per_metre * 9.80665e-3 * 10 - 9.81 * math.pi / 4 * 5
    assert (result.axial.shaft, result.axial.tip) == pytest.approx((shaft, tip))
    assert result.axial.uplift == pytest.approx(0.8 * shaft + weight)
    assert result.checks["compression"].capacity == pytest.approx((shaft + tip) / 3)
    assert result.checks["uplift"].capacity == pytest.approx(8 / 15 * shaft + weight)


def test_a_tip_on_a_boundary_takes_the_weaker_soil():
    for layers in ([layer(10, 40), layer(20, 4, "clay")], [layer(10, 4, "clay"), layer(20, 40)]):
        assert building("mlit-1113", layers).axial.tip == pytest.approx(6 * 25 * math.pi / 4)


def test_a_screw_grips_with_its_blade():
    project = anchor(pile__section="screw", pile__blade="96 mm")
    assert check(project).axial.uplift == pytest.approx(math.pi * 0.096 * 20 * 2)


def test_only_what_a_check_needs_is_required():
    project = anchor(ground__layers=[layer(12, soil="sand", phi="30 deg")], loads__horizontal="1 kN")
    with pytest.raises(InputError, match=r"layers\[1\]\.n: is missing, and the uplift check needs it"):
        check(project)
    document = check(project.changed({"checks.only": ["overturning"], "method.lateral": "aij-linear"})).to_json()
    assert document["axial"]["shaft_kN"] is None and document["lateral"]["ground_deflection_mm"] is None
    assert document["lateral"]["ultimate_load_kN"] > 0


def test_derived_values_are_listed():
    (derived,) = check(sign()).notes.derived
    assert (derived.layer, derived.name, derived.top) == (1, "phi", pytest.approx(np.sqrt(200) + 15))


def test_solar_uplift_and_overturning_act_together():
    structure = {"kind": "solar", "tilt": "20 deg", "area": "6 m2", "height": "1.5 m", "weight": "0.9 kN"}
    wind = {"speed": "34 m/s", "roughness": "III"}
    project = sign(layers=[layer(9, 12)], pile=tube(114.3, 4.5, 3), loads=None, structure=structure, wind=wind)
    checks = check(project).checks
    assert checks["uplift"].demand == pytest.approx(1.61 * 0.8284 * 6 * math.cos(math.radians(20)) - 0.9, rel=1e-3)
    assert checks["uplift"].capacity == pytest.approx(math.pi * 0.1143 * 40 * 3 / 1.5)
    both = math.hypot(checks["uplift"].utilisation, checks["overturning"].utilisation)
    assert checks["inclined_pull"].utilisation == pytest.approx(both)


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"pile__embedment": "9.5 m"}, "pile.embedment: 9.5 m goes below the last layer"),
        ({"pile__embedment": None}, "pile.embedment: is missing"),
        ({"checks__only": ["overturn"]}, 'did you mean "overturning"'),
        ({"checks__only": ["uplift"]}, "none of these checks applies"),
        ({"loads": None}, "nothing to check"),
        ({"method__lateral": "pisa-sand", "pile__embedment": "8 m"}, "method.lateral"),
    ],
)
def test_what_cannot_be_checked_is_refused(changes, says):
    with pytest.raises(InputError, match=says):
        check(sign(**changes))


def test_overturning_is_named_as_the_cause_of_no_equilibrium():
    assert check(sign(300, 1, method__lateral="aij")).governing == "overturning"


def test_the_workings_of_overturning_follow_by_hand():
    pressure, collapse, _ = check(sign(400, 2, [layer(9, 10, phi="30 deg")])).checks["overturning"].steps
    assert "σ' = 0 kPa ... 36 kPa, Kp = 3; pu(0 m) = 0 kN/m, pu(2 m) = 129.6 kN/m" in pressure.numbers
    # 7.5 z^2 + 2 z^3 / 3 = 15 + 8/3 at z = 1.4448, and the resistance above z is 32.4 z^2.
    assert re.match(r"z = 1.445 m; 67.63\d kN - 61.96\d kN = 5.66\d kN", collapse.numbers)


@pytest.mark.parametrize("material", [{"steel": "SS400"}, {"modulus": "205 GPa"}])
def test_a_solid_steel_bar_has_its_stress_checked(material):
    pile = {"section": "solid", "diameter": "60 mm", "embedment": "3 m", **material}
    result = check(sign(layers=[layer(9, 30)], pile=pile, loads={"horizontal": "2 kN", "height": "3 m"}))
    assert result.checks["steel_stress"].demand == pytest.approx(6 / (math.pi * 0.06**3 / 32), rel=0.02)
    assert result.design.section.mass_per_metre == pytest.approx(7850 * math.pi * 0.03**2)


def test_a_friction_angle_derived_from_varying_n_follows_its_curve():
    steps = [layer(round(0.05 * (index + 1), 2), 5 + 0.75 * (index + 0.5)) for index in range(60)]
    smooth, stepped = (lateral(sign(300, 2.7, layers))["ultimate_load_kN"] for layers in ([layer(3, [5, 50])], steps))
    assert smooth == pytest.approx(stepped, rel=5e-3)


def test_overturning_alone_needs_no_blow_count():
    project = sign(300, 1.1, [layer(9, phi="30 deg")], method=None, checks={"only": ["overturning"]})
    assert lateral(project)["ultimate_load_kN"] == pytest.approx(0.76247, rel=1e-4)
