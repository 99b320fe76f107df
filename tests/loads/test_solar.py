import pytest
from pytest import approx

from designer.core.errors import InputError
from loads.structure_examples import CODE_WIND, ONE_KPA, SOLAR, case, loading, totals

PAIR = SOLAR | {"support": "pair", "spacing": "2 m", "head_height": "0.3 m"}


def test_the_five_key_array_by_hand():
    loads = loading(SOLAR, CODE_WIND)
    assert loads.figures["wind"] == {
        "pressure_Pa": approx(828.4, rel=1e-4),
        "uplift_coefficient": approx(1.61),
        "plate_force_kN": None,
    }
    assert totals(loads, "G + W (uplift)") == approx((-2.737, -1.960, -6.620), abs=1e-3)
    assert totals(loads, "G + W (down)") == approx((2.125, 1.522, 6.738), abs=1e-3)
    assert totals(loads, "G + K") == approx((0.27, 0, 0.9))
    assert loads.top == 1.5


def test_dead_load_does_not_scale_with_the_wind():
    dead, wind = case(loading(SOLAR), "G + W (uplift)").actions
    assert (dead.factors, dead.axial, wind.factors) == (("dead",), 0.9, ("wind", "wind_coefficient"))


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"position": "centre"}, 0.966),
        ({"position": "centre", "uplift_coefficient": 1.1}, 1.1),
        ({"tilt_to_ground": "10 deg"}, 1.28),
        ({"tilt": "0 deg", "uplift_coefficient": 1.3, "pressure_coefficient": 0.5}, 1.3),
    ],
)
def test_uplift_coefficient(change, expected):
    assert loading(SOLAR | change).figures["wind"]["uplift_coefficient"] == approx(expected)


def test_importance_and_speed_up_raise_the_design_pressure():
    loads = loading(SOLAR, CODE_WIND | {"importance": 1.32, "speed_up": 1.1})
    assert loads.figures["wind"]["pressure_Pa"] == approx(828.42 * 1.32 * 1.21, rel=1e-4)


def test_an_offset_array_turns_the_post():
    loads = loading(SOLAR | {"offset": "0.5 m", "eccentricity": 0})
    assert totals(loads, "G + W (uplift)")[1] == approx(0.5 * (0.9 - 9.0774), rel=1e-4)


def test_a_pair_by_moments_about_the_front_pile():
    # N = 19.32 kN along a line that passes 1 cos 20 + 1.2 sin 20 = 1.3501 m from the front head.
    loads = loading(PAIR)
    assert totals(loads, "G + W (uplift), rear pile") == approx((-3.304, 0, 0.9 - 13.042), abs=1e-3)
    assert totals(loads, "G + W (uplift), front pile") == approx((-3.304, 0, 0.9 - 18.155 + 13.042), abs=1e-3)
    assert {found.height for found in loads.cases} == {0.3}


def test_one_pile_of_a_pair_with_uneven_pressure_and_bracing():
    loads = loading(PAIR | {"pile": "rear", "rear_share": 1, "eccentricity": 0.1, "length": "3 m"})
    assert all(found.name.endswith("rear pile") for found in loads.cases)
    assert totals(loads, "G + W (uplift), rear pile") == approx((-6.608, 0, -12.142 - 19.32 * 0.3 / 2), abs=1e-3)


def test_ordinary_snow_is_short_term_and_acts_alone():
    loads = loading(SOLAR | {"snow": {"depth": "30 cm"}})
    assert [found.name for found in loads.cases] == ["G", "G + W (uplift)", "G + W (down)", "G + S", "G + K"]
    assert totals(loads, "G + S")[2] == approx(0.9 + 0.6 * 5.6382, rel=1e-4)


def test_heavy_snow_lasts_and_accompanies():
    loads, snow = loading(SOLAR | {"snow": {"depth": "1.5 m"}}), 4.5 * 5.63816
    assert case(loads, "G + 0.7 S").long_term
    assert totals(loads, "G + 0.7 S")[2] == approx(0.9 + 0.7 * snow, rel=1e-5)
    assert totals(loads, "G + 0.35 S + K")[0] == approx(0.3 * (0.9 + 0.35 * snow), rel=1e-5)
    assert case(loads, "G + 0.35 S + W (down)").actions[1].factors == ()
    assert [found.name for found in loads.cases if not found.sampled] == ["G", "G + 0.7 S", "G + 0.35 S + W (uplift)"]


@pytest.mark.parametrize(
    ("change", "wind", "key"),
    [
        ({}, None, r"\[wind\] is missing"),
        ({}, {"speed": "34 m/s"}, "wind.roughness"),
        ({}, CODE_WIND | ONE_KPA, "speed has no effect"),
        ({"tilt": "2 deg"}, ONE_KPA, "structure.tilt"),
        ({"spacing": "2 m"}, ONE_KPA, "spacing needs support"),
        ({"support": "pair"}, ONE_KPA, "needs spacing"),
    ],
)
def test_missing_and_contradictory_keys_are_named(change, wind, key):
    with pytest.raises((InputError, ValueError), match=key):
        loading(SOLAR | change, wind)


def test_a_gust_speed_is_warned_of():
    assert "gust" in loading(SOLAR, CODE_WIND | {"speed": "115 mph"}).warnings[0]
