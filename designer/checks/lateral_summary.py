"""What the code check reports of the lateral response, besides its utilisations."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from designer.assembly.state import State
from designer.checks.deflection import deflections
from pile_models.arrays import one
from pile_models.lateral.depths import max_moment_depth, rotation_centre_depth
from pile_models.lateral.hand_formulas import broms_clay, broms_sand, chang_deflection, wave_number
from pile_models.lateral.solve import solve_lateral
from pile_models.messages import text
from pile_models.problem import DepthProfile, Outcome
from pile_models.springs import LAWS

if TYPE_CHECKING:
    from pile_models.beam.pushover import LoadCurve

FAILURE_MOVEMENT = 0.1  # of the diameter
# Each figure's unit in JSON, and the factor to it.
UNITS = {
    "ground_deflection": ("mm", 1e3),
    "ground_rotation": ("mrad", 1e3),
    "top_deflection": ("mm", 1e3),
    "max_moment": ("kNm", 1.0),
    "max_moment_depth": ("m", 1.0),
    "rotation_centre_depth": ("m", 1.0),
    "ultimate_load": ("kN", 1.0),
    "ultimate_moment": ("kNm", 1.0),
    "broms_load": ("kN", 1.0),
    "chang_deflection": ("mm", 1e3),
    "chang_length": ("m", 1.0),
    "load_at_tenth_diameter": ("kN", 1.0),
    "first_yield_load": ("kN", 1.0),
}


@dataclass(frozen=True, kw_only=True)
class LateralSummary:
    """Magnitudes under the load case that moves the pile most. A figure that cannot be computed is absent."""

    state: State | None = None
    figures: dict[str, float] = field(default_factory=dict)  # by the names in UNITS, in kN, m and radians
    equilibrium: bool | None = None
    profile: DepthProfile | None = None  # depths are below the original ground
    warnings: tuple[str, ...] = ()

    @cached_property
    def load_curve(self) -> "LoadCurve | None":
        """From no load to a ground deflection of 0.1 D, or to the design load if that moves the pile further."""
        if self.state is None or self.equilibrium is None:
            return None
        from pile_models.beam.pushover import load_curve

        reach = max(FAILURE_MOVEMENT * self.state.design.section.diameter, self.figures.get("ground_deflection", 0))
        try:
            return load_curve(self.state.pile, self.state.head_loads, reach)
        except ValueError:
            return None

    def contents(self) -> dict[str, Any]:
        figures = {
            f"{name}_{unit}": self.figures[name] * factor if name in self.figures else None
            for name, (unit, factor) in UNITS.items()
        }
        return {"case": self.state and self.state.case.name, "equilibrium": self.equilibrium, **figures}


def summarise_lateral(states: Sequence[State]) -> LateralSummary:
    states = [state for state in states if one(state.load("horizontal")) or one(state.load("moment"))]
    if not states:
        return LateralSummary()
    design = states[0].design
    deflects, overturns = design.has(design.needs_to_deflect()), design.has(design.needs_to_overturn())
    if deflects:
        state = max(states, key=lambda state: one(deflections(state)[0]))
    else:
        state = min(states, key=lambda state: one(state.collapse.load_factor)) if overturns else states[0]
    summary = _deflected(state) if deflects else LateralSummary(state=state)
    figures = summary.figures | (_collapse(state) | _broms(state) if overturns else {})
    return replace(summary, figures={name: value for name, value in figures.items() if np.isfinite(value)})


def _deflected(state: State) -> LateralSummary:
    response, scour = solve_lateral(state.pile, state.head_loads, profile=True), state.design.project.ground.scour
    if (outcome := response.outcome[0]) == Outcome.NOT_CONVERGED:
        return LateralSummary(state=state, warnings=(text("The solver did not converge, so no deflection is shown."),))
    figures = _chang(state) | _load_limits(state)
    if outcome == Outcome.NO_EQUILIBRIUM or response.profile is None:
        warning = text("The pile has no equilibrium: it cannot carry the horizontal load.")
        return LateralSummary(state=state, figures=figures, equilibrium=False, warnings=(warning,))
    ground, top = deflections(state)
    figures |= {
        "ground_deflection": one(ground),
        "ground_rotation": abs(one(response.ground_rotation)),
        "top_deflection": one(top),
        "max_moment": one(response.max_moment),
        "max_moment_depth": one(max_moment_depth(response.profile)) + scour,
        "rotation_centre_depth": one(rotation_centre_depth(response.profile)) + scour,
    }
    profile = replace(response.profile, depth=response.profile.depth + scour)
    return LateralSummary(state=state, figures=figures, equilibrium=True, profile=profile)


def _collapse(state: State) -> dict[str, float]:
    force, factor = one(state.load("horizontal")), one(state.collapse.load_factor)
    moment = {"ultimate_moment": abs(one(state.load("moment")) + force * state.free_length) * factor}
    return ({"ultimate_load": abs(force) * factor} if force else {}) | ({} if state.pile.fixed_head else moment)


def _uniform(state: State, name: str) -> float | None:
    """The property, if the ground is of one kind with one value of it."""
    strata = state.pile.strata
    if len({(stratum.cohesive, stratum.springs, stratum.strength) for stratum in strata}) > 1:
        return None
    values = {one(end) for stratum in strata for end in stratum.properties.get(name, (np.nan, np.nan))}
    return values.pop() if len(values) == 1 else None


def _broms(state: State) -> dict[str, float]:
    pile, force, top = state.pile, one(state.load("horizontal")), state.pile.strata[0]
    height = pile.height + one(state.load("moment")) / force if force else -1.0
    weights = {
        round(one(np.diff(np.array(stratum.properties["stress"]))) / stratum.thickness, 6) for stratum in pile.strata
    }
    sizes = (pile.section.width, pile.embedment, height, pile.fixed_head)
    if height >= 0 and top.cohesive and (su := _uniform(state, "su")):
        return {"broms_load": one(broms_clay(su, *sizes) * top.strength)}
    if height >= 0 and not top.cohesive and len(weights) == 1 and (phi := _uniform(state, "phi")):
        return {"broms_load": one(broms_sand(weights.pop(), phi, *sizes) * top.strength)}
    return {}


def _chang(state: State) -> dict[str, float]:
    pile, loads = state.pile, state.head_loads
    if not (state.design.linear and _uniform(state, "n")):
        return {}
    beta = wave_number(one(LAWS[pile.strata[0].springs].modulus(pile, pile.strata[0], 0.0)), pile.rigidity)
    moved = chang_deflection(beta, pile.rigidity, loads.horizontal, loads.moment, pile.height, pile.fixed_head)
    return {"chang_deflection": abs(one(moved)), "chang_length": np.pi / one(beta)}


def _load_limits(state: State) -> dict[str, float]:
    """The horizontal loads, with the moment in proportion, that move the pile 0.1 D and that first yield its steel."""
    design, force, response = state.design, abs(one(state.load("horizontal"))), state.response
    section, movement = design.section, FAILURE_MOVEMENT * design.section.diameter
    spare = (
        design.project.pile.strength_of(section) * section.local_buckling - abs(one(state.load("axial"))) / section.area
    )
    moment = spare * section.section_modulus if design.of_steel and not design.project.post and spare > 0 else np.nan
    if not force:
        return {}
    if design.linear:
        with np.errstate(divide="ignore"):
            factors = [one(movement / np.abs(response.ground_deflection)), one(moment / response.max_moment)]
    else:
        from pile_models.beam.pushover import load_at_deflection, load_at_moment

        factors = [one(load_at_deflection(state.pile, state.head_loads, movement).factor), np.nan]
        if moment > 0 and (limit := load_at_moment(state.pile, state.head_loads, moment)).reached[0]:
            factors[1] = one(limit.factor)
    return {"load_at_tenth_diameter": force * factors[0], "first_yield_load": force * factors[1]}
