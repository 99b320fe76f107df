"""Each code's combinations and factors, by hand."""

import math

import pandas as pd
import pytest

from designer import InputError, assess_reliability, calibrate, check, load_project, optimise
from designer.assembly.design import Design
from designer.codes import CODES, code_cases
from designer.project.code import CODE_NAMES
from example_projects import layer, tube

SHAFT = math.pi * 0.2 * 3 * 100 / 3
W6X9 = {"size": "W6x9", "steel": "A992", "embedment": "9 ft"}
HARD = [layer(8, soil="clay", su="190 kPa")]
CAUSES = [
    {"name": "D", "compression": "10 kN"},
    {"name": "S", "compression": "20 kN"},
    {"name": "W up", "uplift": "40 kN"},
    {"name": "W down", "compression": "30 kN"},
]


def project(code, pile=None, layers=None, ground=(), **tables):
    ground = {"layers": layers or [layer(20, 10)], **dict(ground)}
    code = code if isinstance(code, dict) else {"name": code}
    return {"format": 1, "code": code, "pile": pile or tube(200, 6, 3), "ground": ground, **tables}


def axial_loads(code, purpose, **structure):
    design = Design.of(
        load_project(project(code, structure={"kind": "cases", "height": "1 m", "cases": CAUSES, **structure}))
    )
    return {case.name: sum(action.axial for action in case.actions) for case in code_cases(design, purpose)}


def test_every_name_has_its_code():
    assert tuple(CODES) == CODE_NAMES


@pytest.mark.parametrize(
    ("code", "purpose", "least", "most"),
    [
        ("japan", "ground", 10 - 40, 10 + 30 + 0.35 * 20),
        ({"name": "japan", "factors": {"snow_companion": 0, "snow_long": 0}}, "ground", 10 - 40, 10 + 30),
        ("us-asd", "strength", 6 - 24, 10 + 0.45 * 30 + 0.525 * 20),
        ({"name": "us-asd", "edition": "7-16"}, "strength", 6 - 24, 10 + 0.45 * 30 + 0.75 * 20),
        ("us-lrfd", "strength", 9 - 40, 12 + 30 + 0.3 * 20),
        ({"name": "us-lrfd", "edition": "7-16"}, "strength", 9 - 40, 12 + 1.6 * 20 + 15),
        ("us-lrfd", "ground", 6 - 24, 34),
        ("eurocode", "ground", 10 - 60, 13.5 + 45 + 0.75 * 20),
        ({"name": "eurocode", "factors": {"variable": 1.6, "psi_snow": 0}}, "ground", 10 - 64, 13.5 + 32 + 0.96 * 30),
    ],
)
def test_the_code_combines_causes_given_apart(code, purpose, least, most):
    loads = axial_loads(code, purpose, combine=True).values()
    assert (min(loads), max(loads)) == pytest.approx((least, most))


def test_cases_named_like_causes_are_combined_abroad_and_warned_of_in_japan():
    assert axial_loads("us-asd", "ground")["0.6 D + 0.6 W up"] == pytest.approx(-18)
    assert axial_loads("japan", "ground")["W up"] == -40
    result = check(project("japan", structure={"kind": "cases", "height": "1 m", "cases": CAUSES}))
    assert any("structure.combine = true" in warning for warning in result.warnings)
    with pytest.raises(InputError, match="already a combination"):
        axial_loads(
            "us-asd", "ground", combine=True, cases=[CAUSES[0], {"name": "D+W", "uplift": "3 kN", "cause": "wind"}]
        )


@pytest.mark.parametrize(
    ("code", "duration", "factor"),
    [
        ("japan", "short", 1.5),
        ("us-asd", "short", 2),
        ("us-lrfd", "long", 3),
        ("eurocode", "short", 1.5 * 1.15 * 1.4),
        ("eurocode", "long", 1.35 * 1.15 * 1.4),
        ({"name": "eurocode", "approach": "DA1"}, "short", 1.3 * 1.6 * 1.4),
        ({"name": "eurocode", "approach": "DA3"}, "short", 1.5 * 1.1 * 1.25 * 1.4),
        ({"name": "us-asd", "factors": {"uplift": 2.7}}, "short", 2.7),
    ],
)
def test_the_whole_margin_on_uplift(code, duration, factor):
    result = check(project(code, loads={"uplift": "10 kN", "duration": duration}))
    assert result.checks["uplift"].utilisation == pytest.approx(10 * factor / SHAFT)
    assert result.to_json()["code"] == (code if isinstance(code, str) else code["name"])


def test_m2_weakens_tan_phi_and_su():
    loads, weak = {"horizontal": "3 kN", "height": "2 m"}, math.degrees(math.atan(math.tan(math.radians(35)) / 1.25))
    for strong, design in (
        ({"phi": "35 deg"}, {"phi": f"{weak} deg"}),
        ({"soil": "clay", "su": "70 kPa"}, {"soil": "clay", "su": "50 kPa"}),
    ):
        ultimate = check(project("japan", layers=[layer(9, 10, **design)], loads=loads)).lateral.figures[
            "ultimate_load"
        ]
        result = check(project({"name": "eurocode", "approach": "DA3"}, layers=[layer(9, 10, **strong)], loads=loads))
        assert result.checks["overturning"].utilisation == pytest.approx(4.5 / ultimate)


def test_an_unknown_factor_is_refused():
    with pytest.raises(InputError, match=r'code.factors.*did you mean "uplift"'):
        check(project({"name": "us-asd", "factors": {"uplfit": 2}}, loads={"uplift": "1 kN"}))


def test_a_w6x9_does_not_pass_service_loads_at_full_yield():
    loads = {"horizontal": "2.2 kip", "moment": "4.5 kip-ft", "height": "5 ft"}
    assert not any(
        check(project(code, W6X9, HARD, loads=loads)).checks["steel_stress"].passed for code in CODE_NAMES[1:]
    )


def test_lateral_buckling_by_the_aij_formulas():
    pile = {
        "section": "h",
        "depth": "200 mm",
        "flange_width": "100 mm",
        "web": "5.5 mm",
        "flange": "8 mm",
        "embedment": "3 m",
    }
    result = check(
        project("japan", pile | {"unbraced_length": "4 m"}, HARD, loads={"horizontal": "1 kN", "height": "1 m"})
    )
    allowed = 1.5 * 89_000 / (4000 * 200 / 800)
    assert result.to_json()["steel"]["moment_capacity_kNm"] == pytest.approx(
        allowed * 1e3 * result.design.section.section_modulus
    )


def test_reliability_feels_lateral_buckling():
    tables = {"loads": {"horizontal": "8 kN", "height": "1.5 m"}, "checks": {"only": ["steel_stress"]}}
    braced, free = (
        assess_reliability(project("japan", W6X9 | {"unbraced_length": length}, HARD, **tables))
        .limit_states["steel_stress"]
        .beta
        for length in ("0 m", "4 m")
    )
    assert free < braced - 1.5


def test_frost_by_hand():
    frost = {"frost": {"depth": "1 m", "adfreeze": "100 kPa"}}
    pile = {**W6X9, "embedment": "3 m"}
    peak = check(project("us-asd", pile, HARD, frost, loads={"compression": "3 kN"}))
    assert peak.checks["frost"].capacity == pytest.approx(0.49987 * 2 * 190 / 2, rel=1e-4)
    result = check(project("us-asd", pile, HARD, frost, loads={"compression": "3 kN", "duration": "long"}))
    assert result.to_json()["axial"]["frost_kN"] == pytest.approx(49.99, abs=0.01)
    assert result.checks["frost"].capacity == pytest.approx(0.49987 * 2 * 190 / 2 + 0.6 * 3, rel=1e-4)


def test_a_pile_that_ends_in_the_frost_is_jacked_out():
    pile = {**tube(76, 4, 1.1), "section": "screw", "blade": "300 mm"}
    assert not check(project("japan", pile, ground={"frost": {"depth": "1 m"}}, loads={"compression": "1 kN"})).passed


def test_corrosion_from_a_life():
    """FHWA's example: 86 um of zinc lasts 16 years, and leaves 0.23 mm a face at 35."""
    life = {"years": 35, "exposure": "undisturbed", "galvanising": "86 um"}
    assert load_project(project("japan", {**W6X9, "durability": life})).pile.loss == pytest.approx(0.228e-3)
    bare = {"years": 50, "exposure": "fill"}
    assert load_project(project("japan", {**W6X9, "durability": bare})).pile.loss == pytest.approx(1.2e-3)


def test_broms_as_the_design_method():
    tables = {"loads": {"horizontal": "3 kN", "height": "2 m"}, "method": {"overturning": "broms"}}
    sand = check(project("us-asd", layers=[layer(9, 10, phi="30 deg")], **tables)).checks["overturning"]
    assert sand.utilisation == pytest.approx(2.86 * 2 * (3 * 3 + 6) / (3 * 18 * 0.2 * 27))
    reach = 2.86 * 3 / (9 * 40 * 0.2)
    needed = 0.3 + reach * (1 + math.sqrt(2 + (4 * 2 + 1.2) / reach))
    clay = check(project("eurocode", tube(200, 6, needed), [layer(9, soil="clay", su="40 kPa")], **tables))
    assert clay.checks["overturning"].utilisation == pytest.approx(1)


def synthetic_pulls(*loads, **columns):
    tests = pd.DataFrame({"site": "A", "measured_kN": loads, "embedment_m": 3, **columns})
    return calibrate(tests, project=project("japan", loads={"uplift": "1 kN"}))


@pytest.fixture(scope="module")
def strong():
    return synthetic_pulls(120, 100, 110)


@pytest.mark.parametrize(
    ("code", "allowed"), [("japan", 100 / 1.5), ("us-asd", 100 / 1.5), ("eurocode", 110 / 1.2 / 1.15)]
)
def test_load_tests_by_each_codes_rule(strong, code, allowed):
    found = check(project(code, loads={"uplift": "40 kN"}), calibration=strong, site="A").to_json()["load_tests"][
        "uplift"
    ]
    assert found["allowable_kN"] == pytest.approx(allowed)
    assert found["skin_friction_kPa"] == pytest.approx(100 / (math.pi * 0.2 * 3))
    assert found["proof_load_kN"] == pytest.approx(40 * (1.5 * 1.15 * 1.1 if code == "eurocode" else 1.5))


def test_good_news_holds_only_at_the_site_and_near_the_tested_pile(strong):
    pulled = project(
        "japan", loads={"uplift": "100 kN"}, search={"embedment": {"min": "1 m", "max": "19 m", "step": "0.1 m"}}
    )
    assert check(pulled, calibration=strong).checks["uplift"].capacity == pytest.approx(SHAFT / 1.5)
    long = {**pulled, "pile": tube(200, 6, 15)}
    assert check(long, calibration=strong, site="A").checks["uplift"].capacity == pytest.approx(5 * SHAFT / 1.5)
    assert optimise(pulled, basis="code", calibration=strong, site="A").design.embedment == 4.5


def test_a_failure_is_bad_news_everywhere_and_a_pile_that_held_is_none():
    pulled = project("japan", loads={"uplift": "20 kN"})
    weak, held = synthetic_pulls(0.38 * SHAFT, SHAFT), synthetic_pulls(30, 30, failed=False)
    assert check(pulled, calibration=weak).checks["uplift"].capacity == pytest.approx(0.38 * SHAFT / 1.5)
    assert check(pulled, calibration=held, site="A").checks["uplift"].capacity == pytest.approx(SHAFT / 1.5)
