import math

import pytest
from pytest import approx

from pile_models.sections.shapes import channel, h_section, screw, solid, tube


def test_tube_matches_the_jis_table():
    section = tube(0.1143, 0.0045)
    found = section.area * 1e4, section.inertia * 1e8, section.section_modulus * 1e6, section.mass_per_metre
    assert found == approx((15.52, 234, 41.0, 12.2), rel=2e-3)
    assert (section.torsion_modulus * 1e6, section.shear_area * 1e4) == approx((82.0, 7.76), rel=2e-3)


def test_corrosion_takes_the_outer_face_and_leaves_what_touches_the_soil():
    section = tube(0.2, 0.005, corrosion=0.001)
    assert section.area == approx(math.pi * 0.004 * 0.194)
    assert section.local_buckling == approx(0.8 + 5 * 4 / 198)
    assert (section.width, section.shaft_perimeter, section.material_area) == approx((0.2, 0.62832, 3.0631e-3), 1e-4)


def test_a_stocky_tube_does_not_buckle_locally():
    assert tube(0.0486, 0.0024).local_buckling == 1


def test_a_screw_bends_as_its_shaft_and_grips_with_its_blade():
    section = screw(0.076, 0.003, 0.096)
    assert (section.width, section.inertia) == (0.076, tube(0.076, 0.003).inertia)
    assert (section.shaft_perimeter, section.gross_area) == approx((0.30159, 7.2382e-3), rel=1e-4)


def test_h_section_by_hand():
    strong, weak = (h_section(0.2, 0.1, 0.006, 0.01, weak_axis=axis) for axis in (False, True))
    assert (strong.area, strong.inertia, weak.inertia) == approx((30.8e-4, 2098.27e-8, 166.99e-8), rel=1e-4)
    assert (strong.section_modulus, weak.section_modulus) == approx((209.83e-6, 33.398e-6), rel=1e-4)
    assert (strong.width, weak.width, strong.shaft_perimeter) == approx((0.1, 0.2, 0.6))
    assert strong.torsion_modulus == approx(7.9627e-6, rel=1e-4)
    assert strong.least_inertia == weak.inertia


def test_an_h_section_corrodes_on_every_face():
    assert h_section(0.2, 0.1, 0.006, 0.01, corrosion=0.001).area * 1e6 == approx(2 * 98 * 8 + 182 * 4)


def test_a_thin_flange_loses_strength():
    # b/t = 24.5, slenderness = 24.5 / (28.4 x 0.8136 x 0.6557) = 1.617
    assert h_section(0.2, 0.2, 0.004, 0.004).local_buckling == approx(0.5343, rel=1e-3)


@pytest.mark.parametrize(
    ("thickness", "area", "strong", "weak"), [(3.2, 7.007, 107, 24.5), (2.3, 5.172, 80.7, 19.0), (1.6, 3.672, 58.4, 14)]
)
def test_channel_matches_a_makers_table(thickness, area, strong, weak):
    section = channel(0.1, 0.05, 0.02, thickness / 1000)
    assert round(section.area * 1e4, 3) == area
    assert [float(f"{inertia * 1e8:.3g}") for inertia in (section.inertia, section.least_inertia)] == [strong, weak]


def test_a_channels_weak_modulus_is_taken_at_its_lips():
    # The same table puts the centroid 1.86 cm from the web.
    section = channel(0.1, 0.05, 0.02, 0.0023, weak_axis=True)
    assert section.section_modulus * 1e6 == approx(19.0 / (5 - 1.86), rel=4e-3)
    assert (section.width, section.shaft_perimeter) == approx((0.1, 0.24))


def test_a_channel_corrodes_on_every_face():
    # The centre line is 224.9 mm long, less 0.5 mm at each end.
    assert channel(0.1, 0.05, 0.02, 0.0023, corrosion=0.0005).area * 1e6 == approx(223.9 * 1.3, rel=1e-3)


def test_solid_by_hand():
    section = solid(1.8)
    assert (section.area, section.inertia, section.mass_per_metre) == approx((2.5447, 0.5153, 6107), rel=1e-4)


@pytest.mark.parametrize(
    ("shape", "sizes", "corrosion", "cause"),
    [
        (tube, (0.1, 0.05), 0, "thickness"),
        (tube, (math.nan, 0.005), 0, "diameter"),
        (tube, (0.1, 0.002), 0.002, "corrosion"),
        (tube, (0.1, 0.002), -0.001, "corrosion"),
        (screw, (0.1, 0.003, 0.02), 0, "blade"),
        (h_section, (0.1, 0.1, 0.005, 0.05), 0, "flange"),
        (h_section, (0.1, 0.1, 0.1, 0.005), 0, "web"),
        (h_section, (0.1, 0.1, 0.004, 0.005), 0.002, "each face"),
        (channel, (0.1, 0.05, 0.05, 0.002), 0, "lip"),
        (channel, (0.1, 0.05, 0.005, 0.003), 0, "bends"),
    ],
)
def test_impossible_shapes_are_refused(shape, sizes, corrosion, cause):
    with pytest.raises(ValueError, match=cause):
        shape(*sizes, corrosion=corrosion)
