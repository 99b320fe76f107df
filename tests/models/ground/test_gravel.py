import numpy as np
import pytest

from pile_models.ground.gravel import Sand, area_ratio, density_for_n, n_at_density, pile_spacing, void_ratio_limits
from pile_models.ground.liquefaction import Shaking

# Shingu and Otsuka, Table 3(b): density before, area ratio, settlement in mm, density after.
TABLE_3B = np.array([
    (0.4, 0.05, 4.0, 0.605), (0.4, 0.05, 4.5, 0.615), (0.4, 0.08, 2.0, 0.650), (0.4, 0.08, 2.5, 0.658),
    (0.6, 0.05, 4.0, 0.797), (0.6, 0.05, 4.5, 0.807), (0.6, 0.08, 2.0, 0.841), (0.6, 0.08, 3.0, 0.857),
])  # fmt: skip


def test_the_papers_eight_rows_forwards_and_back():
    before, ratio, settlement, after = TABLE_3B.T
    sand, compression = Sand(density=before, emax=1.0, emin=0.65172), (ratio * 150 + settlement) / 300
    assert sand.density_after(compression) == pytest.approx(after, abs=0.0015)  # the largest gap is 0.13 point
    assert sand.compression_for(sand.density_after(compression)) == pytest.approx(compression)


def test_grids():
    assert area_ratio(24, 95, "square") == pytest.approx(0.05, abs=0.0002)  # their Table 2
    assert area_ratio(1, 1, "triangular") == pytest.approx(0.9069, abs=1e-4)  # the densest packing of circles
    assert pile_spacing(0.7, 0.1, "triangular") / pile_spacing(0.7, 0.1, "square") == pytest.approx(1.0746, abs=1e-4)


def test_method_c_by_hand():
    # At 29.4 kPa the stress term is 1, so Dr = 0.21 sqrt(N): 0.84 is N = 16 in clean sand; 10% fines keep 0.54.
    assert void_ratio_limits(10) == pytest.approx((1.2, 0.68))
    assert n_at_density(4, 0.84, 29.4, 0) == pytest.approx(16)
    assert n_at_density(4, 0.84, 29.4, 10) == pytest.approx(4 + 0.54 * 12)
    assert density_for_n(4, 4 + 0.54 * 12, 29.4, 10) == pytest.approx(0.84)


def test_n_stops_at_emin_and_never_falls():
    assert n_at_density(4, 1.5, 29.4, 0) == pytest.approx(1 / 0.21**2)
    assert n_at_density(40, 1.2, 29.4, 0) == 40


@pytest.mark.parametrize(
    ("n", "fines", "inland", "resistance"),
    [
        (10, 5, False, 0.2202),  # 0.0882 sqrt(10.6 / 1.7)
        (10, 5, True, 0.3076),  # times 3.3 x 0.2202 + 0.67
        (24, 5, False, 0.3820),  # 0.0882 sqrt(24 / 1.7) + 1.6e-6 x 10^4.5
        (10, 25, False, 0.2726),  # Na = 1.5 x 12.47 - 2.47
        (5, 52, False, 0.3069),  # Na = 3 x 7.47 - 2.47
        (30, 5, True, 1.5799),  # twice 0.3705 + 0.4194
    ],
)
def test_liquefaction_by_hand(n, fines, inland, resistance):
    # At an effective stress of 100 kPa, N1 = N.
    shaking = Shaking(depth=10, total_stress=180, effective_stress=100, fines=fines, kh=0.2, inland=inland)
    assert shaking.safety_factor(n) == pytest.approx(resistance / (0.85 * 0.2 * 1.8), rel=5e-4)
    assert shaking.n_for(resistance / 0.306) == pytest.approx(n, abs=0.01)
