"""Frozen ground grips the pile and heaves it. Dead load and the ground below the frost hold it down."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import State
from designer.checks.axial import Uplift
from designer.checks.from_tests import ground_factor, steps_from_tests
from designer.checks.limit_state import LimitState, Trend
from designer.codes import code_of
from designer.core.amounts import FORCE, LENGTH, PRESSURE, line, plain, product
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import SAME_DEPTH, Needs
from pile_models.messages import text


def _frost_line(design: Design) -> float:
    """Frost goes as deep under a scoured surface as under the old one."""
    ground = design.project.ground
    return ground.scour + (ground.frost.depth if ground.frost else 0.0)


def _gripped(design: Design) -> tuple[float, float]:
    """The perimeter and the length that the frost grips."""
    pile, depth = design.axial_pile, min(_frost_line(design), design.embedment)
    threaded = not pile.helices and pile.embedment - (pile.thread_length or pile.embedment) < depth
    return design.section.shaft_perimeter if threaded else pile.stem_perimeter, depth - pile.scour


def heave(design: Design) -> float | None:
    frost, (perimeter, depth) = design.project.ground.frost, _gripped(design)
    return frost.adfreeze * perimeter * depth if frost else None


def _founded_in_it(design: Design) -> bool:
    return design.embedment < _frost_line(design) - SAME_DEPTH


def _may_be_a_peak(design: Design) -> bool:
    """The compression of `[loads]` is taken as long term where that is the safe side, which here it is not."""
    loads = design.project.loads
    return bool(design.project.structure is None and loads and loads.compression and loads.duration is None)


def _dead(design: Design, case: LoadCase) -> float:
    dead = sum(action.axial for action in case.actions if case.cause_of(action) == "dead")
    return min(dead, 0.0) if _may_be_a_peak(design) else dead


class Frost(LimitState):
    name = "frost"
    purpose = "service"
    unit = ("kN", 1.0)
    uses = (*Uplift.uses, "adfreeze")
    tested_by = ("uplift",)

    def applies(self, design: Design, case: LoadCase) -> bool:
        """Once, in the case with the least dead load."""
        return design.project.ground.frost is not None and case == min(design.loading.cases, key=partial(_dead, design))

    def trend(self, design: Design) -> Trend:
        return Uplift().trend(design)

    def needs(self, design: Design) -> Needs:
        return design.needs_for_shaft()

    def assumptions(self, design: Design) -> Iterator[str]:
        ground = design.project.ground
        if ground.frost and "adfreeze" not in ground.frost.model_fields_set:
            yield text("Frozen ground grips with 69 kPa: an assumption. Silt on steel may reach 100 kPa.")
        if _may_be_a_peak(design):
            yield text(
                'loads.compression does not resist frost, unless duration = "long" says that it is always there.'
            )
        if ground.frost and ground.ignore_top < ground.frost.depth:
            yield text(
                "Frost and wind do not act together, and ground that has thawed resists in full (ground.ignore_top)."
            )

    def warnings(self, design: Design) -> Iterator[str]:
        yield from Uplift().warnings(design)
        if _founded_in_it(design):
            yield text("The tip is above the frost line, and heaves with the ground under it, whatever its load.")

    def _terms(self, state: State) -> tuple[Array, Samples, float, float]:
        """The resistance below the frost, the dead load, and the factor on each."""
        design, resistance = state.design, AxialResistance.of(state.realisation, "uplift_model")
        pile, depth, code = resistance.pile, _frost_line(design), code_of(design.project)
        friction = (
            resistance.friction_between(depth, np.inf) * resistance.shaft_factor * design.axial_method.uplift_share
        )
        # A helix needs unfrozen ground above it to bear on.
        clear = (
            min(pile.depth_of(helix) - helix.diameter for helix in pile.helices) >= depth
            if pile.helices
            else pile.embedment - pile.tip_diameter >= depth
        )
        below = (friction + resistance.tip * clear) * state.draw["uplift_model"]
        dead = _dead(design, state.case) * state.draw["dead"] + resistance.weight
        helping = code["frost_dead"] if state.allowable and one(dead) > 0 else 1.0
        if _founded_in_it(design):
            helping = 0.0
        return below, dead, ground_factor(state, "uplift", code["frost"]), helping

    def share_needed(self, state: State) -> float:
        """The share of its predicted resistance that the ground below the frost must have."""
        below, dead, _, helping = self._terms(state)
        needed = code_of(state.design.project)["frost"] * (one(self.compare(state)[0]) - helping * max(one(dead), 0))
        return 0.0 if needed <= 0 else needed / one(below) if one(below) > 0 else np.inf

    def compare(self, state: State) -> tuple[Samples, Samples]:
        below, dead, factor, helping = self._terms(state)
        lifting = (heave(state.design) or 0.0) * state.draw["adfreeze"]
        return lifting + np.maximum(-dead, 0), below / factor + helping * np.maximum(dead, 0)

    def steps(self, state: State) -> list[Step]:
        design, (below, dead, factor, helping) = state.design, self._terms(state)
        (perimeter, depth), force = _gripped(design), heave(design) or 0.0
        source = text("US solar practice; the factors are assumptions")
        lifting, holding = FORCE(force), line("{} / {}", FORCE(below), plain(factor))
        if one(dead) < 0:  # a lasting pull adds to the heave
            formula, lifting = "(U_f + abs(G)) / (R_b / gamma)", line("({} + {})", lifting, FORCE(-dead))
        else:
            formula = "U_f / (R_b / gamma + gamma_G G)"
            holding = line("{} + {} x {}", holding, plain(helping), FORCE(dead))
        return [
            Step(
                label=text("Heave"),
                formula="U_f = tau_f u z_f",
                numbers=product(
                    PRESSURE(force / perimeter / depth), LENGTH(perimeter), LENGTH(depth), equals=FORCE(force)
                ),
                source=source,
            ),
            *steps_from_tests(state, "uplift", code_of(design.project)["frost"]),
            Step(
                label=text("Frost jacking"),
                formula=formula,
                numbers=line("{} / ({}) = {}", lifting, holding, figure(one(self.utilisation(state)))),
                source=source,
            ),
        ]
