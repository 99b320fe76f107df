"""Heavy loads on short posts, which topple long before the soil is fully plastic.

The indices are from plain Monte Carlo, with 200,000 to 1.5 million samples.
"""

import pytest

from designer import assess_reliability, check, optimise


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


@pytest.mark.parametrize(("embedment", "warned"), [("0.5 m", True), ("1.2 m", False)])
def test_the_code_check_warns_of_a_pile_near_toppling(embedment, warned):
    result = check(post("128 mm", "4 mm", embedment, 30, "matlock", "0.058 kN", "5.6 m", "6.5 kN"))
    assert result.checks["overturning"].utilisation < 0.1
    assert any("topples under" in warning for warning in result.warnings) == warned


def test_the_search_sees_toppling_in_the_piles_that_it_does_not_confirm():
    search = {"diameter": ["128 mm", "210 mm"], "embedment": {"min": "0.5 m", "max": "6 m", "step": "0.05 m"}}
    result = optimise(post("150 mm", "4 mm", "2 m", 30, "matlock", "0.058 kN", "5.6 m", "6.5 kN", search=search))
    assert 0.66 < result.lighter.design.embedment < 0.76  # 2.81 at 0.65 m
    check, weakest = result.other_basis.code_pile_index
    assert (check, weakest.beta) == ("overturning", pytest.approx(2.02, abs=0.08))


def test_the_search_sees_toppling_under_a_moment_that_opposes_the_force():
    case = {"horizontal": "-0.1716 kN", "moment": "1.354 kNm", "compression": "8.35 kN", "dead": "4.53 kN"}
    layers = [{"bottom": bottom, "soil": "clay", "n": n} for bottom, n in (("0.57 m", 3.1), ("12 m", 30))]
    tables = {
        "format": 1,
        "pile": {"diameter": "154 mm", "thickness": "6 mm", "embedment": "1.05 m", "tip": "closed"},
        "ground": {"layers": layers, "slope": "20 deg"},
        "structure": {"kind": "cases", "height": "7 m", "cases": [{"name": "tremor", "cause": "quake", **case}]},
        "method": {"lateral": "stiff-clay"},
        "checks": {"only": ["overturning"]},
        "search": {"diameter": ["154 mm", "264 mm"], "embedment": {"min": "0.5 m", "max": "6 m", "step": "0.05 m"}},
    }
    lightest = optimise(tables).pareto[-1].design  # FORM gives 4.5 at 1.05 m, and Monte Carlo 2.05
    tables["pile"]["embedment"] = f"{lightest.embedment} m"
    assert lightest.section.width == pytest.approx(0.154)
    assert assess_reliability(tables, method="monte-carlo", samples=15_000).limit_states["overturning"].beta > 2.85
