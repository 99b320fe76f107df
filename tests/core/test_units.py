import pytest

from designer.core.units import Dimension, parse_quantity


@pytest.mark.parametrize(
    ("written", "dimension", "expected"),
    [
        ("8 mm", Dimension.LENGTH, 0.008),
        ("12ft", Dimension.LENGTH, 3.6576),
        ("２．５ｍ", Dimension.LENGTH, 2.5),
        ("6 ㎜", Dimension.LENGTH, 0.006),
        ("0.3 tf", Dimension.FORCE, 2.941995),
        ("1 kip", Dimension.FORCE, 4.448222),
        ("115 pcf", Dimension.UNIT_WEIGHT, 18.06506),
        ("115 lb/ft3", Dimension.UNIT_WEIGHT, 18.06506),
        ("1.8 tf/m³", Dimension.UNIT_WEIGHT, 17.65197),
        ("2 kN·m", Dimension.MOMENT, 2),
        ("1 kip-ft", Dimension.MOMENT, 1.355818),
        ("1 ft-lb", Dimension.MOMENT, 0.001355818),
        ("235 N/mm2", Dimension.PRESSURE, 235e3),
        ("1 kgf/cm^2", Dimension.PRESSURE, 98.0665),
        ("15°", Dimension.ANGLE, 15),
        ("1 MRAD", Dimension.ANGLE, 0.0572958),
        ("90 MPH", Dimension.SPEED, 40.2336),
        ("30 M/S", Dimension.SPEED, 30),
    ],
)
def test_units(written, dimension, expected):
    assert parse_quantity(written, dimension) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("written", ["3", 3, True, "3 m", "3 t", "3 mN", "1,5 kN", "1e999 kN", "nan kN", "kN", "3 kN/"])
def test_a_doubtful_force_is_refused(written):
    with pytest.raises(ValueError, match=r"unit|comma|number"):
        parse_quantity(written, Dimension.FORCE)


@pytest.mark.parametrize(
    ("written", "dimension", "value"),
    [
        ("8'-6\"", Dimension.LENGTH, 2.5908),
        ("8 ft 6 in", Dimension.LENGTH, 2.5908),
        ("8′ 6½″", Dimension.LENGTH, 2.6035),
        ("8'-6 1/2\"", Dimension.LENGTH, 2.6035),
        ("3/8 in", Dimension.LENGTH, 0.009525),
        ("11/16 in", Dimension.LENGTH, 0.0174625),
        ("-12'", Dimension.LENGTH, -3.6576),
        ("10 k-ft", Dimension.MOMENT, 13.558179),
        ("10 ft-kips", Dimension.MOMENT, 13.558179),
        *((slope, Dimension.ANGLE, 26.565051) for slope in ("2:1", "1:2", "50%", "2H:1V", "1V:2H", "1 in 2")),
        *((slope, Dimension.ANGLE, 63.434949) for slope in ("1:0.5", "0.5:1", "1H:2V")),
    ],
)
def test_forms_of_the_site(written, dimension, value):
    assert parse_quantity(written, dimension) == pytest.approx(value)


def test_a_ratio_with_no_one_in_it_needs_its_letters():
    with pytest.raises(ValueError, match="3H:2V"):
        parse_quantity("3:2", Dimension.ANGLE)
