import pickle
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np
import pytest

from designer.calibration.calibrate import calibrate
from designer.calibration.loading import load_calibration
from designer.calibration.netcdf import read_container, write_container
from designer.core.errors import InputError

HEADER = "site,mode,measured_kN,predicted_kN,failed,defect\n"
FIRST = "North,uplift,12,10,true,false\nNorth,uplift,11,10,true,false\nNorth,uplift,8,10,true,true\n"
SECOND = "東区,uplift,13,10,false,false\n東区,uplift,12.5,10,true,false\nWest,lateral,5,4,true,false\n"
UPLIFT = {"uplift": "aij-small"}


def table(folder, rows, name="synthetic_tests.csv"):
    (folder / name).write_text(HEADER + rows, encoding="utf-8")
    return folder / name


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("calibration")
    return calibrate(table(folder, FIRST + SECOND), folder / "saved.nc", methods=["aij-small"])


def test_the_file_gives_back_the_calibration(result):
    loaded = pickle.loads(pickle.dumps(load_calibration(result.path)))
    assert loaded.fingerprint == result.calibration.fingerprint
    assert loaded.methods == {"uplift": "aij-small", "lateral": None}
    assert [vars(test) for test in loaded.tests] == [vars(test) for test in result.calibration.tests]
    factors = loaded.factors(site="東区", slope=0, methods=UPLIFT)
    assert set(factors.uncertainties) == {"uplift_model", "defect"}
    assert factors.uncertainties["uplift_model"].distribution.quantiles() == result.factors["uplift"]["sites"]["東区"]


def test_arviz_opens_the_file(result):
    import arviz

    opened = arviz.from_netcdf(str(result.path))
    assert opened["posterior"]["uplift_site_effects"].sel(uplift_site="東区").dims == ("chain", "draw")
    assert opened["observed_data"]["measured_kN"].values.tolist() == [12, 11, 8, 13, 12.5, 5]
    assert "uplift_mu" in arviz.summary(opened, var_names=["uplift_mu"]).index


def test_using_the_file_needs_neither_pymc_nor_arviz(result):
    script = (
        "import sys; from designer import load_calibration as load\n"
        f"load(sys.argv[1]).factors(site=None, slope=0, methods={UPLIFT})\n"
        "assert not {'pymc', 'arviz', 'xarray', 'pytensor'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, result.path], check=True)


def test_a_design_gets_the_slope_and_is_told_what_is_missing(result):
    methods = {**UPLIFT, "lateral": "aij", "overturning": "aij"}
    level, sloping = (result.calibration.factors(site="North", slope=slope, methods=methods) for slope in (0, 30))
    medians = [
        each.uncertainties["lateral_load_ratio"].distribution.from_normal(np.zeros(1)) for each in (level, sloping)
    ]
    assert medians[1] / medians[0] == pytest.approx(0.47, abs=0.001)  # as without tests
    said = " ".join(sloping.warnings)
    for words in (
        '"North" has no lateral tests',
        "does not state its lateral method",
        "reach a slope of 0 degrees",
    ):
        assert words in said


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": {"uplift": "mlit-1113"}}, r"aij-small.*mlit-1113"),
        ({"methods": {"compression": "aij-small"}}, "needs compression"),
        ({"site": "nort"}, 'did you mean "North"'),
        ({"slope": 50}, "0 to 45 degrees"),
    ],
)
def test_a_design_that_it_does_not_describe_is_refused(result, changes, message):
    with pytest.raises(InputError, match=message):
        result.calibration.factors(**{"site": None, "slope": 0, "methods": UPLIFT, **changes})


def _newer(path):
    with h5py.File(path, "r+") as file:
        file.attrs["format"] = 3


def _edited(path):
    with h5py.File(path, "r+") as file:
        file["posterior/uplift_mu"][0, 0] += 1


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (_newer, "newer"),
        (_edited, "checksum"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: path.write_text(HEADER), "not a calibration"),
        (lambda path: h5py.File(path, "w").close(), "not a calibration"),
        (lambda path: path.unlink(), "cannot be read"),
        (
            lambda path: write_container(path, replace(read_container(path), kind="backfill")),
            "not a complete backfill",
        ),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(result, tmp_path, spoil, message):
    spoil(path := shutil.copy(result.path, tmp_path / "copy.nc"))
    with pytest.raises(InputError, match=message):
        load_calibration(path)


def test_updating_with_the_whole_table_is_fitting_it_once(cli, result, tmp_path):
    old = calibrate(table(tmp_path, FIRST, "synthetic_first.csv"), tmp_path / "old.nc", methods=["aij-small"])
    arguments = ("calibrate", table(tmp_path, FIRST + SECOND), "--update", old.path, "--json", "--out")
    updated = cli(*arguments, tmp_path / "new.nc").json
    assert updated["tests"] == 6
    assert updated["factors"] == result.to_json()["factors"]
    assert load_calibration(tmp_path / "new.nc").updates == (old.calibration.fingerprint,)
    assert cli(*arguments, old.path).status == 2
    assert load_calibration(old.path).fingerprint == old.calibration.fingerprint


def test_the_command_prints_and_reports(cli, tmp_path):
    run = cli("calibrate", table(tmp_path, FIRST), "--beta", 3.8, "--load-cov", 0.2, "--report", tmp_path / "r.html")
    assert run.status == 0
    for words in ("An untested site", "index of 3.8", "COV 0.2", "not saved", "decides the scatter between sites"):
        assert words in " ".join(run.out.split())
    assert "measured against predicted" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_bad_fit_is_status_3_and_leaves_no_file(cli, tmp_path):
    run = cli("calibrate", tests := table(tmp_path, FIRST), "--out", tmp_path / "c.nc", "--draws", 20)
    assert (run.status, run.out) == (3, "")
    assert "R-hat" in run.err
    assert list(tmp_path.iterdir()) == [tests]


def test_a_backfill_calibration_cannot_be_updated_with_load_tests(tmp_path):
    with pytest.raises(InputError, match='holds a "backfill" calibration'):
        calibrate(table(tmp_path, FIRST), update=Path(__file__).parents[1] / "format_1" / "backfill.nc")
