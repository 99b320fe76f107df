"""Designing on the springs of a 3D model: of one run, and of a family."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import designer
from continuum_examples import CLAY, post, said
from designer.continuum.model import FINENESS
from designer.tables.sources import as_source
from designer.tables.springs import read_spring_table, spring_sheet
from designer.tables.writing import write_table
from pile_models.springs.family import MadeFor, SpringFamily
from pile_models.springs.table import SpringTable

TUBE = {"diameter": "0.4 m", "thickness": "9 mm", "embedment": "2.35 m"}


def on_curves(project, path, **changes):
    keys = {key.replace("__", "."): value for key, value in changes.items()}
    return project.changed({"method.lateral": "table", "method.curves": str(path), **keys})


@pytest.fixture
def quick_meshes(monkeypatch):
    """For tests of what is done with solutions, and not of their accuracy."""
    monkeypatch.setitem(FINENESS, "coarse", (0.3, 0.4))


@pytest.fixture(scope="module")
def derived(tmp_path_factory):
    layers = [CLAY | {"bottom": "1 m", "su": "15 kPa", "modulus": "6 MPa"}, CLAY | {"bottom": "20 m"}]
    project = post(CLAY, pile=TUBE, continuum__rigid=False, ground__layers=layers, loads__horizontal="2 kN")
    path = tmp_path_factory.mktemp("springs") / "springs.csv"
    return project, path, designer.solve_continuum(project, out=path)


def test_the_beam_on_the_four_curves_moves_as_the_continuum_at_another_load(derived):
    project, path, result = derived
    assert set(pd.read_csv(path)["spring"]) == {"lateral", "moment", "base_shear", "base_moment"}
    assert result.final["ground_deflection"] == pytest.approx(0.04)
    loaded = project.changed({"loads.horizontal": f"{0.7 * result.final['load']} kN"})
    beam, solid = designer.check(on_curves(loaded, path)), designer.solve_continuum(loaded).at_load
    for name in ("ground_deflection", "ground_rotation", "max_moment"):
        assert beam.lateral.figures[name] == pytest.approx(solid[name], rel=0.05)
    assert 0.85 < beam.lateral.figures["ultimate_load"] / result.final["load"] < 1.05
    assert not said(beam, "3D curves") and not said(beam, "Tabulated")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"pile__diameter": "0.35 m"}, "another pile: 400 mm wide"),
        ({"pile__embedment": "2.2 m"}, "another pile"),
        ({"pile__thickness": "3 mm"}, "times as stiff"),
        ({"loads__height": "3 m"}, "another load height: 7.5 m, not 3 m"),
        ({"loads__moment": "5 kNm"}, "another load height: 7.5 m, not 10 m"),
        ({"pile__head": "fixed"}, "another restraint"),
        ({"ground__layers__2__su": "20 kPa"}, "other ground"),
        ({"method__cyclic": True}, "one push"),
        ({"continuum__interface": {"adhesion": 0.1}}, "other ground"),
        ({"ground__slope": "15 deg"}, "a gentler slope"),
    ],
)
def test_curves_used_for_something_else_give_a_warning(derived, changes, words):
    assert said(designer.check(on_curves(*derived[:2], **changes)), words)


def test_reliability_and_the_parametric_model_run_on_them(derived, tmp_path):
    project = on_curves(*derived[:2], checks={"only": ["overturning"]})
    factor = {"dist": "lognormal", "mean": 1, "cov": 0.3}
    risk = designer.assess_reliability(
        project.changed({"uncertainty": {"defaults": False, "overturning_model": factor}})
    )
    spread, capacity = np.sqrt(np.log(1.09)), designer.check(project).lateral.figures["ultimate_load"]
    assert risk.limit_states["overturning"].beta == pytest.approx(np.log(capacity / 2) / spread - spread / 2, abs=0.05)
    fit = designer.fit_springs(project, out=tmp_path / "conics.csv")
    assert fit.parametric.figures["load_at_tenth_diameter"] == pytest.approx(derived[2].final["load"], rel=0.2)
    assert fit.parametric.figures["ultimate_load"] <= capacity * 1.001
    assert said(designer.check(on_curves(project, tmp_path / "conics.csv", loads__height="3 m")), "another load height")


@pytest.mark.parametrize(
    "law", [{"model": "elastic"}, {"model": "hardin-drnevich", "g0": "20 MPa", "reference_strain": 0.01}]
)
def test_curves_of_soil_that_ignores_its_strength_judge_no_overturning(quick_meshes, tmp_path, law):
    project, path = post(CLAY | law, checks={"only": ["ground_deflection"]}), tmp_path / "s.csv"
    assert said(designer.solve_continuum(project, out=path, to="20 mm"), "ignore the layer's strength")
    assert said(designer.check(on_curves(project, path)), "give no ultimate load")
    for command in (designer.check, designer.assess_reliability, designer.optimise):
        with pytest.raises(designer.InputError, match="hold no strength for the overturning check"):
            command(on_curves(project, path, checks__only=["overturning"]))


def test_what_overstates_the_curves_is_said_wherever_they_are_used(quick_meshes, tmp_path):
    project, path = post(CLAY, "bonded"), tmp_path / "s.csv"
    designer.solve_continuum(project, out=path, to="4 deg")
    checked = designer.check(on_curves(project, path))
    assert said(checked, "no gap behind the pile") and said(checked, "not the usual 0.1 D")


def test_conics_that_rise_beyond_a_users_own_table_are_warned_of(tmp_path):
    rows = [f"{depth},{moved},{50 * moved**0.7}" for depth in (0, 2.35) for moved in (1, 2, 4, 8)]
    (tmp_path / "own.csv").write_text("\n".join(["depth_m,movement_mm,reaction_kN/m", *rows]))
    assert said(designer.fit_springs(on_curves(post(CLAY), tmp_path / "own.csv")), "rise beyond the table")


def test_a_family_lends_no_pile_the_stiff_layer_below_its_toe(quick_meshes, tmp_path):
    layers = [
        CLAY | {"bottom": "2.4 m", "su": "10 kPa", "modulus": "3 MPa"},
        CLAY | {"bottom": "20 m", "su": "200 kPa"},
    ]
    search = {"embedment": {"min": "1.5 m", "max": "3 m", "step": "0.1 m"}}
    project = post(CLAY, pile=TUBE | {"embedment": "2.1 m"}, ground__layers=layers, search=search)
    runs = designer.solve_continuum(project, family=True, out=tmp_path / "f.csv")
    assert runs.to_frame()["embedment_m"].tolist() == pytest.approx([1.5, 2.3, 3])
    own = designer.solve_continuum(project, out=tmp_path / "s.csv").final["load"]
    assert designer.check(on_curves(project, tmp_path / "f.csv")).lateral.figures["ultimate_load"] < 1.1 * own


def test_design_on_a_slope_takes_the_more_cautious_of_its_factors_and_the_continuum(quick_meshes, tmp_path):
    project, path = post(CLAY, ground__slope="25 deg", pile__spacing="1.2 m"), tmp_path / "s.csv"
    result = designer.solve_continuum(project, out=path)
    level, lone = result.final["load"] / result.springs.kept_on_slope, on_curves(project, path, pile__spacing=None)
    assert result.springs.lowering == 1 and 0.5 < result.springs.kept_on_slope < 1
    assert designer.check(lone).lateral.figures["ultimate_load"] == pytest.approx(0.5 * level, rel=0.1)

    bold = project.changed({"ground.slope_stiffness": 1, "ground.slope_pressure": 1, "pile.spacing": None})
    result = designer.solve_continuum(bold, out=path)
    assert said(result, "loses more on this slope")
    assert designer.check(on_curves(bold, path)).lateral.figures["load_at_tenth_diameter"] <= result.final["load"]


def synthetic_curves(diameter, embedment):
    """p = 30 z D kN/m and a base moment of 100 D^3 kNm, reached at 0.01 D and 0.01 rad."""
    rows = [("lateral", depth, 0.01 * diameter, 30 * depth * diameter) for depth in (0, embedment)]
    table = SpringTable(*zip(*rows, ("base_moment", embedment, 0.01, 100 * diameter**3), strict=True))
    return MadeFor(diameter=diameter, embedment=embedment, height=np.inf, rigidity=1.0, deflection=0.1), table


def test_a_family_interpolates_similar_piles_exactly_and_survives_its_file(tmp_path):
    members = dict(synthetic_curves(diameter, embedment) for diameter in (0.2, 0.4) for embedment in (1.0, 2.0))
    write_table(tmp_path / "f.csv", *spring_sheet(SpringFamily(members)))
    family, warnings = read_spring_table(tmp_path / "f.csv")
    assert set(family.members) == set(members) and not warnings
    for asked, expected in (((0.25, 1.6), (0.25, 1.6)), ((0.9, 0.5), (0.4, 1.0))):
        found, wanted = family.for_pile(*asked).by_spring, synthetic_curves(*expected)[1].by_spring
        for spring, curves in wanted.items():
            assert list(found[spring]) == pytest.approx(list(curves))
            assert np.array(list(found[spring].values())) == pytest.approx(np.array(list(curves.values())))
    rows = pd.read_csv(tmp_path / "f.csv")
    with pytest.raises(designer.InputError, match="every pairing needs exactly one"):
        read_spring_table(as_source(rows[rows["for_diameter_m"] + rows["for_embedment_m"] > 1.3]))


def test_a_search_interpolates_a_family_and_confirms_its_winner_in_3d(quick_meshes, tmp_path):
    search = {"embedment": {"min": "1.2 m", "max": "2.2 m", "step": "0.05 m"}}
    project = post(CLAY, pile=TUBE, search=search, loads__horizontal="4.2 kN", checks={"only": ["overturning"]})
    runs = designer.solve_continuum(project, family=True, out=tmp_path / "f.csv")
    assert runs.to_frame()["embedment_m"].tolist() == [1.2, 2.2]
    assert said(designer.check(on_curves(project, tmp_path / "f.csv", pile__embedment="1.7 m")), "interpolated")

    # Curves that flatter the ground, so that the search's own winner has to fail in 3D.
    flattering = {
        pile: replace(table, reaction=1.08 * np.asarray(table.reaction)) for pile, table in runs.family.members.items()
    }
    write_table(tmp_path / "f.csv", *spring_sheet(SpringFamily(flattering)))
    best = designer.optimise(on_curves(project, tmp_path / "f.csv"), basis="code")
    assert best.passed and best.to_json()["continuum"]["runs"] > 1 and said(best, "not on the springs of its own")
    assert not said(best, "Confirm this one") and best.pareto == (best.best,)
    own = designer.solve_continuum(
        project.changed({"pile.embedment": f"{best.design.embedment} m"}), out=tmp_path / "s.csv"
    )
    assert 1.5 <= own.final["load"] / 4.2 < 1.8

    wide = project.changed(
        {
            "search.embedment.min": "0.2 m",
            "search.embedment.max": "30 m",
            "search.diameter": ["0.1 m", "0.2 m", "0.4 m"],
        }
    )
    with pytest.raises(designer.InputError, match="more than the limit of 20 3D runs"):
        designer.solve_continuum(wide, family=True, out=tmp_path / "f.csv")


def test_a_search_does_not_give_a_narrow_pile_the_curves_of_a_wide_one(derived):
    search = {"diameter": ["0.1652 m", "0.4 m"], "embedment": ["2 m", "2.35 m", "3 m"], "objective": "mass"}
    found = designer.optimise(on_curves(*derived[:2], search=search), basis="code")
    assert found.design.section.diameter == 0.4 and said(found, "narrower than the pile of the 3D curves")
