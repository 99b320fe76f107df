"""Files of format 1 open whole in every later version. Never regenerate them: migrate."""

import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import designer
from designer.batch.journal import Journal
from designer.core.stored_words import read_json

FILES = Path(__file__).parent / "format_1"


def test_the_project():
    project = designer.load_project(FILES / "project.toml")
    assert designer.check(project).axial.uplift == pytest.approx(math.pi * 0.0763 * 20 * 2)
    assert designer.optimise(project.changed({"loads.uplift": "4 kN"})).design.embedment == pytest.approx(
        2.2, abs=0.051
    )


def test_the_calibration_in_this_program_and_in_arviz():
    import arviz

    calibration = designer.load_calibration(FILES / "calibration.nc")
    assert [(test.site, test.measured, test.failed) for test in calibration.tests] == [
        *[("A", 11, True), ("A", 12, True), ("A", 13, True), ("A", 12.5, False)],
        *[("B", 9, True), ("B", 10, True)],
    ]
    assert calibration.methods == {"uplift": "aij-small"}
    draws = arviz.from_netcdf(FILES / "calibration.nc").posterior
    mean, between, within = (draws[f"uplift_{name}"].values.ravel() for name in ("mu", "between", "within"))
    factors = calibration.factors(site=None, slope=0, methods={"uplift": "aij-small"})
    low = factors.uncertainties["uplift_model"].distribution.from_normal(np.array([-3.0]))
    assert stats.norm.cdf(np.log(low), mean, np.hypot(between, within)).mean() == pytest.approx(
        stats.norm.cdf(-3), rel=0.01
    )


def test_the_saved_search(tmp_path):
    study = shutil.copy(FILES / "search.log", tmp_path)
    result = designer.optimise(FILES / "project.toml", calibration=FILES / "calibration.nc", site="A", study=study)
    assert result.resumed == 6 and any("Every section was checked again" in warning for warning in result.warnings)
    saved = {"101.6x3.2": 1.1, "76.3x3.2": 1.45, "60.5x3.2": 1.8}
    assert {pile.option.name: pile.design.embedment for pile in result.pareto} == pytest.approx(saved, abs=0.051)
    fresh = designer.optimise(FILES / "project.toml", calibration=FILES / "calibration.nc", site="A")
    assert result.to_json()["pareto"] == fresh.to_json()["pareto"]


def test_a_calibration_for_another_method_is_refused():
    project = designer.load_project(FILES / "project.toml").changed({"method.axial": "mlit-1113"})
    for job in (designer.assess_reliability, designer.optimise):
        with pytest.raises(designer.InputError, match='calibrated for the method "aij-small"'):
            job(project, calibration=FILES / "calibration.nc")


def test_the_backfill_calibration():
    calibration = designer.load_calibration(FILES / "backfill.nc")
    assert calibration.strengths.tolist() == [92, 141, 68, 118, 163, 101, 74, 152, 85, 116]
    assert calibration.mu.shape == calibration.sigma.shape == (4, 4000)
    strength = calibration.factors(site=None, slope=0, methods={}).uncertainties["backfill"].distribution
    median = strength.from_normal(np.zeros(1)) * 111
    assert median == pytest.approx(stats.gmean(calibration.strengths), rel=0.01)


def test_the_batch_journal_is_kept_whole_and_its_answers_are_checked_again(tmp_path):
    journal = Path(shutil.copy(FILES / "batch.log", tmp_path))
    before = journal.read_bytes()
    keys = [line.split()[1] for line in before.decode().splitlines()[2:]]
    assert [read_json(Journal(journal).get(key)).get("embedment") for key in keys] == [None, None, 0.75, 0.9]
    result = designer.design_zones(
        FILES / "project.toml", FILES / "synthetic_zones.csv", basis="code", journal=journal, workers=1
    )
    # 1.5 x 3 kN on 20 kPa round a 101.6 mm tube, with 0.8 of it on the bank: 0.705 m and 0.881 m.
    assert [zone.pile.embedment for zone in result.zones] == [0.75, 0.9]
    assert (result.resumed, result.changed) == (0, 2)
    assert journal.read_bytes().startswith(before)


def test_the_calibration_of_format_2():
    calibration = designer.load_calibration(FILES.with_name("format_2") / "calibration.nc")
    assert [(test.site, test.measured, test.failed, test.kind.length) for test in calibration.tests] == [
        *[("A", 11, True, 2), ("A", 12, True, 2), ("A", 13, False, 2), ("B", 9, True, 2)]
    ]
    assert calibration.posteriors["uplift"].site_scatters.shape == (1600, 2)
    found = designer.check(FILES / "project.toml", calibration=calibration, site="A")
    assert found.checks["uplift"].capacity == pytest.approx(11 / 1.5)
