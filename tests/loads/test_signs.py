import pytest
from pytest import approx

from loads.structure_examples import CODE_WIND, PLATE, SIGN, case, loading, totals
from pile_models.sections.shapes import h_section, tube


def test_a_centred_plate_by_hand():
    # Plate 1.2 x 2 = 2.4 kN at 7.5 m; bare post 0.9 x 0.2 x 7 = 1.26 kN at 3.5 m; post 28.71 kg/m.
    loads = loading(SIGN)
    assert totals(loads, "G + W") == approx((3.66, 0, 0.5 + 8 * 0.28151), rel=1e-4)
    assert case(loads, "G + W").height == approx(22.41 / 3.66)
    assert loads.top == 8
    assert loads.figures["wind"] == {"pressure_Pa": 1000, "uplift_coefficient": None, "plate_force_kN": 2.4}
    assert case(loads, "G").long_term and not case(loads, "G").sampled


def test_the_real_loads_on_the_post_bend_it_as_a_point_and_a_patch():
    along = case(loading(SIGN), "G + W").actions[1].along
    point_and_patch = 2.4 * 7.5**2 * (24 - 7.5) / 6 + 0.18 * 7**3 * (32 - 7) / 24
    assert sum(load.force * load.level**2 * (24 - load.level) / 6 for load in along) == approx(point_and_patch)


def test_a_wider_post_catches_more_wind():
    assert totals(loading(SIGN, section=tube(0.4, 0.006)), "G + W")[0] == approx(2.4 + 2.52)


def test_the_code_profile_eases_the_wind_on_the_post():
    exposed = 5 * (5 / 8) ** 0.4 + (7**1.4 - 5**1.4) / 1.4 / 8**0.4
    assert totals(loading(SIGN, CODE_WIND), "G + W")[0] == approx(0.99976 * (2.4 + 0.18 * exposed), rel=1e-4)


@pytest.mark.parametrize("offset", ["1.5 m", "-1.5 m"])
def test_an_offset_plate_twists_the_post_uncovers_it_and_leans_on_it(offset):
    loads = loading(SIGN | {"plates": [PLATE | {"offset": offset}]})
    added = (23.76**2 + 0.75**2) ** 0.5 - 23.76
    assert totals(loads, "G + W", ("horizontal", "torsion", "moment")) == approx((3.84, 3.6, added))
    assert totals(loads, "G", ("moment",)) == approx((0.75,))
    assert case(loads, "G").sampled


def test_overlapping_plates_cover_the_post_once():
    loads = loading(SIGN | {"plates": [PLATE, PLATE | {"centre_height": "7 m"}], "eccentricity": 0.25})
    assert totals(loads, "G + W", ("horizontal", "torsion")) == approx((4.8 + 0.18 * 6.5, 2.4))


def test_an_offset_plate_on_an_open_section_is_warned_of():
    loads = loading(SIGN | {"plates": [PLATE | {"offset": "0.5 m"}]}, section=h_section(0.2, 0.1, 0.006, 0.01))
    assert totals(loads, "G + W")[:2] == approx((2.4 + 2 * 0.1 * 7, 0.25))
    assert "both axes" in loads.warnings[0]


@pytest.mark.parametrize(
    ("change", "key"), [({"post_height": "6 m"}, "post_height"), ({"plates": [PLATE | {"height": "16 m"}]}, "ground")]
)
def test_impossible_signs_are_refused(change, key):
    with pytest.raises(ValueError, match=key):
        loading(SIGN | change)
