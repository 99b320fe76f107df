"""What the 3D model makes of layers and old holes. Nothing is solved."""

import numpy as np
import pytest

from continuum_examples import CLAY, SAND, backfill, post
from designer import InputError
from designer.assembly.design import Design
from designer.continuum.loading import choose_push
from designer.continuum.model import PileModel
from pile_models.continuum.kernel.records import Law


def model_of(project, load=None):
    design = Design.of(project)
    return PileModel(design, choose_push(design, load), "coarse")


def soil_at(project, x, y, depth, load=None):
    return model_of(project, load).ground(*np.array([[x], [y], [depth]], dtype=float))[0]


def test_what_follows_from_n_is_listed():
    project = post({"soil": "sand", "n": 20}, ground__water="1 m")
    soil, listed = (
        soil_at(project, 1, 0, 2),
        {item.name: item.top for item in model_of(project).ground.layers[0].derived()},
    )
    k0 = 1 - np.sin(np.radians(35))
    assert listed == pytest.approx({"phi": 35, "modulus": 56e3, "k0": k0, "cohesion": 0, "dilation": 0, "poisson": 0.3})
    assert (soil["stress"], soil["wall_friction"], soil["law"]) == pytest.approx((36 - 9.81, 70 / 3, Law.MOHR_COULOMB))
    assert soil_at(project, 0, 0, 2.4)["wall_friction"] == pytest.approx(35)
    assert soil_at(project, 0, 0, 500)["stress"] == pytest.approx(18 + 499 * 8.19)


def test_a_cone_gives_clay_its_strength():
    soil = soil_at(post({"soil": "clay", "qc": "736 kPa"}, ground__layers__1__bottom="4 m"), 1, 0, 2)
    assert (soil["cohesion"], soil["wall_adhesion"], soil["phi"], soil["poisson"]) == pytest.approx((50, 25, 0, 0.49))


def test_hardin_drnevich_takes_its_reference_strain_from_the_strength():
    soil = soil_at(post({"soil": "clay", "su": "40 kPa", "g0": "50 MPa", "model": "hardin-drnevich"}), 1, 0, 1)
    assert (soil["reference_strain"], soil["modulus"]) == pytest.approx((8e-4, 2 * 1.49 * 50e3))


def test_hardening_soil_takes_moduli_measured_in_place_to_the_reference_stress():
    layer = SAND | {"model": "hs-small", "g0": "60 MPa", "cohesion": None}
    soil, factor = soil_at(post(layer), 1, 0, 1), (0.5 * 18 * 2.35 / 2 / 100) ** -0.5
    assert (soil["e50_ref"], soil["modulus"], soil["g0_ref"]) == pytest.approx(factor * np.array([20e3, 60e3, 60e3]))
    for changes, message in (
        ({"eoed_ref": "900 MPa"}, "no cap can give it"),
        ({"eur_ref": "50 MPa"}, "at least twice"),
    ):
        with pytest.raises(InputError, match=message):
            soil_at(post(layer | changes), 1, 0, 1)
    with pytest.raises(InputError, match="drained soil"):
        soil_at(post({"soil": "clay", "n": 5, "model": "hs-small"}), 1, 0, 1)


@pytest.mark.parametrize("n", [1, 4, 10, 25, 50])
def test_the_usual_hardening_soil_has_a_cap_at_any_blow_count(n):
    assert soil_at(post({"soil": "sand", "n": n, "model": "hs-small"}), 1, 0, 1)["eoed_ref"] > 0


def test_skin_friction_holds_only_for_an_axial_push():
    project = post(SAND | {"skin_friction": "40 kPa"})
    assert soil_at(project, 0.2, 0, 1, "axial")[["wall_adhesion", "wall_friction"]].item() == (40, 0)
    assert soil_at(project, 0.2, 0, 1)["wall_friction"] == pytest.approx(20)


def test_an_old_hole_is_turned_to_the_front_with_its_loosened_ring():
    hole = {"diameter": "0.6 m", "depth": "2 m", "offset": "0.5 m", "direction": "70 deg"}
    project = post(CLAY, backfill=backfill(hole, loosened={"width": "0.5 m"}))
    filled, loose, intact, under = (
        soil_at(project, *at) for at in ((0.7, 0, 1), (-0.25, 0, 1), (-0.35, 0, 1), (0.7, 0, 2.1))
    )
    assert filled[["law", "modulus", "reference_strain", "wall_adhesion"]].item() == pytest.approx(
        (1, 39e3, 20 / 15e3, 30)
    )
    assert (loose["modulus"], loose["wall_adhesion"]) == pytest.approx((10e3, 0.56 * 15))
    assert intact["modulus"] == under["modulus"] == 20e3
    assert 2.0 in model_of(project).layouts[1].mesh.levels


@pytest.mark.parametrize(
    ("layer", "changes", "words"),
    [
        (CLAY, {"ground__slope": "30 deg"}, "would barely stand"),
        (SAND | {"k0": 0.2}, {}, "cannot bear its k0"),
        (CLAY | {"dilation": "5 deg", "ocr": 2}, {}, "do not read ground.layers[1].dilation, ground.layers[1].ocr"),
        (CLAY, {"ground__layers__1__bottom": "3 m"}, "less than 3 D below the toe"),
        (CLAY, {"pile": {"size": "W6x9", "embedment": "2 m"}}, "round pile 100"),
        (
            CLAY,
            {
                "backfill": backfill(
                    *(
                        {"diameter": "1 m", "depth": "2 m", "offset": "1 m", "direction": f"{turn} deg"}
                        for turn in (0, 90)
                    )
                )
            },
            "is mirrored",
        ),
        (
            CLAY,
            {
                "ground__layers": [
                    CLAY | {"bottom": f"{0.1 * i} m", "su": f"{20 + 40 * (i % 2)} kPa"} for i in range(1, 50)
                ]
            },
            "only sampled",
        ),
    ],
)
def test_warnings(layer, changes, words):
    assert not list(model_of(post(CLAY)).warnings())
    assert any(words in warning for warning in model_of(post(layer, **changes)).warnings())


def test_the_worst_case_of_each_kind_is_pushed():
    cases = [
        {"name": "A", "horizontal": "5 kN", "compression": "9 kN"},
        {"name": "B", "horizontal": "-2 kN", "moment": "-20 kNm", "uplift": "4 kN"},
    ]
    design = Design.of(post(CLAY, loads=None, structure={"kind": "cases", "height": "1 m", "cases": cases}))
    found = [choose_push(design, load) for load in (None, "axial", "uplift")]
    assert [(push.case.name, push.horizontal, push.moment, push.compression) for push in found] == [
        ("B", 2, 20, 0),
        ("A", 0, 0, 9),
        ("B", 0, 0, -4),
    ]
