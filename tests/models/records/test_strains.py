import numpy as np
import pytest

from pile_models.records.strains import bending_strains

DEPTH = np.arange(1.0, 8.0)
TRUE = np.outer([1, 2, 3], [200, 210, 180, 120, 60, 10, -15]) * 1e-6


def pairs(signs=(1, -1)):
    return TRUE[:, :, None] * signs


def read(readings, zero=None):
    return bending_strains(DEPTH, readings, zero=zero, ground_strain=np.array([1, 2, 3]) * 170e-6, embedment=8)


@pytest.mark.parametrize("signs", [(1, -1), (-1, 1), (1, 1)])
def test_any_sign_convention_keeps_a_reversed_moment(signs):
    assert read(pairs(signs)).strain == pytest.approx(TRUE)


@pytest.mark.parametrize(
    "faulty", [[np.nan] * 3, [0, 0, 0], [350, 350, 350], [1, -2, 1], [180, 360, 99999], [180, 360, 3], [180, 360, 4000]]
)
def test_a_dead_gauge_leaves_its_partner(faulty):
    readings = pairs()
    readings[:, 2, 0] = np.array(faulty) * 1e-6
    found = read(readings)
    assert found.strain == pytest.approx(TRUE)
    assert np.argwhere(found.dead[-1]).tolist() == [[2, 0]]


def test_two_dead_gauges_drop_the_depth():
    readings = pairs()
    readings[:, 3] = 0
    assert np.isnan(read(readings).strain).all(axis=0).tolist() == list(DEPTH == 4)


def test_axial_strain_and_zero_readings_cancel():
    zero = np.random.default_rng(0).normal(0, 500e-6, (len(DEPTH), 2))
    found = read(pairs() - 40e-6 + zero, zero)
    assert found.strain == pytest.approx(TRUE)
