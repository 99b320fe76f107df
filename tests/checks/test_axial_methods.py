"""The axial methods through a project. Values for cone files are from a separate program for the same formulas."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad

from designer import InputError, check
from example_projects import layer, tube


def axial(pile, ground, method="aij-small", **loads):
    ground = {"layers": ground} if isinstance(ground, list) else ground
    loads = loads or {"uplift": "5 kN", "compression": "5 kN"}
    return check({"format": 1, "pile": pile, "ground": ground, "loads": loads, "method": {"axial": method}})


def screw(diameter, embedment, **more):
    return {**tube(diameter, 6, embedment), "section": "screw", **more}


def synthetic_cone(depths, qc, fs, u2=None, *, water, weight):
    z = np.arange(0.02, depths[-1], 0.02)
    columns = {"qc_MPa": qc, "fs_kPa": fs, "u2_kPa": u2 or [0] * len(qc)}
    frame = pd.DataFrame({"depth_m": z} | {name: np.interp(z, depths, values) for name, values in columns.items()})
    return {"file": frame, "water": f"{water} m", "unit_weight": f"{weight} kN/m3", "cone_area_ratio": 0.8}


SENSITIVE = synthetic_cone(
    [0, 2, 4, 5, 8, 9, 13, 17],
    [0.5, 0.45, 0.35, 0.3, 0.4, 0.6, 0.9, 0.9],
    [30, 22, 9, 1, 1.2, 16, 22, 22],
    [0, 60, 150, 200, 280, 330, 450, 450],
    water=1,
    weight=16.5,
)


@pytest.mark.parametrize(
    ("pile", "ground", "method", "expected"),
    [
        (
            {**tube(356, 12.7, 7), "tip": "closed"},
            synthetic_cone([0, 2, 4, 6, 10], [3, 6, 12, 18, 18], [15, 30, 70, 100, 100], water=3, weight=18),
            *("cpt", (659.3, 895.8, 494.5)),
        ),
        ({**tube(323.9, 9.5, 15), "tip": "closed"}, SENSITIVE, "cpt", (337.7, 65.26, 337.6)),
        (
            screw(139.7, 2.6, blade="385 mm"),
            synthetic_cone([0, 1, 2, 5], [6, 7, 5, 5], [30, 35, 25, 25], water=6, weight=17),
            *("cpt", (28.62, 116.4, 115.9)),
        ),
        (
            {"size": "W6x9", "steel": "A992", "embedment": "3 m", "tip": "closed"},
            synthetic_cone([0, 1.5, 3, 5], [0.8, 1.2, 0.7, 0.7], [60, 80, 35, 35], water=2, weight=19) | {"nkt": 14},
            *("api", (38.38, 6.2, 38.38)),
        ),
    ],
    ids=["sand", "sensitive clay", "a helix", "a W section"],
)
def test_from_a_cone(pile, ground, method, expected):
    found = axial(pile, ground, method).axial
    assert (found.shaft, found.tip, found.uplift) == pytest.approx(expected, rel=0.04)


def test_the_values_of_a_report():
    layers = [
        layer(1, soil="clay", skin_friction="0 psf"),
        layer(6, soil="clay", skin_friction="600 psf", end_bearing="8 ksf"),
    ]
    found = axial({**tube(114.3, 6, 3), "tip": "closed"}, layers, "given").axial
    assert (found.shaft, found.tip) == pytest.approx((20.632, 3.930), rel=1e-3)


def test_api_in_sand_by_hand():
    found = axial({**tube(300, 9, 6), "tip": "closed"}, [layer(20, phi="35 deg")], "api").axial
    assert found.shaft == pytest.approx(math.pi * 0.3 * 18 * 6**2 / 2 * math.tan(math.radians(30)))
    assert found.tip == pytest.approx(40 * 18 * 6 * math.pi / 4 * 0.09, rel=1e-3)


@pytest.mark.parametrize(("gap", "second"), [(2.0, 9 * 40 * math.pi / 4 * (0.09 - 0.01)), (0.3, 40 * math.pi * 0.09)])
def test_two_helices_bear_apart_or_shear_as_a_cylinder(gap, second):
    helices = [{"diameter": "300 mm"}, {"diameter": "300 mm", "above_tip": f"{gap} m"}]
    found = axial(screw(100, 6, helices=helices), [layer(20, soil="clay", su="40 kPa")], "helical").axial
    shaft = quad(lambda z: min(0.5 * max((40 * 18 * z) ** 0.5, 40**0.75 * (18 * z) ** 0.25), 40), 0, 5.7 - gap)[0]
    assert found.tip == pytest.approx(9 * 40 * math.pi / 4 * 0.09 + second)
    assert found.shaft == pytest.approx(math.pi * 0.1 * shaft, rel=2e-3)


def test_a_wide_blade_does_not_pass_a_load_at_which_real_ones_gave_way():
    """Piles of this size failed at 134 to 194 kN (Bittar et al. 2024)."""
    result = axial(
        screw(139.7, 2.6, blade="385 mm"), [layer(1, 18), layer(10, 12)], compression="230 kN", duration="short"
    )
    assert 1.3 < result.checks["compression"].utilisation < 4
    assert any("wide blade" in warning for warning in result.warnings)


def test_only_the_thread_has_the_threads_perimeter():
    found = axial(screw(76, 2, blade="96 mm", thread_length="0.5 m"), [layer(9, 6)]).axial
    assert found.shaft == pytest.approx(20 * math.pi * (0.076 * 1.5 + 0.096 * 0.5))


def test_a_tip_does_not_stand_on_a_lens():
    layers = [layer(2.9, 1, "clay"), layer(3.05, 30, "clay"), layer(20, 1, "clay")]
    assert 3 < axial(screw(139.8, 3, blade="400 mm"), layers, "mlit-1113").axial.tip < 35


def test_a_tip_must_enter_rock_and_is_capped_there():
    layers = [layer(4.9, 5), layer(20, 60, "rock", qu="20 MPa")]
    just, well = (
        axial({"section": "solid", "diameter": "600 mm", "embedment": f"{depth} m"}, layers, "mlit-1113").axial.tip
        for depth in (4.95, 6)
    )
    area = math.pi / 4 * 0.36
    assert (just, well) == pytest.approx((area * (750 + (7500 - 750) * 0.05 / 0.6), area * 7500))


def test_downdrag_by_hand():
    ground = {"settling": "4 m", "layers": [layer(4, soil="clay", su="20 kPa"), layer(20, 15)]}
    found = axial({**tube(200, 6, 8), "tip": "closed"}, ground, compression="50 kN").checks["downdrag"]
    assert found.demand == pytest.approx(50 + math.pi * 0.2 * 4 * 20)
    assert found.capacity == pytest.approx((math.pi * 0.2 * 4 * 50 + 200 * 15 * math.pi / 4 * 0.04) / 1.2)


def test_a_better_method_is_named_and_not_taken():
    result = axial(tube(200, 6, 8), [layer(20, qc="8 MPa", fs="40 kPa")])
    assert result.design.axial_method.name == "aij-small"
    assert any('axial = "cpt"' in line for line in (*result.warnings, *result.notes.assumptions))


def test_helical_needs_a_screw():
    with pytest.raises(InputError, match="screw"):
        axial(tube(200, 6, 8), [layer(20, 10)], "helical")


MUD = {"soil": "clay", "su": "10 kPa"}


def test_a_pile_that_ends_in_settling_ground_goes_down_with_it():
    ground = {"settling": "12 m", "layers": [layer(4, 15), layer(12, **MUD), layer(30, 40)]}
    assert not axial({**tube(300, 8, 1), "tip": "closed"}, ground, compression="40 kN").checks["downdrag"].passed


def test_ignored_fill_still_drags():
    ground = {"settling": "6 m", "layers": [layer(4, 25), layer(6, **MUD), layer(30, 20)]}
    counted, ignored = (
        axial(tube(300, 8, 8), ground | more, compression="145 kN").checks["downdrag"]
        for more in ({}, {"ignore_top": "4 m"})
    )
    assert ignored.demand == pytest.approx(counted.demand)


def test_a_helix_holds_no_more_than_the_cone_above_it():
    found = axial(screw(89, 1.5, blade="300 mm"), [layer(9, 32)], "helical").axial
    top = 0.15 + 1.5 * math.tan(math.radians(30))
    shaft = math.pi * 0.089 * 18 * 1.2**2 / 2 * math.tan(math.radians(35))
    assert found.uplift == pytest.approx(shaft + 18 * math.pi * 1.5 / 3 * (top**2 + 0.15 * top + 0.15**2), rel=1e-3)


def test_a_helix_just_under_mud_punches_up_into_it():
    ground = {"water": "0 m", "layers": [layer(5, **MUD), layer(20, 40)]}
    assert 25 < axial(screw(89, 5.3, blade="300 mm"), ground, "helical").axial.uplift < 70


def test_mud_with_no_end_bearing_still_limits_the_tip_above_it():
    sand = layer(6.21, skin_friction="80 kPa", end_bearing="8 MPa")
    layers = [layer(5, **MUD, skin_friction="10 kPa"), sand, layer(20, **MUD, skin_friction="10 kPa")]
    found = axial({"section": "solid", "diameter": "0.6 m", "embedment": "5.6 m"}, layers, "given").axial
    assert found.tip == pytest.approx(6 * 10 * math.pi / 4 * 1.21**2)


def test_a_helix_above_the_tip_punches_as_a_blade_there_does():
    layers, helices = (
        [layer(3, **MUD), layer(3.8, 40), layer(20, **MUD)],
        [{"diameter": "400 mm", "above_tip": "0.45 m"}],
    )
    raised, blade = (
        axial(pile, layers, "helical").axial.tip
        for pile in (screw(114, 3.85, helices=helices), screw(114, 3.4, blade="400 mm"))
    )
    assert raised == pytest.approx(blade) == pytest.approx(9 * 10 * math.pi / 4 * 0.8**2)


def test_the_code_check_says_that_su_overrates_a_bored_pile():
    result = axial({**tube(400, 9, 3), "installation": "bored"}, [layer(0.1, 5), layer(9, soil="clay", su="100 kPa")])
    assert any("overrates" in warning for warning in result.warnings)
