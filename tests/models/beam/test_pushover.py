import numpy as np
import pytest

from beam_cases import CASES, layer, loads, pile
from pile_models.beam.pushover import (
    load_at_deflection,
    load_at_moment,
    load_curve,
)
from pile_models.beam.solve import solve_nonlinear
from pile_models.lateral.depths import max_moment_depth, rotation_centre_depth


@pytest.mark.parametrize("case", CASES)
def test_finds_the_load_behind_a_known_answer(case):
    post, load, deflection, moment = CASES[case]
    tenth = loads(load.horizontal / 10, load.moment / 10)
    for limit in (load_at_deflection(post, tenth, deflection / 1e3), load_at_moment(post, tenth, moment)):
        assert limit.reached.all()
        assert limit.factor == pytest.approx(10, rel=1e-3)


def test_long_pile_follows_chang():
    n = np.array([2.0, 10.0, 40.0])
    post = pile(0.3, 0.008, layer("jra-linear", 30, 18, n=n))
    beta = (0.2 * 28 * n * 30**-0.75 * 9806.65 * 0.3 / (4 * post.rigidity)) ** 0.25
    assert load_at_deflection(post, loads(1), 0.03).factor == pytest.approx(0.06 * post.rigidity * beta**3, rel=1e-4)
    profile = solve_nonlinear(post, loads(1), profile=True).profile
    assert max_moment_depth(profile) == pytest.approx(np.pi / (4 * beta), rel=2e-3)
    assert rotation_centre_depth(profile) == pytest.approx(np.pi / (2 * beta), rel=2e-3)


def test_a_pile_that_collapses_first_gives_its_collapse_load():
    post = pile(0.3, 0.006, layer("aij", 1.0, 18, n=10, phi=30, strength=np.array([1.0, 0.0])))
    limit = load_at_moment(post, loads(1), 100.0)
    assert not limit.reached.any()
    assert limit.factor == pytest.approx([3 * 3 * 18 * 0.3 * (2 ** (1 / 3) - 1) / 2, 0], rel=1e-3)


def test_curve_rises_from_rest_to_the_deflection_asked_for():
    curve = load_curve(*CASES["matlock_cyclic"][:2], 0.06)
    assert curve.response.ground_deflection[[0, -1]] == pytest.approx([0, 0.06])
    assert (np.diff(curve.response.ground_deflection) > 0).all()
