from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq, linprog

from pile_models.ground.strata import Stratum
from pile_models.lateral.hand_formulas import broms_clay, broms_sand
from pile_models.lateral.overturning import PlasticSoil, collapse
from pile_models.problem import HeadLoads, LateralPile
from pile_models.sections.shapes import tube

WIDTH = 0.3
LAYER = st.tuples(st.integers(2, 15), st.sampled_from(["sand", "clay"]), st.floats(20, 40), st.floats(20, 40))


def pile_of(layers, **more):
    strata, top = [], 0.0
    for tenths, soil, upper, lower in layers:
        bottom = top + tenths / 10
        properties = {"phi": (upper, lower), "su": (upper, lower), "stress": (18 * top, 18 * bottom)}
        strata.append(Stratum(top=top, bottom=bottom, soil=soil, properties=properties))
        top = bottom
    return LateralPile(section=tube(WIDTH, 0.006), modulus=205e6, strata=tuple(strata), **more)


def by_linear_programming(pile, force, moment):
    """The largest multiple of the loads that any pressures within the AIJ limits can balance."""
    depth = np.arange(0.0025, pile.embedment, 0.005)
    limit = np.empty_like(depth)
    for stratum in pile.strata:
        z = depth[inside := (stratum.top < depth) & (depth < stratum.bottom)]
        value = np.interp(z, [stratum.top, stratum.bottom], stratum.properties["su"])
        sine = np.sin(np.radians(value))
        in_clay = np.where(z / WIDTH <= 2.5, 2 * (1 + 1.4 * z / WIDTH), 9) * value
        limit[inside] = 0.005 * WIDTH * (in_clay if stratum.soil == "clay" else 3 * (1 + sine) / (1 - sine) * 18 * z)
    balance = [[*np.ones_like(depth), -force], [*depth, moment]]
    bounds = [*zip(-limit, limit, strict=True), (0, None)]
    return linprog([*0 * depth, -1], A_eq=balance, b_eq=[0, 0], bounds=bounds).x[-1]


@given(layers=st.lists(LAYER, min_size=1, max_size=3), force=st.sampled_from([-3, 0, 5]), moment=st.floats(-20, 20))
def test_matches_the_lower_bound_theorem(layers, force, moment):
    moment = moment if force else 7.0
    pile = pile_of(layers, height=1.5)
    found = collapse(pile, HeadLoads(horizontal=force, moment=moment)).load_factor[0]
    assert found == pytest.approx(by_linear_programming(pile, force, moment + 1.5 * force), rel=3e-3)


def test_uniform_sand_in_closed_form():
    rate, length, height = 3 * 3 * 18 * WIDTH, 2.0, 7.5

    def moment_about_load(z):
        return height * z**2 / 2 + z**3 / 3

    depth = brentq(lambda z: 2 * moment_about_load(z) - moment_about_load(length), 0, length)
    load = rate * (depth**2 - length**2 / 2)
    pile, loads = pile_of([(20, "sand", 30.0, 30.0)], height=height), HeadLoads(horizontal=np.array([1.0, -2.0, 0.0]))
    state = collapse(pile, loads)
    assert state.load_factor == pytest.approx([load, load / 2, np.inf], rel=1e-6)
    assert state.rotation_depth[0] == pytest.approx(depth, abs=1e-3)
    # Broms's moment in a long pile: H (e + 0.544 sqrt(H / (gamma D Kp))).
    bending = PlasticSoil(pile).moment_at_collapse(loads, height)
    assert bending[0] == pytest.approx(height + 0.544 * (load / (18 * WIDTH * 3)) ** 0.5, rel=1e-3)


def test_a_fixed_head_slides_at_bromss_load():
    pile = pile_of([(20, "sand", 30.0, 30.0)], height=1.0, fixed_head=True)
    assert collapse(pile, HeadLoads(horizontal=1.0)).load_factor[0] == pytest.approx(1.5 * 18 * WIDTH * 2**2 * 3)
    assert broms_sand(18, 30, WIDTH, 2, 1, fixed_head=True) == pytest.approx(1.5 * 18 * WIDTH * 2**2 * 3)


def test_ground_without_strength_carries_nothing():
    pile = pile_of([(20, "clay", 30.0, 30.0)])
    pile = replace(pile, strata=(replace(pile.strata[0], strength=np.array([0.0, 1.0])),))
    factors = collapse(pile, HeadLoads(horizontal=1.0)).load_factor
    assert factors[0] == 0 and factors[1] > 0


def test_broms_in_clay_satisfies_his_equation():
    load = broms_clay(25, WIDTH, 3, 2)
    depth = load / (9 * 25 * WIDTH)
    assert load * (2 + 1.5 * WIDTH + depth / 2) == pytest.approx(2.25 * 25 * WIDTH * (3 - 1.5 * WIDTH - depth) ** 2)
    assert broms_clay(25, WIDTH, 0.4, 2) == 0
