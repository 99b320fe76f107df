"""The code's factor on a resistance of the ground, with what load tests at the site make of it."""

import math
from collections.abc import Callable, Sequence
from typing import cast

from designer.assembly.design import Design
from designer.assembly.kinds import CHANGE_WITH_LENGTH, counted_already, kind_of, nearness
from designer.assembly.state import State
from designer.codes import Resistance, code_of
from designer.core.amounts import plain
from designer.core.workings import Step
from pile_models.messages import text


def is_tested(design: Design, mode: str) -> bool:
    return design.tests is not None and mode in design.tests.ratios


def reach(design: Design, mode: str) -> tuple[float, tuple[str, ...]]:
    """How far good news from the tests counts for this pile, from 0 to 1, and the aspects in which it differs."""
    if (tests := design.tests) is None or tests.site is None:
        return 0.0, ()
    if (key := (reach, mode)) not in design.memo:
        ignoring = (*design.project.uncertainty.extend_tests, *(CHANGE_WITH_LENGTH if tests.hopeful else ()))
        design.memo[key] = nearness(kind_of(design, mode), tests.kinds[mode], ignoring)
    return cast(tuple[float, tuple[str, ...]], design.memo[key])


def _gain(design: Design, mode: str, of_ratios: Callable[[Sequence[float]], float]) -> float:
    """What tests multiply an allowed load by. Bad news counts in full at any distance, but a pile that held is none."""
    if design.tests is None or not is_tested(design, mode):
        return 1.0
    if (gain := of_ratios(design.tests.ratios[mode])) > 1:
        already = 1.0 if design.tests.hopeful else counted_already(design, mode, design.tests.kinds[mode])
        return max(float(gain ** reach(design, mode)[0]) / already, 1.0)
    failures = design.tests.failures[mode]
    return max(gain, min(of_ratios(failures), 1.0)) if failures else 1.0


def _ceiling(design: Design, mode: str) -> float:
    return design.tests.ceilings.get(mode, math.inf) if design.tests else math.inf


def tested_share(design: Design, mode: str) -> float:
    """The lowest of measured over predicted, for a check that has no safety factor."""
    return min(_gain(design, mode, min), _ceiling(design, mode))


def ground_factor(state: State, resistance: Resistance, own: float | None = None) -> float:
    """What the predicted resistance is divided by: 1 where the real one is meant. `own` replaces the code's."""
    if not state.allowable:
        return 1.0
    design, code = state.design, code_of(state.design.project)
    untested = own or code.safety_factor(resistance, state)
    if not is_tested(design, resistance):
        return untested / min(_ceiling(design, resistance), 1.0)
    tested = own or code.safety_factor(resistance, state, tested=True)
    gain = _gain(design, resistance, lambda ratios: untested / tested * code.characteristic(ratios)[0])
    return max(untested / gain, tested / _ceiling(design, resistance))


def factor_source(design: Design, resistance: Resistance) -> str:
    return code_of(design.project).ground_source(
        resistance, design, tested=is_tested(design, resistance) and reach(design, resistance)[0] == 1
    )


def _ceiling_steps(state: State, resistance: Resistance, own: float | None) -> list[Step]:
    if (ratio := _ceiling(state.design, resistance)) >= 1:
        return []
    used = ground_factor(state, resistance, own)
    return [
        Step(
            label=text("From sideways tests that fell short of their prediction"),
            formula="gamma = gamma_t / r_k",
            numbers=f"{plain(used * ratio)} / {plain(ratio)} = {plain(used)}",
            source=text("Assumption"),
        )
    ]


def steps_from_tests(state: State, resistance: Resistance, own: float | None = None) -> list[Step]:
    design, code = state.design, code_of(state.design.project)
    if design.tests is None or not is_tested(design, resistance):
        return _ceiling_steps(state, resistance, own)
    ratio, how = code.characteristic(design.tests.ratios[resistance])
    tested, used = own or code.safety_factor(resistance, state, tested=True), ground_factor(state, resistance, own)
    numbers: str = f"{plain(tested)} / {plain(ratio)} = {plain(tested / ratio)}"
    if abs(used * ratio / tested - 1) > 1e-9:
        numbers = text(
            "{numbers}; {used:.3f} is used, as the tests held or are of another pile", numbers=numbers, used=used
        )
    return [
        Step(
            label=text("From load tests: {how}", how=how),
            formula="gamma = gamma_t / r_k",
            numbers=numbers,
            source=code.ground_source(resistance, design, tested=True),
        )
    ]
