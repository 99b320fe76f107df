"""Predicting each test from its own geometry, through the project's mechanics, on level ground."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from designer.assembly.design import Design
from designer.assembly.prediction import Geometry, axial_prediction, tested_design, tested_pile
from designer.calibration.linearised import GRID
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, listing, places
from designer.calibration.quantities import AXIAL_MODES
from designer.core.errors import ComputationError, InputError
from designer.project.project import Project
from pile_models.arrays import Array
from pile_models.lateral.overturning import collapse
from pile_models.lateral.solve import solve_lateral
from pile_models.messages import text
from pile_models.problem import HeadLoads, Outcome

_FAILURE_MOVEMENT = 0.1  # of the diameter, at the ground: NEDO guideline 2023
_LOG_LOADS = (-12.0, 16.0)  # ln(kN): wider than any pile
_BISECTIONS = 22


def load_surface(design: Design, height: float, displacement: float) -> Array:
    """ln of the load that moves the pile by `displacement` at the ground, over GRID of ln stiffness and ln strength."""
    stiffness, strength = (np.exp(axis).ravel() for axis in np.meshgrid(GRID, GRID, indexing="ij"))
    pile = tested_pile(design, height, stiffness=stiffness, strength=strength)
    low, high = (np.full(stiffness.size, end) for end in _LOG_LOADS)
    unknown = np.zeros(stiffness.size, dtype=bool)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        response = solve_lateral(pile, HeadLoads(horizontal=np.exp(middle)))
        beyond = np.abs(response.ground_deflection) > displacement
        unknown = np.where(beyond, response.outcome == Outcome.NOT_CONVERGED, unknown)
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    # Within 1% of collapse the load is known whether or not the last solution converged.
    if unknown.any() and np.any(unknown & (np.exp(low) < 0.99 * collapse(pile, HeadLoads(horizontal=1.0)).load_factor)):
        raise ComputationError(f"the lateral solver did not converge at a displacement of {displacement * 1e3:g} mm")
    return ((low + high) / 2).reshape(len(GRID), len(GRID))


def _ultimate_load(design: Design, height: float) -> float:
    design.require(design.needs_to_overturn(), "the prediction of overturning")
    return float(collapse(tested_pile(design, height), HeadLoads(horizontal=1.0)).load_factor[0])


def _assumptions(given: Sequence[LoadTest], predicted: Sequence[LoadTest]) -> list[str]:
    warnings: list[str] = []
    if found := [
        old for old, new in zip(given, predicted, strict=True) if abs(old.predicted / new.predicted - 1) > 0.01
    ]:
        warnings.append(
            text("The project's predictions replace different ones in the table: {rows}.", rows=places(found))
        )
    if found := [test for test in given if test.mode == "lateral" and test.displacement is None]:
        warnings.append(
            text("With no displacement, a lateral load is taken as read at 0.1 D: {rows}.", rows=places(found))
        )
    if found := [test for test in given if test.mode not in AXIAL_MODES and test.height is None]:
        warnings.append(
            text("With no height, a test is taken as loaded where the project is: {rows}.", rows=places(found))
        )
    if len(sites := list(dict.fromkeys(test.site for test in given if test.site != UNNAMED_SITE))) > 1:
        warnings.append(
            text(
                "Every site ({sites}) is predicted in this project's ground. Where the ground differs, add each site "
                "with its own project and --update.",
                sites=listing(sites),
            )
        )
    return warnings


def _predictor(project: Project) -> Callable[[LoadTest], LoadTest]:
    """Predicts one test, solving each geometry only once. Its errors do not say which test."""
    design_of = cache(lambda geometry: tested_design(project, geometry))
    surface_of, ultimate_of = cache(load_surface), cache(_ultimate_load)

    def solved(test: LoadTest) -> LoadTest:
        design = design_of(Geometry(diameter=test.diameter, thickness=test.thickness, embedment=test.embedment))
        if test.mode in AXIAL_MODES:
            return replace(test, predicted=axial_prediction(design, test.mode))
        height = max(case.height for case in design.loading.cases) if test.height is None else test.height
        if test.mode == "overturning":
            return replace(test, predicted=ultimate_of(design, height))
        surface = surface_of(design, height, test.displacement or _FAILURE_MOVEMENT * design.section.diameter)
        nominal = len(GRID) // 2
        return replace(test, predicted=math.exp(surface[nominal, nominal]), surface=surface)

    def predicted(test: LoadTest) -> LoadTest:
        result = solved(test)
        if not 1e-4 < result.predicted < math.inf:
            raise InputError(f"the project's ground gives this pile no {test.mode} resistance")
        return result

    return predicted


def predicted_load(project: Project, mode: str) -> float:
    """What a test of the project's own pile is predicted to carry."""
    return _predictor(project)(LoadTest(mode=mode, measured=math.nan, predicted=math.nan)).predicted


def predict(project: Project, tests: Sequence[LoadTest]) -> tuple[list[LoadTest], list[str]]:
    """The tests with the project's predictions, and warnings. What a row leaves out is as in the project."""
    predicted, results = _predictor(project), []
    for test in tests:
        try:
            results.append(predicted(test))
        except InputError as error:
            raise InputError(f"{test.file}, row {test.row}: cannot be predicted: {error}") from error
    return results, _assumptions(tests, results)
