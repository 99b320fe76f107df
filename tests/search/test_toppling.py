"""Heavy loads on short posts, which topple long before the soil is fully plastic.

The indices are from plain Monte Carlo, with 200,000 to 1.5 million samples.
"""

import pytest

from designer import assess_reliability, optimise


def post(diameter, thickness, embedment, n, law, horizontal, height, compression, **more):
    return {
        "format": 1,
        "pile": {"diameter": diameter, "thickness": thickness, "embedment": embedment, "tip": "closed"},
        "ground": {"layers": [{"bottom": "12 m", "soil": "clay", "n": n}]},
        "loads": {"horizontal": horizontal, "height": height, "compression": compression},
        "method": {"lateral": law},
        **more,
    }


@pytest.mark.parametrize("seed", [{}, {"seed": 1}, {"seed": 2}])
def test_the_index_counts_toppling(seed):
    project = post("540 mm", "18 mm", "2.54 m", 9.6, "aij", "2.37 kN", "6.5 m", "28.8 kN")
    assert assess_reliability(project, **seed).limit_states["overturning"].beta == pytest.approx(3.25, abs=0.04)


def test_the_search_sees_toppling_in_the_piles_that_it_does_not_confirm():
    search = {"diameter": ["128 mm", "210 mm"], "embedment": {"min": "0.5 m", "max": "6 m", "step": "0.05 m"}}
    result = optimise(post("150 mm", "4 mm", "2 m", 30, "matlock", "0.058 kN", "5.6 m", "6.5 kN", search=search))
    assert 0.66 < result.lighter.design.embedment < 0.76  # 2.81 at 0.65 m
    check, weakest = result.other_basis.code_pile_index
    assert (check, weakest.beta) == ("overturning", pytest.approx(2.02, abs=0.08))
