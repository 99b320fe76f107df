"""The pile pulls out, plunges or twists in the ground."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from designer.assembly.design import Design
from designer.assembly.old_holes import realise_backfill, tip_assumptions, tip_warnings
from designer.assembly.resistance import MOST_CONES, AxialResistance, nominal_resistance
from designer.assembly.state import Realisation, State
from designer.checks.backfill_summary import strength_steps, tip_steps
from designer.checks.from_tests import factor_source, ground_factor, steps_from_tests
from designer.checks.limit_state import LimitState, Trend, acts, bends, lifts, presses
from designer.checks.overturning import Overturning
from designer.checks.own_weight import added_weight, counted_weight, is_footing
from designer.checks.pole_formulas import overturning_method
from designer.codes import Resistance
from designer.core.amounts import AREA, FORCE, LENGTH, MOMENT, PRESSURE, Measure, chain, line, plain, product
from designer.core.wording import figure
from designer.core.workings import Step
from designer.loads.cases import LoadCase
from pile_models.arrays import Samples, one
from pile_models.axial.bearing import PUNCHING_DEPTH
from pile_models.axial.torque import torque_factor
from pile_models.backfill.resistance import near_a_foot
from pile_models.ground.strata import Needs, clip_strata
from pile_models.messages import text

_SHAFT_UNCERTAINTIES = ("soil", "slope", "defect", "backfill", "improvement")
_PLATES_APART = 3.0  # helix diameters between piles: the makers' usual least


def _cone_steps(resistance: AxialResistance) -> list[Step]:
    if one(resistance.cone_share) == 1:
        return []
    numbers = plain(MOST_CONES), FORCE(resistance.cone), FORCE(resistance.pulled_friction), plain(resistance.cone_share)
    return [
        Step(
            label=text("Share of the friction that the cone of sand allows"),
            formula=f"{MOST_CONES:g} W_c / R_0",
            numbers=line("{} x {} / {} = {}", *numbers),
            source=text("Assumption"),
        )
    ]


def _shaft_steps(state: State, resistance: AxialResistance) -> list[Step]:
    design = state.design
    perimeters = {part.perimeter for part in resistance.contacts}
    terms = chain(
        " + ",
        (
            chain(
                " x ",
                [
                    *[LENGTH(part.perimeter)] * (len(perimeters) > 1),
                    PRESSURE(part.friction),
                    LENGTH(part.stratum.thickness),
                    *[plain(part.share)] * (part.share < 1),
                ],
            )
            for part in resistance.contacts
        ),
    )
    common = map(LENGTH, perimeters if len(perimeters) == 1 else ())
    formula, limited = design.axial_method.shaft_formula, _cone_steps(resistance)
    if limited:
        formula = text("{formula}; times the share that the cone allows", formula=formula)
    if resistance.backfill and any(part.kind == "loosened" for part in resistance.contacts):
        kept = resistance.backfill.ring.shaft
        formula = text("{formula}; x {share:g} in loosened ground", formula=formula, share=kept)
    step = Step(
        label=text("Shaft resistance"),
        formula=formula,
        numbers=product(
            plain(design.slope_factors["friction"]),
            *[plain(resistance.cone_share)] * bool(limited),
            *common,
            line("({})", terms or FORCE(0)),
            equals=FORCE(resistance.shaft),
        ),
        source=design.axial_method.source,
    )
    return [*strength_steps(resistance), *limited, step]


def _tip_steps(resistance: AxialResistance) -> list[Step]:
    method, pile = resistance.realisation.design.axial_method, resistance.pile
    area, tip = method.bearing_area(pile), one(resistance.tip)
    formula = text("{formula}; averaged near the boundaries of layers", formula=method.tip_formula(pile))
    if (share := resistance.depth_share) < 1:
        formula = text("{formula}; in sand, times {share:.3g} for so shallow a tip", formula=formula, share=share)
    if one(resistance.intact_tip_pressure) == resistance.punching_limit:
        formula = text(
            "R_p = q_p A_p; the pressure is what a weaker layer below bears, with the load spreading at 1 in 2"
        )
    step = Step(
        label=text("Resistance of the helices") if pile.helices or pile.pulled else text("Tip resistance"),
        formula=formula,
        numbers=product(PRESSURE(tip / area), AREA(area), equals=FORCE(tip)),
        source=method.source,
    )
    return [*tip_steps(resistance), step]


def _cone_warnings(nominal: AxialResistance) -> Iterator[str]:
    if (friction := one(nominal.pulled_friction)) > (cone := one(nominal.cone)):
        yield text(
            "The friction of {friction} is more than lifts the sand round so short a pile, a cone of {cone}. No more "
            "than {most:g} times that is counted, an assumption; confirm it with a pull test.",
            friction=figure(friction, "kN"),
            cone=figure(cone, "kN"),
            most=MOST_CONES,
        )


def _plate_warnings(nominal: AxialResistance) -> Iterator[str]:
    design = nominal.realisation.design
    section, pile = design.section, design.project.pile
    needed = one(nominal.ultimate) / torque_factor(section.diameter)
    if needed > (yielding := section.torsion_modulus * pile.strength_of(section) / math.sqrt(3)):
        yield text(
            "Screwing this pile in takes a torque of about {needed} (Perko), and its shaft yields at {yielding}. It "
            "may not reach its depth.",
            needed=figure(needed, "kNm", 2),
            yielding=figure(yielding, "kNm", 2),
        )
    if design.project.backfill:
        yield text("Helices in or under an old hole bear as if its backfill were a layer of clay: an assumption.")
    if pile.spacing and pile.spacing < _PLATES_APART * design.tip_diameter:
        yield text(
            "The piles are less than 3 helix diameters apart, so their helices share the same ground. Each holds less "
            "than is shown here: check them as a group."
        )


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
        nominal = nominal_resistance(design, f"{self.resistance}_model")
        yield from _cone_warnings(nominal)
        yield from _plate_warnings(nominal) if design.axial_pile.helices else ()

    def source(self, design: Design) -> str:
        return factor_source(design, self.resistance)

    def factor_text(self, state: State) -> str:
        return plain(ground_factor(state, self.resistance))

    def ratio_steps(self, state: State, label: str, formula: str, allowed: str, measure: Measure = FORCE) -> list[Step]:
        """`allowed` is the working of the capacity."""
        demand, use = max(one(self.compare(state)[0]), 0), max(one(self.utilisation(state)), 0)
        numbers = line("{} / ({}) = {}", measure(demand), allowed, figure(use))
        step = Step(label=label, formula=formula, numbers=numbers, source=self.source(state.design))
        return [*steps_from_tests(state, self.resistance), step]


class Uplift(_OnTheShaft):
    name = "uplift"

    def applies(self, design: Design, case: LoadCase) -> bool:
        return lifts(case)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        resistance = AxialResistance.of(state.realisation, "uplift_model")
        friction = resistance.ultimate / ground_factor(state, self.resistance)
        return -state.load("axial"), (friction + counted_weight(state)) * state.draw["uplift_model"]

    def steps(self, state: State) -> list[Step]:
        resistance, method = AxialResistance.of(state.realisation, "uplift_model"), state.design.axial_method
        helices = _tip_steps(resistance) if one(resistance.tip) else []
        ground = f"{method.uplift_share:g} R_f" if method.uplift_share != 1 else "R_f"
        formula = f"({ground} + R_p) / gamma" if helices else f"{ground} / gamma"
        held = FORCE(resistance.shaft)
        held = line("{} x {}", plain(method.uplift_share), held) if method.uplift_share != 1 else held
        held = line("({} + {})", held, FORCE(resistance.tip)) if helices else held
        allowed = line("{} / {}", held, self.factor_text(state))
        if resistance.weight:
            formula += " + gamma_G W_p"
            allowed = line(
                "{} + {} x {}", allowed, plain(counted_weight(state) / resistance.weight), FORCE(resistance.weight)
            )
        last = self.ratio_steps(state, text("Uplift"), f"U / ({formula})", allowed)
        return [*_shaft_steps(state, resistance), *helices, *last]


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
        if is_footing(design):
            yield text("The footing's weight, less that of the soil it replaces, is added to the compression.")
        elif not design.of_steel:
            yield text(
                "The pile's own weight is not added to the compression: the soil it replaces is taken to offset it."
            )
        if design.axial_method.bearing_area(design.axial_pile) < design.section.gross_area:
            yield text("An open tip bears on its steel alone, with no soil plug: an assumption on the safe side.")
        if design.project.ground.depth < design.embedment + PUNCHING_DEPTH * design.tip_diameter:
            yield text("No weaker ground lies below the last layer, within 5 diameters of the tip: an assumption.")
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
        if (share := nominal.depth_share) < 1:
            yield text(
                "The tip is less than 5 diameters deep, which is shallower than {method} was made for. Its pressure in "
                "sand is cut in proportion, to {share:.2f} (after Meyerhof).",
                method=design.axial_method.name,
                share=share,
            )
        if one(nominal.intact_tip_pressure) == nominal.punching_limit:
            yield text("A weaker layer below the tip limits its resistance. Check the settlement of that layer.")
        if design.project.backfill:
            yield from tip_warnings(design.project.backfill, design.embedment, design.tip_diameter)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        resistance = AxialResistance.of(state.realisation, "compression_model")
        ultimate = resistance.ultimate * state.draw["compression_model"]
        load = state.load("axial") + state.case.weight_factor * added_weight(state.design)
        return load, ultimate / ground_factor(state, self.resistance)

    def steps(self, state: State) -> list[Step]:
        resistance = AxialResistance.of(state.realisation, "compression_model")
        allowed = line("({} + {}) / {}", FORCE(resistance.shaft), FORCE(resistance.tip), self.factor_text(state))
        last = self.ratio_steps(state, text("Compression"), "N / ((R_f + R_p) / gamma)", allowed)
        if weight := added_weight(state.design):
            load, factor = FORCE(state.load("axial")), plain(state.case.weight_factor)
            numbers = line("{} + {} x {} = {}", load, factor, FORCE(weight), FORCE(self.compare(state)[0]))
            label = text("Load with the footing's net weight")
            last.insert(0, Step(label=label, formula="N + gamma_G W_p", numbers=numbers, source=text("Statics")))
        return [*_shaft_steps(state, resistance), *_tip_steps(resistance), *last]


class Twisting(_OnTheShaft):
    name = "twisting"
    unit = ("kNm", 1.0)

    def applies(self, design: Design, case: LoadCase) -> bool:
        return acts(case, "torsion")

    def _model(self, design: Design) -> str:
        """What is known of pulling a helix is known of its plates, and they resist no torque."""
        return "twisting_model" if design.axial_pile.helices else "uplift_model"

    def uses_in(self, design: Design) -> tuple[str, ...]:
        return (self._model(design), *_SHAFT_UNCERTAINTIES)

    def _judged(self, state: State) -> State:
        """Without the good news of tests on a helix."""
        if not (state.design.tests and state.design.axial_pile.helices):
            return state
        untested = replace(state, realisation=Realisation(replace(state.design, tests=None), state.draw))
        return max(state, untested, key=lambda each: ground_factor(each, self.resistance))

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("Torque is resisted by the friction of uplift, acting on the shaft's own surface: an assumption.")

    def source(self, design: Design) -> str:
        return text("Assumption: the factor is that of uplift")

    def compare(self, state: State) -> tuple[Samples, Samples]:
        torque = AxialResistance.of(state.realisation, "uplift_model").torque * state.draw[self._model(state.design)]
        return np.abs(state.load("torsion")), torque / ground_factor(self._judged(state), self.resistance)

    def steps(self, state: State) -> list[Step]:
        resistance = AxialResistance.of(state.realisation, "uplift_model")
        state = self._judged(state)
        allowed = line("{} / {}", MOMENT(resistance.torque), self.factor_text(state))
        last = self.ratio_steps(state, text("Twisting"), "T / (T_u / gamma)", allowed, MOMENT)
        return [*_shaft_steps(state, resistance), *last]


class InclinedPull(LimitState):
    """Uplift and horizontal load from the same gust."""

    name = "inclined_pull"
    unit = ("", 1.0)
    uses = (*Uplift.uses, *Overturning.uses)
    tested_by = ("uplift", "overturning")

    def applies(self, design: Design, case: LoadCase) -> bool:
        return lifts(case) and bends(case)

    def trend(self, design: Design) -> Trend:
        return "any" if Overturning().trend(design) == "any" else Uplift().trend(design)

    def needs(self, design: Design) -> Needs:
        return (*design.needs_for_shaft(), *overturning_method(design).needs(design))

    def needs_when_sampled(self, design: Design) -> Needs:
        return design.needs_to_overturn()

    def shown(self, state: State) -> tuple[float, float, str]:
        return self.in_proportion(state, np.hypot(np.minimum(state.load("axial"), 0), state.load("horizontal")), "kN")

    def assumptions(self, design: Design) -> Iterator[str]:
        yield text("Uplift and overturning interact on an ellipse: an assumption.")

    def _shares(self, state: State) -> tuple[Samples, Samples]:
        return np.maximum(Uplift().utilisation(state), 0), Overturning().of_the_soil(state)

    def compare(self, state: State) -> tuple[Samples, Samples]:
        return np.hypot(*self._shares(state)), 1.0

    def steps(self, state: State) -> list[Step]:
        uplift, overturning = map(plain, self._shares(state))
        return [
            Step(
                label=text("Uplift with overturning"),
                formula="sqrt((U / U_a)^2 + (H / H_a)^2)",
                numbers=f"sqrt({uplift}^2 + {overturning}^2) = {figure(one(self.utilisation(state)))}",
                source=text("Assumption"),
            )
        ]
