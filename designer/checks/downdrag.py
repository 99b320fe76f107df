"""Settling ground drags the pile down with it. The neutral plane is Fellenius's, as in FHWA GEC-12."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import State
from designer.checks.axial import Compression
from designer.checks.limit_state import LimitState, Trend, safety_factor
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs, clip_strata
from pile_models.messages import text

_SOURCE = text("Neutral plane, after Fellenius and FHWA GEC-12, read second-hand")


def drags(design: Design, case: LoadCase) -> bool:
    """Passing loads are left out: they only take the place of some of the drag."""
    lasting = [other for other in design.loading.cases if other.long_term] or design.loading.cases
    return design.project.ground.settling > 0 and case in lasting


def _lasting_load(state: State) -> Array:
    return np.maximum(state.load("axial"), 0) * state.case.long_term


def _friction_above(resistance: AxialResistance, depth: float) -> Array:
    parts = (
        replace(part, stratum=upper) for part in resistance.contacts for upper in clip_strata([part.stratum], 0, depth)
    )
    return sum((part.resistance for part in parts), np.zeros(1))


def _forces(state: State) -> tuple[Array, Array]:
    """All that the settling ground can drag, which no slope or defect lessens, and the resistance below it."""
    resistance, model = AxialResistance.of(state.realisation, "compression_model"), state.draw["compression_model"]
    above = _friction_above(resistance, state.design.project.ground.settling)
    return above * model, (resistance.ultimate - above * resistance.shaft_factor) * model


def largest_force(state: State) -> Array:
    """In the pile, at its neutral plane, with all of the tip's resistance."""
    load, (drag, below) = _lasting_load(state), _forces(state)
    return load + np.clip((drag + below - load) / 2, 0, drag)


def neutral_plane(state: State) -> float:
    """Of a nominal state: its depth."""
    resistance, drag = (
        AxialResistance.of(state.realisation, "compression_model"),
        one(largest_force(state) - _lasting_load(state)),
    )
    depths = np.linspace(0, min(state.design.project.ground.settling, state.design.embedment), 101)
    sums = np.array([one(_friction_above(resistance, depth)) for depth in depths])
    return float(np.interp(drag, sums + 1e-9 * depths, depths)) if drag < sums[-1] * (1 - 1e-9) else float(depths[-1])


class Downdrag(LimitState):
    """It fails when the neutral plane rises into the settling ground, so that the pile goes down with it."""

    name = "downdrag"
    unit = ("kN", 1.0)
    uses = Compression.uses
    tested_by = ("compression",)

    def trend(self, design: Design) -> Trend:
        return "any"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return drags(design, case)

    def shuns(self, design: Design) -> bool:
        return Compression().shuns(design)

    def needs(self, design: Design) -> Needs:
        return Compression().needs(design)

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text(
            "The settling ground drags with all its friction, under the lasting loads alone: an assumption. How far it "
            "settles is not computed."
        )

    def compare(self, state: State) -> tuple[Samples, Samples]:
        drag, below = _forces(state)
        return _lasting_load(state) + drag, below / safety_factor(state, "downdrag")

    def steps(self, state: State) -> list[Step]:
        (drag, below), load = map(one, _forces(state)), one(_lasting_load(state))
        plane = f"zn = {figure(neutral_plane(state), 'm')}; Nmax = {figure(one(largest_force(state)), 'kN')}"
        numbers = f"({figure(load)} + {figure(drag)}) / ({figure(below)} / {safety_factor(state, 'downdrag'):g})"
        return [
            Step(
                label=text("Neutral plane"),
                formula=text("Load + drag above zn = resistance below zn"),
                numbers=plane,
                source=_SOURCE,
            ),
            Step(
                label=text("Downdrag"),
                formula=text("(lasting load + drag of the settling ground) / (resistance below it / F)"),
                numbers=f"{numbers} = {figure(one(self.utilisation(state)))}",
                source=text("F is an assumption, after Japanese practice"),
            ),
        ]
