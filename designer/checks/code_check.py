"""The code check: nominal loads against allowable values."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import Realisation, State
from designer.checks.backfill_summary import BackfillSummary, summarise_backfill
from designer.checks.downdrag import largest_force, neutral_plane
from designer.checks.gravel_summary import ImprovementSummary, summarise_improvement
from designer.checks.lateral_summary import LateralSummary, summarise_lateral
from designer.checks.limit_state import LimitState, bends
from designer.checks.notes import Notes, notes_on
from designer.checks.registry import LIMIT_STATES, active_checks, cases_of
from designer.checks.settlement import SettlementSummary, summarise_settlement
from designer.core.errors import ComputationError
from designer.core.results import Result
from designer.core.workings import Step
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

    def _downdrag(self) -> dict[str, float] | None:
        if (check := self.checks.get("downdrag")) is None:
            return None
        return {"neutral_plane_m": neutral_plane(check.state), "largest_force_kN": one(largest_force(check.state))}

    def rows(self) -> list[dict[str, Any]]:
        rows = []
        for name, check in self.checks.items():
            unit, factor = LIMIT_STATES[name].unit
            verdict = {"check": name, "utilisation": check.utilisation, "passed": check.passed, "case": check.case}
            rows.append(verdict | {"demand": check.demand * factor, "capacity": check.capacity * factor, "unit": unit})
        return rows

    def contents(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "governing": self.governing,
            "design": self.design.contents(),
            "checks": {
                name: {"utilisation": check.utilisation, "passed": check.passed, "case": check.case}
                for name, check in self.checks.items()
            },
            "lateral": self.lateral.contents(),
            "axial": {f"{name}_kN": value for name, value in vars(self.axial).items()},
            "downdrag": self._downdrag(),
            "settlement": self.settlement and self.settlement.contents(),
            "backfill": self.backfill and self.backfill.contents(),
            "improvement": self.improvement and self.improvement.contents(),
            "wind": {"pressure_Pa": None, "uplift_coefficient": None},
            **self.design.loading.figures,
            **self.notes.contents(),
        }


def nominal_states(design: Design) -> list[State]:
    stages = Realisation(design).stages
    return [State(stage, case, allowable=True) for stage in stages for case in design.loading.cases]


def worst_case(limit: LimitState, states: list[State]) -> tuple[float, State]:
    """The largest utilisation of a check, and the state that gives it."""
    cases = cases_of(limit, states[0].design)
    rated = [(one(limit.utilisation(state)), state) for state in states if state.case in cases]
    if any(math.isnan(value) for value, _ in rated):
        raise ComputationError(
            f"{states[0].design.project.origin.name}: the solver did not converge in the {limit.name} check"
        )
    value, state = max(rated, key=lambda pair: pair[0])
    return max(value, 0.0), state


def _case_name(state: State, design: Design) -> str:
    return state.case.name if state.design is design else text("{case}, before scour", case=state.case.name)


def check_design(design: Design) -> CheckResult:
    notes, states, checks = notes_on(design), nominal_states(design), {}
    for limit in active_checks(design):
        value, state = worst_case(limit, states)
        demand, capacity = map(one, limit.compare(state))
        with np.errstate(all="ignore"):
            steps = tuple(limit.steps(state))
        checks[limit.name] = Utilisation(
            utilisation=value,
            demand=demand,
            capacity=capacity,
            case=_case_name(state, design),
            steps=steps,
            state=state,
        )
    lateral = summarise_lateral([state for state in states if bends(state.case) and state.design is design])
    return CheckResult(
        design=design,
        checks=checks,
        lateral=lateral,
        axial=_summarise_axial(states[0].realisation),
        notes=notes,
        improvement=summarise_improvement(design),
        warnings=notes.warnings + lateral.warnings,
    )


def _summarise_axial(realisation: Realisation) -> AxialSummary:
    design, resistance = realisation.design, AxialResistance.of(realisation, "compression_model")
    pulled = AxialResistance.of(realisation, "uplift_model")
    has_shaft = design.has(design.needs_for_shaft())
    return AxialSummary(
        shaft=one(resistance.shaft) if has_shaft else None,
        tip=one(resistance.tip) if design.has(design.needs_for_tip()) else None,
        uplift=one(pulled.ultimate) + pulled.weight if has_shaft else None,
    )
