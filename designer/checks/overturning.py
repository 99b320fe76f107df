"""The soil gives way in front of the pile and behind it."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.state import State, where_known
from designer.checks.from_tests import factor_source, ground_factor, steps_from_tests, tested_share
from designer.checks.limit_state import LATERAL_UNCERTAINTIES, LimitState, Trend, bends, presses
from designer.checks.pole_formulas import PoleFormula, overturning_method
from designer.codes import Purpose, code_of
from designer.core.amounts import FORCE, LENGTH, LINE_LOAD, MOMENT, PRESSURE, chain, degrees, line, plain, product
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs, Stratum
from pile_models.lateral.solve import solve_lateral
from pile_models.lateral.toppling import share_of_toppling
from pile_models.messages import text
from pile_models.problem import HeadLoads, LateralPile, Outcome
from pile_models.springs import LAWS
from pile_models.springs.aij import Aij, AijPressure

_AIJ_PRESSURE = text("sand: p_u = 3 k_s K_p sigma' B; clay: p_u = k_s min(2 + 2.8 z / B, 9) s_u B")
_NEAR_TOPPLING = 3.0  # times the loads: an assumption
_CANCELLING = 0.3  # of the force's own moment about the ground
_TERMS: dict[str, tuple[str, Callable[[float], str]]] = {
    "phi": ("φ", degrees),
    "stress": ("σ'", PRESSURE),
    **{name: (name, PRESSURE) for name in ("su", "qu", "qc")},
}


def share_of_collapse(state: State) -> Array:
    """The load over that at which the soil gives way."""
    with np.errstate(divide="ignore"):
        return 1 / state.collapse.load_factor


def is_near_toppling(state: State) -> bool:
    """A nominal pile stands, but not under larger loads that the soil alone would still hold."""
    loads = state.head_loads
    if not (one(loads.compression) and one(share_of_collapse(state)) * _NEAR_TOPPLING < 1):
        return False
    larger = HeadLoads(**{name: value * _NEAR_TOPPLING for name, value in vars(loads).items()})
    stands = state.response.outcome[0] == Outcome.SOLVED
    return bool(stands and solve_lateral(state.pile, larger).outcome[0] != Outcome.SOLVED)


def _strength_terms(stratum: Stratum, names: Iterable[str]) -> Iterator[str]:
    """The properties that a law's resistance reads, from the top of the stratum to its bottom."""
    for name in names:
        if name in _TERMS and name in stratum.properties:
            symbol, written = _TERMS[name]
            yield line(
                "{} = {}", symbol, chain(" ... ", map(written, dict.fromkeys(map(one, stratum.properties[name]))))
            )


def _pressure_step(pile: LateralPile, stratum: Stratum) -> Step:
    law, depths, width = LAWS[stratum.springs], [stratum.top, stratum.bottom], pile.section.width
    by_aij = isinstance(law, AijPressure)
    given = [line("B = {}", LENGTH(width)), *_strength_terms(stratum, law.strength_needs(stratum.soil))]
    if by_aij and not stratum.cohesive:
        angles = dict.fromkeys(map(one, stratum.properties["phi"]))
        given.append("Kp = " + " ... ".join(plain(math.tan(math.radians(45 + phi / 2)) ** 2) for phi in angles))
    elif by_aij and stratum.top < (kink := stratum.soft_cover + 2.5 * width) < stratum.bottom:
        depths.insert(1, kink)
    label = text("Ultimate resistance from {top:g} to {bottom:g} m", top=stratum.top, bottom=stratum.bottom)
    if stratum.soft_cover and law.feels_cover:
        label = text("{label}, with {lost:.3g} m of soft cover left out of z", label=label, lost=stratum.soft_cover)
    values = law.ultimate(pile, stratum, np.array(depths))[0]
    found = (line("pu({}) = {}", LENGTH(z), LINE_LOAD(pu)) for z, pu in zip(depths, values, strict=True))
    return Step(
        label=label,
        formula=_AIJ_PRESSURE if by_aij else law.formula,
        numbers=line("{}; {}", chain(", ", given), chain(", ", found)),
        source=Aij.source if by_aij else law.source,
    )


class Overturning(LimitState):
    name = "overturning"
    unit = ("", 1.0)
    uses = LATERAL_UNCERTAINTIES
    tested_by = ("overturning",)
    grows_with_head_loads = True

    def applies(self, design: Design, case: LoadCase) -> bool:
        return bends(case)

    def purpose_in(self, design: Design) -> Purpose:
        return "allowable" if isinstance(overturning_method(design), PoleFormula) else "ground"

    def trend(self, design: Design) -> Trend:
        """A formula takes the weakest ground, which a longer pile may reach."""
        return (
            "any"
            if isinstance(overturning_method(design), PoleFormula) and len(design.project.ground.layers) > 1
            else "rising"
        )

    def is_smoothed_well(self, design: Design, case: LoadCase) -> bool:
        """A moment that cancels its force's bends the post and not the ground, which is no shape to topple in."""
        opposed = any(
            first.moment * second.horizontal < -_CANCELLING * second.horizontal**2 * case.height
            for first in case.actions
            for second in case.actions
        )
        return not (opposed and presses(case) and design.second_order)

    def needs(self, design: Design) -> Needs:
        method = overturning_method(design)
        return method.needs(design) if isinstance(method, PoleFormula) else self.needs_when_sampled(design)

    def needs_when_sampled(self, design: Design) -> Needs:
        yield from design.needs_to_overturn()
        yield from design.needs_to_deflect() if design.second_order and any(map(presses, design.loading.cases)) else ()

    def assumptions(self, design: Design) -> Iterator[str]:
        code, method = code_of(design.project), overturning_method(design)
        if isinstance(method, PoleFormula):
            yield from method.assumptions(design)
        elif design.project.checks.overturning_factor is None and "overturning" not in code.settings.factors:
            yield code.overturning_assumption

    def _formula(self, state: State) -> PoleFormula | None:
        method = overturning_method(state.design)
        return method if state.allowable and isinstance(method, PoleFormula) else None

    def factor(self, state: State) -> float:
        design = state.design
        given = design.project.checks.overturning_factor
        if formula := self._formula(state):
            # Tests were compared with the equilibrium of the soil, so they cannot raise another formula's load.
            return (given or formula.factor(design)) / min(tested_share(design, "overturning"), 1)
        return ground_factor(state, "overturning", given)

    def _share(self, state: State) -> Array:
        formula = self._formula(state)
        return np.array([formula.worked(state)[0]]) if formula else share_of_collapse(state)

    def of_the_soil(self, state: State) -> Array:
        """The utilisation, leaving out any toppling under the pile's compression."""
        return self._share(state) * self.factor(state)

    def shown(self, state: State) -> tuple[float, float, str]:
        force = state.load("horizontal")
        return self.in_proportion(state, *((force, "kN") if one(force) else (state.load("moment"), "kNm")))

    def compare(self, state: State) -> tuple[Samples, Samples]:
        share = self._share(state)
        if self._formula(state) or not np.any(state.head_loads.compression):
            return share, 1 / self.factor(state)
        # The weight on a leaning pile can topple it before the soil is fully plastic.
        if state.smooth:
            share = share_of_toppling(state.pile, state.head_loads, share)
        else:
            toppled = state.response.outcome == Outcome.NO_EQUILIBRIUM
            share = where_known(state.response, np.where(toppled & (share <= 1), np.inf, share))
        return share, 1 / self.factor(state)

    def steps(self, state: State) -> list[Step]:
        if formula := self._formula(state):
            (share, step), factor = formula.worked(state), self.factor(state)
            numbers = product(plain(factor), plain(share), equals=figure(factor * share))
            last = Step(label=text("Overturning"), formula="gamma H / H_u", numbers=numbers, source=step.source)
            return [step, *[last] * (factor != 1)]
        pile, soil, loads = state.pile, state.collapse, state.head_loads
        source = text("Rigid-plastic equilibrium of force and moment")
        steps = [_pressure_step(pile, stratum) for stratum in pile.strata if stratum.strength]
        factor, depth, front, back = map(one, (soil.load_factor, soil.rotation_depth, soil.front, soil.back))
        force = abs(one(loads.horizontal))
        moment = abs(one(loads.moment + loads.horizontal * pile.height))
        balance = line("z = {}; {} - {} = {}", LENGTH(depth), FORCE(front, 5), FORCE(back, 5), FORCE(front - back))
        load, measure = (force, FORCE) if force else (moment, MOMENT)
        ratio = line("{} x {} / {}", plain(self.factor(state)), measure(load), measure(factor * load))
        return [
            *steps,
            Step(
                label=text("Collapse of the soil"),
                formula="H_u = P_f - P_b",
                numbers=balance if pile.fixed_head else line("{}; Mu = {}", balance, MOMENT(factor * moment)),
                source=source,
            ),
            *steps_from_tests(state, "overturning", state.design.project.checks.overturning_factor),
            Step(
                label=text("Overturning"),
                formula="gamma H / H_u" if force else "gamma M / M_u",
                numbers=line("{} = {}", ratio, figure(one(self.utilisation(state)))),
                source=factor_source(state.design, "overturning"),
            ),
        ]
