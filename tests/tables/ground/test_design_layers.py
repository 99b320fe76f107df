import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import designer


def synthetic_hole(*rows):
    """Each row is the depth of a test, its N, the soil, and the bottom of that."""
    return designer.read_site(pd.DataFrame(rows, columns=["depth_m", "n", "soil", "bottom_m"])).only_borehole()


def profile(hole):
    return [(layer.bottom, *layer.n, layer.assumed) for layer in hole.design]


def test_topsoil_counts_for_nothing_and_n_grows_through_a_thick_layer():
    tests = [(1.15 + index, n, "Sand", 7) for index, n in enumerate((8, 12, 12, 12))]
    hole = synthetic_hole((None, None, "Topsoil", 0.3), *tests)
    assert profile(hole) == [
        (0.3, 0, 0, True),
        (1.15, 4, 4, True),
        (2.15, 8, 8, False),
        (5.95, 12, 12, False),
        (7, 6, 6, True),
    ]
    assert hole.labels == ["1", "2a", "2b", "2c", "2d"]
    assert [layer.n_cov for layer in hole.design] == [0.6, 0.6, None, None, 0.6]


@pytest.mark.parametrize(
    ("name", "n"), [("Silt", 2), ("Sand", 4), ("Peat", 0), ("Very soft CLAY", 0), ("MUDSTONE", 10), ("CHALK", 4)]
)
def test_an_untested_band_is_limited_by_its_soil(name, n):
    hole = synthetic_hole((0.1, 30, "Gravel", 1.6), (None, None, name, 1.8), (2.15, 40, "Gravel", 3))
    assert profile(hole)[1] == (1.8, n, n, True)


def test_an_untested_band_is_weaker_than_either_neighbour():
    assert profile(synthetic_hole((0.1, 30, "Sand", 1), (None, None, "Gravel", 2), (2, 3, "Clay", 3)))[1][1] == 1.5


def test_one_refusal_is_neither_the_surface_nor_its_own_layer():
    hole = synthetic_hole((1.15, "50/240mm", "Gravelly silt", 1.7), (2.15, 14, "Sand", 4), (3.15, 15, "Sand", 4))
    assert profile(hole) == [(1.15, 2, 7, True), (1.7, 14, 14, False), (4, 14.5, 14.5, False)]
    assert any("lone refusal at 1.15 m" in warning for warning in hole.warnings)


def test_hard_ground_is_still_loose_above_its_first_test():
    assert profile(synthetic_hole((1, 50, "Gravel", 3), (2, 50, "Gravel", 3))) == [(1, 4, 10, True), (3, 50, 50, False)]


def test_a_refusal_at_the_foot_is_not_the_layer_above_it():
    assert profile(synthetic_hole((0.1, 6, "Sand", 2), (2, 50, "Sand", 2))) == [(2, 6, 6, False)]


def test_the_n_of_a_whole_layer_is_taken_as_it_is():
    table = pd.DataFrame({"top_m": [0], "bottom_m": [9], "n": [30]})
    assert profile(designer.read_site(table).only_borehole()) == [(9, 30, 30, False)]


def test_erratic_tests_widen_the_scatter_and_a_trend_does_not():
    def scatter(*values):
        return synthetic_hole(*((index, n, "Sand", 4) for index, n in enumerate(values))).design[0].n_cov

    assert scatter(10, 14, 18, 22) is None
    assert scatter(10, 20, 10, 20) == pytest.approx(50**0.5 / 15)


@given(
    st.lists(
        st.tuples(st.sampled_from([0.15, 0.5, 1, 2, 5]), st.integers(0, 60), st.booleans()), min_size=1, max_size=9
    )
)
def test_the_layers_cover_the_hole_and_flatter_no_test(steps):
    rows, depth = [], 0
    for step, n, clay in steps:
        depth += step + 0.3
        rows.append((round(depth, 2), n, "Clay" if clay else "Sand", None))
    hole = synthetic_hole(*rows)
    assert [layer.top for layer in hole.design] == [0, *(layer.bottom for layer in hole.design[:-1])]
    assert hole.design[-1].bottom == hole.layers[-1].bottom
    assert max(hole.design[0].n) <= rows[0][1] / 2
    for depth, n, *_ in rows:
        (holder,) = [layer for layer in hole.design if layer.top < depth + 0.15 <= layer.bottom]
        assert max(holder.n) <= max(1.25 * n, n + 1)


def test_rock_above_soft_soil_is_no_better_than_that_soil():
    assert profile(synthetic_hole((None, None, "Shale", 2), (2.15, 2, "Clay", 3)))[0] == (2, 1, 1, True)
    assert profile(synthetic_hole((0.1, 2, "Clay", 1), (None, None, "Shale", 3)))[1] == (3, 10, 10, True)


@pytest.mark.parametrize("n", [None, 1, 4])
def test_a_weak_test_in_the_layer_above_does_not_vouch_for_dense_sand(n):
    hole = synthetic_hole((n and 0.15, n, "Fill", 0.5), (2.4, 40, "Sand", 4))
    assert profile(hole)[1:] == [(2.4, 4, 10, True), (4, 40, 40, False)]


def test_a_long_untested_stretch_at_the_top_of_a_layer_goes_to_the_weaker_test():
    assert profile(synthetic_hole((0.15, 6, "Fill", 0.5), (2.4, 40, "Sand", 4)))[1] == (2.4, 6, 10, True)


@pytest.mark.parametrize("spacing", [1, 1.5, 1.524])
def test_an_ordinary_log_has_nothing_assumed_between_its_tests(spacing):
    hole = synthetic_hole((0.1, 6, "Clay", 0.45), (0.1 + spacing, 40, "Sand", 3))
    assert profile(hole) == [(0.45, 6, 6, False), (3, 40, 40, False)]


@pytest.mark.parametrize("first", [1.15, 2.4, 6])
@pytest.mark.parametrize("upper", [("Fill", 0.5), ("Sand", 8)])
def test_adding_a_weak_test_makes_no_ground_stronger(first, upper):
    def n_at(hole, depth):
        layer = next(layer for layer in hole.design if depth <= layer.bottom)
        return layer.n[0] + (layer.n[1] - layer.n[0]) * (depth - layer.top) / (layer.bottom - layer.top)

    dense = (first, 40, "Sand", 8)
    without, with_it = synthetic_hole((None, None, *upper), dense), synthetic_hole((0.15, 1, *upper), dense)
    assert all(n_at(with_it, step / 10) <= n_at(without, step / 10) for step in range(1, 80))
