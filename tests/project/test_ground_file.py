import pandas as pd
import pytest

import designer
from designer.batch.inputs import Packer

HEADERS = ["borehole", "depth_m", "n", "soil", "bottom_m", "water_m"]
TOPSOIL = [("A", None, None, "Topsoil", 0.3, None)]
TOPSOIL += [("A", 1.15 + index, n, "Sand", 7, None) for index, n in enumerate((8, 10, 12, 12))]
REFUSAL = [("B", 1.15, "50/240mm", "Gravelly silt", 1.7, 4)]
REFUSAL += [("B", 2.15 + index, n, "Sand", 7, None) for index, n in enumerate((14, 15, 15, 17))]
BAND = [("C", 1.15, 5, "Sand", 1.6, None), ("C", None, None, "Silt", 1.8, None)]
BAND += [("C", 2.15 + index, n, "Sand", 7, None) for index, n in enumerate((15, 18, 20))]


def sign(rows, embedment="2.8 m", **ground):
    return designer.load_project(
        {
            "format": 1,
            "pile": {"diameter": "267.4 mm", "thickness": "6 mm", "embedment": embedment},
            "ground": {"file": pd.DataFrame(rows, columns=HEADERS), **ground},
            "loads": {"horizontal": "3 kN", "height": "7.5 m"},
            "search": {
                "diameter": ["406.4 mm"],
                "thickness": ["8 mm"],
                "embedment": {"min": "0.5 m", "max": "6 m", "step": "0.1 m"},
            },
        }
    )


def said(project, words):
    return [warning for warning in designer.check(project).warnings if words in warning]


def layers(project):
    return [
        (label, layer.bottom, layer.n[0])
        for label, layer in zip(project.origin.labels, project.ground.layers, strict=True)
    ]


@pytest.mark.parametrize(("rows", "shortest", "longest"), [(TOPSOIL, 2, 3.3), (BAND, 2, 3.3), (REFUSAL, 1.3, 3.5)])
def test_a_record_with_gaps_gives_a_sign_of_a_usual_length(rows, shortest, longest):
    assert shortest <= designer.optimise(sign(rows)).design.embedment <= longest


def test_the_output_says_whether_assumed_ground_matters():
    assert said(sign(TOPSOIL), "0-1.15 m is assumed (layers 1, 2a), and it matters")
    assert said(sign(TOPSOIL, ignore_top="1.2 m"), "It does not matter")
    assert said(sign(TOPSOIL, "0.8 m"), "the whole result rests on assumed") and not said(sign(TOPSOIL), "whole result")
    sliver = [("A", 0, 9, "Sand", 1.9, None), ("A", None, None, "Gravel", 1.91, None), ("A", 2, 9, "Sand", 4, None)]
    assert said(sign(sliver), "It hardly matters")


def test_a_project_changes_a_layer_a_part_of_one_or_adds_one():
    assert layers(sign(TOPSOIL, layers={"2": {"n": 6}})) == [("1", 0.3, 0), ("2", 7, 6)]
    changed = sign(TOPSOIL).changed(
        {"ground.layers.2a.n": 7, "ground.layers.3": {"bottom": "9 m", "soil": "clay", "n": 3}}
    )
    assert (layers(changed)[1], layers(changed)[-1], changed.ground.layers[1].assumed) == (
        ("2a", 1.15, 7),
        ("3", 9, 3),
        None,
    )
    assert said(changed, "layer 2a (0.3-1.15 m in the file) takes n from the project")
    assert {layer.phi for layer in sign(TOPSOIL, layers={"2": {"phi": "30 deg"}}).ground.layers[1:]} == {(30, 30)}


def test_a_zone_changes_the_whole_of_a_logged_layer():
    packer = Packer(sign(TOPSOIL))
    inputs, _ = packer.pack(None, {"ground.layers.2.n": "3"})
    with inputs.project(packer.contents) as project:
        assert [(layer.bottom, layer.n[0]) for layer in project.ground.layers] == [(0.3, 0), (7, 3)]


@pytest.mark.parametrize(
    ("ground", "message"),
    [
        ({"layers": {"5": {"n": 1}}}, "which has 1, 2a, 2b, 2c, 2d; 3 adds one"),
        ({"layers": [{"n": 1}]}, r"write \[ground.layers.2\]"),
        ({"layers": {"2": {"phi": ["30 deg", "35 deg"]}}}, "such as 2a"),
        ({"layers": {"2b": {"nn": 1}}}, r"ground.layers.2b.nn: is not a known key"),
        ({"combine": "mean"}, "ground.combine"),
    ],
)
def test_bad_changes_name_their_cause(ground, message):
    with pytest.raises(designer.InputError, match=message):
        sign(TOPSOIL, **ground)


def test_a_hole_that_is_too_short_or_untested_names_the_depth_and_the_remedy():
    assert said(sign(TOPSOIL, "7 m"), "ends at 7 m")[0].endswith("[ground.layers.3].")
    with pytest.raises(designer.InputError, match=r"from 0 to 4 m.*\[ground.layers.1\]"):
        designer.check(sign([*TOPSOIL, ("P", None, None, "Sand", 4, None)], borehole="P"))


def test_the_weakest_hole_takes_the_shallowest_water_of_any():
    project = sign(TOPSOIL + REFUSAL + BAND, combine="weakest")
    assert (layers(project), project.ground.water) == (layers(sign(TOPSOIL)), 4)


def test_the_lowest_n_at_each_depth():
    project = sign(TOPSOIL + REFUSAL + BAND, combine="lowest", borehole=["A", "C"])
    at = [
        next(layer.n[0] for layer in project.ground.layers if layer.bottom > depth) for depth in (0.1, 0.5, 1.3, 1.7, 2)
    ]
    assert (at, project.ground.water) == ([0, 2.5, 5, 2, 8], None)


def test_a_hole_that_n_ranks_higher_but_holds_the_pile_worse_is_named():
    # Clay of N = 8 has su = 50 kPa from the surface down, where sand has no strength yet.
    rows = [
        (name, depth, n, soil, 5, None) for name, n, soil in (("K", 8, "Clay"), ("S", 9, "Sand")) for depth in range(5)
    ]
    assert said(sign(rows, "2 m", combine="weakest"), "does worse in S")


def test_the_projects_water_outranks_the_files_and_says_where_that_is_shallower():
    assert not said(sign(TOPSOIL, water="1 m"), "dry")
    assert said(sign(REFUSAL, water="5 m"), "the file has water at 4 m, above the 5 m")
