"""The code check: nominal loads against allowable values."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import Realisation, State
from designer.checks.backfill_summary import BackfillSummary, summarise_backfill
from designer.checks.downdrag import largest_force, neutral_plane
from designer.checks.frost import heave
from designer.checks.gravel_summary import ImprovementSummary, summarise_improvement
from designer.checks.lateral_summary import LateralSummary, summarise_lateral
from designer.checks.limit_state import LimitState, bends
from designer.checks.members import largest_moment
from designer.checks.notes import Notes, notes_on
from designer.checks.overturning import Overturning, is_near_toppling
from designer.checks.registry import LIMIT_STATES, active_checks, code_cases_of
from designer.checks.settlement import SettlementSummary, summarise_settlement
from designer.checks.steel import SteelStress
from designer.checks.takeaways import TESTABLE, Takeaway, takeaway
from designer.codes import code_of
from designer.core.errors import ComputationError
from designer.core.results import Result
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import one
from pile_models.messages import text

# Round-off must not fail a pile that is exactly at its limit.
FULL_USE = 1 + 1e-9


@dataclass(frozen=True, kw_only=True)
class Utilisation:
    """One check under the load case that is worst for it."""

    utilisation: float  # infinite where the pile has no equilibrium
    demand: float
    capacity: float
    shown: tuple[float, float, str]  # the demand and what is allowed, as an engineer reads them, and their unit
    case: str
    steps: tuple[Step, ...]
    state: State

    @property
    def passed(self) -> bool:
        return self.utilisation <= FULL_USE


@dataclass(frozen=True, kw_only=True)
class AxialSummary:
    """Ultimate resistances in kN; None where the layers do not say enough."""

    shaft: float | None
    tip: float | None
    uplift: float | None
    frost: float | None = None  # the heave


@dataclass(frozen=True, kw_only=True)
class CheckResult(Result):
    """The utilisation of each check. A pass says nothing of how likely failure is: `reliability` does."""

    design: Design
    checks: dict[str, Utilisation]
    lateral: LateralSummary
    axial: AxialSummary
    notes: Notes
    improvement: ImprovementSummary | None = None

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks.values())

    @property
    def governing(self) -> str:
        name = max(self.checks, key=lambda name: self.checks[name].utilisation)
        overturns = "overturning" in self.checks and not self.checks["overturning"].passed
        # Without equilibrium every deflection is infinite, but overturning is the cause.
        return (
            "overturning" if overturns and math.isinf(self.checks[name].utilisation) and name != "settlement" else name
        )

    @cached_property
    def settlement(self) -> SettlementSummary | None:
        return summarise_settlement(self.checks["settlement"].state) if "settlement" in self.checks else None

    @cached_property
    def backfill(self) -> BackfillSummary | None:
        resistance = AxialResistance(Realisation(self.design), "compression_model")
        return summarise_backfill(resistance, resistance.backfill) if resistance.backfill else None

    @cached_property
    def takeaways(self) -> list[Takeaway]:
        return [
            takeaway(name, self.checks[name].state)
            for name in TESTABLE
            if name in self.checks and self.checks[name].utilisation > 0
        ]

    @cached_property
    def concrete_moment(self) -> float | None:
        """What a concrete pile must be designed for, under the code's loads."""
        design, limit = self.design, LIMIT_STATES["concrete"]
        if not (cases := code_cases_of(limit, design)) or not design.has(design.needs_to_deflect()):
            return None
        return max(one(largest_moment(state)) for state in NominalStates(design).under(cases))

    def _steel(self) -> dict[str, float | None]:
        if (check := self.checks.get("steel_stress")) is None:
            return {"moment_capacity_kNm": None, "unbraced_length_m": None}
        member, _ = SteelStress().worst_member(check.state)
        return {
            "moment_capacity_kNm": one(code_of(self.design.project).moment_capacity(member, check.state.case)),
            "unbraced_length_m": member.unbraced_length if member.section.twists_sideways else None,
        }

    def _downdrag(self) -> dict[str, float] | None:
        if (check := self.checks.get("downdrag")) is None:
            return None
        return {"neutral_plane_m": neutral_plane(check.state), "largest_force_kN": one(largest_force(check.state))}

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for name, check in self.checks.items():
            verdict = {"check": name, "utilisation": check.utilisation, "passed": check.passed, "case": check.case}
            rows.append(verdict | dict(zip(("demand", "capacity", "unit"), check.shown, strict=True)))
        return rows

    def contents(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "governing": self.governing,
            "code": self.design.project.code.name,
            "design": self.design.contents(),
            "checks": {
                name: {"utilisation": check.utilisation, "passed": check.passed, "case": check.case}
                | dict(zip(("demand", "allowed", "unit"), check.shown, strict=True))
                for name, check in self.checks.items()
            },
            "lateral": self.lateral.contents(),
            "axial": {f"{name}_kN": value for name, value in vars(self.axial).items()},
            "steel": self._steel(),
            "concrete": {"moment_kNm": self.concrete_moment},
            "load_tests": {item.mode: item.contents() for item in self.takeaways},
            "downdrag": self._downdrag(),
            "settlement": self.settlement and self.settlement.contents(),
            "backfill": self.backfill and self.backfill.contents(),
            "improvement": self.improvement and self.improvement.contents(),
            "wind": {"pressure_Pa": None, "uplift_coefficient": None, "plate_force_kN": None},
            **self.design.loading.figures,
            **self.notes.contents(),
        }


class NominalStates:
    """A design under each of the code's load cases, in each stage of its ground. Each is solved at most once."""

    def __init__(self, design: Design) -> None:
        self.design, self.stages = design, Realisation(design).stages
        self._states: dict[LoadCase, list[State]] = {}

    def under(self, cases: Iterable[LoadCase]) -> list[State]:
        for case in (cases := list(cases)):
            if case not in self._states:
                self._states[case] = [State(stage, case, allowable=True) for stage in self.stages]
        return [self._states[case][stage] for stage in range(len(self.stages)) for case in cases]

    def bent_in_service(self) -> list[State]:
        return [state for state in self.under(filter(bends, self.design.loading.cases)) if state.design is self.design]


def worst_case(limit: LimitState, states: NominalStates) -> tuple[float, State]:
    """The largest utilisation of a check, and the state that gives it."""
    rated = [(one(limit.utilisation(state)), state) for state in states.under(code_cases_of(limit, states.design))]
    if any(math.isnan(value) for value, _ in rated):
        raise ComputationError(
            f"{states.design.project.origin.name}: the solver did not converge in the {limit.name} check"
        )
    value, state = max(rated, key=lambda pair: pair[0])
    return max(value, 0.0), state


def _case_name(state: State, design: Design) -> str:
    return state.case.name if state.design is design else text("{case}, before scour", case=state.case.name)


def _idle_factors(design: Design, checks: dict[str, Utilisation]) -> Iterator[str]:
    """Which factors matter depends on the methods, the approach and the loads, so each is tried at the code's value."""
    code = code_of(design.project)
    for name, value in code.settings.factors.items():
        if value == code.factors[name].value:
            continue
        others = {key: given for key, given in code.settings.factors.items() if key != name}
        project = design.project.model_copy(update={"code": code.settings.model_copy(update={"factors": others})})
        states = NominalStates(replace(design, project=project))
        try:
            idle = all(worst_case(LIMIT_STATES[key], states)[0] == check.utilisation for key, check in checks.items())
        except ComputationError:
            idle = False
        if idle:
            yield text("code.factors.{name} has no effect on any utilisation here.", name=name)


def _near_toppling(states: NominalStates, checks: dict[str, Utilisation]) -> Iterator[str]:
    """The utilisation is the soil's until the pile topples, so it does not show how near that is."""
    known = "overturning" in checks and states.design.has(Overturning().needs_when_sampled(states.design))
    if known and any(map(is_near_toppling, states.bent_in_service())):
        yield text(
            "The pile topples under its compression at less than three times its loads, which the utilisation for "
            "overturning does not show. Run `reliability` on it."
        )


def check_design(design: Design) -> CheckResult:
    notes, states, checks = notes_on(design), NominalStates(design), {}
    for limit in active_checks(design):
        value, state = worst_case(limit, states)
        demand, capacity = map(one, limit.compare(state))
        with np.errstate(all="ignore"):
            steps, shown = tuple(limit.steps(state)), limit.shown(state)
        checks[limit.name] = Utilisation(
            utilisation=value,
            demand=demand,
            capacity=capacity,
            shown=shown,
            case=_case_name(state, design),
            steps=steps,
            state=state,
        )
    lateral = summarise_lateral(states.bent_in_service())
    return CheckResult(
        design=design,
        checks=checks,
        lateral=lateral,
        axial=_summarise_axial(states.stages[0]),
        notes=notes,
        improvement=summarise_improvement(design),
        warnings=(*notes.warnings, *lateral.warnings, *_near_toppling(states, checks), *_idle_factors(design, checks)),
    )


def _summarise_axial(realisation: Realisation) -> AxialSummary:
    design, resistance = realisation.design, AxialResistance.of(realisation, "compression_model")
    pulled = AxialResistance.of(realisation, "uplift_model")
    has_shaft = design.has(design.needs_for_shaft())
    return AxialSummary(
        shaft=one(resistance.shaft) if has_shaft else None,
        tip=one(resistance.tip) if design.has(design.needs_for_tip()) else None,
        uplift=one(pulled.ultimate) + pulled.weight if has_shaft else None,
        frost=heave(design),
    )
