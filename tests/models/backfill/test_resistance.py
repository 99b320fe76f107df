import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from beam_cases import bored
from pile_models.axial import AXIAL_METHODS
from pile_models.backfill.geometry import Hole, area_share, perimeter_share
from pile_models.backfill.material import backfill_soil
from pile_models.backfill.resistance import (
    Backfill,
    Ring,
    advised_depth,
    contact_resistance,
    contacts,
    tip_pressure_near_backfill,
)
from pile_models.ground.strata import Stratum

METHOD = AXIAL_METHODS["mlit-1113"]
holes = st.builds(
    Hole, diameter=st.floats(0.2, 3), depth=st.just(10.0), offset=st.floats(0.01, 2.5), direction=st.floats(-400, 400)
)


def sand(n):
    return [Stratum(top=0, bottom=20, soil="sand", properties={"n": n})]


def test_the_papers_soil():
    soil = backfill_soil(66.4, 1150, 192)
    assert soil.reference_strain == pytest.approx(0.00052, abs=5e-6)
    assert soil.stress(soil.reference_strain) == pytest.approx(66.4 / 6)


@pytest.mark.parametrize(
    ("diameter", "offset", "share"),
    [(2.0, 0, 1), (1.8, 0, 1), (1.7, 0, 0), (2.0, 0.1, 1), (2.0, 1.9, 0), (1.8, 0.9, 1 / 3), (0.5, 0.3, 0)],
)
def test_share_in_one_hole(diameter, offset, share):
    assert perimeter_share(1.8, [Hole(diameter=diameter, depth=9, offset=offset)]) == pytest.approx(share, abs=1e-12)


@given(st.lists(holes, min_size=1, max_size=6), st.floats(0, 0.5))
def test_share_against_counting_points(some, ring):
    diameters = np.array([0.6, 1.8])
    points = diameters[:, None] / 2 * np.exp(2j * np.pi * (np.arange(20_000) + 0.5) / 20_000)
    inside = [abs(points - h.offset * np.exp(1j * math.radians(h.direction))) < h.diameter / 2 + ring for h in some]
    assert perimeter_share(diameters, some, ring) == pytest.approx(np.any(inside, axis=0).mean(axis=1), abs=5e-4)


def test_area_of_a_lens():
    lens = (2 * math.pi / 3 - math.sqrt(3) / 2) / math.pi
    assert area_share(2, [Hole(diameter=2, depth=9, offset=1)]) == pytest.approx(lens, abs=0.001)


def test_shaft_by_hand():
    # A third of the perimeter is in the hole, and half within its ring (radius sqrt 2), for the top 8 of 20 m.
    backfill = Backfill(
        holes=(Hole(diameter=2, depth=8, offset=1),),
        qu=np.array([40.0, 400.0]),
        ring=Ring(width=math.sqrt(2) - 1, shaft=0.5, modulus=0.5),
    )
    found = contact_resistance(contacts(METHOD, bored(2), sand((18, 18)), backfill)) / (2 * math.pi)
    # The stronger backfill is held to the 30 kPa of the loosened ground round it.
    assert found == pytest.approx([12 * 60 + 8 * (60 / 2 + 30 / 6 + filled / 3) for filled in (20, 30)])


def test_the_weaker_of_backfill_and_ground_governs_at_each_depth():
    backfill = Backfill(holes=(Hole(diameter=2, depth=30),), qu=100.0)
    assert contact_resistance(contacts(METHOD, bored(1), sand((0, 30)), backfill)) / math.pi == pytest.approx(
        10 * 25 + 10 * 50
    )


@pytest.mark.parametrize(
    ("depth", "offset", "kept"),
    [(24, 0, 0.8), (22, 0, 1), (23.1, 0, 0.9), (24, 1.9, 1), (25, 0, 3 * 66.4 / 9000)],
)
def test_tip_in_the_papers_cases(depth, offset, kept):
    backfill = Backfill(holes=(Hole(diameter=2, depth=depth, offset=offset),), qu=66.4)
    assert tip_pressure_near_backfill(np.array([9000.0]), backfill, 24, 1.8) == pytest.approx(9000 * kept)


def test_overlapping_holes_cost_the_tip_once():
    backfill = Backfill(holes=(Hole(diameter=2, depth=23.1), Hole(diameter=1.8, depth=24, offset=0.9)), qu=66.4)
    assert tip_pressure_near_backfill(np.ones(1), backfill, 24, 1.8) == pytest.approx(1 - 0.2 * (1 / 3 + 2 / 3 * 0.5))


def test_advised_depth_is_a_metre_and_a_diameter_below_the_holes_met():
    backfill = Backfill(holes=(Hole(diameter=2, depth=10), Hole(diameter=2, depth=30, offset=5)), qu=66.4)
    assert (advised_depth(backfill, 0.6), advised_depth(backfill, 1.8)) == (11, 11.8)
