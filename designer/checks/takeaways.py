"""What an engineer takes from a check: the allowable load, the skin friction and the proof load."""

import math
from dataclasses import dataclass, replace
from typing import Any, cast

from designer.assembly.design import Design
from designer.assembly.prediction import axial_prediction
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import Realisation, State
from designer.checks.from_tests import is_tested
from designer.checks.frost import Frost
from designer.checks.registry import LIMIT_STATES, code_cases_of
from designer.codes import Resistance, code_of
from pile_models.arrays import one

TESTABLE = ("uplift", "compression", "overturning", "frost")
_LEVEL_AND_WHOLE = {"scour": 0.0, "ignore_top": 0.0, "slope": 0.0} | dict.fromkeys(
    ("slope_friction", "slope_pressure", "slope_stiffness")
)


@dataclass(frozen=True, kw_only=True)
class Takeaway:
    """In the load case that governs, and at the level of its loads."""

    mode: str
    tests: int
    lowest: float | None  # of measured over predicted
    allowed: float | None
    skin_friction: float | None  # the mean ultimate along this pile that the lowest test implies
    proof_load: float | None  # that one more test of this very pile must hold, for the code to accept it

    def contents(self) -> dict[str, Any]:
        return {
            "tests": self.tests,
            "lowest_ratio": self.lowest,
            "allowable_kN": self.allowed,
            "skin_friction_kPa": self.skin_friction,
            "proof_load_kN": self.proof_load,
        }


def takeaway(mode: str, state: State) -> Takeaway:
    design, limit, test = state.design, LIMIT_STATES[mode], "uplift" if mode == "frost" else mode
    ratios = design.tests.ratios[test] if design.tests and is_tested(design, test) else ()
    friction = None
    if ratios and mode in ("uplift", "compression"):
        resistance = AxialResistance.of(state.realisation, f"{mode}_model")
        share = design.axial_method.uplift_share if mode == "uplift" else 1.0
        area = sum(part.perimeter * part.stratum.thickness * part.share for part in resistance.contacts)
        friction = min(ratios) * share * one(resistance.shaft) / area if area else None
    _, allowed, unit = limit.shown(state)
    # Every test reaches the same proof load, so the lowest is also their mean.
    spread = code_of(design.project).characteristic([1.0] * (len(ratios) + 1))[0]
    if mode == "overturning":
        proof = _sideways_proof(state) if unit == "kN" else math.inf
    else:
        proof = _axial_proof(test, state)
    return Takeaway(
        mode=mode,
        tests=len(ratios),
        lowest=min(ratios, default=None),
        allowed=allowed if unit == "kN" else None,
        skin_friction=friction,
        proof_load=proof / spread if 0 < proof < math.inf else None,
    )


def _as_tested(design: Design) -> Design:
    """As its test is predicted: alone, on level ground, and held by soil that the design does not count on."""
    project = design.project
    changes = {
        "ground": project.ground.model_copy(update=_LEVEL_AND_WHOLE),
        "pile": project.pile.model_copy(update={"spacing": None}),
        "backfill": None,
    }
    return replace(design, project=project.model_copy(update=changes))


def _sideways_proof(state: State) -> float:
    """At the lever of its case. Infinite where no test can prove the pile."""
    project, tested = state.design.project, _as_tested(state.design)
    if project.method.overturning != "equilibrium" or not tested.has(tested.needs_to_overturn()):
        return math.inf
    factor = project.checks.overturning_factor or code_of(project).safety_factor("overturning", state, tested=True)
    whole, left = (one(each.collapse.load_factor) for each in (State(Realisation(tested), state.case), state))
    return abs(one(state.load("horizontal"))) * factor * whole / left if left > 0 else math.inf


def _axial_proof(mode: str, state: State) -> float:
    """The largest share of the prediction that any case needs, times the prediction of the test."""
    design, tested = state.design, _as_tested(state.design)
    # A test has the friction of settling ground with it, and the pile will have it against it.
    if (mode == "compression" and design.project.ground.settling) or not tested.has(tested.needs_for_shaft()):
        return math.inf

    def states(name: str) -> list[State]:
        """A tested pile has other factors, so another case may govern it."""
        return [State(state.realisation, case, allowable=True) for case in code_cases_of(LIMIT_STATES[name], design)]

    shares = [_share_needed(mode, each) for each in states(mode)]
    shares += map(Frost().share_needed, states("frost") if mode == "uplift" else ())
    return max(shares) * axial_prediction(tested, mode)


def _share_needed(mode: str, state: State) -> float:
    resistance, demand = AxialResistance.of(state.realisation, f"{mode}_model"), LIMIT_STATES[mode].shown(state)[0]
    factor = code_of(state.design.project).safety_factor(cast(Resistance, mode), state, tested=True)
    ground = one(resistance.ultimate) / factor
    weight = resistance.weight * state.case.helping_factor if mode == "uplift" else 0.0
    if ground <= 0:
        return math.inf
    # The weight shares a test's bad news, but not its good.
    return max(demand / (ground + weight), (demand - weight) / ground)
