from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from pile_models.ground.strata import Stratum
from pile_models.lateral.exact import solve_exact
from pile_models.lateral.hand_formulas import chang_deflection, wave_number
from pile_models.problem import HeadLoads, LateralPile, Outcome
from pile_models.sections.shapes import tube

SECTION = tube(0.3, 0.006)
RIGIDITY = 205e6 * np.pi / 64 * (0.3**4 - 0.288**4)


def spring(n):
    return 0.2 * 28 * n * 30**-0.75 * 9806.65 * 0.3


def pile_of(layers, **more):
    edges = np.cumsum([0.0, *(thickness for thickness, _ in layers)])
    strata = tuple(
        Stratum(top=top, bottom=bottom, soil="sand", springs="jra-linear", properties={"n": (n, n)})
        for top, bottom, (_, n) in zip(edges[:-1], edges[1:], layers, strict=True)
    )
    return LateralPile(section=SECTION, modulus=205e6, strata=strata, **more)


def by_matrix_exponentials(layers, force, moment, height, fixed):
    """(y, y', y'', y''') at the ground and the largest moment, shooting from the load point."""
    steps = [(height / 100, 0.0)] * 100 + [(thickness / 200, spring(n)) for thickness, n in layers for _ in range(200)]
    transfers = [np.eye(4)]
    known = {step: expm(step[0] * (np.eye(4, k=1) - step[1] / RIGIDITY * np.eye(4, k=-3))) for step in set(steps)}
    for step in steps:
        transfers.append(known[step] @ transfers[-1])
    rows = np.vstack([transfers[-1][2:], np.eye(4)[3], np.eye(4)[1 if fixed else 2]])
    head = np.linalg.solve(rows, [0, 0, force / RIGIDITY, 0 if fixed else moment / RIGIDITY])
    states = np.array(transfers) @ head
    return states[100], head, RIGIDITY * np.abs(states[:, 2]).max()


@given(
    layers=st.lists(st.tuples(st.floats(0.05, 2), st.floats(0.5, 50)), min_size=1, max_size=4),
    moment=st.floats(-30, 30),
    height=st.sampled_from([0.0, 0.3, 7.5]),
    fixed=st.booleans(),
)
def test_matches_matrix_exponentials(layers, moment, height, fixed):
    ground, head, peak = by_matrix_exponentials(layers, 5.0, moment, height, fixed)
    pile = pile_of(layers, height=height, fixed_head=fixed, top=height + 0.5)
    response = solve_exact(pile, HeadLoads(horizontal=5.0, moment=moment))
    assert response.ground_deflection[0] == pytest.approx(ground[0], rel=1e-6, abs=1e-10)
    assert response.ground_rotation[0] == pytest.approx(-ground[1], rel=1e-6, abs=1e-10)
    assert response.top_deflection[0] == pytest.approx(head[0] - 0.5 * head[1], rel=1e-6, abs=1e-10)
    assert response.max_moment[0] == pytest.approx(peak, rel=1e-2 if min(layers)[0] < 0.4 else 2e-3)


@pytest.mark.parametrize("fixed", [False, True])
@pytest.mark.parametrize("layers", [[(30, 50)], [(2000, 50)], [(1, 50)] * 400])
def test_a_long_pile_is_changs_and_never_overflows(layers, fixed):
    response = solve_exact(pile_of(layers, height=2.0, fixed_head=fixed), HeadLoads(horizontal=3.0))
    beta = (spring(50) / (4 * RIGIDITY)) ** 0.25
    expected = 3 * (1 + 2 * beta) / ((4 if fixed else 2) * RIGIDITY * beta**3)
    assert response.ground_deflection[0] == pytest.approx(expected, rel=1e-9)
    assert chang_deflection(wave_number(spring(50), RIGIDITY), RIGIDITY, 3, 0, 2, fixed) == pytest.approx(expected)


def test_a_long_pile_has_changs_largest_moment():
    beta = (spring(10) / (4 * RIGIDITY)) ** 0.25
    response = solve_exact(pile_of([(30, 10)]), HeadLoads(horizontal=1.0))
    assert response.max_moment[0] == pytest.approx(np.exp(-np.pi / 4) / (2**0.5 * beta), rel=1e-4)


def test_samples_are_solved_as_they_are_alone_and_no_springs_is_no_equilibrium():
    counts = np.array([3.0, 0.0, 20.0])
    together = solve_exact(pile_of([(2, counts)], height=1.0), HeadLoads(horizontal=np.array([1.0, 2.0, -3.0])))
    assert together.outcome.tolist() == [Outcome.SOLVED, Outcome.NO_EQUILIBRIUM, Outcome.SOLVED]
    assert together.ground_deflection[1] == np.inf
    assert together.ground_deflection[2] == pytest.approx(by_matrix_exponentials([(2, 20)], -3, 0, 1, False)[0][0])


def test_the_profile_is_in_equilibrium():
    pile = pile_of([(3, 10)], height=2.0)
    profile = solve_exact(replace(pile, top=1.0), HeadLoads(horizontal=4.0, moment=1.0), profile=True).profile
    buried = profile.depth >= 0
    depth, reaction = profile.depth[buried], profile.reaction[0, buried]
    assert np.trapezoid(reaction, depth) == pytest.approx(4, rel=2e-3)
    assert np.trapezoid(reaction * depth, depth) == pytest.approx(-9, rel=2e-3)
    assert profile.moment[0, [0, -1]] == pytest.approx([1, 0])
    assert profile.shear[0, [0, -1]] == pytest.approx([4, 0])
