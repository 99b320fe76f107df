"""The model that users are given is the one that was sampled."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import designer
from example_projects import anchor, sign

FORMAT_1 = Path(__file__).parents[1] / "format_1"


def scores(model, saved):
    """The saved draws, and the gradient of the model's log density at each. It is interpreted, as compiling is slow."""
    from pymc.model.transform.conditioning import remove_value_transforms

    model = remove_value_transforms(model)
    gradient = model.compile_fn(model.dlogp(), inputs=model.value_vars, mode="FAST_COMPILE")
    draws = {variable.name: np.concatenate(saved[variable.name].values)[::6] for variable in model.free_RVs}
    points = [dict(zip(draws, values, strict=True)) for values in zip(*draws.values(), strict=True)]
    return np.column_stack([*draws.values()]), np.array([gradient(point) for point in points])


def test_the_saved_draws_are_those_of_the_plain_model():
    generator = np.random.default_rng(5)
    ratios = np.exp(np.repeat([-0.3, 0.0, 0.2, 0.5], 8) + 0.15 * generator.normal(size=32))
    tests = pd.DataFrame({"site": np.repeat(list("ABCD"), 8), "measured_kN": 10 * np.minimum(ratios, 1.7)})
    tests = tests.assign(predicted_kN=10, failed=ratios < 1.7, slope_deg=[0, 20] * 16, defect=[True, *[False] * 7] * 4)
    result = designer.calibrate(tests, methods=["aij-small"])
    draws, gradients = scores(result.to_pymc(), result.to_arviz()["posterior"])
    # Stein's identities, which hold only for draws from the density itself.
    assert (gradients.mean(axis=0) / gradients.std(axis=0)) == pytest.approx(0, abs=0.2)
    moments = ((draws - draws.mean(axis=0)) * gradients).mean(axis=0)
    assert moments == pytest.approx(-1, abs=0.5) and moments.mean() == pytest.approx(-1, abs=0.1)
    table = result.to_frame().set_index("site")
    assert table.loc["B", "median"] == result.to_json()["factors"]["uplift"]["sites"]["B"]["median"]
    assert designer.assess_reliability(anchor(), calibration=result, site="D").passed
    again = designer.calibrate(result.calibration.to_frame(), methods=["aij-small"])
    pd.testing.assert_frame_equal(again.to_frame(), result.to_frame(), rtol=0.1, atol=0.05)


def test_lateral_tests_through_the_mechanics_observe_stiffness_and_strength():
    tests = pd.DataFrame({"mode": "lateral", "measured_kN": [2.0, 2.2, 2.5], "displacement_mm": 20, "height_m": 7.5})
    result = designer.calibrate(tests.assign(embedment_m=2), project=sign(method__lateral="aij"))
    model = result.to_pymc()
    assert [variable.name for variable in model.observed_RVs] == ["lateral_stiffness_tests", "lateral_tests"]
    assert {variable.name for variable in model.free_RVs} <= set(result.to_arviz()["posterior"].data_vars)


@pytest.mark.parametrize("file", ["calibration.nc", "backfill.nc"])
def test_a_loaded_calibration_gives_what_arviz_reads_from_its_file(file):
    import arviz

    calibration = designer.load_calibration(FORMAT_1 / file)
    ours, theirs = calibration.to_arviz(), arviz.from_netcdf(FORMAT_1 / file)
    assert type(ours) is type(theirs)
    assert all(ours[group].equals(theirs[group]) for group in ("posterior", "observed_data", "sample_stats"))
    assert {variable.name for variable in calibration.to_pymc().free_RVs} <= set(ours["posterior"].data_vars)
