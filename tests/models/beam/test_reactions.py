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


def test_a_parameter_may_be_shared_by_depths_or_by_samples():
    random = np.random.default_rng(0)
    movements = random.uniform(0, 2, (3, 21))
    for shape in [(), (21,), (1, 21), (3, 1), (3, 21)]:
        modulus, ultimate = random.uniform(1, 2, shape), np.asfortranarray(random.uniform(1, 2, shape))
        found = reactions_of(Curves(family=Family.STRAIGHT, modulus=modulus, ultimate=ultimate), movements)
        np.testing.assert_allclose(found, np.minimum(modulus * movements, ultimate), rtol=1e-14)


@pytest.mark.parametrize("shape", [(2, 21), (3, 20), (3,)])
def test_a_parameter_of_another_shape_never_reaches_the_kernel(shape):
    with pytest.raises(ValueError, match="cannot serve 3 springs in 21 samples"):
        reactions_of(Curves(family=Family.STRAIGHT, modulus=np.ones(shape)), np.ones((3, 21)))
