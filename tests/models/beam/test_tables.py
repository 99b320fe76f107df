"""Curves out of the solver, back into it, and through the conic fit."""

from dataclasses import replace

import numpy as np
import pytest

from beam_cases import CASES, COWDEN, layer, loads, pile
from pile_models.beam.conic_fit import fit_conics
from pile_models.beam.export import curves_used
from pile_models.beam.solve import solve_nonlinear
from pile_models.springs.table import SpringTable

MIXED = pile(7.5, 0.068, layer("api-sand", 6, 10, phi=35, k=20e3), COWDEN), loads(6e3, 225e3)


def on_table(post, table):
    return replace(post, strata=tuple(replace(stratum, springs="table", table=table) for stratum in post.strata))


@pytest.mark.parametrize("case", [*CASES, "mixed"])
def test_exported_curves_give_the_same_answer(case):
    post, load, *_ = CASES.get(case, MIXED)
    first, again = solve_nonlinear(post, load), solve_nonlinear(on_table(post, curves_used(post, load)), load)
    assert again.ground_deflection == pytest.approx(first.ground_deflection, rel=3e-3)
    assert again.max_moment == pytest.approx(first.max_moment, rel=1e-3)


def test_base_springs_alone_hold_a_pile_as_statics_says():
    table = SpringTable(["lateral", "base_shear", "base_moment"], [0, 2, 2], [1, 1, 1], [0, 1000, 5000])
    post = pile(0.3, 0.008, layer("table", 2, 18, table=table, stiffness=2.0, strength=0.5))
    response = solve_nonlinear(post, loads(np.array([10.0, 501.0])), profile=True)
    assert [response.profile.deflection[0, -1], response.profile.rotation[0, -1]] == pytest.approx([0.01, 0.004])
    assert response.outcome.tolist() == [0, 1]


def test_fit_recovers_the_cowden_model():
    post, load, deflection, _ = CASES["cowden"]
    fit = fit_conics(curves_used(post, load), post, "su")
    lateral, moment, shear, _ = fit.springs
    z = np.array(lateral.depths) / 7.5
    assert [lateral.top.k, lateral.bottom.k] == pytest.approx(10.60 - 1.650 * z, rel=1e-3)
    assert [lateral.top.n, lateral.bottom.n] == pytest.approx(0.9390 - 0.03345 * z, rel=1e-3)
    assert [lateral.top.xu, lateral.bend / np.ptp(z)] == pytest.approx([241.4, -0.3085], rel=1e-3)
    assert [moment.top.yu, moment.bottom.yu] == pytest.approx(0.2899 - 0.04775 * z, rel=1e-3)
    assert shear.top.k == pytest.approx(2.717 - 0.3575 * 3, rel=1e-3)
    assert max(spring.largest_error for spring in fit.springs) < 1e-3
    response = solve_nonlinear(on_table(post, fit.table), load)
    assert response.ground_deflection * 1e3 == pytest.approx(deflection, rel=5e-3)


def test_fit_reports_what_its_depth_functions_cannot_follow():
    table = SpringTable(["lateral"] * 6, [0, 0, 1, 1, 2, 2], [0.01, 0.1] * 3, [50, 100, 5, 10, 50, 100])
    assert fit_conics(table, CASES["sand_static"][0]).springs[0].largest_error > 0.5
