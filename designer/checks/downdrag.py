"""Settling ground drags the pile down with it. The neutral plane is Fellenius's, as in FHWA GEC-12."""

from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance, nominal_resistance
from designer.assembly.state import State
from designer.checks.axial import Compression
from designer.checks.from_tests import ground_factor
from designer.checks.limit_state import LimitState, Trend
from designer.codes import code_of
from designer.core.amounts import FORCE, LENGTH, line, plain
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text

_SOURCE = text("Neutral plane, after Fellenius and FHWA GEC-12, read second-hand")


def drags(design: Design, case: LoadCase) -> bool:
    """Passing loads are left out: they only take the place of some of the drag."""
    lasting = case.long_term or not any(other.long_term for other in design.loading.cases)
    return design.project.ground.settling > 0 and lasting


def _lasting_load(state: State) -> Array:
    return np.maximum(state.load("axial"), 0) * state.case.long_term


def _dragging(design: Design) -> AxialResistance:
    return nominal_resistance(design.undiminished, "compression_model")


def _shown_by_tests(state: State) -> Samples:
    """Tests that hold more than was predicted show more friction, and settling ground drags with all of it."""
    if "compression_model" in state.draw.calibrated:
        return np.maximum(state.draw["compression_model"], 1.0)
    tests = state.design.tests
    return max(float(np.mean(tests.ratios.get("compression", 1.0))), 1.0) if tests and tests.site else 1.0


def _forces(state: State) -> tuple[Array, Array]:
    """All that the settling ground can drag, which no slope or defect lessens, and the resistance below it."""
    design, resistance = state.design, AxialResistance.of(state.realisation, "compression_model")
    pile, settling = design.axial_pile, design.project.ground.settling
    highest = pile.depth_of(pile.helices[-1]) if pile.helices else pile.embedment
    below = resistance.friction_between(settling, np.inf) * resistance.shaft_factor + resistance.tip * (
        highest > settling
    )
    drag = _dragging(design).friction_between(0, settling) * state.draw["drag"] * _shown_by_tests(state)
    return drag, below * state.draw["compression_model"]


def _factor(state: State) -> float:
    return ground_factor(state, "compression", code_of(state.design.project)["downdrag"])


def largest_force(state: State) -> Array:
    """In the pile, at its neutral plane, with all of the tip's resistance."""
    load, (drag, below) = _lasting_load(state), _forces(state)
    return load + np.clip((drag + below - load) / 2, 0, drag)


def neutral_plane(state: State) -> float:
    """Of a nominal state: its depth."""
    resistance, drag = (
        _dragging(state.design),
        one((largest_force(state) - _lasting_load(state)) / _shown_by_tests(state)),
    )
    depths = np.linspace(0, min(state.design.project.ground.settling, state.design.embedment), 101)
    sums = np.array([one(resistance.friction_between(0, depth)) for depth in depths])
    return float(np.interp(drag, sums + 1e-9 * depths, depths)) if drag < sums[-1] * (1 - 1e-9) else float(depths[-1])


class Downdrag(LimitState):
    """It fails when the neutral plane rises into the settling ground, so that the pile goes down with it."""

    name = "downdrag"
    purpose = "service"
    unit = ("kN", 1.0)
    uses = (*Compression.uses, "drag")
    tested_by = ("compression",)

    def trend(self, design: Design) -> Trend:
        return "any"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return drags(design, case)

    def shuns(self, design: Design) -> bool:
        return Compression().shuns(design)

    def needs(self, design: Design) -> Needs:
        return (*Compression().needs(design), *design.undiminished.needs_for_shaft())

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text(
            "The settling ground drags with all its friction, under the lasting loads alone: an assumption. How far it "
            "settles is not computed."
        )
        if design.tests and "compression" in design.tests.ratios:
            yield text("Where compression tests held more than was predicted, the drag is raised in proportion.")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        drag, below = _forces(state)
        return _lasting_load(state) + drag, below / _factor(state)

    def steps(self, state: State) -> list[Step]:
        (drag, below), load = map(one, _forces(state)), one(_lasting_load(state))
        plane = line("z = {}, N = {}", LENGTH(neutral_plane(state)), FORCE(largest_force(state)))
        ratio = line("({} + {}) / ({} / {})", FORCE(load), FORCE(drag), FORCE(below), plain(_factor(state)))
        return [
            Step(
                label=text("Neutral plane"),
                formula=text("The depth at which the load and the drag above equal the resistance below"),
                numbers=plane,
                source=_SOURCE,
            ),
            Step(
                label=text("Downdrag"),
                formula="(G + Q_n) / (R_b / gamma)",
                numbers=line("{} = {}", ratio, figure(one(self.utilisation(state)))),
                source=text("The factor is an assumption, after Japanese practice"),
            ),
        ]
