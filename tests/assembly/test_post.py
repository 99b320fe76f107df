import math

import pytest
from scipy.integrate import quad

from designer import InputError, check, optimise
from example_projects import layer, tube

POST = {"diameter": "165.2 mm", "thickness": "6 mm"}
FOOTING = {"section": "square", "width": "0.8 m", "embedment": "2 m"}
SIGN = {"kind": "sign", "plates": [{"width": "2 m", "height": "1 m", "centre_height": "5.5 m"}]}


def project(pile=FOOTING, post=POST, **tables):
    loads = {} if "structure" in tables else {"loads": {"horizontal": "1.5 kN", "height": "6 m"}}
    return {"format": 1, "pile": pile, "post": post, "ground": {"layers": [layer(12, 15)]}, **loads, **tables}


def inertia(diameter, wall=0.006):
    return math.pi / 64 * (diameter**4 - (diameter - 2 * wall) ** 4)


def own_bending(result, height=6):
    figures = result.lateral.figures
    return figures["top_deflection"] - figures["ground_deflection"] - height * figures["ground_rotation"]


@pytest.mark.parametrize("law", ["jra-linear", "aij"])
def test_the_post_bends_with_its_own_stiffness(law):
    result = check(project(tube(508, 9, 2), method={"lateral": law}))
    assert own_bending(result) == pytest.approx(1.5 * 216 / 3 / 205e6 / inertia(0.1652), rel=1e-6)
    stress = 9 / (inertia(0.1652) / 0.0826)
    assert result.checks["steel_stress"].demand == pytest.approx(stress, rel=1e-3)
    if law == "jra-linear":
        assert result.lateral.figures["top_deflection"] == pytest.approx(0.06087, rel=5e-3)


def test_a_taper_deflects_and_is_stressed_along_its_height():
    result = check(project(post={"diameter": "200 mm", "thickness": "6 mm", "top_diameter": "60 mm"}))

    def width(z):
        return 0.2 - 0.14 * z / 6

    assert own_bending(result) == pytest.approx(
        quad(lambda z: 1.5 * (6 - z) ** 2 / 205e6 / inertia(width(z)), 0, 6)[0], rel=1e-4
    )
    worst = max(1.5 * (6 - z / 100) * width(z / 100) / 2 / inertia(width(z / 100)) for z in range(600))
    assert worst > 1.1 * 9 * 0.1 / inertia(0.2)
    assert result.checks["steel_stress"].demand == pytest.approx(worst, rel=0.01)


def test_wind_and_weight_are_the_posts_and_not_the_footings():
    wind = {"standard": "japan-road", "speed": "50 m/s"}
    result = check(project(post={**POST, "top_diameter": "105.2 mm"}, structure=SIGN, wind=wind))
    dead, blowing = result.design.loading.cases[0].actions
    assert blowing.horizontal == pytest.approx(0.613e-3 * 2500 * (2.4 + 0.7 * 5 * (0.1652 + 0.1152) / 2))
    steel = 7850 * math.pi * 0.006 * 0.1292 * 6
    assert dead.axial == pytest.approx(0.6 + steel * 9.80665e-3)
    assert result.design.mass == pytest.approx(steel + 2400 * 0.64 * 2)


def test_a_footings_weight_counts_once_as_dead_load():
    result = check(
        project(code={"name": "us-asd"}, loads={"uplift": "50 kN"})
        | {"ground": {"water": "1 m", "layers": [layer(12, 15)]}}
    )
    weight = 0.64 * (2400 * 9.80665e-3 * 2 - 9.81)
    assert result.checks["uplift"].capacity == pytest.approx(3.2 * 2 * 50 / 2 + 0.6 * weight)


def test_concrete_is_checked_against_a_capacity_or_shown_as_not_checked():
    unknown, known = check(project()), check(project({**FOOTING, "moment_capacity": "9 kNm"}))
    assert "concrete" in unknown.notes.switched_off and 9 < unknown.to_json()["concrete"]["moment_kNm"] < 10
    assert known.governing == "concrete" and not known.passed


def test_the_search_sizes_the_post():
    search = {
        "embedment": ["2 m", "3 m"],
        "post": {"catalogue": "jis-g3444", "diameter": {"min": "100 mm", "max": "200 mm"}},
    }
    result = optimise(project(post={}, search=search), basis="code")
    passing = [option.post for option in result.space.options if check(project(post={"size": option.post.name})).passed]
    assert result.design.post.name == min(passing, key=lambda post: post.mass_per_metre).name


def test_a_post_needs_its_size_and_is_steel():
    with pytest.raises(InputError, match=r"post\.diameter"):
        check(project(post={}))
    with pytest.raises(InputError, match="steel"):
        check(project(post={"section": "solid", "diameter": "300 mm"}))
