"""The kernel's own roots and tanh, against numpy's."""

import numpy as np
import pytest

from pile_models.beam.bed import reactions_of
from pile_models.springs.curves import Curves, Family

MOVEMENTS = np.logspace(-8, 8, 4001)[None]


@pytest.mark.parametrize(("family", "power"), [(Family.SQUARE_ROOT, 2), (Family.CUBE_ROOT, 3), (Family.FOURTH_ROOT, 4)])
def test_a_root_curve_is_exact_to_rounding(family, power):
    curves = Curves(family=family, modulus=1.0, ultimate=1e9, rate=1.0, form=1e-9)
    np.testing.assert_allclose(reactions_of(curves, MOVEMENTS), MOVEMENTS ** (1 / power), rtol=1e-14)


def test_the_tanh_curve_is_exact_to_eleven_digits():
    curves = Curves(family=Family.TANH, modulus=1.0, ultimate=1.0)
    np.testing.assert_allclose(reactions_of(curves, MOVEMENTS), np.tanh(MOVEMENTS), rtol=1e-11)
