import numpy as np
import pytest
from scipy import stats

from designer import InputError, check, load_project, optimise
from designer.loads.structures import load_uncertainties
from example_projects import layer, tube

SIGN = {"kind": "sign", "plates": [{"width": "3 m", "height": "2 m", "centre_height": "6 m"}]}
ARRAY = {"kind": "solar", "tilt": "20 deg", "area": "6 m2", "height": "1.5 m", "weight": "0.9 kN"}
ASCE = {"standard": "asce7-22", "speed": "115 mph", "exposure": "C"}
EN = {"standard": "en1991", "speed": "26 m/s", "terrain": "II"}
ROAD = {"standard": "japan-road", "speed": "50 m/s"}


def project(code, wind, structure=SIGN, **more):
    tables = {"format": 1, "code": {"name": code}, "pile": tube(406.4, 12.7, 4), "ground": {"layers": [layer(12, 15)]}}
    return load_project(tables | {"structure": structure, "wind": wind, **more})


@pytest.mark.parametrize(
    ("code", "wind", "force", "service"),
    [
        ("us-asd", ASCE, 11.737, 0.6),
        ("eurocode", EN, 9.296, 1),
        ("japan", ROAD, 11.03, 1),
        ("us-lrfd", ASCE, 11.737, 0.6),
    ],
)
def test_the_force_on_a_plate(code, wind, force, service):
    result = check(project(code, wind))
    assert result.to_json()["wind"]["plate_force_kN"] == pytest.approx(force, rel=2e-3)
    assert result.design.loading.cases[0].actions[1].along[0].force == pytest.approx(service * force, rel=2e-3)


@pytest.mark.parametrize(
    ("wind", "period", "level"),
    [
        (ASCE, 700, 1 / 0.6),
        (ASCE | {"risk_category": "I"}, 300, 1 / 0.6),
        (EN, 50, 1),
        (EN, 10, (1 - 0.2 * np.log(-np.log(0.9))) / (1 - 0.2 * np.log(-np.log(0.98)))),
        (ROAD, 50, 1),
        (ROAD | {"site_speed": "34 m/s"}, 50, 0.6 * 2.2 * 34**2 / (0.613 * 50**2)),
    ],
)
def test_each_standard_has_its_own_return_period(wind, period, level):
    loaded = project("japan", wind)
    yearly = load_uncertainties(loaded.structure, loaded.wind, 1, loaded.origin.folder)["wind"].distribution
    assert yearly.from_normal(np.array([stats.norm.isf(1 / period)])) == pytest.approx(level, rel=1e-3)


@pytest.mark.parametrize(
    ("code", "wind", "message"),
    [
        ("eurocode", {"standard": "en1991", "speed": "26 m/s", "roughness": "II"}, "roughness belongs to"),
        ("japan", {"speed": "34 m/s", "terrain": "II"}, "terrain belongs to"),
        ("eurocode", {"speed": "26 m/s", "roughness": "II"}, "wind.standard is missing"),
        ("us-asd", {"standard": "asce7-22", "speed": "115 mph"}, "exposure is missing"),
    ],
)
def test_one_standards_terrain_is_never_anothers(code, wind, message):
    with pytest.raises(InputError, match=message):
        check(project(code, wind))


def test_an_array_abroad_takes_the_users_coefficients():
    with pytest.raises(InputError, match="uplift_coefficient"):
        check(project("us-asd", ASCE, ARRAY))
    given = ARRAY | {"pressure_coefficient": 1.2, "uplift_coefficient": 1.5, "snow": {"load": "1 kPa"}}
    result = check(project("us-lrfd", ASCE, given))
    lift = 0.85 * 1.5 * 6 * result.to_json()["wind"]["pressure_Pa"] / 1e3 * np.cos(np.radians(20))
    assert result.checks["uplift"].demand == pytest.approx(0.6 * lift - 0.6 * 0.9)


def test_front_and_rear_get_their_own_lengths():
    pair = ARRAY | {"support": "pair", "spacing": "2 m", "head_height": "0.3 m"}
    both = project("japan", {"speed": "34 m/s", "roughness": "III"}, pair, pile=tube(114.3, 4.5, 2))
    found = optimise(both, basis="code").of_a_pair
    alone = {name: optimise(both.changed({"structure.pile": name}), basis="code").design.embedment for name in found}
    assert {name: pile.design.embedment for name, pile in found.items()} == alone and alone["front"] < alone["rear"]


def test_asce_wind_with_no_code_named_is_checked_by_us_asd():
    named = project("us-asd", ASCE)
    assert check(named.changed({"code": None})).to_json() == check(named).to_json()
