import pytest
from pytest import approx

from pile_models.actions import snow, wind


@pytest.mark.parametrize(
    ("category", "height", "speed", "pascals"),
    [("III", 6, 30, 694), ("I", 2, 34, 1833), ("II", 2, 34, 1233), ("III", 2, 34, 828), ("IV", 2, 34, 714)],
)
def test_velocity_pressure(category, height, speed, pascals):
    terrain = wind.TERRAINS[category]
    pressure = wind.velocity_pressure(speed, wind.height_factor(terrain, height), wind.gust_factor(terrain, height))
    assert 1000 * pressure == approx(pascals, abs=0.6)


def test_gust_factor_is_linear_from_10_to_40_m():
    assert [wind.gust_factor(wind.TERRAINS["III"], height) for height in (10, 25, 60)] == approx([2.5, 2.3, 2.1])


def test_cylinder_coefficient():
    assert [wind.cylinder_coefficient(height, 1) for height in (0.5, 4.5, 30)] == approx([0.7, 0.8, 0.9])


@pytest.mark.parametrize(("tilt", "expected"), [(10, (0.85, 1.28)), (20, (1.25, 1.61)), (30, (1.55, 1.84))])
def test_solar_coefficients_are_those_of_2017(tilt, expected):
    assert wind.solar_coefficients(tilt) == approx(expected)


def test_sliding_snow():
    assert [snow.sliding_factor(tilt) for tilt in (0, 40, 60, 75)] == approx([1, 0.5**0.5, 0, 0])
