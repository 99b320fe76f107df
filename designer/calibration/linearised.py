"""Lateral tests as evidence on spring stiffness and strength together.

A test's ln(load) is a smooth function of ln stiffness and ln strength, tabulated by the solver. As in FORM, it is
replaced by its tangent at the likeliest pair that reproduces the measured load, and refitted until that pair settles.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.interpolate import RectBivariateSpline
from scipy.optimize import brentq, minimize_scalar

from designer.calibration.load_tests import LoadTest
from designer.calibration.observations import Observations, observe
from designer.calibration.posterior import Posterior
from designer.core.errors import ComputationError, InputError
from designer.reliability.priors import Priors
from designer.reliability.quantities import STIFFNESS
from pile_models.arrays import Array

GRID = np.linspace(-4.0, 4.0, 17)  # part of the file format
_SETTLED = 0.02  # root mean square change in the loadings
_UNFITTED_SD = 0.2
_ROUNDS, _FULL_STEPS = 10, 5


def _tangent(test: LoadTest, centre: Array, sds: Array) -> tuple[Array, float]:
    """The loadings and value of the tangent at the point nearest to `centre` that gives the measured load."""
    spline, measured = RectBivariateSpline(GRID, GRID, test.surface), math.log(test.measured)

    def on_contour(difference: float) -> Array:
        def point(common: float) -> Array:
            return np.clip([common + difference / 2, common - difference / 2], GRID[0], GRID[-1])

        reach = GRID[-1] + abs(difference) / 2
        return point(brentq(lambda common: spline.ev(*point(common)) - measured, -reach, reach, xtol=1e-6))

    if not spline.ev(GRID[0], GRID[0]) < measured < spline.ev(GRID[-1], GRID[-1]):
        raise InputError(
            f"{test.file}, row {test.row}: no plausible springs give {test.measured:.3g} kN where the project predicts "
            f"{test.predicted:.3g} kN; check the units, the displacement and the geometry"
        )
    nearest = minimize_scalar(
        lambda difference: np.sum(((on_contour(difference) - centre) / sds) ** 2),
        bounds=(2 * GRID[0], 2 * GRID[-1]),
        options={"xatol": 0.01},
    )
    point = on_contour(nearest.x)
    loadings = np.maximum([spline.ev(*point, dx=1), spline.ev(*point, dy=1)], 0.0)
    return loadings, float(loadings @ point)


def _linearise(plain: Observations, centres: Array, sds: Array) -> Observations:
    """`centres` has shape (tests, 2). Where the springs have no strength, only the first quantity is observed."""
    loadings, values = np.tile([0.0, 1.0], (len(plain.tests), 1)), plain.value.copy()
    for index, test in enumerate(plain.tests):
        if test.surface is not None:
            loadings[index], values[index] = _tangent(test, centres[index], sds)
    return replace(plain, value=values, loadings=loadings.T[: len(plain.quantities)])


def _untangled(tests: Sequence[LoadTest]) -> Observations:
    """The lateral tests that have a surface; where their springs can yield, with any overturning tests too."""
    coupled = any(test.feels_strength for test in tests)
    used = [test for test in tests if test.surface is not None or (coupled and test.mode == "overturning")]
    return observe((STIFFNESS, "overturning") if coupled else (STIFFNESS,), used)


def tangents_at(tests: Sequence[LoadTest], posteriors: Mapping[str, Posterior]) -> Observations:
    """Those tests, each by its tangent at the pair that `posteriors` make likeliest. One that is absent stays at 1."""
    plain = _untangled(tests)
    centres, sds = np.zeros((len(plain.tests), 2)), np.full(2, _UNFITTED_SD)
    for index, name in enumerate(plain.quantities):
        if posterior := posteriors.get(name):
            centres[:, index] = plain.centres(posterior, slice(None, None, 8)).mean(axis=0)
            sds[index] = np.median(posterior.within)
    return _linearise(plain, centres, sds)


def fit_springs(
    tests: Sequence[LoadTest],
    priors: Mapping[str, Priors],
    fit: Callable[[Observations], dict[str, Posterior]],
) -> tuple[Observations, dict[str, Posterior]]:
    """Fit the lateral tests, with any overturning tests that share their strength."""
    plain = _untangled(tests)
    pair = [priors[STIFFNESS], priors["overturning"]]
    observations = _linearise(plain, np.zeros((len(plain.tests), 2)), np.array([prior.within.mean for prior in pair]))
    for done in range(_ROUNDS):
        posteriors = fit(observations)
        if len(plain.quantities) == 1:
            return observations, posteriors
        following = tangents_at(tests, posteriors)
        if np.sqrt(np.mean((following.loadings - observations.loadings) ** 2)) < _SETTLED:
            return observations, posteriors
        # Full steps can swing between two answers. Half steps end that, but a stale tangent biases the factors low.
        kept = 0.0 if done < _FULL_STEPS else 0.5
        observations = replace(
            following,
            value=following.value + kept * (observations.value - following.value),
            loadings=following.loadings + kept * (observations.loadings - following.loadings),
        )
    raise ComputationError(
        f"the division of the lateral tests between stiffness and strength did not settle in {_ROUNDS} fits"
    )
