"""The reports of check, reliability and optimise."""

import math
import subprocess
import sys

import pytest

from designer import load_project
from designer.checks.registry import LIMIT_STATES
from designer.core.wording import named
from designer.project.uncertainty import Uncertainties
from designer.report.pages.inputs import input_grids
from designer.report.translation import translator
from report_reading import read

PROJECT = """
format = 1
name = "Route <1> $5"
pile = { diameter = "300 mm", thickness = "10 mm", embedment = "10 ft" }
loads = { horizontal = "3 kN", height = "5 m", uplift = "4 kN" }
search = { diameter = ["200 mm", "400 mm"], embedment = { min = "1 m", max = "5 m", step = "0.1 m" } }
[ground]
water = "1 m"
layers = [
    { bottom = "1 m", soil = "clay", n = 4 },
    { bottom = "8 m", soil = "sand", n = 20, unit_weight = "20 kN/m3" },
]
"""


@pytest.fixture
def run(cli, tmp_path):
    def reported(command, *options, project=PROJECT, status=0):
        path, out = tmp_path / "project.toml", tmp_path / "report.html"
        path.write_text(project, encoding="utf-8")
        finished = cli(command, path, "--report", out, "--json", *options)
        assert (finished.status, finished.err) == (status, "")
        return read(out), finished.json

    return reported


def number(cell):
    return float(cell.split()[0].replace(",", ""))


def test_check_marks_each_input_and_derives_the_section_and_soil(run):
    report, _ = run("check")
    assert report.row("embedment")[2:] == ["10 ft = 3.048 m", "given"]
    assert report.row("corrosion")[2:] == ["0 m", "default"]
    assert report.row("clay", "4") == ["1", "1 m", "clay", "4", "18 kN/m3 (default)"]
    assert number(report.row("Area")[2]) == pytest.approx(math.pi * (15**2 - 14**2), rel=5e-4)
    assert number(report.row("Second moment of area")[2]) == pytest.approx(math.pi / 4 * (15**4 - 14**4), rel=5e-4)
    assert report.row("phi")[2] == "35.0 deg"  # sqrt(20 x 20) + 15
    assert report.row("1 ... 3.048")[-1] == f"18.00 ... {18 + (20 - 9.81) * 2.048:.2f}"
    assert report.row("short term")[2:] == ["3.000", "0", "-4.000", "0", "5.000", "15.00"]
    assert "[search]" not in report.text


def test_check_opens_with_its_verdict_and_works_the_governing_check_first(run):
    report, result = run("check")
    order = ["Route <1> $5", "PASS", "Code checks", "Formula and numbers", "Assumptions", "[pile]", "SHA-256"]
    assert [report.text.index(words) for words in order] == sorted(map(report.text.index, order))
    headings = {name: report.text.index(name.replace("_", " ") + ": ") for name in result["checks"]}
    assert min(headings, key=headings.get) == result["governing"]
    assert {"Embedment 3.048 m", "Water level", "Soil reaction (kN/m)", "Design load"} <= set(report.chart_text)
    assert f"{result['lateral']['ground_deflection_mm']:.3g} mm" in report.chart_text


def test_a_pile_without_equilibrium_says_so(run):
    report, _ = run("check", project=PROJECT.replace('"3 kN"', '"60 kN"'), status=1)
    assert "ground deflection: no equilibrium, FAIL" in report.text
    assert "Soil reaction (kN/m)" not in report.chart_text
    assert not {"nan", "inf"} & set(report.text.split())


def test_reliability_has_its_figures_and_the_nominal_workings(run):
    report, result = run("reliability", "--seed", "5", "--samples", "2000")
    assert report.row("overturning")[1] == f"{result['limit_states']['overturning']['beta']:.2f}"
    assert report.row("Seed")[1] == "5"
    assert {"Reliability index", "Target 3", "Target 1.5", "uplift model"} <= set(report.chart_text)
    assert report.text.index("Purpose") < report.text.index("Formula and numbers")


def test_optimise_reports_the_chosen_pile_and_not_that_of_the_file(run):
    report, result = run("optimise", "--basis", "code")
    assert report.row("diameter", "300 mm")[-1] == "overridden"
    assert report.row("thickness")[-1] == "given"
    assert number(report.row("Width facing the load")[2]) == result["design"]["diameter_mm"] == 400
    assert {"Mass of pile and post (kg)", "200x10", "400x10"} <= set(report.chart_text)


def test_a_search_that_finds_nothing_reports_the_closest_pile(run):
    report, _ = run("optimise", "--basis", "code", project=PROJECT.replace('"4 kN"', '"4000 kN"'), status=1)
    assert "No pile is safe" in report.text
    assert report.row("uplift")[4] == "FAIL"


@pytest.mark.parametrize(
    ("kind", "drawn"), [("sign", "杭"), ("solar", "太陽電池アレイ"), ("building", "埋戻し孔"), ("monopile", "水位")]
)
def test_every_template_has_a_report_in_japanese(cli, run, tmp_path, kind, drawn):
    cli("init", kind, tmp_path / "template.toml")
    report, _ = run("check", "--lang", "ja", project=(tmp_path / "template.toml").read_text(encoding="utf-8"))
    assert "合格" in report.text and " OK " in report.text
    assert drawn in report.chart_text


def test_another_process_in_another_folder_writes_the_same_bytes(run, tmp_path):
    report, _ = run("check")
    command = [sys.executable, "-m", "designer", "check", "project.toml", "--report", "again.html"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert read(tmp_path / "again.html").html == report.html


def test_layers_from_an_investigation_are_marked(tmp_path):
    (tmp_path / "synthetic_log.csv").write_text("depth_m,soil,n\n1,sand,5\n2,sand,7\n3,sand,9\n")
    project = load_project({"format": 1, "ground": {"file": str(tmp_path / "synthetic_log.csv")}})
    ground, layers, more = (grid for grid in input_grids(project, unread=()) if "[ground" in grid.title)
    assert ground.rows[0][1:] == ("file", "synthetic_log.csv", "given")
    assert layers.note == "Read from the ground investigation."
    assert (more.columns[-1], more.rows[0][0], more.rows[0][-1]) == ("Assumed, not tested", "1a", "yes")


def test_every_check_and_uncertainty_has_a_japanese_name():
    names = {*LIMIT_STATES, *Uncertainties.model_fields} - {"defaults", "extend_tests"}
    assert [name for name in sorted(names) if translator("ja")(named(name)).isascii()] == []
