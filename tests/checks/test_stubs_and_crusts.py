"""Very short piles, and very soft ground over firm: where a search once found a pile that would not stand."""

import math

import pytest

from designer import check, optimise
from example_projects import layer, tube

PEAT_OVER_CLAY = [layer(3, soil="clay", su="5 kPa"), layer(10, soil="clay", su="100 kPa")]


def project(pile, layers, ground=(), **loads):
    return {"format": 1, "pile": pile, "ground": {"layers": layers, **dict(ground)}, "loads": loads}


def footing(embedment):
    return {"section": "solid", "diameter": "600 mm", "embedment": f"{embedment} m"}


def said(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize(("depth", "share"), [(0.6, 0.2), (1.5, 0.5), (3.0, 1.0), (4.0, 1.0)])
def test_a_shallow_tip_in_sand_bears_in_proportion_to_its_depth(depth, share):
    result = check(project(footing(depth), [layer(10, 20)], compression="100 kN", duration="long"))
    ultimate = math.pi * 0.6 * depth * 200 / 3 + share * 150 * 20 * math.pi * 0.09
    assert result.checks["compression"].capacity == pytest.approx(ultimate / 3)
    assert said(result, "less than 5 diameters deep") == (share < 1)


@pytest.mark.parametrize("depth", [0.5, 1.5, 9.0])
def test_friction_is_bounded_by_the_cone_of_sand(depth):
    ground = [layer(10, 25, phi="35 deg")]
    result = check(project(tube(300, 6, depth), ground, {"water": "0 m"}, uplift="8 kN"))
    top = 0.15 + depth * math.tan(math.radians(35))
    cone = (18 - 9.81) * math.pi * depth / 3 * (0.15**2 + 0.15 * top + top**2)
    friction = math.pi * 0.3 * depth * 250 / 3
    assert result.checks["uplift"].capacity == pytest.approx(min(friction, 3 * cone) / 1.5)
    assert said(result, "cone of") == (friction > cone)


def test_a_helix_just_inside_stiff_clay_punches_up_into_the_peat():
    screw = {**tube(89.1, 5.5, 3.4), "section": "screw", "blade": "400 mm"}
    result = check(project(screw, PEAT_OVER_CLAY, uplift="70 kN"))
    plug = math.pi * 0.4 * 0.4 * 100 + (18 * 3.4 + 9 * 5) * math.pi * 0.04
    shaft = math.pi * 0.0891 * 3 * 5  # at most
    assert plug < 1.5 * result.checks["uplift"].capacity < plug + shaft


@pytest.mark.parametrize("ignored", ["0 m", "3 m"])
def test_peat_hardly_confines_the_clay_under_it(ignored):
    pile = {**footing(3.6), "head": "fixed"}
    result = check(project(pile, PEAT_OVER_CLAY, {"ignore_top": ignored}, horizontal="10 kN", height="0 m"))
    # The peat has a fifth of the strength that counts in full, so the clay begins 0.6 m down.
    clay = 100 * 0.6 * 0.6 * (2 + 2.8 * 0.9 / 0.6)
    peat = 5 * 0.6 * (5.5 * 1.5 + 9 * 1.5) * (ignored == "0 m")
    assert result.lateral.figures["ultimate_load"] == pytest.approx(clay + peat)
    assert said(result, "hardly confines")


def test_ground_that_weakens_steadily_under_a_tip_limits_it():
    layers = [layer(2, soil="clay", su="150 kPa"), layer(3.5, soil="clay", su=["150 kPa", "5 kPa"])]
    pile = {**footing(1.5), "diameter": "1000 mm"}
    result = check(project(pile, layers, compression="100 kN", duration="long"))
    tip = 6 * 5 * 3**2 * math.pi / 4
    assert result.checks["compression"].capacity == pytest.approx((math.pi * 1.5 * 150 + tip) / 3)


def test_no_dead_load_holds_down_a_footing_above_the_frost_line():
    ground, loads = {"frost": {"depth": "1.2 m"}}, {"compression": "200 kN", "duration": "long"}
    frozen = project(footing(0.5), [layer(10, soil="clay", su="200 kPa")], ground, **loads)
    assert check(frozen).checks["frost"].utilisation == math.inf and said(check(frozen), "frost line")
    frozen["search"] = {"embedment": {"min": "0.5 m", "max": "3 m", "step": "0.1 m"}}
    assert optimise(frozen, basis="code").design.embedment == 1.2


@pytest.mark.parametrize(("stated", "share"), [(1.0, 0.4), (0.3, 0.3)])
def test_a_stiffness_on_a_slope_does_not_vouch_for_strength(stated, share):
    level, sloping = (
        check(project(tube(200, 6, 2), [layer(9, 10)], ground, horizontal="1 kN", height="1 m")).lateral.figures
        for ground in ({}, {"slope": "30 deg", "slope_stiffness": stated})
    )
    assert sloping["ultimate_load"] == pytest.approx(share * level["ultimate_load"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"section": "screw", "blade": "600 mm", "spacing": "1.5 m"}, "as a group"),
        ({"section": "screw", "blade": "600 mm"}, "may not reach its depth"),
        ({"embedment": "0.4 m"}, "may topple"),
    ],
)
def test_what_is_not_checked_is_said(changes, words):
    loads = {"compression": "10 kN", "height": "3 m"}
    usual = {**tube(89.1, 5.5, 4), "section": "screw", "blade": "200 mm", "spacing": "1.5 m"}
    assert said(check(project(tube(89.1, 5.5, 4) | changes, [layer(10, 15)], **loads)), words)
    assert not said(check(project(usual, [layer(10, 15)], **loads)), words)


@pytest.mark.parametrize(("name", "doubted"), [("長期", True), ("Long term", True), ("G", True), ("G + W", False)])
def test_a_case_that_sounds_lasting_is_not_silently_wind(name, doubted):
    structure = {"kind": "cases", "height": "1 m", "cases": [{"name": name, "compression": "5 kN"}]}
    tables = {"format": 1, "pile": tube(114.3, 6, 3), "ground": {"layers": [layer(9, 5)]}, "structure": structure}
    assert said(check(tables), "sounds lasting") == doubted


def test_a_thin_transition_does_not_hide_the_peat():
    ramp = [layer(2.999, soil="clay", su="5 kPa"), layer(3, soil="clay", su=["5 kPa", "100 kPa"]), PEAT_OVER_CLAY[1]]
    abrupt, gradual = (
        check(project(footing(3.6), layers, horizontal="10 kN", height="1 m")).lateral.figures["ultimate_load"]
        for layers in (PEAT_OVER_CLAY, ramp)
    )
    assert gradual == pytest.approx(abrupt, rel=0.01)


def test_frost_goes_as_deep_under_a_scoured_surface():
    ground = {"scour": "1 m", "frost": {"depth": "1.2 m", "adfreeze": "70 kPa"}}
    result = check(project(tube(100, 5, 2.5), [layer(10, soil="clay", su="100 kPa")], ground, uplift="1 kN"))
    assert result.checks["frost"].utilisation == pytest.approx(1.5 * 70 * 1.2 / (100 * 0.3))


OLD_HOLE = {"qu": {"mean": "30 kPa", "cv": 0}, "holes": [{"diameter": "2 m", "depth": "6 m", "offset": "0 m"}]}


def test_a_helix_at_the_foot_of_an_old_hole_pulls_up_into_its_backfill():
    screw = {**tube(140, 9, 6), "section": "screw", "blade": "450 mm"}
    result = check(project(screw, [layer(15, 25)], uplift="120 kN") | {"backfill": OLD_HOLE})
    plate, shaft = 9 * 15 * math.pi / 4 * (0.45**2 - 0.14**2), math.pi * 0.14 * 5.55 * 15  # the shaft at most
    assert plate + 0.8 * shaft < 1.5 * result.checks["uplift"].capacity < plate + shaft


def test_weak_backfill_does_not_lessen_the_drag():
    layers = [layer(10, soil="clay", su="40 kPa"), layer(30, 30)]
    dragged = project(tube(400, 9, 12), layers, {"settling": "10 m"}, compression="60 kN") | {"backfill": OLD_HOLE}
    assert check(dragged).checks["downdrag"].demand == pytest.approx(60 + math.pi * 0.4 * 10 * 40)


@pytest.mark.parametrize("beam", ["euler", "timoshenko"])
def test_a_short_socket_is_checked_for_the_shear_that_turns_it(beam):
    """A rigid pile under a moment, on uniform linear springs, has a shear of 1.5 M / L at mid-depth."""
    socket = project(tube(600, 8, 0.4), [layer(9, 50)], moment="20 kNm", height="0 m")
    result = check(socket | {"method": {"lateral": "jra-linear", "beam": beam}, "checks": {"only": ["steel_stress"]}})
    area = math.pi * 0.592 * 0.008 / 2
    assert result.checks["steel_stress"].demand == pytest.approx(3**0.5 * 1.5 * 20 / 0.4 / area, rel=0.01)
