import numpy as np
import pytest

from designer.codes.japan import allowable_buckling_stress
from pile_models.sections.steel import buckling_stress, limiting_slenderness


def test_the_column_curve_has_the_codes_values():
    assert limiting_slenderness(235e3, 205e6) == pytest.approx(119.8, abs=0.05)
    assert allowable_buckling_stress(100, 235e3, 205e6) == pytest.approx(86.3e3, rel=2e-3)
    assert allowable_buckling_stress(200, 235e3, 205e6) == pytest.approx(0.277 * 235e3 / (200 / 119.8) ** 2, rel=2e-3)
    assert buckling_stress(200, 235e3, 205e6) == pytest.approx(np.pi**2 * 205e6 / 200**2)
