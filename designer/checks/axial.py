"""The pile pulls out, plunges or twists in the ground."""

from collections.abc import Iterator

import numpy as np

from designer.assembly.design import Design
from designer.assembly.old_holes import realise_backfill, tip_assumptions, tip_warnings
from designer.assembly.resistance import AxialResistance, nominal_resistance
from designer.assembly.state import State
from designer.checks.backfill_summary import strength_steps, tip_steps
from designer.checks.limit_state import LimitState, Trend, acts, bends, lifts, presses, safety_factor
from designer.checks.overturning import Overturning, share_of_collapse
from designer.codes import Resistance, code_of
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Samples, one
from pile_models.backfill.resistance import near_a_foot
from pile_models.ground.strata import Needs, clip_strata
from pile_models.messages import text

_SHAFT_UNCERTAINTIES = ("soil", "slope", "defect", "backfill", "improvement")


def _shaft_steps(state: State, resistance: AxialResistance) -> list[Step]:
    design = state.design
    perimeters = {part.perimeter for part in resistance.contacts}
    terms = " + ".join(
        f"{figure(part.perimeter, 'm', 4)} x " * (len(perimeters) > 1)
        + f"{figure(one(part.friction))} x {part.stratum.thickness:.3g}"
        + f" x {part.share:.3f}" * (part.share < 1)
        for part in resistance.contacts
    )
    common = f"{figure(max(perimeters), 'm', 4)} x " if len(perimeters) == 1 else ""
    formula = design.axial_method.shaft_formula
    if resistance.backfill and any(part.kind == "loosened" for part in resistance.contacts):
        kept = resistance.backfill.ring.shaft
        formula = text("{formula}; x {share:g} in loosened ground", formula=formula, share=kept)
    step = Step(
        label=text("Shaft resistance"),
        formula=formula,
        numbers=f"{design.slope_factors['friction']:.3g} x {common}({terms or 0}) = "
        f"{figure(one(resistance.shaft), 'kN', 4)}",
        source=design.axial_method.source,
    )
    return [*strength_steps(resistance), step]


def _tip_steps(resistance: AxialResistance) -> list[Step]:
    method, pile = resistance.realisation.design.axial_method, resistance.pile
    area, tip = method.bearing_area(pile), one(resistance.tip)
    formula = text("{formula}; averaged near the boundaries of layers", formula=method.tip_formula(pile))
    if one(resistance.intact_tip_pressure) == resistance.punching_limit:
        formula = text("Rp = qp Ap; qp is what a weaker layer below bears, with the load spreading at 1 in 2")
    step = Step(
        label=text("Resistance of the helices") if pile.helices or pile.pulled else text("Tip resistance"),
        formula=formula,
        numbers=f"{figure(tip / area, 'kPa', 4)} x {figure(area, 'm2', 4)} = {figure(tip, 'kN', 4)}",
        source=method.source,
    )
    return [*tip_steps(resistance), step]


class _OnTheShaft(LimitState):
    unit = ("kN", 1.0)
    uses: tuple[str, ...] = ("uplift_model", *_SHAFT_UNCERTAINTIES)
    tested_by = ("uplift",)
    resistance: Resistance = "uplift"

    def needs(self, design: Design) -> Needs:
        return design.needs_for_shaft()

    def trend(self, design: Design) -> Trend:
        return "rising" if design.axial_method.longer_holds_more(design.axial_pile) else "any"

    def assumptions(self, design: Design) -> Iterator[str]:
        pile = design.axial_pile
        if (
            design.section.shape == "screw"
            and not pile.helices
            and not pile.thread_length
            and design.axial_method.name != "helical"
        ):
            yield text(
                "The screw is threaded over all its embedment, and the soil shears on the thread's cylinder: an "
                "assumption. Give pile.thread_length if it is not."
            )

    def warnings(self, design: Design) -> Iterator[str]:
        named, used = design.project.method.axial, design.axial_method.name
        if named != used:
            yield text(
                "Friction on the blade's cylinder ({method}) holds only for a narrow thread, and overrates a wide "
                "blade. This pile is taken as helical: its plates bear, and only its shaft has friction.",
                method=named,
            )
        yield from design.axial_method.range_warnings(design.axial_pile, design.shaft_strata)

    def ratio_step(self, state: State, label: str, formula: str) -> Step:
        demand, capacity = map(one, self.compare(state))
        numbers = f"{figure(max(demand, 0))} / {figure(capacity)} = {figure(max(one(self.utilisation(state)), 0))}"
        factor = safety_factor(state, self.resistance)
        return Step(
            label=label,
            formula=formula,
            numbers=f"F = {factor:g}; {numbers}",
            source=code_of(state.design.project).axial_source,
        )


class Uplift(_OnTheShaft):
    name = "uplift"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return lifts(case)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        resistance = AxialResistance.of(state.realisation, "uplift_model")
        friction = resistance.ultimate / safety_factor(state, self.resistance)
        return -state.load("axial"), (friction + resistance.weight) * state.draw["uplift_model"]

    def steps(self, state: State) -> list[Step]:
        resistance, method = AxialResistance.of(state.realisation, "uplift_model"), state.design.axial_method
        helices = _tip_steps(resistance) if one(resistance.tip) else []
        formula = "U / ((Rf + Rp) / F)" if helices else "U / (Rf / F)"
        if method.counts_weight:
            formula = f"U / ({method.uplift_share:g} Rf / F + wp); wp = {figure(resistance.weight, 'kN')}"
        return [*_shaft_steps(state, resistance), *helices, self.ratio_step(state, text("Uplift"), formula)]


class Compression(_OnTheShaft):
    name = "compression"
    uses = ("compression_model", "backfill_tip", *_SHAFT_UNCERTAINTIES)
    tested_by = ("compression",)
    resistance = "compression"

    def trend(self, design: Design) -> Trend:
        return "any"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return presses(case)

    def shuns(self, design: Design) -> bool:
        table = design.project.backfill
        return table is not None and near_a_foot(realise_backfill(table, {}), design.embedment, design.tip_diameter)

    def needs(self, design: Design) -> Needs:
        return (*design.needs_for_shaft(), *design.needs_for_tip())

    def assumptions(self, design: Design) -> Iterator[str]:
        yield from super().assumptions(design)
        if design.axial_method.bearing_area(design.axial_pile) < design.section.gross_area:
            yield text("An open tip bears on its steel alone, with no soil plug: an assumption on the safe side.")
        if design.project.backfill:
            yield from tip_assumptions(design.project.backfill, design.embedment, design.tip_diameter)

    def warnings(self, design: Design) -> Iterator[str]:
        yield from super().warnings(design)
        if design.project.ground.depth < design.embedment + design.tip_diameter - 1e-6:
            yield text("The layers end less than one diameter below the tip, so what it bears on is not known.")
        near = clip_strata(
            design.strata, design.embedment - design.tip_diameter, design.embedment + design.tip_diameter
        )
        if not all(map(design.axial_method.knows_bearing, near)):
            yield text("A layer within one diameter of the tip says nothing of its bearing, so it counts as none.")
        nominal = nominal_resistance(design, "compression_model")
        if one(nominal.intact_tip_pressure) == nominal.punching_limit:
            yield text("A weaker layer below the tip limits its resistance. Check the settlement of that layer.")
        if design.project.backfill:
            yield from tip_warnings(design.project.backfill, design.embedment, design.tip_diameter)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        resistance = AxialResistance.of(state.realisation, "compression_model")
        ultimate = resistance.ultimate * state.draw["compression_model"]
        return state.load("axial"), ultimate / safety_factor(state, self.resistance)

    def steps(self, state: State) -> list[Step]:
        resistance = AxialResistance.of(state.realisation, "compression_model")
        ratio = self.ratio_step(state, text("Compression"), "N / ((Rf + Rp) / F)")
        return [*_shaft_steps(state, resistance), *_tip_steps(resistance), ratio]


class Twisting(_OnTheShaft):
    name = "twisting"
    unit = ("kNm", 1.0)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return acts(case, "torsion")

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("Torque is resisted by the friction of uplift, acting on the shaft's own surface: an assumption.")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        torque = AxialResistance.of(state.realisation, "uplift_model").torque * state.draw["uplift_model"]
        return np.abs(state.load("torsion")), torque / safety_factor(state, self.resistance)

    def steps(self, state: State) -> list[Step]:
        resistance = AxialResistance.of(state.realisation, "uplift_model")
        torque = figure(one(resistance.torque), "kNm")
        formula = text("T / (Tu / F); Tu = friction of uplift on the stem x its radius = {torque}", torque=torque)
        return [*_shaft_steps(state, resistance), self.ratio_step(state, text("Twisting"), formula)]


class InclinedPull(LimitState):
    """Uplift and horizontal load from the same gust."""

    name = "inclined_pull"
    unit = ("", 1.0)
    uses = (*Uplift.uses, *Overturning.uses)
    tested_by = ("uplift", "overturning")

    def applies(self, design: Design, case: LoadCase) -> bool:
        return lifts(case) and bends(case)

    def trend(self, design: Design) -> Trend:
        return Uplift().trend(design)

    def needs(self, design: Design) -> Needs:
        return (*design.needs_for_shaft(), *design.needs_to_overturn())

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("Uplift and overturning interact on an ellipse: an assumption.")

    def _shares(self, state: State) -> tuple[Samples, Samples]:
        return np.maximum(Uplift().utilisation(state), 0), share_of_collapse(state) * Overturning().factor(state)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        return np.hypot(*self._shares(state)), 1.0

    def steps(self, state: State) -> list[Step]:
        uplift, overturning = (figure(one(share)) for share in self._shares(state))
        return [
            Step(
                label=text("Uplift with overturning"),
                formula="sqrt((U / Ua)^2 + (H / Ha)^2)",
                numbers=f"sqrt({uplift}^2 + {overturning}^2) = {figure(one(self.utilisation(state)))}",
                source=text("Assumption"),
            )
        ]
