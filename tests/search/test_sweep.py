import math

import numpy as np
import pytest

from designer import assess_reliability, load_project
from designer.assembly.design import Design
from designer.search.sweep import index_sweep, utilisation_sweep

SAND = {"bottom": "4 m", "soil": "sand", "n": 9}
FRICTION = math.pi * 0.2 * 30  # kN for each metre: the perimeter times 10 N / 3


def pulled(*layers, loads=None):
    return load_project(
        {
            "format": 1,
            "pile": {"diameter": "200 mm", "thickness": "6 mm", "embedment": "3 m"},
            "ground": {"layers": list(layers)},
            "loads": loads or {"uplift": "20 kN"},
            "checks": {"only": ["compression" if loads else "uplift"]},
            "uncertainty": {"defaults": False, "uplift_model": {"cov": 0.3}},
        }
    )


def test_utilisation_follows_the_closed_form_and_stays_within_the_layers():
    sweep = utilisation_sweep(Design.of(pulled(SAND)))
    lengths = np.array(sweep.embedments)
    assert (lengths[0], lengths[-1]) == (1.8, 4)
    assert 3 in sweep.embedments
    assert sweep.values["uplift"] == pytest.approx(1.5 * 20 / (FRICTION * lengths))


def test_a_length_that_cannot_be_analysed_is_a_gap():
    sweep = utilisation_sweep(Design.of(pulled(SAND, {"bottom": "9 m", "soil": "sand", "phi": "30 deg"})))
    assert np.isnan(sweep.values["uplift"]).tolist() == [length > 4 for length in sweep.embedments]


def test_a_thin_weak_layer_between_two_even_points_is_not_missed():
    strong = {"soil": "sand", "n": 40}
    layers = (strong | {"bottom": "3.31 m"}, {"bottom": "3.34 m", "soil": "clay", "n": 1}, strong | {"bottom": "9 m"})
    sweep = utilisation_sweep(Design.of(pulled(*layers, loads={"compression": "50 kN"})))
    use = dict(zip(sweep.embedments, sweep.values["compression"], strict=True))
    assert use[3.311] > 1.05 * max(value for depth, value in use.items() if depth > 3.5)


def test_the_index_follows_the_closed_form_and_is_the_results_own_at_its_pile():
    result = assess_reliability(pulled(SAND))
    sweep, spread = index_sweep(result), math.sqrt(math.log(1 + 0.3**2))
    exact = (np.log(FRICTION * np.array(sweep.embedments) / 20) - spread**2 / 2) / spread
    assert len(exact) == 7
    assert sweep.values["uplift"] == pytest.approx(exact, abs=0.06)
    assert sweep.values["uplift"][sweep.embedments.index(3)] == result.limit_states["uplift"].beta
