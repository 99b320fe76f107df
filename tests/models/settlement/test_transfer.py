import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from beam_cases import bored
from pile_models.axial import AXIAL_METHODS
from pile_models.backfill.geometry import Hole
from pile_models.backfill.material import HardinDrnevich
from pile_models.backfill.resistance import Backfill, Ring, contact_resistance, contacts
from pile_models.ground.strata import Stratum, clip_strata
from pile_models.settlement.pile import load_transfer
from pile_models.settlement.springs import shaft_spring, tip_springs

NU, G = 0.3, 40_000.0


def pile(length=20.0, diameter=1.0, modulus=3e7, su=(50.0, 50.0), g0=(G, G), tip=2000.0, backfill=None, **rest):
    strata = [Stratum(top=0, bottom=length, soil="clay", properties={"su": su, "g0": g0})]
    return load_transfer(
        strata=strata,
        touching=contacts(AXIAL_METHODS["aij-small"], bored(diameter, length), strata, backfill),
        length=length,
        perimeter=math.pi * diameter,
        tip_diameter=diameter,
        rigidity=modulus * math.pi * diameter**2 / 4,
        tip_capacity=tip,
        backfill=backfill,
        **rest,
    )


def randolph_wroth(length, radius, modulus, rho=1.0):
    """Head stiffness of a compressible pile, from their 1978 paper."""
    zeta, ratio = math.log(2.5 * rho * (1 - NU) * length / radius), modulus / G
    mu_l = math.sqrt(2 / (zeta * ratio)) * length / radius
    reach = math.tanh(mu_l) / mu_l * length / radius
    return (
        G * radius * (4 / (1 - NU) + 2 * math.pi * rho / zeta * reach) / (1 + 4 / (math.pi * ratio * (1 - NU)) * reach)
    )


@pytest.mark.parametrize("slenderness", [5, 20, 50, 100])
@pytest.mark.parametrize("ratio", [300, 1000, 1e4, 1e7])
def test_small_loads_follow_randolph_and_wroth(slenderness, ratio):
    state = pile(length=slenderness, modulus=ratio * G).under_load(1e-4)
    assert 1e-4 / state.head_settlement == pytest.approx(randolph_wroth(slenderness, 0.5, ratio * G), rel=0.01)


def test_a_rigid_pile_in_ground_that_stiffens_with_depth():
    state = pile(length=40, diameter=0.4, modulus=1e13, g0=(0.0, G)).under_load(1e-6)
    assert 1e-6 / state.head_settlement == pytest.approx(randolph_wroth(40, 0.2, 1e13, rho=0.5), rel=0.003)


def test_the_shaft_spring_against_integrated_hardin_drnevich_strain():
    zones = [(0.8, HardinDrnevich(g0=2e4, strength=50.0)), (30.0, HardinDrnevich(g0=9e4, strength=60.0))]

    def movement(stress):
        def strain(r):
            soil, local = zones[r > 0.8][1], stress * 0.5 / r
            return local / soil.g0 / (1 - local / soil.strength)

        return quad(strain, 0.5, 30, points=[0.8])[0]

    spring = shaft_spring(0.5, 1.0, 45.0, zones)
    assert spring.force(movement(1e-3)) == pytest.approx(1e-3, rel=1e-4)
    assert spring.force(0.999 * movement(45)) < 45 == pytest.approx(spring.force(movement(45)))
    assert spring.force(1.0) == 45
    for stress in (10, 20, 30, 40):
        assert 0.9 * stress < spring.force(movement(stress)) < stress


def tip_force(diameter, g0, strain, capacity, movement):
    springs = tip_springs(diameter, HardinDrnevich(g0=g0, strength=g0 * strain), capacity)
    return sum(spring.force(movement) for spring in springs)


@pytest.mark.parametrize("capacity", [900.0, 22_900.0])
def test_the_tip_starts_as_a_punch_and_reaches_its_capacity_at_a_tenth_of_the_diameter(capacity):
    force = tip_force(1.8, 2e5, 0.0008, capacity, np.array([1e-9, 0.17, 0.18, 1.0]))
    assert force[0] == pytest.approx(1e-9 * 4 * 2e5 * 0.9 / (1 - NU), rel=1e-4)
    assert force[1] < force[2] == pytest.approx(capacity) == force[3]


def test_the_papers_tip_against_the_aij_curve_for_cast_in_place_piles():
    share = np.linspace(0.1, 1, 19)
    settlement = 0.18 * (0.3 * share + 0.7 * share**2)
    assert tip_force(1.8, 254e3, 0.0008, 22_900.0, settlement) / 22_900 == pytest.approx(share, abs=0.07)


@pytest.mark.parametrize("tip_movement", [0.0003, 0.002, 0.02])
def test_nonlinear_state_against_an_ode_solver(tip_movement):
    rigidity = 3e7 * math.pi / 4
    shaft = shaft_spring(0.5, math.pi, 50.0, [(35.0, HardinDrnevich(g0=G, strength=0.0018 * G))])
    start = [tip_movement, float(tip_force(1.0, G, 0.0018, 2000.0, tip_movement))]
    path = solve_ivp(lambda _, y: [y[1] / rigidity, shaft.force(y[0])], (0, 20), start, rtol=1e-9, dense_output=True)
    settlement, load = path.y[:, -1]
    state = pile().at_settlement(settlement)
    assert (state.head_load[0], state.tip_settlement[0]) == pytest.approx((load, tip_movement), rel=0.002)
    assert state.tip_load == pytest.approx(start[1], rel=0.002)
    depths, forces = pile().axial_force(tip_movement)
    assert forces == pytest.approx(path.sol(20 - depths)[1], rel=0.002)
    assert pile().under_load(state.head_load).head_settlement == pytest.approx(settlement)


def test_a_load_beyond_capacity_settles_without_end():
    capacity = math.pi * 20 * 50 + 2000
    state = pile().under_load(capacity * np.array([0, 0.999999, 1.000001, 50]))
    assert state.head_settlement[0] == 0
    assert 0.1 < state.head_settlement[1] < 0.11
    assert list(state.head_settlement[2:]) == [np.inf, np.inf]


def test_ground_with_no_strength_or_stiffness_carries_nothing():
    nothing = pile(su=(0.0, 0.0), g0=(0.0, 0.0), tip=0.0)
    assert nothing.under_load(1.0).head_settlement == np.inf
    assert nothing.at_settlement(0.02).head_load == 0


def test_a_tip_on_ground_with_no_stiffness_is_never_mobilised():
    assert pile(su=(0.0, 0.0), g0=(0.0, 0.0), tip=500.0).under_load(100.0).head_settlement == np.inf


def test_a_very_long_soft_pile_converges():
    assert pile(length=100, diameter=0.1, modulus=1e6, tip=5.0).under_load(1500.0).head_settlement == pytest.approx(
        1500**2 / (2 * 50 * math.pi * 0.1 * 1e6 * math.pi * 0.05**2), rel=0.002
    )


def test_the_free_length_shortens_elastically():
    extra = pile(free_length=3.0).under_load(900.0).head_settlement - pile().under_load(900.0).head_settlement
    assert extra == pytest.approx(900 * 3 / (3e7 * math.pi / 4))


def test_samples_do_not_affect_each_other():
    su, factor = np.array([20.0, 50.0, 90.0]), np.array([1.2, 0.7, 1.0])
    together = pile(su=(su, 2 * su), stiffness_factor=factor, tip=40 * su).under_load(1000.0).head_settlement
    alone = [
        pile(su=(s, 2 * s), stiffness_factor=f, tip=40 * s).under_load(1000.0).head_settlement[0]
        for s, f in zip(su, factor, strict=True)
    ]
    assert together == pytest.approx(alone)


def test_springs_in_backfill_add_up_to_the_capacity():
    holes = (Hole(diameter=1.2, depth=12, offset=0.6), Hole(diameter=0.8, depth=7, offset=0.7, direction=150))
    backfill = Backfill(holes=holes, qu=np.array([30.0, 90.0]), g0=2e4, ring=Ring(width=0.2, shaft=0.6, modulus=0.5))
    strata = clip_strata([Stratum(top=0, bottom=20, soil="clay", properties={"su": (10.0, 90.0)})], 0, 20)
    shaft = contact_resistance(contacts(AXIAL_METHODS["aij-small"], bored(1.0), strata, backfill))
    disturbed = pile(su=(10.0, 90.0), backfill=backfill)
    assert disturbed.at_settlement(1.0).head_load == pytest.approx(shaft + 2000)
    assert np.all(
        disturbed.under_load(1500.0).head_settlement > pile(su=(10.0, 90.0)).under_load(1500.0).head_settlement
    )


def test_a_concentric_hole_adds_its_flexibility_ring_by_ring():
    backfill = Backfill(
        holes=(Hole(diameter=1.6, depth=20),), qu=200.0, g0=G / 4, ring=Ring(width=1.0, shaft=0.9, modulus=0.5)
    )
    zeta = 4 * math.log(0.8 / 0.5) + 2 * math.log(1.8 / 0.8) + math.log(35 / 1.8)
    state = pile(modulus=1e14, tip=0.0, backfill=backfill).under_load(1e-4)
    assert 1e-4 / state.head_settlement == pytest.approx(2 * math.pi * G * 20 / zeta, rel=1e-4)
