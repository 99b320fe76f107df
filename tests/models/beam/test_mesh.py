"""The automatic mesh, where it is hardest pressed."""

import numpy as np
import pytest

from beam_cases import layer, loads, mesh_errors, pile
from pile_models.beam.mesh import mesh_of
from pile_models.beam.solve import solve_nonlinear
from pile_models.lateral.exact import solve_exact
from pile_models.lateral.overturning import collapse
from pile_models.problem import Outcome
from pile_models.springs.table import SpringTable

IGNORED = {"stiffness": 0.0, "strength": 0.0, "n": 1, "phi": 30}
# Random piles that a plainer mesh gets wrong by 0.5 to 3%.
HARD = {
    "under deep ignored ground": [1410, 2348, 9015, 19206],
    "a yielded skin of bare sand": [3551, 10749, 19395],
    "a yield front in each layer": [908, 948, 1731, 2368, 2459, 2966, 4968, 10801, 12287],
    "softening clay": [831, 2047, 2957, 17354],
    "a fourth root": [1412],
    "stout, and near collapse": [2505, 7783, 15394],
}


@pytest.mark.parametrize("kind", HARD)
def test_is_within_half_a_per_cent_of_a_far_finer_mesh(kind):
    assert max(mesh_errors(number)[0] for number in HARD[kind]) < 0.005


@pytest.mark.parametrize("number", [1000, 2022, 4127, 4374, 4829])
def test_the_shear_is_not_low_where_it_peaks_within_one_spring(number):
    assert mesh_errors(number)[1] > -0.002


@pytest.mark.parametrize("ignored", [0.001, 0.2, 9.0])
def test_a_slender_pile_under_ignored_ground_matches_the_exact_solution(ignored):
    post = pile(0.06, 0.003, layer("jra-linear", ignored, 18, **IGNORED), layer("jra-linear", 14, 18, n=50))
    own, exact = (solve(post, loads(0.01)) for solve in (solve_nonlinear, solve_exact))
    assert own.ground_deflection == pytest.approx(exact.ground_deflection, rel=2e-4)
    assert own.max_moment == pytest.approx(exact.max_moment, rel=5e-4)


@pytest.mark.parametrize(("fixed", "buckling_length"), [(False, 10.0), (True, 5.0)])
def test_a_pile_buckles_in_ignored_ground_at_eulers_load(fixed, buckling_length):
    ground = layer("jra-linear", 5, 18, **IGNORED), layer("jra-linear", 5.05, 18, n=1e16)
    post = pile(0.1, 0.004, *ground, fixed_head=fixed)
    axial = np.array([0.998, 1.002]) * np.pi**2 * post.rigidity / buckling_length**2
    assert solve_nonlinear(post, loads(1e-5, 0.0, axial)).outcome.tolist() == [Outcome.SOLVED, Outcome.NO_EQUILIBRIUM]


def test_a_film_of_sand_over_many_linear_layers_matches_the_exact_solution():
    post = pile(0.2, 0.006, *(layer("jra-linear", depth, 18, n=10) for depth in np.linspace(1e-4, 3, 31).tolist()))
    own, exact = (solve(post, loads(5.0)) for solve in (solve_nonlinear, solve_exact))
    assert own.ground_deflection == pytest.approx(exact.ground_deflection, rel=2e-4)


@pytest.mark.parametrize("bottoms", [[2.0], [1.0, 2.0]])
def test_ground_that_is_all_ignored_carries_nothing(bottoms):
    post = pile(0.2, 0.006, *(layer("aij", bottom, 18, **IGNORED) for bottom in bottoms))
    assert solve_nonlinear(post, loads(1.0)).outcome == Outcome.NO_EQUILIBRIUM


def test_random_tables_are_within_half_a_per_cent_of_a_far_finer_mesh():
    assert max(mesh_errors(number, tabulated=True)[0] for number in range(12)) < 0.005


def on_a_table(resistances, bottoms, **options):
    shape = (0.001, 0.3), (0.005, 0.7), (0.02, 1.0)
    rows = [(depth, moved, share * full) for depth, full in resistances.items() for moved, share in shape]
    table = SpringTable(["lateral"] * len(rows), *np.array(rows).T)
    return pile(0.6, 0.015, *(layer("table", bottom, 18, table=table) for bottom in bottoms), height=1.0, **options)


CRUST = {0: 60, 0.2: 60, 0.21: 600, 0.5: 600, 0.51: 60, 6: 60}


@pytest.mark.parametrize("bottoms", [[4.65], [0.3, 4.65], [0.21 + 1e-8, 0.5 - 1e-12, 4.65]])
def test_a_stiff_band_in_a_table_deflects_as_in_openseespy(bottoms):
    response = solve_nonlinear(on_a_table(CRUST, bottoms), loads(138.0))
    assert response.ground_deflection == pytest.approx(10.11e-3, rel=2e-3)


@pytest.mark.parametrize("embedment", np.linspace(4, 5, 7).tolist())
def test_a_stiff_band_in_a_table_resists_by_its_area(embedment):
    sliding = collapse(on_a_table(CRUST, [embedment], fixed_head=True), loads(1.0))
    assert sliding.load_factor == pytest.approx(60 * embedment + 540 * 0.3, rel=1e-9)


def test_rows_of_a_table_that_lie_in_line_add_no_elements():
    many, two = ({depth: 20 + 30 * depth for depth in np.linspace(0, 6, count).tolist()} for count in (200, 2))
    assert mesh_of(on_a_table(many, [5.0])).depth.tolist() == mesh_of(on_a_table(two, [5.0])).depth.tolist()
