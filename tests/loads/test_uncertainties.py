import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from designer.core.errors import InputError
from designer.loads.extremes import fit_pressure
from designer.loads.station import read_station
from loads.structure_examples import CODE_WIND, SIGN, SOLAR, loading, uncertainties

NORMALS = np.linspace(-8, 8, 33)
SNOWY = SOLAR | {"snow": {"depth": "1.5 m"}}
STATION = CODE_WIND | {"station": "synthetic_station.csv"}
SYNTHETIC_SPEEDS = [20.1, 24.5, 18.2, 22.0, 27.3, 19.4, 21.1, 23.6, 17.9, 30.2, 20.8, 25.0]


def write_station(folder, cells, header="year,speed (m/s)"):
    path = folder / "synthetic_station.csv"
    rows = [f"{2000 + year},{cell}" for year, cell in enumerate(cells)]
    path.write_text("\n".join([header, *rows]), encoding="utf-8")
    return path


@pytest.mark.parametrize("years", [1, 20, 50])
def test_wind_is_a_squared_gumbel_far_into_both_tails(years):
    scale = 0.2 * 6**0.5 / np.pi
    mode = 1 - np.euler_gamma * scale
    largest = stats.gumbel_r(mode + scale * np.log(years), scale)
    speeds = np.where(NORMALS < 0, largest.ppf(stats.norm.cdf(NORMALS)), largest.isf(stats.norm.sf(NORMALS)))
    found = uncertainties(SOLAR, years=years)["wind"].distribution.from_normal(NORMALS)
    assert found == approx((speeds / stats.gumbel_r.isf(0.02, mode, scale)) ** 2, rel=1e-9)


@pytest.mark.parametrize("name", ["wind", "snow", "quake"])
def test_the_design_load_is_exceeded_in_64_percent_of_50_year_lives(name):
    assert uncertainties(SNOWY)[name].distribution.from_normal(stats.norm.ppf([0.98**50])) == approx([1])


@pytest.mark.parametrize("wind", [CODE_WIND, STATION])
def test_importance_leaves_the_real_wind_alone(tmp_path, wind):
    write_station(tmp_path, SYNTHETIC_SPEEDS)

    def real_pressure(given):
        factor = uncertainties(SOLAR, given, folder=tmp_path)["wind"].distribution.from_normal(NORMALS)
        return factor * loading(SOLAR, given, folder=tmp_path).figures["wind"]["pressure_Pa"]

    assert real_pressure(wind | {"importance": 1.32}) == approx(real_pressure(wind))


@pytest.mark.parametrize(("structure", "cov"), [(SIGN, 0.234), (SOLAR, 0.283)])
def test_coefficients_combine_the_jcss_factors(structure, cov):
    distribution = uncertainties(structure)["wind_coefficient"].distribution
    assert (distribution.mean, distribution.cov) == approx((0.8, cov), abs=1e-3)


@pytest.mark.parametrize("structure", [SIGN, SOLAR, SNOWY, SOLAR | {"quake": {"coefficient": 0}}])
def test_every_factor_has_a_rising_distribution_that_pickles(tmp_path, structure):
    write_station(tmp_path, SYNTHETIC_SPEEDS)
    found = pickle.loads(pickle.dumps(uncertainties(structure, STATION, folder=tmp_path)))
    assert set(found) >= {name for case in loading(structure).cases for act in case.actions for name in act.factors}
    for uncertainty in found.values():
        values = uncertainty.distribution.from_normal(NORMALS)
        assert np.isfinite(values).all() and values[0] >= 0 and (np.diff(values[8:]) > 0).all()


def test_a_fit_agrees_with_direct_integration_of_the_posterior():
    mode, log_scale = np.meshgrid(np.linspace(-60, 100, 801), np.linspace(-0.5, 6, 401))
    reduced = (np.array(SYNTHETIC_SPEEDS)[:, None, None] - mode) / np.exp(log_scale)
    weight = np.exp((-reduced - np.exp(-reduced) - log_scale).sum(axis=0))
    normals = np.array([-2.0, 0, 3, 6])
    for u, pressure in zip(normals, fit_pressure(SYNTHETIC_SPEEDS, 50, 1.0).from_normal(normals), strict=True):
        beyond = -np.expm1(-50 * np.exp((mode - pressure**0.5) / np.exp(log_scale)))
        assert stats.norm.isf((beyond * weight).sum() / weight.sum()) == approx(u, abs=2e-3)


def test_agency_marks_are_understood(tmp_path):
    cells = [f"{speed},50" for speed in (*SYNTHETIC_SPEEDS, "　", "21.5 )", "15.0 ]", "35.0 ]")]
    record = read_station(write_station(tmp_path, cells, ",最大風速 (m/s),最大瞬間風速 (m/s)"))
    assert record.speeds == (*SYNTHETIC_SPEEDS, 21.5, 35.0)
    assert any("1 incomplete" in warning for warning in record.warnings)


def test_a_station_comes_with_a_warning_about_exposure(tmp_path):
    write_station(tmp_path, SYNTHETIC_SPEEDS)
    assert "height and exposure" in loading(SOLAR, STATION, folder=tmp_path).warnings[0]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (SYNTHETIC_SPEEDS[:9], "too few"),
        ([20] * 12, "hardly vary"),
        ([*SYNTHETIC_SPEEDS, "2o.5"], "row 14"),
        ([*SYNTHETIC_SPEEDS, 999], "cannot be a yearly maximum"),
        ([*SYNTHETIC_SPEEDS, "20\n2000,21"], "comes twice"),
    ],
)
def test_bad_records_are_refused(tmp_path, cells, cause):
    with pytest.raises(InputError, match=cause):
        read_station(write_station(tmp_path, cells))
