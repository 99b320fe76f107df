"""`continuum` from its project to its outputs."""

import json

import meshio
import numpy as np
import pandas as pd
import pytest

import designer
from continuum_examples import CLAY, ELASTIC, SAND, backfill, post, said
from example_projects import saved
from pile_models.continuum import iteration

LONG = {"pile__diameter": "1 m", "pile__embedment": "20 m", "pile__modulus": "10 GPa", "continuum__rigid": False}


def test_an_elastic_post_and_every_output(cli, tmp_path):
    """An axisymmetric Fourier solution gives 0.2145 mm and 0.1474 mrad for each kN."""
    files = {name: tmp_path / name for name in ("post.vtu", "profile.csv", "curve.csv", "post.html")}
    flags = [
        part
        for pair in zip(("--vtk", "--profile", "--load-curve", "--report"), files.values(), strict=True)
        for part in pair
    ]
    run = cli("continuum", saved(post(ELASTIC, "bonded"), tmp_path / "p.toml"), "--json", *flags)
    found, mesh = run.json["at_load"], run.json["mesh"]
    assert run.status == 0 and run.json["final"] == found
    assert (found["ground_deflection_mm"], found["ground_rotation_mrad"]) == pytest.approx((0.2145, 0.1474), rel=0.02)
    coarser = mesh["coarser"]["at_load"]["ground_deflection_mm"]
    assert coarser < found["ground_deflection_mm"] and mesh["coarser"]["unknowns"] < mesh["unknowns"]
    assert mesh["difference"] == pytest.approx(1 - coarser / found["ground_deflection_mm"], abs=0.01)

    grid = meshio.read(files["post.vtu"])
    at_wall = np.linalg.norm(grid.points - [0.2, 0, 0], axis=1).argmin()
    assert grid.point_data["displacement_m"][at_wall, 0] == pytest.approx(0.2145e-3, rel=0.03)
    assert len(grid.cells_dict["hexahedron20"]) == mesh["bricks"]
    assert pd.read_csv(files["profile.csv"]).set_index("depth_m")["moment_kNm"][0] == pytest.approx(7.5)
    assert pd.read_csv(files["curve.csv"])["load_kN"].tolist() == [0, 1]
    assert "<image" in files["post.html"].read_text(encoding="utf-8")


def test_a_flexible_pile_against_randolph():
    """Randolph (1981) gives 59.1 MN/m sideways, and Randolph and Wroth (1978) 252.4 MN/m down."""
    project = post(
        ELASTIC | {"modulus": "26 MPa"}, "bonded", loads={"horizontal": "100 kN", "compression": "1 MN"}, **LONG
    )
    sideways, down = designer.solve_continuum(project), designer.solve_continuum(project, load="axial")
    assert 100 / sideways.at_load["ground_deflection"] == pytest.approx(59.1e3, rel=0.05)
    assert 1000 / down.at_load["settlement"] == pytest.approx(252.4e3, rel=0.05)
    assert down.profile.axial_force[[0, -1]] == pytest.approx([1000, down.at_load["tip"]], rel=1e-3)
    assert said(sideways, "axial load of this case is left out") and said(down, "horizontal load and the moment")


def test_the_post_bends_as_a_cantilever_above_topsoil_and_scour():
    project = post(ELASTIC, "bonded", continuum__rigid=False, ground__scour="0.3 m", ground__ignore_top="0.5 m")
    result = designer.solve_continuum(project)
    profile, rigidity = result.profile, 205e6 * np.pi * 0.4**4 / 64
    assert profile.depth[:3] == pytest.approx([-7.5, 0.3, 0.5])
    bent = profile.deflection[0] - profile.deflection[2] - 8 * profile.rotation[2]
    assert bent == pytest.approx(8**3 / (3 * rigidity), rel=3e-3)
    assert result.at_load["ground_deflection"] == pytest.approx(
        profile.deflection[1] + 0.3 * profile.rotation[1], rel=0.01
    )


def test_a_post_of_its_own_bends_with_its_own_stiffness():
    project = post(ELASTIC, "bonded", continuum__rigid=False, post={"diameter": "200 mm", "thickness": "5 mm"})
    profile = designer.solve_continuum(project).profile
    bent = profile.deflection[0] - profile.deflection[1] - 7.5 * profile.rotation[1]
    assert bent == pytest.approx(7.5**3 / (3 * 205e6 * np.pi * (0.2**4 - 0.19**4) / 64), rel=1e-3)


def test_clay_collapses_near_the_load_of_its_limiting_pressure_and_a_gap_weakens_it():
    """11.94 su D on both sides gives 22.7 kN. The coarse mesh is up to a tenth too strong."""
    shown = []
    rough = designer.solve_continuum(
        post(CLAY, {"adhesion": 1, "gap": False}), to="0.84 m", progress=lambda *at: shown.append(at)
    )
    assert 22.7 * 0.95 < rough.final["load"] < 22.7 * 1.1 < rough.coarser.final["load"]
    assert rough.final["head_movement"] == pytest.approx(0.84) and rough.at_load["load"] == pytest.approx(1)
    assert said(rough, "two meshes differ") and rough.passed is None
    assert shown == sorted(shown) and len(shown) > 20 and shown[-1][0] == shown[-1][1]

    gapping = designer.solve_continuum(post(CLAY, {"adhesion": 1}, loads__horizontal="20 kN"))
    assert gapping.passed is False and gapping.at_load is None and gapping.to_json()["carries_load"] is False
    assert gapping.final["ground_deflection"] == pytest.approx(0.2)


def test_sand_at_five_degrees_level_and_on_a_slope():
    """3 Kp s'v D on both sides gives 8.94 kN, and Broms 14.23. The guideline's factor at 20 degrees is 0.6."""
    level, sloping = (
        designer.solve_continuum(post(SAND, {"friction": "20 deg"}, ground__slope=slope), to="5 deg").final
        for slope in ("0 deg", "20 deg")
    )
    assert level["head_rotation"] == pytest.approx(np.radians(5))
    assert 9.0 < level["load"] < 10.9 and 0.49 < sloping["load"] / level["load"] < 0.63


def test_the_monopile_of_matsumoto_and_others(cli, tmp_path):
    """Their 3D model gives 13,987 kNm; their test has it 1.3 to 2.1 m down, and turns 5.5 to 6.6 m down."""
    from studies.monopile_paper.continuum import TABLES

    path, report = saved(designer.load_project(TABLES), tmp_path / "p.toml"), tmp_path / "p.html"
    found = cli("continuum", path, "--mesh", "coarse", "--json", "--report", report, "--lang", "ja").json["at_load"]
    assert found["max_moment_kNm"] == pytest.approx(13987, rel=0.05)
    assert 1.0 < found["max_moment_depth_m"] < 2.1 and 5.5 < found["rotation_centre_depth_m"] < 6.6
    assert "せん断強さの発揮率" in report.read_text(encoding="utf-8")


def test_a_pile_in_backfill_slips_at_half_its_qu():
    hole = {"diameter": "0.4 m", "depth": "2.35 m"}
    project = post(CLAY | {"su": "100 kPa"}, {"gap": False}, backfill=backfill(hole), loads={"compression": "50 kN"})
    final = designer.solve_continuum(project, to="10 mm").final
    assert final["load"] - final["tip"] == pytest.approx(np.pi * 0.4 * 2.35 * 30, rel=0.02)


def test_a_step_that_does_not_converge_gives_no_number(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(iteration, "_MOST_FACTORISATIONS", 1)
    monkeypatch.setattr(iteration, "_STEPS_FOR_EACH", 2)
    run = cli("continuum", saved(post(SAND), tmp_path / "p.toml"), "--to", "5 deg", "--out", tmp_path / "s.csv")
    assert (run.status, run.out) == (3, "") and "did not converge in the step after" in run.err
    assert not (tmp_path / "s.csv").exists()


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({"continuum__memory_gb": 0.2}, {"mesh": "fine"}, r"continuum.memory_gb: the fine mesh has [\d,]+ unknowns"),
        ({"ground__slope": "31 deg"}, {}, "ground.slope: an endless slope this steep fails by itself"),
        ({"ground__layers__1__modulus": None}, {}, r"layers\[1\].modulus: is missing"),
        ({"ground__layers__1__modulus": "0 kPa"}, {}, r"layers\[1\].modulus: is zero"),
        ({"ground__layers__1__dilation": "35 deg"}, {}, "dilation: is more than phi"),
        ({"ground__layers__1__model": "cam-clay"}, {}, '"cam-clay" is not known'),
        ({"continuum__interface": "glued"}, {}, 'continuum.interface: "glued" is not known'),
        ({"continuum__interface": {"frction": "2 deg"}}, {}, 'did you mean "friction"'),
        ({"ground__ignore_top": "2.3 m"}, {}, "less than a quarter of its width"),
        ({"backfill": backfill({"diameter": "1 m", "depth": "2 m"}, vs=None)}, {}, "backfill.vs: is missing"),
        ({"pile": {"size": "W6x9", "embedment": "2 m"}}, {"load": "axial", "to": 0.01}, "round pile"),
        ({}, {"load": "axial"}, "has no axial load"),
        ({}, {"load": "axial", "to": "5 deg"}, "does not turn"),
        ({}, {"load": "axial", "out": "s.csv"}, "take no other --load"),
        ({}, {"to": "840 m"}, "is the unit right"),
        ({}, {"to": "5"}, "has no unit"),
        ({}, {"mesh": "medium"}, "--mesh"),
        ({}, {"vtk": "ground.png"}, "ends in .vtu or .vtk"),
        ({}, {"family": True}, "--family needs --out"),
    ],
)
def test_bad_input_is_refused_before_anything_is_solved(changes, options, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(designer.InputError, match=message):
        designer.solve_continuum(post(SAND, **changes), progress=lambda *_: pytest.fail("it began"), **options)


def test_the_terminal_shows_both_meshes_and_what_was_derived(cli, tmp_path):
    path = saved(post({"soil": "clay", "n": 5, "model": "elastic"}, "bonded"), tmp_path / "p.toml")
    run = cli("continuum", path)
    assert all(words in run.out for words in ("Coarser mesh", "E = 2800 N", "The two meshes differ by"))
    assert cli("continuum", path, "--out", path).status == 2
    assert json.loads(cli("continuum", path, "--to", "0.1 mm", "--json").out)["at_load"]["load_kN"] is None
