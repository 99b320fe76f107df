"""What an engineer takes from a check: the allowable load, the skin friction and the proof load."""

from dataclasses import dataclass
from typing import Any, cast

from designer.assembly.resistance import AxialResistance
from designer.assembly.state import State
from designer.checks.from_tests import is_tested
from designer.checks.limit_state import LimitState
from designer.checks.registry import LIMIT_STATES, code_cases_of
from designer.codes import Resistance, code_of
from pile_models.arrays import one

TESTABLE = ("uplift", "compression", "overturning")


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
    design, limit, code = state.design, LIMIT_STATES[mode], code_of(state.design.project)
    ratios = design.tests.ratios[mode] if design.tests and is_tested(design, mode) else ()
    friction = None
    if ratios and mode != "overturning":
        resistance = AxialResistance.of(state.realisation, f"{mode}_model")
        share = design.axial_method.uplift_share if mode == "uplift" else 1.0
        area = sum(part.perimeter * part.stratum.thickness * part.share for part in resistance.contacts)
        friction = min(ratios) * share * one(resistance.shaft) / area if area else None
    _, allowed, unit = limit.shown(state)
    # Every test reaches the same proof load, so the lowest is also their mean.
    spread = code.characteristic([1.0] * (len(ratios) + 1))[0]
    proofs = (
        limit.shown(each)[0] * code.safety_factor(cast(Resistance, mode), each, tested=True) / spread
        for each in _every_case(limit, state)
    )
    return Takeaway(
        mode=mode,
        tests=len(ratios),
        lowest=min(ratios, default=None),
        allowed=allowed if unit == "kN" else None,
        skin_friction=friction,
        proof_load=max(proofs)
        if (unit == "kN" and design.project.method.overturning == "equilibrium") or mode != "overturning"
        else None,
    )


def _every_case(limit: LimitState, state: State) -> list[State]:
    """A tested pile has other factors, so another case may govern it. A sideways test keeps its case's lever."""
    if limit.name == "overturning":
        return [state]
    return [State(state.realisation, case, allowable=True) for case in code_cases_of(limit, state.design)]
