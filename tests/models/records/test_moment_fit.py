from dataclasses import replace

import numpy as np
import pytest

from pile_models.records.moment_fit import GaugedPile, LoadStep, constrained_fit, free_fit, measured_ground_rotation

LOAD, HEIGHT, LENGTH, GRADIENT = 10.0, 2.0, 3.0, 5000.0
# A rigid pile in springs p = GRADIENT z y, from equilibrium of force and moment.
DEFLECTION = 18 * LOAD * (1 + 4 * HEIGHT / (3 * LENGTH)) / (GRADIENT * LENGTH**2)
ROTATION = 24 * LOAD * (1 + 1.5 * HEIGHT / LENGTH) / (GRADIENT * LENGTH**3)
Z = np.linspace(0.3, 2.7, 7)
MOMENT = LOAD * (HEIGHT + Z) - GRADIENT * (DEFLECTION * Z**3 / 6 - ROTATION * Z**4 / 12)
PILE = GaugedPile(embedment=LENGTH, rigidity=1e14, height=HEIGHT, dial_height=0.4)
STEP = LoadStep(load=LOAD, displacement=DEFLECTION + 0.4 * ROTATION, rotation=ROTATION, depth=Z, moment=MOMENT)


@pytest.mark.parametrize("fit", [constrained_fit(PILE, STEP, (0.5, 2.9)), free_fit(PILE, STEP, ROTATION)])
def test_both_fits_recover_a_rigid_pile(fit):
    moved = DEFLECTION - ROTATION * Z
    assert fit.centre == pytest.approx(DEFLECTION / ROTATION, rel=1e-5)
    assert fit.deflection(Z) == pytest.approx(moved, abs=1e-7)
    assert fit.rotation(0) == pytest.approx(ROTATION, rel=1e-5)
    assert fit.reaction(Z) == pytest.approx(GRADIENT * Z * moved, abs=1e-3)
    assert (fit.shear(0), fit.shear(LENGTH), fit.moment(LENGTH)) == pytest.approx((LOAD, 0, 0), abs=1e-3)


def test_bending_above_the_ground_is_taken_off_the_tilt():
    pile = replace(PILE, rigidity=1e4, dial_height=HEIGHT)
    assert measured_ground_rotation(pile, STEP) == pytest.approx(ROTATION - LOAD * HEIGHT**2 / 2e4)


@pytest.mark.parametrize("seed", range(5))
def test_constraints_hold_whatever_the_gauges_say(seed):
    moment = MOMENT + np.random.default_rng(seed).normal(0, 4, len(Z)) + 10 * (Z > 2.5)
    fit = constrained_fit(PILE, replace(STEP, moment=moment), (0.5, 2.9))
    assert (fit.moment(0), fit.shear(0)) == pytest.approx((LOAD * HEIGHT, LOAD))
    assert (fit.reaction(fit.centre), fit.deflection(fit.centre)) == pytest.approx((0, 0), abs=1e-9)
    assert (fit.reaction(Z) * fit.deflection(Z) >= 0).all()
    assert fit.moment(LENGTH) <= fit.moment(Z[-1]) + 1e-6
