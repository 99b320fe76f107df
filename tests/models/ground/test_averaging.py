from itertools import pairwise

import numpy as np
import pytest

from pile_models.ground.averaging import cell_covariance


def test_cell_covariance_is_the_double_integral_of_the_correlation():
    edges = np.array([0, 0.2, 1.0, 3.5])
    cells = [np.linspace(top, bottom, 1601)[1::2] for top, bottom in pairwise(edges)]
    expected = [[np.exp(-2 * np.abs(a[:, None] - b) / 1.3).mean() for b in cells] for a in cells]
    assert cell_covariance(edges, 1.3) == pytest.approx(np.array(expected), rel=1e-4)
