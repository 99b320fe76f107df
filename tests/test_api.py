"""Every command from Python, with DataFrames in and out."""

import json
import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import designer
from designer.cli.app import COMMANDS
from example_projects import anchor, layer, saved, sign

DATA, FORMAT_1 = Path(__file__).parents[1] / "data", Path(__file__).parent / "format_1"
GAUGED = {"embedment": "10 m", "height": 7, "dial_height": "0.5 m", "spacing": "1.52 m", "inertia": "0.062 m4"}
FUNCTIONS = {
    "init": "init_project", "check": "check", "reliability": "assess_reliability", "optimise": "optimise",
    "calibrate": "calibrate", "plan-tests": "plan_tests", "loadtest": "loadtest_curve", "site": "read_site",
    "backfill": "assess_backfill", "gravel": "design_gravel", "batch": "design_zones", "fit-springs": "fit_springs",
    "schema": "project_schema", "continuum": "solve_continuum",
}  # fmt: skip
SHORT_SEARCH = {"embedment": {"min": "0.5 m", "max": "6 m", "step": "0.1 m"}}


def test_every_command_has_a_function():
    assert {FUNCTIONS[command] for command in COMMANDS if command != "serve"} <= set(designer.__all__)


@pytest.mark.parametrize(
    ("function", "file", "options"),
    [
        ("loadtest_curve", "synthetic_pull_tests.csv", {}),
        ("loadtest_gauges", "synthetic_gauges.csv", GAUGED),
        ("assess_backfill", "synthetic_backfill_samples.csv", {"rule_only": True}),
        ("read_site", "synthetic_spt.csv", {}),
    ],
)
@pytest.mark.parametrize("convert", [pd.DataFrame.copy, pd.DataFrame.convert_dtypes])
def test_a_dataframe_gives_what_its_file_gives(function, file, options, convert):
    from_file, from_frame = (
        getattr(designer, function)(table, **options)
        for table in (DATA / file, convert(pd.read_csv(DATA / file, comment="#")))
    )
    assert len(from_file.to_frame()) > 1
    pd.testing.assert_frame_equal(from_frame.to_frame(), from_file.to_frame())


def test_an_error_names_the_index_and_the_column():
    samples = pd.DataFrame({"qu_kPa": [100, 120, "soft", 90]}, index=[10, 20, 30, 40])
    with pytest.raises(designer.InputError, match='DataFrame, row 30, column "qu_kPa": "soft" is not a number'):
        designer.assess_backfill(samples)
    with pytest.raises(designer.InputError, match=r'^DataFrame: column "qu" has no unit'):
        designer.assess_backfill(pd.DataFrame({"qu": [100, 120]}))
    with pytest.raises(designer.InputError, match="no rows of data"):
        designer.assess_backfill(samples[:0])
    with pytest.raises(designer.InputError, match="or a pandas DataFrame, not a Series"):
        designer.assess_backfill(samples["qu_kPa"])


def test_a_named_index_two_header_rows_and_narrow_floats_are_read():
    readings = pd.DataFrame(
        np.array([[0, 0], [4.1, 5], [6.1, 15]] * 2, dtype="float32"),
        columns=pd.MultiIndex.from_tuples([("load", "kN"), ("displacement", "mm")]),
        index=pd.CategoricalIndex(list("AAABBB"), name="pile"),
    )
    tests = designer.loadtest_curve(readings, diameter="100 mm", mode="Uplift").to_frame()
    assert tests[["pile", "mode", "measured_kN"]].to_numpy().tolist() == [["A", "uplift", 5.1], ["B", "uplift", 5.1]]


def test_a_project_takes_dataframes_and_so_do_the_workers_of_a_batch():
    tables = {
        "format": 1,
        "ground": {
            "file": pd.DataFrame({"borehole": ["B1", "B2"], "top_m": 0, "bottom_m": 9, "soil": "sand", "n": [10, 20]}),
            "borehole": "B1",
        },
        "structure": {
            "kind": "cases",
            "height": "0 m",
            "table": pd.DataFrame(
                [{"name": "W", "horizontal_kN": 0, "moment_kNm": 0, "uplift_kN": 30, "compression_kN": None}]
            ),
        },
        "search": {"catalogue": pd.DataFrame({"diameter_mm": [200], "thickness_mm": [5]}), **SHORT_SEARCH},
    }
    project = pickle.loads(pickle.dumps(designer.load_project(tables)))
    # Two thirds of pi D L (10 N / 3) against 30 kN: L = 21.49 m / N.
    assert designer.optimise(project, basis="code").design.embedment == 2.2
    zones = pd.DataFrame({"zone": ["east", "west"], "borehole": ["B1", "B2"]})
    schedule = designer.design_zones(project, zones, basis="code", workers=1).to_frame()
    assert schedule.set_index("zone")["embedment_m"].to_dict() == {"east": 2.2, "west": 1.1}
    heavier = project.changed({"structure.table": tables["structure"]["table"].assign(uplift_kN=60)})
    assert designer.optimise(heavier, basis="code").design.embedment == 4.3
    assert heavier.fingerprint() != project.fingerprint()


def test_springs_and_a_wind_record_may_be_dataframes():
    curves = pd.DataFrame({"depth_m": [0, 0, 30, 30], "movement_mm": [0, 1000] * 2, "reaction_kN/m": [0, 20e3] * 2})
    project = sign(
        200, 20, [layer(30, 10)], method={"lateral": "table", "curves": curves}, loads={"horizontal": "1 kN"}
    )
    result = designer.check(project)
    beta = (20e3 / (4 * result.design.rigidity)) ** 0.25
    assert result.lateral.figures["ground_deflection"] == pytest.approx(2 * beta / 20e3, rel=5e-3)
    wind = {"speed": "34 m/s", "roughness": "II", "station": pd.DataFrame({"speed (m/s)": np.arange(15, 27)})}
    plates = [{"width": "2 m", "height": "1 m", "centre_height": "3 m"}]
    windy = designer.check(sign(loads=None, wind=wind, structure={"kind": "sign", "plates": plates}))
    assert any("only 12 years" in warning for warning in windy.warnings)


def test_the_tables_of_the_three_design_commands():
    project = anchor(search=SHORT_SEARCH)
    (code,) = designer.check(project).to_frame().to_dict("records")
    assert (code["check"], code["demand"], code["unit"], code["passed"]) == ("uplift", 3, "kN", True)
    assert code["capacity"] == pytest.approx(math.pi * 0.0763 * 20 * 2 / 1.5)
    risk = designer.assess_reliability(project)
    assert risk.to_frame().set_index("check")["beta"].to_dict() == {"uplift": risk.to_json()["system"]["beta"]}
    best = designer.optimise(project, basis="code").to_frame()
    assert best[["embedment_m", "safe", "chosen"]].to_numpy().tolist() == [[1.0, True, True]]
    hopeless = designer.optimise(anchor(uplift=300, search=SHORT_SEARCH), basis="code")
    assert not hopeless.to_frame()["safe"].any() and "FAILS" in hopeless._repr_html_()


def test_the_other_tables(cli, tmp_path):
    gravel = designer.design_gravel(dr=0.4, emax=1.0, emin=0.65, ratio=0.05, diameter="400 mm").to_frame()
    assert gravel["relative_density"].tolist() == pytest.approx([0.4, 0.4 + 1.86 / 0.35 * 0.05])
    assert gravel["square_spacing_m"][1] == pytest.approx(0.4 * math.sqrt(math.pi / 4 / 0.05))
    plan = designer.plan_tests(anchor(search=SHORT_SEARCH), tests=[3], proof_load="5 kN")
    assert plan.to_frame()["tests"].tolist() == [0, 3] and plan.test.load == 5
    monopile = designer.load_project(designer.init_project("monopile", tmp_path / "m.toml"))
    designer.check(monopile, springs=tmp_path / "s.csv")
    fit = designer.fit_springs(monopile.changed({"method.lateral": "table", "method.curves": "s.csv"}))
    assert set(fit.to_frame()["spring"]) == {"lateral", "moment", "base_shear", "base_moment"}
    assert json.loads(json.dumps(designer.project_schema())) == cli("schema").json


def test_a_notebook_shows_the_table_and_the_warnings_as_text():
    cases = [{"name": "<script>", "uplift": "3 kN"}]
    shown = designer.check(
        anchor(loads=None, structure={"kind": "cases", "height": "0 m", "cases": cases})
    )._repr_html_()
    assert shown.startswith("<table") and "<script>" not in shown
    assert "Warning: &quot;&lt;script&gt;&quot; does not give its dead part" in shown


def test_bad_options_and_outputs_are_refused(tmp_path):
    record = tmp_path / "record.csv"
    record.write_text("load_kN,displacement_mm\n0,0\n5,20\n")
    for call, message in [
        (lambda: designer.loadtest_curve(record, diameter=0.1, out=record), "already reads"),
        (lambda: designer.loadtest_curve(record, diamter="1 m"), "is not one of"),
        (lambda: designer.loadtest_curve(record, diameter=math.nan), "finite"),
        (lambda: designer.design_gravel(dr=0.4, fine=10), 'did you mean "fines"'),
        (lambda: designer.design_gravel(dr=0.4, pattern="round"), "--pattern"),
        (lambda: designer.init_project("sing"), 'did you mean "sign"'),
        (lambda: designer.optimise(anchor(), calibration=designer.check(anchor())), "holds none"),
    ]:
        with pytest.raises(designer.InputError, match=message):
            call()


def test_a_command_waits_for_no_library_that_it_does_not_use(tmp_path):
    script = (
        "import sys, designer; designer.check(sys.argv[1])\n"
        "print(sorted({'pandas', 'h5py', 'numba', 'optuna', 'matplotlib', 'openpyxl'} & set(sys.modules)))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script, saved(anchor(), tmp_path / "p.toml")]).strip() == b"[]"
    )
