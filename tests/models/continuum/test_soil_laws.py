"""Each soil law as one element, against closed forms. Compression is positive."""

import numpy as np
import pytest
from scipy.optimize import brentq, nnls
from scipy.spatial.transform import Rotation

from pile_models.continuum import hardening
from pile_models.continuum.at_rest import at_rest
from pile_models.continuum.kernel.laws import update_stresses
from pile_models.continuum.kernel.records import Law
from pile_models.continuum.soils import (
    as_tensors,
    constants_of,
    principal_stresses,
    soil_records,
    state_at_rest,
    strength_used,
)

HARDENING = {"modulus": 90e3, "poisson": 0.2, "e50_ref": 30e3, "eoed_ref": 30e3, "phi": 35}


class Element:
    def __init__(self, law, stress=(0, 0, 0), count=1, **values):
        self.soil = soil_records(count, law, **values)
        self.state = state_at_rest(self.soil, np.tile([*stress, 0, 0, 0], (count, 1)).astype(float))
        self.constants = constants_of(self.soil, self.state)

    def tried(self, strains, blend=0.0):
        after, self.tangents = self.state.copy(), np.zeros((len(self.soil), 6, 6))
        update_stresses(
            self.constants, self.state, np.array(strains, dtype=float, ndmin=2), after, self.tangents, blend
        )
        return after

    def strain_to(self, strain):
        self.state = self.tried(strain)
        self.constants = constants_of(self.soil, self.state)
        return self.state["stress"][0]

    def triaxial(self, axial, cell):
        """One step to an axial strain at a constant cell pressure. Gives the deviator stress."""
        side = brentq(
            lambda side: self.tried([side, side, axial, 0, 0, 0])["stress"][0, 0] - cell, -0.3, 0.3, xtol=1e-14
        )
        return self.strain_to([side, side, axial, 0, 0, 0])[2] - cell


def test_elastic_soil_is_hookes():
    stress = Element(Law.ELASTIC, modulus=26e3, poisson=0.3).strain_to([1e-3, 0, 0, 0, 2e-3, 0])
    assert stress == pytest.approx([35, 15, 15, 0, 20, 0])


def test_hardin_drnevich_halves_at_its_reference_strain_and_keeps_its_bulk_modulus():
    element = Element(Law.HARDIN_DRNEVICH, (50, 50, 100), modulus=26e3, reference_strain=1e-3)
    for strain in (1e-5, 1e-3, 1.0):
        stress = element.strain_to([1e-3, 1e-3, 1e-3, 0, 0, strain])
        assert stress == pytest.approx([115, 115, 165, 0, 0, 1e4 * strain / (1 + strain / 1e-3)])
    assert strength_used(element.soil, element.state) == pytest.approx(1000 / 1001)


@pytest.mark.parametrize(("law", "triaxial"), [(Law.MOHR_COULOMB, 60), (Law.VON_MISES, 30 * 3**0.5)])
def test_undrained_strength(law, triaxial):
    soil = {"modulus": 20e3, "poisson": 0.49, "cohesion": 30}
    assert Element(law, **soil).strain_to([0, 0, 0, 0.1, 0, 0])[3] == pytest.approx(30)
    for sign in (1, -1):
        assert Element(law, **soil).triaxial(sign * 0.05, 0) == pytest.approx(sign * triaxial, rel=1e-4)


def test_mohr_coulomb_on_both_edges_and_its_dilation():
    soil = {"modulus": 20e3, "cohesion": 10, "phi": 30, "dilation": 10}
    element = Element(Law.MOHR_COULOMB, (100, 100, 100), **soil)
    assert element.triaxial(0.001, 100) == pytest.approx(20)
    assert element.triaxial(0.05, 100) == pytest.approx(200 + 20 * 3**0.5, rel=1e-4)
    volume, sine = element.state["strain"][0, :3].sum(), np.sin(np.radians(10))
    element.triaxial(0.06, 100)
    assert element.state["strain"][0, :3].sum() - volume == pytest.approx(-0.01 * 2 * sine / (1 - sine), rel=1e-3)
    extended = Element(Law.MOHR_COULOMB, (100, 100, 100), **soil).triaxial(-0.05, 100)
    assert 100 + extended == pytest.approx((100 - 20 * 3**0.5) / 3, rel=1e-4)


def test_the_return_is_the_nearest_stress_within_all_nine_planes():
    """With associated flow it is a projection, which a general least-squares solver finds with no notion of edges."""
    rng, count = np.random.default_rng(1), 300
    element = Element(Law.MOHR_COULOMB, count=count, modulus=26e3, cohesion=10, phi=30, dilation=30)
    strains = rng.normal(size=(count, 3)) * 10 ** rng.uniform(-3.5, -1.5, (count, 1))
    strains[::7, 1] = strains[::7, 0]
    axes = Rotation.random(count, random_state=2).as_matrix()
    turned = axes @ (strains[:, :, None] * axes.transpose(0, 2, 1))
    found = element.tried(turned[:, [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]] * [1, 1, 1, 2, 2, 2])["stress"]

    unit, elastic = np.eye(3), 15e3 + 20e3 * np.eye(3)
    normals = np.array([*(unit[i] - 3 * unit[j] for i in range(3) for j in range(3) if i != j), *-unit])
    limits, root = np.array([20 * 3**0.5] * 6 + [0] * 3), np.linalg.cholesky(elastic)
    for strain, axis, stress in zip(strains, axes, as_tensors(found), strict=True):
        # Lawson and Hanson's least-distance problem.
        system = np.vstack([-(normals @ root).T, normals @ elastic @ strain - limits])
        residual = system @ nnls(system, [0, 0, 0, 1])[0] - [0, 0, 0, 1]
        nearest = elastic @ strain - root @ residual[:3] / residual[3]
        assert stress == pytest.approx(axis @ np.diag(nearest) @ axis.T, abs=2e-3)


@pytest.mark.parametrize(
    ("law", "values"),
    [
        (Law.MOHR_COULOMB, {"cohesion": 10, "phi": 30, "dilation": 30}),
        (Law.MOHR_COULOMB, {"cohesion": 10}),
        (Law.VON_MISES, {"cohesion": 10}),
        (Law.HARDIN_DRNEVICH, {"reference_strain": 1e-3}),
    ],
)
def test_the_tangent_of_associated_soil_is_its_derivative(law, values):
    element = Element(law, count=200, modulus=26e3, **values)
    strains = np.random.default_rng(3).normal(size=(200, 6)) * 2e-3
    slopes = [
        (element.tried(strains + step)["stress"] - element.tried(strains - step)["stress"]) / 2e-7
        for step in 1e-7 * np.eye(6)
    ]
    element.tried(strains, blend=1e-12)
    assert element.tangents == pytest.approx(np.stack(slopes, axis=2), abs=30)


@pytest.mark.parametrize("cell", [100, 400])
def test_hardening_soil_follows_the_hyperbola_in_a_triaxial_test(cell):
    element = Element(Law.HARDENING_SOIL, (cell,) * 3, ocr=100, **HARDENING)
    failure, initial = cell * (np.tan(np.radians(62.5)) ** 2 - 1), 2 * 30e3 * (cell / 100) ** 0.5 / 1.1
    for strain in (0.005, 0.01, 0.02, 0.25):
        expected = min(failure, strain / (1 / initial + 0.9 * strain / failure))
        assert element.triaxial(strain, cell) == pytest.approx(expected, rel=3e-3)
    assert element.triaxial(0.2499, cell) == pytest.approx(failure - 1e-4 * 90e3 * (cell / 100) ** 0.5, rel=3e-3)


def test_hardening_soil_dilates_at_its_angle_once_it_fails():
    element = Element(Law.HARDENING_SOIL, (100,) * 3, ocr=100, dilation=10, **HARDENING)
    volumes = []
    for strain in (0.06, 0.07, 0.08):
        element.triaxial(strain, 100)
        volumes.append(element.state["strain"][0, :3].sum())
    sine = np.sin(np.radians(10))
    assert volumes[2] - volumes[1] == pytest.approx(-0.01 * 2 * sine / (1 - sine), rel=1e-2)


def test_the_cap_gives_the_oedometer_its_modulus_and_k0():
    k0 = 1 - np.sin(np.radians(35))
    element = Element(Law.HARDENING_SOIL, (10 * k0, 10 * k0, 10), **HARDENING)
    assert np.ravel(hardening.cap_constants(element.soil)) == pytest.approx([1.697, 58.19e3], rel=5e-3)
    strains = np.linspace(0, 0.012, 241)[1:]
    stresses = np.array([element.strain_to([0, 0, strain, 0, 0, 0]) for strain in strains])
    assert np.interp([100, 400], stresses[:, 2], np.gradient(stresses[:, 2], strains)) == pytest.approx(
        [30e3, 60e3], rel=0.015
    )
    assert stresses[-1, 0] / stresses[-1, 2] == pytest.approx(k0, rel=0.01)


def test_small_strain_stiffness_decays_to_the_unloading_modulus_in_any_steps():
    def secant(*strains):
        element = Element(Law.HARDENING_SOIL, (300,) * 3, ocr=100, power=0, g0_ref=120e3, **HARDENING)
        element.state["plastic_shear"] = 1e3  # so that nothing yields
        return [element.strain_to([0, 0, 0, strain, 0, 0])[3] / strain / 120e3 for strain in strains]

    # The tangent reaches Gur = 37.5 MPa at this strain.
    floor = 1e-4 * ((120 / 37.5) ** 0.5 - 1) / 0.385
    last = (floor / (1 + 3850 * floor) + (1e-3 - floor) * 37.5 / 120) / 1e-3
    assert secant(1e-6, 1e-4, 1e-3) == pytest.approx([1 / 1.00385, 1 / 1.385, last])
    assert secant(1e-3) == pytest.approx([last])


def test_hardening_rock_takes_no_tension_and_stays_within_its_strength():
    element = Element(Law.HARDENING_SOIL, (5, 5, 12), count=2000, cohesion=200, dilation=3, g0_ref=3e5, **HARDENING)
    rng = np.random.default_rng(4)
    after = element.tried(rng.normal(size=(2000, 6)) * 10 ** rng.uniform(-6, -0.5, (2000, 1)))
    stresses = principal_stresses(after["stress"])
    assert stresses.min() == pytest.approx(0, abs=1e-8)
    assert strength_used(element.soil, after).max() == pytest.approx(1, abs=1e-4)
    sizes = np.sqrt(4.5 * element.constants["cap_shape"] * stresses.var(axis=1) + stresses.mean(axis=1) ** 2)
    assert (sizes / after["cap"]).max() == pytest.approx(1, abs=1e-3)


def test_a_slope_at_rest_carries_its_weight_within_its_strength():
    angle = np.radians(29)
    rest = at_rest(soil_records(1, Law.MOHR_COULOMB, modulus=1e4, phi=30, k0=0.5, stress=180), np.tan(angle))
    # On a plane parallel to the surface, the traction is the weight above it.
    assert as_tensors(rest.stress)[0] @ [np.sin(angle), 0, np.cos(angle)] == pytest.approx([0, 0, 180 * np.cos(angle)])
    assert rest.k[0] > 0.5 and rest.needed[0] == 0
    assert strength_used(rest.soil, state_at_rest(rest.soil, rest.stress)) == pytest.approx(0.99, abs=1e-3)
    clay = at_rest(soil_records(1, Law.MOHR_COULOMB, cohesion=20, k0=0.75, stress=100), np.tan(np.radians(30)))
    assert (clay.needed[0], clay.soil["cohesion"][0]) == pytest.approx((2.5, 60))
