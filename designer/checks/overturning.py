"""The soil gives way in front of the pile and behind it."""

import math
from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State, where_known
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, bends, presses, safety_factor
from designer.codes import code_of
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs, Stratum
from pile_models.messages import text
from pile_models.problem import LateralPile, Outcome
from pile_models.springs import LAWS
from pile_models.springs.aij import Aij, AijPressure

_AIJ_PRESSURE = text("pu = 3 Kp s' B in sand, min(2 + 2.8 z/B, 9) su B in clay; times any slope factor")


def share_of_collapse(state: State) -> Array:
    """The load over that at which the soil gives way."""
    with np.errstate(divide="ignore"):
        return 1 / state.collapse.load_factor


def _pressure_step(pile: LateralPile, stratum: Stratum) -> Step:
    law, given = LAWS[stratum.springs], ""
    depths = [stratum.top, stratum.bottom]
    if isinstance(law, AijPressure):
        name, kink = "su" if stratum.cohesive else "phi", 2.5 * pile.section.width
        ends = dict.fromkeys(map(one, stratum.properties[name]))
        given = f"B = {pile.section.width:g} m; {name} = {' ... '.join(map(figure, ends))}; "
        if not stratum.cohesive:
            passive = " ... ".join(figure(math.tan(math.radians(45 + phi / 2)) ** 2) for phi in ends)
            given += (
                f"Kp = {passive}; s' = {' ... '.join(figure(one(end)) for end in stratum.properties['stress'])} kPa; "
            )
        elif stratum.top < kink < stratum.bottom:
            depths.insert(1, kink)
    values = law.ultimate(pile, stratum, np.array(depths))[0]
    return Step(
        label=text("Ultimate resistance from {top:g} to {bottom:g} m", top=stratum.top, bottom=stratum.bottom),
        formula=_AIJ_PRESSURE if given else law.formula,
        numbers=given
        + ", ".join(f"pu({z:.3g} m) = {figure(pu)}" for z, pu in zip(depths, values, strict=True))
        + " kN/m",
        source=Aij.source if given else law.source,
    )


class Overturning(LimitState):
    name = "overturning"
    unit = ("", 1.0)
    uses = LATERAL_UNCERTAINTIES
    tested_by = ("overturning",)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return bends(case)

    def needs(self, design: Design) -> Needs:
        yield from design.needs_to_overturn()
        yield from design.needs_to_deflect() if design.second_order and any(map(presses, design.loading.cases)) else ()

    def assumptions(self, design: Design) -> Iterator[str]:
        if design.project.checks.overturning_factor is None:
            yield code_of(design.project).overturning_source

    def factor(self, state: State) -> float:
        given = state.design.project.checks.overturning_factor
        return given if given and state.allowable else safety_factor(state, "overturning")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        share = share_of_collapse(state)
        if not state.smooth and np.any(state.head_loads.compression):
            # The weight on a leaning pile can topple it before the soil is fully plastic.
            toppled = state.response.outcome == Outcome.NO_EQUILIBRIUM
            share = where_known(state.response, np.where(toppled & (share <= 1), np.inf, share))
        return share, 1 / self.factor(state)

    def steps(self, state: State) -> list[Step]:
        pile, soil, loads = state.pile, state.collapse, state.head_loads
        source = text("Rigid-plastic equilibrium of force and moment")
        steps = [_pressure_step(pile, stratum) for stratum in pile.strata if stratum.strength]
        factor, depth, front, back = map(one, (soil.load_factor, soil.rotation_depth, soil.front, soil.back))
        force = abs(one(loads.horizontal))
        moment = abs(one(loads.moment + loads.horizontal * pile.height))
        return [
            *steps,
            Step(
                label=text("Collapse of the soil"),
                formula=text("Hu = resistance above the centre of rotation zr - resistance below it"),
                numbers=f"zr = {figure(depth, 'm')}; {figure(front, '', 4)} - {figure(back, '', 4)} = "
                f"{figure(front - back, 'kN')}" + f"; Mu = {figure(factor * moment, 'kNm')}" * (not pile.fixed_head),
                source=source,
            ),
            Step(
                label=text("Overturning"),
                formula="F H / Hu" if force else "F M / Mu",
                numbers=f"{self.factor(state):g} x {figure(force or moment)} / {figure(factor * (force or moment))} = "
                f"{figure(one(self.utilisation(state)))}",
                source=source,
            ),
        ]
