import math
import pickle

import numpy as np
import pytest

from pile_models.ground import cone


def test_the_index_at_one_atmosphere_needs_no_iteration():
    # Qtn = 100 and Fr = 1 whatever the exponent.
    assert cone.behaviour_index(10_150, 100, 150, 100) == pytest.approx(math.hypot(1.47, 1.22))


def test_the_index_near_the_surface_solves_its_own_equation_without_a_cap():
    index = float(cone.behaviour_index(3002, 15, 2, 2))
    normalised = 30 * 50 ** (0.381 * index + 0.001 - 0.15)
    assert normalised > 30 * 1.7
    assert index == pytest.approx(math.hypot(3.47 - math.log10(normalised), 1.22 + math.log10(0.5)))


@pytest.mark.parametrize("reading", [(500, 0, 20, 10), (50, 5, 80, 40), (1000, 10, 0, 0), (1, -3, 0, 0)])
def test_the_index_is_defined_for_any_reading(reading):
    assert 0 < cone.behaviour_index(*reading) < 4.2


def test_correlations_at_round_numbers():
    assert cone.corrected_resistance(900, 450, 0.8) == pytest.approx(990)
    assert cone.friction_angle(10_000, 100) == pytest.approx(17.6 + 22)
    assert cone.undrained_strength(750, 50) == 50
    assert cone.unit_weight(10_000, 100) == pytest.approx(9.81 * (0.72 + 1.236))
    assert cone.relative_density(8850, 100, 100, 1.7) == pytest.approx(0.5)
    assert cone.small_strain_modulus(10_100, 100, 2.4, 2.0) == pytest.approx(2 * 1000 * 100)
    assert cone.blow_count(1000, 4.0) == pytest.approx(8)


def test_a_trace_is_a_value_and_marks_sensitive_clay():
    def trace(fs):
        # Qtn = 3 and Fr = 0.3 or 3, against limits of 7.9 and 0.18.
        ones = np.ones(2)
        return cone.Trace.classified(np.array([9.0, 10]), 450 * ones, 450 * ones, np.array(fs), 150 * ones, 100 * ones)

    first = trace([0.9, 9.0])
    assert first.sensitive.tolist() == [True, False]
    assert len({first, trace([0.9, 9.0]), pickle.loads(pickle.dumps(first)), trace([1.0, 9.0])}) == 2
    with pytest.raises(ValueError, match="finite fs"):
        trace([math.nan, 9.0])
