"""Deflection at the ground and at the top of the post."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State, where_known
from designer.checks.from_tests import tested_share
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, bends
from designer.core.amounts import (
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    RIGIDITY,
    SMALL_LENGTH,
    STRESS,
    SUBGRADE,
    line,
    plain,
    product,
)
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from designer.project.structure import Sign
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.lateral.solve import solve_lateral
from pile_models.messages import text
from pile_models.problem import HeadLoads, LateralPile, LateralResponse
from pile_models.springs import LAWS
from pile_models.springs.aij import Aij
from pile_models.springs.points import Points

TOP_DRIFT = 0.03
_SIGN_PAPER = text("Miura et al., design of sign piles by the multiple-reflection method")


def deflections(state: State) -> tuple[Array, Array]:
    """How far the pile moves at the ground and at the top, as magnitudes."""
    if "lateral_load_ratio" in state.draw.factors:
        return _by_load_ratio(state, state.draw["lateral_load_ratio"])
    if state.allowable and (ratio := tested_share(state.design, "lateral")) != 1:
        return _by_load_ratio(state, ratio)
    response = state.response
    top = response.top_deflection + state.further_at_top
    return _at_ground(state, state.pile, state.head_loads, response), where_known(response, np.abs(top))


def _at_ground(state: State, pile: LateralPile, loads: HeadLoads, response: LateralResponse) -> Array:
    """After scour, the larger of that at the new surface and that at the old, so that deeper scour never helps."""
    moved = where_known(response, np.abs(response.ground_deflection))
    if scour := state.design.project.ground.scour:
        moved = np.maximum(moved, np.abs(solve_lateral(replace(pile, top=scour), loads).top_deflection))
    return moved


def _by_load_ratio(state: State, ratio: Samples) -> tuple[Array, Array]:
    """A real pile carries `ratio` times the predicted load at a given deflection. That is no ratio of stiffness."""
    loads = state.head_loads
    stiffness, strength = (
        state.realisation.slope_factor(name, "lateral_load_ratio") for name in ("stiffness", "pressure")
    )
    pile = state.realisation.pile_in(state.design.strata, stiffness=stiffness, strength=strength)
    pile = state.loaded(pile)
    scaled = HeadLoads(
        horizontal=loads.horizontal / ratio, moment=loads.moment / ratio, compression=loads.compression / ratio
    )
    response = solve_lateral(pile, scaled)
    with np.errstate(invalid="ignore"):
        leaning = response.ground_deflection + response.ground_rotation * (pile.top or 0.0)
        # The post itself bends under the whole load.
        top = leaning + ratio * (response.top_deflection - leaning) + state.further_at_top
    top = np.where(np.isfinite(leaning), np.abs(top), np.inf)
    return _at_ground(state, pile, scaled, response), where_known(response, top)


def _tested_steps(state: State) -> list[Step]:
    if (ratio := tested_share(state.design, "lateral")) == 1:
        return []
    loads, by = state.head_loads, plain(ratio)
    force = line("{} / {} = {}", FORCE(loads.horizontal), by, FORCE(loads.horizontal / ratio))
    moment = line("{} / {} = {}", MOMENT(loads.moment), by, MOMENT(loads.moment / ratio))
    label = text("Loads on the springs, by the lowest lateral test")
    return [
        Step(label=label, formula="H / r_k; M / r_k", numbers=line("{}; {}", force, moment), source=text("Assumption"))
    ]


class _Deflection(LimitState):
    service = True
    purpose = "service"
    unit = ("mm", 1e3)
    uses = (*LATERAL_UNCERTAINTIES, "lateral_load_ratio")
    tested_by = ("lateral",)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return bends(case)

    def needs(self, design: Design) -> Needs:
        return design.needs_to_deflect()

    def trend(self, design: Design) -> Trend:
        for case in design.loading.cases:
            if sum(action.horizontal for action in case.actions) * sum(action.moment for action in case.actions) < 0:
                return "any"  # an opposing moment can cancel the deflection at one length
        # Under a fixed head, a stub can slide less than a longer pile leans.
        return "smooth" if design.fixed_head else "rising"


class GroundDeflection(_Deflection):
    name = "ground_deflection"
    grows_with_head_loads = True

    def assumptions(self, design: Design) -> Iterator[str]:
        if self.name not in design.project.checks.model_fields_set:
            yield text("The limit on ground deflection is 10 mm, as in Miura et al.")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        return deflections(state)[0], state.design.project.checks.ground_deflection

    def steps(self, state: State) -> list[Step]:
        pile, (moved, limit) = state.pile, self.compare(state)
        steps = [
            Step(
                label=text("Bending stiffness"),
                formula="E I",
                numbers=product(STRESS(pile.modulus), INERTIA(pile.section.inertia), equals=RIGIDITY(pile.rigidity)),
                source=text("After corrosion") if state.design.of_steel else text("Uncracked section"),
            )
        ]
        for stratum in pile.strata:
            if stratum.stiffness:
                law, middle = LAWS[stratum.springs], (stratum.top + stratum.bottom) / 2
                if law.linear:
                    value = line("k = {}", SUBGRADE(law.modulus(pile, stratum, middle) / pile.section.width))
                else:
                    value = line("pu = {}", LINE_LOAD(law.ultimate(pile, stratum, middle)))
                if isinstance(law, Aij):
                    at_one_centimetre = one(law.lateral(Points.within(pile, stratum, middle)).modulus)
                    value = line("kh0 = {}, {}", SUBGRADE(at_one_centimetre / pile.section.width), value)
                label = text("Springs from {top:g} to {bottom:g} m", top=stratum.top, bottom=stratum.bottom)
                numbers = line("B = {}, z = {}: {}", LENGTH(pile.section.width), LENGTH(middle), value)
                steps.append(Step(label=label, formula=law.formula, numbers=numbers, source=law.source))
        return [
            *steps,
            *_tested_steps(state),
            Step(
                label=text("Deflection at the ground"),
                formula="E I y'''' + p = 0; y_0 / y_a",
                numbers=line("{} / {} = {}", SMALL_LENGTH(moved), SMALL_LENGTH(limit), figure(one(moved / limit))),
                source=_SIGN_PAPER if state.design.linear else text("Beam on nonlinear springs, by finite elements"),
            ),
        ]


class TopDeflection(_Deflection):
    name = "top_deflection"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return bends(case) and self._limit(design) > 0

    def by_default(self, design: Design) -> bool:
        return design.project.checks.top_deflection is not None or isinstance(design.project.structure, Sign)

    def _limit(self, design: Design) -> float:
        return design.project.checks.top_deflection or TOP_DRIFT * design.loading.top

    def assumptions(self, design: Design) -> Iterator[str]:
        if design.project.checks.top_deflection is None:
            yield text("The limit on top deflection is 3% of the height, as in Miura et al.")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        return deflections(state)[1], self._limit(state.design)

    def steps(self, state: State) -> list[Step]:
        response, top, (moved, limit) = state.response, state.pile.top or 0.0, map(one, self.compare(state))
        sign = float(np.copysign(1, one(response.top_deflection)))
        ground, turn = sign * one(response.ground_deflection), sign * one(response.ground_rotation)
        bent, total = SMALL_LENGTH.signed(moved - ground - turn * top), SMALL_LENGTH(moved)
        parts = line("{} + {} x {} {}", SMALL_LENGTH(ground), plain(turn), LENGTH(top), bent)
        return [
            Step(
                label=text("Deflection at the top"),
                formula="y = y_0 + theta h_t + y_b; y / y_a",
                numbers=line("{} = {}; {} / {} = {}", parts, total, total, SMALL_LENGTH(limit), figure(moved / limit)),
                source=_SIGN_PAPER,
            )
        ]
