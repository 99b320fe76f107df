import math

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from designer.assembly import prediction
from designer.calibration.calibrate import calibrate
from designer.calibration.load_tests import LoadTest
from designer.calibration.loading import load_calibration
from designer.calibration.mechanics import predict
from designer.core.errors import InputError
from designer.project.loading import load_project
from pile_models.lateral.solve import solve_lateral
from pile_models.problem import HeadLoads


def project(lateral):
    layer = {"bottom": "12 m", "soil": "clay", "unit_weight": "18 kN/m3", "n": 3, "su": "20 kPa"}
    sizes = {"diameter": "76.3 mm", "thickness": "3.2 mm", "embedment": "1.5 m"}
    return load_project(
        {
            "format": 1,
            "pile": {"section": "tube", "steel": "STK400", **sizes},
            "ground": {"slope": "15 deg", "layers": [layer]},
            "loads": {"horizontal": "1 kN", "height": "0.3 m"},
            "method": {"lateral": lateral, "axial": "aij-small"},
        }
    )


def test_each_row_is_predicted_from_its_own_geometry_on_level_ground():
    rows = [
        LoadTest(measured=9, predicted=math.nan, embedment=1.5),
        LoadTest(measured=9, predicted=5, diameter=0.1, embedment=2.0),
    ]
    tests, *_, warnings = predict(project("aij"), rows)
    assert [test.predicted for test in tests] == pytest.approx([20 * math.pi * 0.0763 * 1.5, 20 * math.pi * 0.1 * 2])
    assert "replace" in warnings[0]
    with pytest.raises(InputError, match=r"t\.csv, row 4.*below the last layer"):
        predict(project("aij"), [LoadTest(measured=9, predicted=5, embedment=20.0, file="t.csv", row=4)])


def test_a_load_ratio_is_not_a_stiffness_ratio(tmp_path):
    """A long pile loaded at the ground: Chang's load is 2 EI beta^3 y, which goes as stiffness^0.75."""
    rigidity = 205e6 * math.pi / 64 * (0.0763**4 - 0.0699**4)
    modulus = 0.2 * 28 * 3 * 7.63**-0.75 * 9806.65
    factors = 2 * np.exp(0.05 * stats.norm.ppf((np.arange(12) + 0.5) / 12))
    loads = 2 * rigidity * (factors * modulus * 0.0763 / (4 * rigidity)) ** 0.75 * 0.005
    table = tmp_path / "synthetic_long.csv"
    # A pile that has not failed still gives an exact point of its curve.
    rows = "".join(f"A,lateral,{load},5,8,0,false\n" for load in loads)
    table.write_text("site,mode,measured_kN,displacement_mm,embedment_m,height_m,failed\n" + rows)
    factors = calibrate(table, project=project("jra-linear")).factors
    assert factors["lateral_stiffness"]["sites"]["A"]["median"] == pytest.approx(2, rel=0.01)
    assert factors["lateral"]["sites"]["A"]["median"] == pytest.approx(2**0.75, rel=0.01)
    assert "overturning" not in factors


def load_at(design, displacement, stiffness, strength):
    pile = prediction.tested_pile(design, 0.3, stiffness=stiffness, strength=strength)

    def excess(load):
        return min(solve_lateral(pile, HeadLoads(horizontal=load)).ground_deflection[0], 1.0) - displacement

    return brentq(excess, 1e-3, 100, xtol=1e-4)


def test_stiffness_strength_and_slope_are_recovered(tmp_path):
    generator, rows = np.random.default_rng(2), []
    for embedment, displacement in ((1.5, 0.001), (1.0, 0.002), (1.0, 0.03)):
        design = prediction.tested_design(project("aij"), prediction.Geometry(embedment=embedment))
        for slope, left in ((0, (1, 1)), (30, (0.4, 0.55))):
            for scatter in generator.normal(0, 0.05, (8, 2)):  # with fewer, the prior of 0.4 still shows
                for sign in (1, -1):
                    load = load_at(design, displacement, *(np.array([0.7, 1.5]) * left * np.exp(sign * scatter)))
                    rows.append(f"A,lateral,{load},{displacement},{embedment},{slope},down\n")
    table = tmp_path / "synthetic_lateral.csv"
    table.write_text("site,mode,measured_kN,displacement_m,embedment_m,slope_deg,direction\n" + "".join(rows))
    factors = calibrate(table, tmp_path / "c.nc", project=project("aij")).factors
    for quantity, level, slope in (("lateral_stiffness", 0.7, 0.4), ("overturning", 1.5, 0.55)):
        assert factors[quantity]["sites"]["A"]["median"] == pytest.approx(level, rel=0.04)
        assert factors[quantity]["slope"]["30"]["median"] == pytest.approx(slope, rel=0.05)
    saved = load_calibration(tmp_path / "c.nc")
    used = saved.factors(site="A", slope=0, methods={"lateral": "aij"})
    assert set(used.uncertainties) == {"lateral_model", "overturning_model"}
    assert all(test.feels_strength for test in saved.tests)
