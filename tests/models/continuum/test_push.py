"""Whole piles on coarse meshes, against closed forms and other programs."""

from dataclasses import replace

import numpy as np
import pytest

from pile_models.continuum.bricks import Bricks
from pile_models.continuum.cores import in_turn
from pile_models.continuum.kernel.records import Law
from pile_models.continuum.mesh import mesh_of
from pile_models.continuum.model import Layout
from pile_models.continuum.problem import ContinuumPile, Geometry
from pile_models.continuum.push import AT_LOAD, Goal, push
from pile_models.continuum.soils import soil_records

POST = Geometry(diameter=0.4, embedment=2.35)


def uniform(law, weight=0.0, **values):
    return lambda x, y, depth: soil_records(len(x), law, stress=weight * depth, **values)


def pushed(pile, *goals, fineness=0.6):
    return push(Layout(pile, mesh_of(pile.geometry, fineness)), goals or [AT_LOAD])


def bricks_of(geometry, ground):
    mesh = mesh_of(geometry, 0.6)
    numbers = np.arange(mesh.nodes.size).reshape(-1, 3)
    return mesh, Bricks(mesh, numbers[mesh.bricks].reshape(-1, 60), ground, geometry.gradient, in_turn)


def test_the_mesh_fills_the_ground_and_has_faces_where_the_ground_changes():
    geometry = replace(POST, extent=(5.0, 6.0), depths=(0.9, 3.1, 0.901), radii=(0.31,))
    mesh, bricks = bricks_of(geometry, uniform(Law.ELASTIC, modulus=1.0))
    assert 2 * bricks.volumes.sum() == pytest.approx(np.pi * (25 * 6 - 0.04 * 2.35), rel=1e-3)
    assert {0.9, 3.1, 2.35} <= set(mesh.levels) and 0.901 not in mesh.levels
    assert np.isclose(np.hypot(*mesh.nodes[:, :2].T), 0.31).any()


def test_a_brick_on_a_slope_strains_evenly_under_an_even_strain():
    mesh, bricks = bricks_of(replace(POST, slope=30.0), uniform(Law.ELASTIC, modulus=1.0))
    gradient = np.array([[1.0, 2, 3], [4, 5, 6], [7, 8, 9]])
    bricks.forces((mesh.nodes @ gradient.T).ravel())
    assert -bricks.after["strain"] == pytest.approx(np.tile([1, 5, 9, 6, 14, 10], (len(bricks.after), 1)), abs=1e-6)
    assert np.ptp(mesh.nodes[mesh.pile_faces()[0][-1], 2]) < 1e-12  # the toe is flat


def test_the_stress_at_rest_on_a_slope_is_in_equilibrium_with_gravity():
    geometry = replace(POST, slope=20.0, diameter=0.04, extent=(5.0, 6.0))
    mesh, bricks = bricks_of(geometry, uniform(Law.ELASTIC, 18.0, modulus=1.0, k0=0.5))
    forces = bricks.forces(np.zeros(mesh.nodes.size)).reshape(-1, 3)
    inside = ~mesh.held[:, 0] & (np.hypot(*mesh.nodes[:, :2].T) > 0.3)
    assert np.abs(forces[inside, 0]).max() < 2e-3 * np.abs(forces[inside, 2]).max()


def test_a_bonded_caisson_against_an_axisymmetric_fourier_solution():
    """L = R and Poisson's ratio 0.2: KV, KH, KC and KM are 8.080, 9.346, 6.850 and 18.13 times G and powers of R."""
    caisson = ContinuumPile(
        geometry=Geometry(diameter=2, embedment=1, edge=0.05),
        ground=uniform(Law.ELASTIC, modulus=2.4, poisson=0.2),
        bonded=True,
    )
    moved = []
    for load in ("horizontal", "compression", "moment"):
        response = pushed(replace(caisson, **{load: 1.0}))
        moved.append(response.movement(response.at_load, 0.0)[:, 0])
    expected = np.array([[9.346, 0, -6.850], [0, 8.080, 0], [-6.850, 0, 18.13]])
    assert np.linalg.inv(moved) == pytest.approx(expected, rel=0.03, abs=1e-3)


def test_von_mises_soil_against_calculix():
    """CalculiX 2.20 on this mesh, by studies/benchmarks/continuum_calculix.py."""
    pile = ContinuumPile(
        geometry=replace(POST, extent=(9.4, 5.9)),
        ground=uniform(Law.VON_MISES, modulus=20e3, cohesion=30),
        bonded=True,
        height=7.5,
        horizontal=1.0,
    )
    response = pushed(pile, Goal("head_movement", 0.084), Goal("head_movement", 0.42))
    loads = {round(response.movement(step, -7.5)[0, 0], 9): step.factor for step in response.steps}
    assert (loads[0.084], loads[0.42]) == pytest.approx((20.26, 24.23), rel=0.015)


def test_the_crest_of_a_clay_slope_against_georgiadis():
    """Rigid-plastic equilibrium on the pressures of Georgiadis and Georgiadis (2010) leaves 0.842 at 30 degrees."""
    clay = uniform(Law.MOHR_COULOMB, modulus=20e3, poisson=0.49, cohesion=30)
    level, crest = (
        pushed(ContinuumPile(geometry=geometry, ground=clay, height=7.5, horizontal=1), Goal("head_movement", 0.84))
        for geometry in (POST, replace(POST, slope=30.0, crest=True))
    )
    assert crest.steps[-1].factor / level.steps[-1].factor == pytest.approx(0.842, abs=0.03)
    assert level.steps[-1].factor == pytest.approx(11.88, rel=0.05)


@pytest.mark.parametrize(
    ("wall", "gap", "adhesion", "of_pressure"),
    [
        ({"wall_adhesion": 12}, False, 12, 0),
        ({"wall_friction": 20}, True, 0, np.tan(np.radians(20))),
        ({"wall_adhesion": 1000}, True, 0, 1),  # beside a gap, adhesion is no more than the pressure
    ],
)
def test_the_shaft_slips_at_its_limit(wall, gap, adhesion, of_pressure):
    soil = uniform(Law.ELASTIC, 18.0, modulus=1e5, poisson=0.3, k0=0.5, **wall)
    pile = ContinuumPile(geometry=POST, ground=soil, gap=gap, compression=-1.0)
    response = pushed(pile, Goal("head_movement", 2e-3), fineness=0.4)
    last, area = response.steps[-1], np.pi * 0.4 * 2.35
    on_wall = response.contact.layer < response.layout.mesh.along
    lost = (last.loads * response.contact.places)[on_wall, :2].sum() / 0.2
    found = response.reactions(last).axial
    assert -found[:-1].sum() == pytest.approx(
        adhesion * area + of_pressure * (0.5 * 18 * 2.35 / 2 * area - lost), rel=0.01
    )
    if gap:  # the toe lifts off, and the pile's own weight is no longer carried
        assert -found[-1] == pytest.approx(18 * 2.35 * np.pi * 0.04, rel=0.02)


@pytest.mark.parametrize("fixed", [False, True])
def test_the_profile_ends_in_the_reactions_of_the_toe(fixed):
    soil = uniform(Law.ELASTIC, modulus=20e3)
    pile = ContinuumPile(
        geometry=POST, ground=soil, bonded=True, height=2, horizontal=10, moment=0 if fixed else 5, fixed_head=fixed
    )
    response = pushed(pile, fineness=0.4)
    profile, toe = response.profile(response.at_load), response.reactions(response.at_load)
    assert (profile.shear[-1], profile.moment[-1]) == pytest.approx((toe.lateral[-1], toe.couple[-1]), abs=1e-3)
    assert profile.moment[1] - profile.moment[0] == pytest.approx(20)
    assert (profile.rotation[0] == 0) == fixed
