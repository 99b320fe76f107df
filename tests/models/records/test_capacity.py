import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pile_models.records.capacity import Basis, Limit, capacity_at, chin_hyperbola, davisson_limit
from pile_models.records.curve import ReadingError, from_readings

RISING = [(0, 0), (3, 1), (6, 2.5), (8, 5)]
TENTH = Limit(offset=0.0076)


def curve(points, **options):
    load, millimetres = np.array(points, dtype=float).T
    return from_readings(load, millimetres / 1e3, **options)


@pytest.mark.parametrize(
    ("rest", "load", "millimetres", "basis"),
    [
        pytest.param([(9, 10), (9.2, 14), (4, 13), (0, 11)], 8.52, 7.6, Basis.CRITERION, id="interpolated"),
        pytest.param([(0, 2)], 8, 5, Basis.HELD, id="proof test"),
        pytest.param([(9, 7.6)], 9, 7.6, Basis.CRITERION, id="ends on the limit"),
        pytest.param([(4, 4), (0, 2), (4, 3.5), (9, 10)], 8.52, 7.6, Basis.CRITERION, id="met while reloading"),
        pytest.param([(8, 6), (8, 9)], 8, 7.6, Basis.CRITERION, id="met by creep"),
        pytest.param([(7.97, 6), (7.98, 9)], 8, 7.6, Basis.CRITERION, id="a wavering hold"),
        pytest.param([(8, 5.2), (9, 10)], 8.5, 7.6, Basis.CRITERION, id="from the end of a hold"),
        pytest.param([(7, 7), (6, 12), (11, 40)], 8, 5, Basis.PEAK, id="peak, then past the limit"),
        pytest.param([(7, 6), (6, 7), (0, 6)], 8, 5, Basis.PEAK, id="peak, and stopped"),
        pytest.param([(2, 60)], 8, 5, Basis.PEAK, id="let go"),
        pytest.param([(7.4, 5.1), (4, 5.15), (0, 3)], 8, 5, Basis.HELD, id="a leaking jack is no peak"),
        pytest.param([(8.05, 7.2)], 8.05, 7.2, Basis.PLUNGING, id="flat short of the limit"),
    ],
)
@pytest.mark.parametrize("signs", [(1, 1), (-1, -1), (1, -1), (-1, 1)])
def test_capacity_of_untidy_records(rest, load, millimetres, basis, signs):
    found = capacity_at(curve(np.array(RISING + rest) * signs), TENTH)
    assert (found.load, found.displacement * 1e3) == pytest.approx((load, millimetres))
    assert found.basis is basis


def test_zero_of_the_dial():
    points = np.array([*RISING, (9, 10)])
    offset, counting_down = points + np.array([0, 20]), points * [1, -1] + np.array([0, 50])
    assert capacity_at(curve(offset), TENTH).load == pytest.approx(8.52)
    assert capacity_at(curve(counting_down, rezero=True), TENTH).load == pytest.approx(8.52)
    assert capacity_at(curve(points[1:]), TENTH).load == pytest.approx(8.52)
    assert capacity_at(curve(points[1:], rezero=True), TENTH).load == pytest.approx(8.72)


def test_davisson_by_hand():
    # D = 12 in gives s = Q/1000 + 0.25 in. Between the last two points s = 0.5 + (Q - 400)/200, so Q = 437.5 kip.
    kips = np.array([(0, 0), (200, 0.2), (400, 0.5), (500, 1.0)])
    found = capacity_at(curve(kips * [4.448222, 25.4]), davisson_limit(0.3048, 1000 * 4.448222 / 0.0254))
    assert (found.load / 4.448222, found.displacement / 0.0254) == pytest.approx((437.5, 0.6875))


def test_unloading_across_davissons_line_is_no_failure():
    points = [(0, 0), (500, 6), (1000, 14), (700, 14.1), (0, 7)]
    found = capacity_at(curve(points), Limit(offset=0.005, stiffness=1e5))
    assert (found.load, found.failed) == (1000, False)


def test_chin_recovers_a_hyperbola_through_holds_and_cycles():
    points = [(0, 0)]
    for load in (20, 40, 50, 60, 70):
        moved = 2 * load / (100 - load)
        points += [(load, 0.9 * moved), (load, moved), (0, moved / 2)]
    fit = chin_hyperbola(curve(points))
    assert (fit.ultimate, fit.load_at(0.008)) == pytest.approx((100, 80))


@pytest.mark.parametrize("moved", [(1, 2, 3, 4), (2, 3, 3.5, 3.8)])
def test_chin_gives_nothing_for_a_curve_that_does_not_soften(moved):
    assert chin_hyperbola(curve([(0, 0), *zip((10, 20, 30, 40), moved, strict=True)])) is None


@pytest.mark.parametrize(
    ("points", "index", "cause"),
    [
        ([(0, 0), (3, 0), (6, 0)], 2, "never grows"),
        ([(0, 5), (3, 4), (6, 3)], 2, "never grows"),
        ([(0, 0), (0, 1)], 1, "load is zero"),
        ([(3, 1)], 0, "only one"),
        (RISING[::-1], 0, "order taken"),
        ([*RISING, (9000, 7)], 4, "units mixed"),
        ([(0, 0), (3, 0.001), (6, 0.0025), (8, 5)], 3, "units mixed"),
        ([(0, 0), (3000, 1), (6000, 2.5), (8, 5), (9, 10)], 3, "units mixed"),
        ([(0, 0), (3, 1), (6, 25), (8, 5)], 3, "falls from 25 to 5"),
        (RISING + RISING, 4, "starts again"),
    ],
)
def test_impossible_records_name_the_reading(points, index, cause):
    with pytest.raises(ReadingError, match=cause) as caught:
        curve(points)
    assert caught.value.index == index


@given(st.lists(st.tuples(st.floats(1, 9), st.floats(0.5, 4)), min_size=2, max_size=9), st.integers(1, 8))
def test_a_cycle_changes_nothing_in_a_rising_curve(increments, after):
    points = np.cumsum([(0, 0), *increments], axis=0)
    after = min(after, len(increments))
    cycled = np.insert(points, after + 1, points[after] * [[0.5, 0.9], [0, 0.5], [0.6, 0.8]], axis=0)
    assert capacity_at(curve(cycled), TENTH).load == pytest.approx(np.interp(7.6, points[:, 1], points[:, 0]))
