"""The smooth estimate of toppling."""

import numpy as np
import pytest

from beam_cases import layer, loads, pile
from pile_models.beam.solve import solve_nonlinear
from pile_models.lateral.overturning import collapse
from pile_models.lateral.toppling import share_of_toppling
from pile_models.problem import Outcome
from pile_models.springs import LAWS

GROUND = {"n": 10, "phi": 32, "k": 20e3, "su": 50, "eps50": 0.01}


def share(post, applied):
    return share_of_toppling(post, applied, 1 / collapse(post, applied).load_factor).item()


@pytest.mark.parametrize("law", ["aij", "api-sand", "matlock", "api-clay", "stiff-clay"])
@pytest.mark.parametrize("of_collapse", [0.02, 0.2, 0.7])
def test_is_near_one_where_the_solver_loses_equilibrium(law, of_collapse):
    post = pile(0.2, 0.006, layer(law, 1.2, 18, **GROUND), height=5.0)
    force, weights = of_collapse * collapse(post, loads(1.0)).load_factor, np.geomspace(0.01, 1e4, 700)
    toppled = solve_nonlinear(post, loads(force, 0.0, weights)).outcome == Outcome.NO_EQUILIBRIUM
    assert share(post, loads(force, 0.0, weights[toppled][0])) == pytest.approx(1, abs=0.15)


def test_a_rigid_post_on_linear_springs_topples_at_the_closed_form():
    length, height = 1.0, 4.0
    post = pile(0.2, 0.006, layer("aij-linear", length, 18, **GROUND), height=height, modulus=1e14)
    modulus = LAWS["aij-linear"].modulus(post, post.strata[0], 0.5).item()
    critical = modulus * length**3 / 12 / (length + height)
    assert share(post, loads(0.0, 1e-3, 0.6 * critical)) == pytest.approx(0.6, rel=1e-3)


@pytest.mark.parametrize("of_collapse", [0.0, 0.3, 0.99, 4.0])
def test_without_compression_it_is_the_share_of_collapse(of_collapse):
    post = pile(0.2, 0.006, layer("aij", 1.2, 18, **GROUND), height=5.0)
    assert share_of_toppling(post, loads(of_collapse), np.array([of_collapse])) == of_collapse
