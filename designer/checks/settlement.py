"""The head of the pile settles too far."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from designer.assembly.design import Design
from designer.assembly.resistance import AxialResistance
from designer.assembly.state import State
from designer.checks.axial import Compression
from designer.checks.limit_state import LimitState, Trend, presses
from designer.core.amounts import FORCE, SMALL_LENGTH, line
from designer.core.errors import ComputationError
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Array, Samples, one
from pile_models.ground.strata import Needs
from pile_models.messages import text
from pile_models.settlement.springs import TIP_TRAVEL

if TYPE_CHECKING:
    from pile_models.settlement.transfer import AxialState, LoadTransfer

_CURVE_POINTS = 41
_SOURCE = text("Load transfer on springs from Hardin-Drnevich soil, after Randolph and Wroth (1978)")


def pile_of(state: State) -> "LoadTransfer":
    """The load-transfer model, whose springs add up to the resistance of the compression check."""
    from pile_models.settlement.pile import load_transfer  # numba takes half a second to import

    memo, key = state.realisation.memo, (load_transfer, state.case.height)
    if key not in memo:
        design, model = state.design, state.draw["compression_model"]
        resistance = AxialResistance.of(state.realisation, "compression_model")
        memo[key] = load_transfer(
            strata=resistance.strata,
            touching=resistance.contacts,
            length=design.embedment,
            perimeter=design.section.shaft_perimeter,
            tip_diameter=design.tip_diameter,
            rigidity=design.modulus * design.section.area,
            tip_capacity=resistance.tip * model,
            shaft_factor=resistance.shaft_factor * model,
            stiffness_factor=state.draw["settlement_model"],
            backfill=resistance.backfill,
            free_length=state.case.height,
        )
    return cast("LoadTransfer", memo[key])


def _solved(state: State, *, settlement: Samples | None = None) -> "AxialState":
    """Under the case's load, or at a settlement."""
    pile = pile_of(state)
    try:
        return (
            pile.under_load(np.maximum(state.load("axial"), 0))
            if settlement is None
            else pile.at_settlement(settlement)
        )
    except ArithmeticError as error:
        raise ComputationError(f"{state.design.project.origin.name}: {error}") from error


def _allowed(design: Design) -> float:
    limit = design.project.checks.settlement
    if limit is None:
        raise design.project.error("checks.settlement", 'is missing; give the allowed settlement, such as "20 mm"')
    return limit


class Settlement(LimitState):
    name = "settlement"
    service = True
    purpose = "service"
    unit = ("mm", 1e3)
    uses = ("settlement_model", *Compression.uses)
    tested_by = ("compression",)

    def trend(self, design: Design) -> Trend:
        return "any"

    def applies(self, design: Design, case: LoadCase) -> bool:
        checks = design.project.checks
        return presses(case) and (checks.settlement is not None or self.name in (checks.only or ()))

    def shuns(self, design: Design) -> bool:
        return Compression().shuns(design)

    def needs(self, design: Design) -> Needs:
        _allowed(design)
        backfill = design.project.backfill
        if backfill and not (backfill.density and backfill.vs):
            raise design.project.error("backfill", "the settlement check needs its density and vs")
        return (*Compression().needs(design), *((stratum, "g0") for stratum in design.strata))

    def assumptions(self, design: Design) -> Iterator[str]:
        yield from Compression().assumptions(design)
        yield text(
            "Settlement is the immediate one of a single pile: consolidation, creep and group effects add to it. The "
            "shape of the tip spring is an assumption."
        )

    def warnings(self, design: Design) -> Iterator[str]:
        return Compression().warnings(design)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        return _solved(state).head_settlement, _allowed(state.design)

    def utilisation(self, state: State) -> Array:
        """For sampling, the load over that carried at the limit: the same piles fail, and it stays finite."""
        if state.allowable:
            return super().utilisation(state)
        return state.load("axial") / np.maximum(_solved(state, settlement=_allowed(state.design)).head_load, 1e-30)

    def steps(self, state: State) -> list[Step]:
        design, found, limit = state.design, _solved(state), _allowed(state.design)
        head, tip, load = one(found.head_settlement), one(found.tip_settlement), one(state.load("axial"))
        if np.isinf(head):
            numbers = line("N = {} > Rf + Rp = {}", FORCE(load), FORCE(found.head_load))
            return [Step(label=text("No equilibrium"), formula="N > R_f + R_p", numbers=numbers, source=_SOURCE)]
        shared = map(
            FORCE, (design.modulus * design.section.area, load - one(found.tip_load), one(found.tip_load), load)
        )
        moved = map(SMALL_LENGTH, (tip, head - tip, head, head, limit))
        return [
            Step(
                label=text("Load shared by shaft and tip"),
                formula="E A s'' = u tau; N = N_f + N_p",
                numbers=line("EA = {}; {} + {} = {}", *shared),
                source=_SOURCE,
            ),
            Step(
                label=text("Settlement of the head"),
                formula="s = s_p + s_e; s / s_a",
                numbers=line("{} + {} = {}; {} / {} = {}", *moved, figure(head / limit)),
                source=_SOURCE,
            ),
        ]


@dataclass(frozen=True, kw_only=True)
class SettlementSummary:
    """The nominal pile under its governing load, and its curves up to the ultimate load."""

    load: float
    limit: float
    under_load: "AxialState"
    curve: "AxialState"
    depths: Array
    forces: Array  # at the ultimate load, where the pile cannot carry its own

    def contents(self) -> dict[str, Any]:
        found, curve = self.under_load, self.curve
        return {
            "load_kN": self.load,
            "head_mm": one(found.head_settlement) * 1e3,
            "tip_mm": one(found.tip_settlement) * 1e3,
            "tip_load_kN": one(found.tip_load),
            "curve": {
                "head_load_kN": curve.head_load,
                "head_mm": curve.head_settlement * 1e3,
                "tip_load_kN": curve.tip_load,
                "tip_mm": curve.tip_settlement * 1e3,
            },
            "profile": {"depth_m": self.depths, "axial_force_kN": self.forces},
        }


def summarise_settlement(state: State) -> SettlementSummary:
    pile, found = pile_of(state), _solved(state)
    travel = TIP_TRAVEL * state.design.tip_diameter
    # The tip has moved by its whole travel once the head has moved by that and the most the pile can shorten.
    furthest = travel + one(pile.capacity) * (pile.length + pile.free_length) / pile.rigidity
    depths, forces = pile.axial_force(min(one(found.tip_settlement), 1e3))
    return SettlementSummary(
        load=one(state.load("axial")),
        limit=_allowed(state.design),
        under_load=found,
        curve=_solved(state, settlement=furthest * np.linspace(0, 1, _CURVE_POINTS) ** 2),
        depths=depths,
        forces=forces,
    )
