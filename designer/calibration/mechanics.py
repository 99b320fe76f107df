"""Predicting each test from its own geometry, through the project's mechanics, on level ground."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from designer.assembly.design import Design
from designer.assembly.kinds import AXIAL_MODES, kind_of
from designer.assembly.prediction import Geometry, axial_prediction, tested_design, tested_pile
from designer.calibration.linearised import GRID
from designer.calibration.load_tests import UNNAMED_SITE, LoadTest, listing, places, shape_named
from designer.core.errors import ComputationError, InputError
from designer.project.project import Project
from designer.reliability.evidence import mixed, published_belief
from designer.reliability.priors import Belief
from designer.reliability.quantities import STIFFNESS
from pile_models.arrays import Array
from pile_models.lateral.overturning import collapse
from pile_models.lateral.solve import solve_lateral
from pile_models.messages import text
from pile_models.problem import HeadLoads, Outcome

_FAILURE_MOVEMENT = 0.1  # of the diameter, at the ground: NEDO guideline 2023
_LOG_LOADS = (-12.0, 16.0)  # ln(kN): wider than any pile
_BISECTIONS = 22
_BEARING_ON = {
    **{mode: (mode,) for mode in AXIAL_MODES},
    "overturning": ("overturning", "lateral"),
    STIFFNESS: ("lateral",),
}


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
    if (
        len(
            sites := list(dict.fromkeys(test.site for test in given if test.site != UNNAMED_SITE and not test.borehole))
        )
        > 1
    ):
        warnings.append(
            text(
                "Every site ({sites}) is predicted in this project's ground. Where the ground differs, add each site "
                "with its own project and --update.",
                sites=listing(sites),
            )
        )
    return warnings


def _under_water(project: Project, predicted: Sequence[LoadTest]) -> list[str]:
    ground = project.ground
    if ground.water is None or ground.tested_water is not None:
        return []
    said = text(
        "The tests are predicted with the water at its level for design. If it stood lower that day, they will "
        "overrate the pile: give ground.tested_water."
    )
    return [said] if any(test.kind.soil != 1 and ground.water < (test.kind.length or 0) for test in predicted) else []


def _geometry(test: LoadTest) -> Geometry:
    return Geometry(
        **{key: getattr(test, key) for key in ("diameter", "thickness", "embedment", "blade")},
        shape=shape_named(test.section) if test.section else None,
        size=test.section if any(map(str.isdigit, test.section)) else None,
        installation=test.installation or None,
        borehole=test.borehole or None,
    )


class _Predictor:
    """Predicts tests, solving each geometry only once. Its errors do not say which test."""

    def __init__(self, project: Project) -> None:
        self._design = cache(partial(tested_design, project))
        self._surface, self._ultimate, self._kind = cache(load_surface), cache(_ultimate_load), cache(kind_of)

    def design(self, test: LoadTest) -> Design:
        return self._design(_geometry(test))

    def _solved(self, test: LoadTest, design: Design) -> LoadTest:
        if test.mode in AXIAL_MODES:
            return replace(test, predicted=axial_prediction(design, test.mode))
        height = max(case.height for case in design.loading.cases) if test.height is None else test.height
        if test.mode == "overturning":
            return replace(test, predicted=self._ultimate(design, height))
        surface = self._surface(design, height, test.displacement or _FAILURE_MOVEMENT * design.section.diameter)
        nominal = len(GRID) // 2
        return replace(test, predicted=math.exp(surface[nominal, nominal]), surface=surface)

    def __call__(self, test: LoadTest) -> LoadTest:
        design = self.design(test)
        result = self._solved(test, design)
        if not 1e-4 < result.predicted < math.inf:
            raise InputError(f"the project's ground gives this pile no {test.mode} resistance")
        shaft = design.section.diameter if test.torque else test.diameter
        return replace(result, kind=self._kind(design, test.mode), diameter=shaft)

    def beliefs(self, tests: Sequence[LoadTest]) -> dict[str, Belief]:
        """What an untested design of the tested piles would believe, on average."""
        beliefs = {}
        for quantity, modes in _BEARING_ON.items():
            designs = Counter(self.design(test) for test in tests if test.mode in modes)
            parts = [
                (count / designs.total(), published_belief(design, quantity).belief)
                for design, count in designs.items()
            ]
            if parts:
                beliefs[quantity] = mixed(parts, max(parts, key=lambda part: part[0])[1].source)
        return beliefs


def predicted_load(project: Project, mode: str) -> float:
    """What a test of the project's own pile is predicted to carry."""
    return _Predictor(project)(LoadTest(mode=mode, measured=math.nan, predicted=math.nan)).predicted


def predict(project: Project, tests: Sequence[LoadTest]) -> tuple[list[LoadTest], dict[str, Belief], list[str]]:
    """The tests with the project's predictions, the belief in each quantity before them, and warnings.

    What a row leaves out is as in the project."""
    predicted, results = _Predictor(project), []
    for test in tests:
        try:
            results.append(predicted(test))
        except InputError as error:
            raise InputError(f"{test.file}, row {test.row}: cannot be predicted: {error}") from error
    return results, predicted.beliefs(tests), [*_assumptions(tests, results), *_under_water(project, results)]
