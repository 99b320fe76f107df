"""Over random projects: a worse situation never makes a pile safer, and equivalent descriptions agree."""

import numpy as np
import pytest

from designer import assess_reliability, check
from example_projects import layer
from mixed_projects import EQUIVALENT, WORSE, changed, mixed_project

# A stiffer ground attracts moment to a fixed head and drags harder, so these can rightly gain from weaker ground.
MAY_GAIN = {"steel_stress", "buckling", "downdrag"}


def uses(project):
    return {name: min(found.utilisation, 1e3) for name, found in check(project).checks.items()}


def indices(project):
    return {
        name: min(max(found.beta, -3), 5)
        for name, found in assess_reliability(project, samples=3000).limit_states.items()
    }


def helped(measure, project, sign, allowance):
    before = measure(project)
    for name, change in WORSE.items():
        after = measure(changed(project, change))
        for key in before.keys() - (set() if name == "more load" else MAY_GAIN):
            if sign * (before[key] - after[key]) > allowance(before[key]):
                yield name, key, before[key], after[key]


# Stiff clay under a cover, a cone's layer split, a cone under flood water, a pull beside a drag, ignored peat.
ONCE_HELPED = (1041, 2049, 2174, 1124, 1162, 2202, 1262, 2089, 2242, 5154)


@pytest.mark.parametrize("seed", [*range(30), *ONCE_HELPED])
def test_by_the_code(seed):
    project = mixed_project(seed)
    assert list(helped(uses, project, 1, lambda use: 0.005 * use)) == []
    for change in EQUIVALENT.values():
        assert uses(changed(project, change)) == pytest.approx(uses(project), rel=0.01)


def test_under_a_crust_a_softer_layer_rightly_moves_the_surface_less_and_the_top_more():
    """The one exception: the pile turns about a higher point. A rigid pile on linear springs has a closed form."""
    tops, bottoms, moved = np.array([0, 0.2, 0.9, 1.2]), np.array([0.2, 0.9, 1.2, 2]), []
    for blows in ([50, 1, 20, 5], [50, 1, 10, 5]):
        project = {
            "format": 1,
            "pile": {"section": "solid", "diameter": "2000 mm", "modulus": "400 GPa", "embedment": "2 m"},
            "ground": {"layers": [layer(bottom, n) for bottom, n in zip(bottoms, blows, strict=True)]},
            "loads": {"horizontal": "1 kN", "height": "3 m"},
            "method": {"lateral": "jra-linear", "beam": "euler"},
            "checks": {"top_deflection": "1 mm", "ground_deflection": "1 mm"},
        }
        springs = 0.2 * 28 * np.array(blows) * 200**-0.75 * 9806.65 * 2
        k0, k1, k2 = (springs @ (bottoms**power - tops**power) / power for power in (1, 2, 3))
        surface, turn = np.array([k2 + 3 * k1, k1 + 3 * k0]) / (k0 * k2 - k1**2) * 1e3
        moved.append(uses(project))
        assert moved[-1]["ground_deflection"] == pytest.approx(surface, rel=1e-3)
        assert moved[-1]["top_deflection"] == pytest.approx(surface + 3 * turn, rel=1e-3)
    assert moved[1]["ground_deflection"] < moved[0]["ground_deflection"]
    assert moved[1]["top_deflection"] > moved[0]["top_deflection"]


@pytest.mark.parametrize("seed", range(100, 103))
def test_by_reliability(seed):
    project = mixed_project(seed)
    assert list(helped(indices, project, -1, lambda _: 0.1)) == []
    own = indices(project)
    for change in EQUIVALENT.values():
        assert indices(changed(project, change)) == pytest.approx(own, abs=0.1)
