"""Inputs that once passed an unsafe pile."""

import pytest

from designer import InputError, assess_reliability, check, optimise
from example_projects import layer, sign, tube

LENGTHS = {"embedment": {"min": "0.5 m", "max": "15 m", "step": "0.05 m"}}
PLATE = {"kind": "sign", "plates": [{"width": "2 m", "height": "1 m", "centre_height": "7.5 m"}]}


def project(pile=None, layers=None, ground=(), **tables):
    ground = {"layers": layers or [layer(20, 10)], **dict(ground)}
    return {"format": 1, "pile": pile or tube(165.2, 6, 3), "ground": ground, "search": LENGTHS, **tables}


def cases(height, **loads):
    return {"kind": "cases", "height": height, "cases": [{"name": "w", **loads}]}


def said(result, words):
    return any(words in warning for warning in result.warnings)


def test_nothing_holds_the_head_of_a_sign():
    wind = {"speed": "34 m/s", "roughness": "III"}
    free, fixed = (
        optimise(project({**tube(267.4, 6, 3), "head": head}, structure=PLATE, wind=wind), basis="code")
        for head in ("free", "fixed")
    )
    assert fixed.design.embedment == free.design.embedment == 2.25
    assert said(fixed, "head")


def test_a_moment_on_a_fixed_head_reaches_the_pile():
    result = check(project({**tube(165.2, 6, 3), "head": "fixed"}, structure=cases("0.3 m", moment="50 kNm")))
    assert not result.passed and said(result, "moment")


def test_a_slender_pile_buckles_in_mud():
    layers = [layer(15, 0, "clay", unit_weight="12 kN/m3"), layer(25, 50)]
    pile = {**tube(89.1, 3.2, 15.2), "tip": "closed"}
    assert not check(project(pile, layers, {"water": "0 m"}, loads={"compression": "30 kN"})).checks["buckling"].passed


def test_the_same_wind_by_either_route():
    loads = {"horizontal": "5 kN", "uplift": "22 kN"}
    given, tabled = project(loads={**loads, "height": "1.5 m"}), project(structure=cases("1.5 m", **loads, dead="0 kN"))
    first, second = (
        {name: limit.beta for name, limit in assess_reliability(each).limit_states.items()} for each in (given, tabled)
    )
    assert "inclined_pull" in first and first == pytest.approx(second, abs=0.04)


def test_a_lasting_load_is_not_wind():
    result = assess_reliability(project(loads={"compression": "30 kN", "duration": "long"}, target={"years": 10}))
    assert "dead" in result.variables.uncertainties and "wind" not in result.variables.uncertainties


def test_the_uncertainty_of_wind_acts_on_given_loads():
    usual, stormy = (
        assess_reliability(project(loads={"uplift": "10 kN"}, uncertainty=given))
        for given in ({}, {"wind": {"mean": 1.5, "cov": 0.5}})
    )
    assert stormy.limit_states["uplift"].beta < usual.limit_states["uplift"].beta - 0.5
    assert said(stormy, "uncertainty.wind")


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"checks__settlement": "20 mm"}, "checks.settlement"),
        ({"pile__axis": "weak"}, "pile.axis"),
        ({"pile__rows": 2}, "pile.rows"),
        ({"uncertainty__snow": {"cov": 0.2}}, "uncertainty.snow"),
        ({"ground__layers": [layer(9, 10, su="30 kPa")]}, "ground.layers[1].su"),
    ],
)
def test_a_key_with_no_effect_is_reported(changes, key):
    assert said(assess_reliability(sign(**changes), samples=200), key)


def test_a_layer_a_micron_thick_changes_nothing():
    thin = check(sign(layers=[layer(1, 10), layer(1.000001, 50), layer(9, 10)]))
    assert thin.checks["overturning"].utilisation == pytest.approx(
        check(sign()).checks["overturning"].utilisation, rel=1e-4
    )


def test_close_piles_keep_the_share_of_the_last_row():
    alone, close = (check(sign(**more)).lateral.figures["ultimate_load"] for more in ({}, {"pile__spacing": "0.6 m"}))
    assert close == pytest.approx(0.3 * alone)
    with pytest.raises(InputError, match="widths"):
        check(sign(pile__spacing="0.4 m"))


@pytest.mark.parametrize(
    ("pile", "ground", "loads", "law", "figure", "expected"),
    [
        (tube(273, 9, 1.5), layer(6, qc="8 MPa"), ("3 kN", "0.35 m"), "cpt-sand", "ultimate_load", 61.65),
        (
            *(tube(216.3, 8, 3.5), layer(8, soil="clay", su="100 kPa", eps50=0.005), ("30 kN", "1 m")),
            *("stiff-clay", "ground_deflection", 7.995e-3),
        ),
    ],
)
def test_spring_laws_against_a_separate_program(pile, ground, loads, law, figure, expected):
    tables = project(
        pile, [ground], loads=dict(zip(("horizontal", "height"), loads, strict=True)), method={"lateral": law}
    )
    assert check(tables).lateral.figures[figure] == pytest.approx(expected, rel=0.015)


def test_clay_that_grows_firm_is_soft_at_its_top():
    pile, loads = {**tube(89.1, 5.5, 28), "tip": "closed"}, {"compression": "130 kN", "height": "0.5 m"}
    whole = [layer(20, soil="clay", su=["2 kPa", "50 kPa"]), layer(40, 30)]
    split = [layer(2, soil="clay", su=["2 kPa", "6.8 kPa"]), layer(20, soil="clay", su=["6.8 kPa", "50 kPa"]), whole[1]]
    first, second = (
        check(project(pile, layers, loads=loads)).checks["buckling"].utilisation for layers in (whole, split)
    )
    assert first > 1 and first == pytest.approx(second, rel=0.1)


def test_drag_buckles_a_pile_in_mud():
    layers = [layer(7, 25), layer(14, soil="clay", su="4 kPa"), layer(40, 30)]
    pile = {**tube(89.1, 5.5, 24), "tip": "closed", "steel": "STK490"}
    assert (
        not check(project(pile, layers, {"settling": "14 m"}, loads={"compression": "90 kN"})).checks["buckling"].passed
    )
