from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from beam_cases import CASES, PUBLISHED, SAND, layer, loads, pile, random_pile
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.lateral.exact import solve_exact
from pile_models.problem import Outcome

RESULTS = ("ground_deflection", "ground_rotation", "top_deflection", "max_moment")
every_case = pytest.mark.parametrize("case", CASES)


def results(response):
    return np.array([getattr(response, name) for name in RESULTS])


def cut(post, depths):
    strata = []
    for stratum in post.strata:
        edges = [stratum.top, *(depth for depth in depths if stratum.top < depth < stratum.bottom), stratum.bottom]
        strata += map(stratum.between, edges[:-1], edges[1:])
    return replace(post, strata=tuple(strata))


@every_case
@pytest.mark.parametrize(("refinement", "tolerance"), [(1, 1.5e-3), (6, 2e-4)])
def test_converges_to_independent_programs(case, refinement, tolerance):
    post, load, deflection, moment = CASES[case]
    response = solve_nonlinear(post, load, refinement=refinement)
    assert response.ground_deflection * 1e3 == pytest.approx(deflection, rel=tolerance)
    assert response.max_moment == pytest.approx(moment, rel=tolerance)


@pytest.mark.parametrize(("case", "rotation"), [("aij_sand", 7.6289e-3), ("aij_clay", 10.40535e-3)])
def test_rotation_matches_an_independent_program(case, rotation):
    assert solve_nonlinear(*CASES[case][:2]).ground_rotation == pytest.approx(rotation, rel=1e-3)


@pytest.mark.parametrize("options", [{}, {"top": 3.0}, {"top": 0.7}, {"fixed_head": True, "top": 3.0}])
@pytest.mark.parametrize(("diameter", "length"), [(0.0486, 60), (0.3, 2.5), (7.5, 1.5)])
@pytest.mark.parametrize("moment", [4.0, -9.0])
def test_matches_the_exact_linear_solution(options, diameter, length, moment):
    layers = layer("jra-linear", 0.4, 18, n=0), layer("aij-linear", 1, 18, n=3), layer("jra-linear", length, 18, n=20)
    post, load = pile(diameter, diameter / 25, *layers, height=2.0, **options), loads(3.0, moment)
    assert results(solve_nonlinear(post, load)) == pytest.approx(results(solve_exact(post, load)), rel=5e-4)


def test_timoshenko_post_shears_as_a_cantilever():
    post = pile(0.3, 0.008, SAND, height=1.0, timoshenko=True)
    response = solve_nonlinear(post, loads(20))
    own = 20 / (3 * post.rigidity) + 20 / (0.5 * post.section.area * 205e6 / 2.6)
    assert response.top_deflection - response.ground_deflection - response.ground_rotation == pytest.approx(own)


@pytest.mark.parametrize(("fixed", "buckling_length"), [(False, 2.0), (True, 1.0)])
def test_compression_amplifies_a_clamped_post_until_it_buckles(fixed, buckling_length):
    post = pile(0.1, 0.004, layer("jra-linear", 0.05, 18, n=1e16), height=5.0, fixed_head=fixed)
    axial = np.array([0.3, 0.8, 0.99, 1.01, 5.0]) * np.pi**2 * post.rigidity / (5 * buckling_length) ** 2
    response = solve_nonlinear(post, loads(0.01, 0.0, axial))
    assert response.outcome.tolist() == [Outcome.SOLVED] * 3 + [Outcome.NO_EQUILIBRIUM] * 2
    k = np.sqrt(axial[:2] / post.rigidity)
    u = k * 5 / (2 if fixed else 1)
    sway = (2 if fixed else 1) * 0.01 * (np.tan(u) - u) / (axial[:2] * k)
    assert response.top_deflection[:2] == pytest.approx(sway, rel=2e-3)
    assert response.max_moment[:2] == pytest.approx(0.01 * np.tan(u) / k, rel=2e-3)
    assert solve_nonlinear(post, loads(0.0, 0.0, axial[3])).outcome == Outcome.NO_EQUILIBRIUM


@pytest.mark.parametrize("law", PUBLISHED)
def test_a_straight_pile_buckles_under_the_same_load_as_one_just_nudged(law):
    """With no sideways load it never leaves the slopes at rest, which have formulas of their own."""
    post = replace(random_pile(np.random.default_rng(5), [law], 1), height=0.0)
    axial = np.geomspace(1, 1e9, 300)
    straight, nudged = (solve_nonlinear(post, loads(push, 0.0, axial)).outcome for push in (0.0, 1e-14))
    assert set(nudged) == {Outcome.SOLVED, Outcome.NO_EQUILIBRIUM}
    assert straight.tolist() == nudged.tolist()


@pytest.mark.parametrize("strength", [0.0, 1e-40])
def test_sand_without_strength_does_not_brace_a_straight_pile(strength):
    sand = {"phi": 35, "k": 4e4}
    post = pile(0.06, 0.002, layer("api-sand", 10, 18, strength=strength, **sand), layer("api-sand", 14, 18, **sand))
    euler = np.pi**2 * post.rigidity / (2 * 10) ** 2
    outcome = solve_nonlinear(post, loads(0.0, 0.0, euler * np.array([0.9, 1.0]))).outcome
    assert outcome.tolist() == [Outcome.SOLVED, Outcome.NO_EQUILIBRIUM]


def test_collapse_is_at_the_rigid_plastic_load():
    # Resistance c z, load at the surface: the pile turns about L / 2^(1/3), under c L^2 (2^(1/3) - 1) / 2.
    post = pile(0.3, 0.006, layer("aij", 1.0, 18, n=10, phi=30))
    capacity = 3 * 3 * 18 * 0.3 * (2 ** (1 / 3) - 1) / 2
    response = solve_nonlinear(post, loads(capacity * np.array([0.998, 1.002, -1.002])))
    assert response.outcome.tolist() == [Outcome.SOLVED, Outcome.NO_EQUILIBRIUM, Outcome.NO_EQUILIBRIUM]
    assert np.isinf(results(response)[:, 1:]).all()


@pytest.mark.parametrize("case", [name for name, (post, *_) in CASES.items() if "pisa" not in post.strata[0].springs])
def test_reactions_balance_the_loads(case):
    post, load, *_ = CASES[case]
    axial = 5 * load.horizontal / (1 + post.height)
    response = solve_nonlinear(post, replace(load, compression=axial), profile=True, refinement=8)
    profile, buried = response.profile, response.profile.depth >= 0
    z, p, y = profile.depth[buried], profile.reaction[0, buried], profile.deflection[0]
    assert np.trapezoid(p, z) == pytest.approx(load.horizontal, rel=5e-3)
    turning = profile.moment[0, 0] + load.horizontal * (post.height + z[-1]) + axial * (y[0] - y[-1])
    assert np.trapezoid(p * (z[-1] - z), z) == pytest.approx(turning, rel=5e-3)
    assert np.abs(profile.moment).max() == pytest.approx(response.max_moment, rel=1e-4)
    assert [profile.shear[0, -1], profile.moment[0, -1]] == pytest.approx([0, 0], abs=1e-5 * load.horizontal)


@every_case
def test_reversing_the_load_mirrors_the_pile_and_no_load_leaves_it_still(case):
    post, load, *_ = CASES[case]
    sign = np.array([1.0, -1.0, 0.0])
    forward, back, still = results(solve_nonlinear(post, loads(load.horizontal * sign, load.moment * sign))).T
    assert back == pytest.approx(forward * [-1, -1, -1, 1], rel=1e-12)
    assert not still.any()


@every_case
def test_splitting_layers_changes_nothing(case):
    post, load, *_ = CASES[case]
    whole = results(solve_nonlinear(post, load))
    for shares in ([0.37], np.arange(1, 23) / 23, [1e-8, 0.5, 0.5 + 1e-8, 1 - 1e-8]):
        parts = cut(post, post.embedment * np.array(shares))
        assert results(solve_nonlinear(parts, load)) == pytest.approx(whole, rel=2e-3)


@every_case
def test_results_are_smooth_enough_for_finite_differences(case):
    post, load, *_ = CASES[case]
    factor = 1 + np.array([-1e-4, -1e-6, 1e-6, 1e-4])
    values = results(solve_nonlinear(post, loads(load.horizontal * factor, load.moment * factor)))[[0, 3]]
    assert 100 * (values[:, 2] - values[:, 1]) == pytest.approx(values[:, 3] - values[:, 0], rel=2e-3)


def test_a_sample_does_not_depend_on_its_batch_or_on_threads(monkeypatch):
    random = np.random.default_rng(1)
    n, load = random.uniform(0, 30, 2500), random.uniform(-9, 9, 2500)

    def solved(samples):
        post = pile(0.2, 0.006, layer("aij", 1, 18, n=n[samples], phi=30), layer("aij", 2, 18, n=9, phi=33), height=3)
        return results(solve_nonlinear(post, loads(load[samples], 0.0, 10.0)))

    monkeypatch.setenv("NUMBA_NUM_THREADS", "1")
    together = solved(slice(None))
    monkeypatch.setenv("NUMBA_NUM_THREADS", "3")
    monkeypatch.setattr("pile_models.beam.solve.POINTS_AT_ONCE", 50_000)
    assert np.array_equal(solved(slice(None, None, -1))[:, ::-1], together)
    assert np.array_equal(solved(slice(1700, 1701)), together[:, 1700:1701])


@pytest.mark.parametrize("laws", [[name] for name in PUBLISHED] + [PUBLISHED])
def test_random_piles_converge_up_to_and_beyond_collapse(laws):
    random = np.random.default_rng(7)
    for trial in range(8):
        post = random_pile(random, laws, 150, spread=0.8)
        axial = trial % 2 * 0.01 * post.rigidity / (post.height + post.embedment) ** 2
        tenth = load_at_deflection(post, loads(1.0), 0.1 * post.section.width).factor
        response = solve_nonlinear(post, loads(tenth * 10 ** random.uniform(-2, 1, 150), 0.0, axial))
        assert (response.outcome != Outcome.NOT_CONVERGED).all()
        assert (np.isfinite(results(response)) == (response.outcome == Outcome.SOLVED)).all()


@pytest.mark.parametrize("factor", ["stiffness", "strength"])
@pytest.mark.parametrize("case", ["aij_sand", "sand_static", "api_clay", "matlock_cyclic", "weak_rock", "dunkirk_high"])
def test_ground_without_stiffness_or_strength_carries_nothing(case, factor):
    post, load, *_ = CASES[case]
    post = replace(post, strata=tuple(replace(stratum, **{factor: np.array([0.0, 1.0])}) for stratum in post.strata))
    assert solve_nonlinear(post, load).outcome.tolist() == [Outcome.NO_EQUILIBRIUM, Outcome.SOLVED]


def test_refuses_what_is_not_a_number():
    with pytest.raises(ValueError, match="finite"):
        solve_nonlinear(pile(0.3, 0.008, layer("aij", 2, 18, n=np.nan, phi=30)), loads(1))


@pytest.mark.parametrize("law", ["aij", "matlock", "pisa-sand", "pisa-clay"])
def test_under_compression_every_load_below_the_peak_is_carried(law):
    random = np.random.default_rng(11)
    for _ in range(6):
        post = random_pile(random, [law], 1)
        lever, axial = -2 * post.section.width, 0.02 * post.rigidity / (post.height + post.embedment) ** 2
        peak = load_at_deflection(post, loads(1.0, lever, axial), post.section.width).factor
        rising = peak * np.linspace(0.01, 0.98, 60)
        assert peak == 0 or not solve_nonlinear(post, loads(rising, rising * lever, axial)).outcome.any()


def test_the_shear_under_deep_ignored_ground_has_converged_too():
    """The pile moves far more above the clay than in it, and a fourth root makes much of a small error there."""
    clay = {"su": 100, "eps50": 0.005}
    ground = layer("stiff-clay", 6, 8, stiffness=0.0, strength=0.0, **clay), layer("stiff-clay", 18, 8, **clay)
    post, load = pile(0.2, 0.005, *ground), loads(np.geomspace(5 / 300, 5, 1500))
    profile = solve_nonlinear(post, load, refinement=3, profile=True).profile
    assert solve_nonlinear(post, load).max_shear == pytest.approx(np.abs(profile.shear).max(axis=1), rel=0.03)


@pytest.mark.parametrize("above", np.linspace(2.0, 6.0, 9).tolist())
def test_the_shear_where_a_rigid_post_turns_is_never_short_of_the_closed_form(above):
    """In 1 m of clay at its deep pressure, the reaction goes as the cube root of the distance from the pivot."""
    clay = {"su": 20, "eps50": 0.01}
    ground = layer("matlock", above, 100, stiffness=0.0, strength=0.0, **clay), layer("matlock", above + 1, 18, **clay)

    def load(pivot):
        return 3 / 4 * (pivot ** (4 / 3) - (1 - pivot) ** (4 / 3))

    pivot = brentq(lambda z: load(z) * (above + z) - 3 / 7 * (z ** (7 / 3) + (1 - z) ** (7 / 3)), 0.5, 1)
    exact = 0.1 * 3 / 4 * (1 - pivot) ** (4 / 3) / load(pivot)
    shear = solve_nonlinear(pile(0.1, 0.005, *ground, modulus=1e14), loads(0.1)).max_shear
    assert 0.9995 < shear / exact < 1.01


def test_a_short_step_on_steep_springs_is_not_taken_for_balance():
    """The shear grows smoothly with the load, so no sample stands out from its neighbours."""
    weak = layer("stiff-clay", 3, 18, su=80, eps50=0.005, strength=1e-3)
    post = pile(0.06, 0.002, weak, layer("stiff-clay", 6, 18, su=120, eps50=0.005))
    shear = solve_nonlinear(post, loads(np.linspace(0.1, 0.5, 1500))).max_shear
    assert shear[1:-1] == pytest.approx((shear[:-2] + shear[2:]) / 2, rel=0.005)
