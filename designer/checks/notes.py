"""What a reader must be told about a design: derived values, assumptions and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from designer.assembly.derived_curves import curves_hold_holes, derived_curve_warnings
from designer.assembly.design import Design
from designer.assembly.gravel_piles import improvement_assumptions, improvement_warnings
from designer.assembly.ground import layer_number, rules_for
from designer.assembly.kinds import stronger_ground_warning
from designer.assembly.old_holes import backfill_assumptions, backfill_warnings
from designer.assembly.state import Realisation, State
from designer.checks.from_tests import reach
from designer.checks.limit_state import LimitState, bends, lifts, presses
from designer.checks.registry import active_checks, switched_off
from designer.checks.untested import ground_warnings
from designer.checks.unused import unused_keys
from designer.codes import code_of
from designer.core.wording import named
from designer.project.structure import Sign, Solar
from pile_models.arrays import one
from pile_models.ground.slope import TESTED_SLOPE
from pile_models.messages import text
from pile_models.sections.corrosion import zinc_life
from pile_models.springs import LAWS
from pile_models.springs.cpt_sand import LONGEST_TESTED
from pile_models.springs.soft_clay import STRONGEST_SOFT_CLAY


@dataclass(frozen=True, kw_only=True)
class Derived:
    """A soil property that the project does not give."""

    layer: int
    label: str
    name: str
    top: float
    bottom: float
    rule: str


@dataclass(frozen=True, kw_only=True)
class Notes:
    derived: tuple[Derived, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    switched_off: tuple[str, ...]

    def contents(self) -> dict[str, object]:
        derived = [
            {"layer": item.layer, "name": item.name, "values": [item.top, item.bottom], "rule": item.rule}
            | {"unit": PROPERTY_UNITS.get(item.name, "")}
            for item in self.derived
        ]
        return {"switched_off": self.switched_off, "derived": derived, "assumptions": self.assumptions}


_STRESSES = ("su", "qu", "g0", "modulus", "qt", "cohesion", "e50_ref", "eoed_ref", "eur_ref", "g0_ref", "p_ref")
PROPERTY_UNITS = {"dilation": "deg", "phi": "deg", "k": "kN/m3", **dict.fromkeys(_STRESSES, "kPa")}


def notes_on(design: Design) -> Notes:
    """Raises InputError where a method has no meaning for the design."""
    checks, off = active_checks(design), switched_off(design)
    assumptions = [*design.loading.assumptions, *_assumptions(design)]
    warnings = [*design.project.origin.warnings, *design.loading.warnings, *_warnings(design, off)]
    warnings += [*unused_keys(design, checks), *_better_methods(design, checks), *_about_the_tests(design, checks)]
    for limit in checks:
        assumptions += limit.assumptions(design)
        warnings += limit.warnings(design)
    return Notes(
        derived=_derived(design),
        assumptions=tuple(dict.fromkeys(assumptions)),
        warnings=tuple(dict.fromkeys(warnings + spring_warnings(design) + ground_warnings(design))),
        switched_off=off,
    )


def spring_warnings(design: Design) -> list[str]:
    """Where the pile is outside the range of its spring laws. Raises InputError where they turn meaningless."""
    if not any(map(bends, design.loading.cases)) or not design.has(design.needs_to_deflect()):
        return []
    pile = State(Realisation(design), max(design.loading.cases, key=bends)).pile
    try:
        return [
            note for part in pile.strata if part.stiffness for note in LAWS[part.springs].range_warnings(pile, part)
        ]
    except ValueError as error:
        raise design.project.error("method.lateral", str(error)) from None


def _derived(design: Design) -> tuple[Derived, ...]:
    ground = design.project.ground
    found: dict[tuple[int, str], Derived] = {}
    needs = (need for limit in active_checks(design) for need in limit.needs(design))
    for stratum, name in sorted(needs, key=lambda need: need[0].top):
        number = layer_number(ground, stratum)
        if rule := rules_for(ground.layers[number - 1]).get(name):
            top, bottom = map(float, stratum.properties[name])
            top = found[number, name].top if (number, name) in found else top
            found[number, name] = Derived(
                layer=number,
                label=design.project.layer_label(number),
                name=name,
                top=top,
                bottom=bottom,
                rule=rule.source,
            )
    return tuple(found.values())


def _assumptions(design: Design) -> Iterator[str]:
    project, ground, cases = design.project, design.project.ground, design.loading.cases
    reached = ground.layers[: layer_number(ground, design.strata[-1])]
    if any("unit_weight" not in layer.model_fields_set for layer in reached):
        yield text("A layer with no unit weight weighs 18 kN/m3: an assumption.")
    if ground.water is None:
        yield text("ground.water is not given, so the ground is taken as dry.")
    elif ground.tested_water is None and not ground.file and any(layer.qc for layer in reached):
        yield text(
            "The cone is taken to have found the water at its level for design. If it stood lower, the sand is looser "
            "than derived: give ground.tested_water."
        )
    yield from backfill_assumptions(project.backfill)
    yield from improvement_assumptions(project)
    if not design.of_steel and project.pile.modulus is None:
        yield text("The concrete has a modulus of 25 GPa and is uncracked: an assumption.")
    yield from _corrosion(design)
    yield from code_of(project).assumptions(design)
    if project.post:
        yield text("The post is fixed rigidly to the pile. Its socket, base plate and anchor bolts are not checked.")
    if project.pile.spacing:
        yield text(
            "Close neighbours leave this pile {share:.2f} of its lateral reaction, as in the last of {rows} row(s) "
            "(FHWA GEC-9). The axial resistance of the group is not checked.",
            share=design.group_factor if any(map(bends, cases)) else 1.0,
            rows=project.pile.rows,
        )
    if ground.slope and any(map(bends, cases)):
        factors = design.slope_factors
        if ground.slope_stiffness is None:
            yield text(
                "Loads reverse, so they act down the slope: the springs keep {share:.2f} of their stiffness (NEDO "
                "2023).",
                share=factors["stiffness"],
            )
        if ground.slope_pressure is None:
            yield text(
                "The ultimate pressure keeps {share:.2f} on the slope: an assumption.", share=factors["pressure"]
            )
    if ground.slope and ground.slope_friction is None and any(lifts(case) or presses(case) for case in cases):
        yield text(
            "Shaft friction keeps {share:.2f} on the slope: an assumption.", share=design.slope_factors["friction"]
        )


def _corrosion(design: Design) -> Iterator[str]:
    project = design.project
    for label, table in ((text("Pile"), project.pile if design.of_steel else None), (text("Post"), project.post)):
        if table and (life := table.durability):
            yield text(
                "{member}: any zinc lasts {zinc:.0f} of the {years:g} years, and each exposed face then loses "
                "{loss:.2f} mm (EN 1993-5, {exposure}; FHWA's rates for zinc in mild soil).",
                member=label,
                zinc=min(zinc_life(life.galvanising, life.exposure), life.years),
                years=life.years,
                loss=table.loss * 1e3,
                exposure=life.exposure,
            )
        elif table and not table.corrosion:
            yield text("Nothing is allowed for corrosion.")


def _about_the_tests(design: Design, checks: Sequence[LimitState]) -> Iterator[str]:
    if (tests := design.tests) is None:
        return
    yield from tests.warnings
    for mode in sorted({mode for limit in checks for mode in limit.tested_by} & tests.ratios.keys()):
        weight, differs = reach(design, mode)
        yield from stronger_ground_warning(design, mode, tests.kinds[mode])
        if tests.site is not None and weight < 1:
            yield text(
                "This pile differs from the tested ones, so what the {mode} tests gain counts {weight:.0%}. To count "
                "it in full, set uncertainty.extend_tests = [{keys}].",
                mode=named(mode),
                weight=weight,
                keys=", ".join(f'"{aspect}"' for aspect in differs),
            )


def _warnings(design: Design, off: tuple[str, ...]) -> Iterator[str]:
    project = design.project
    if project.ground.slope > TESTED_SLOPE:
        yield text(
            "The slope of {slope:g} degrees is beyond the 30 that were tested. Check the stability of the slope "
            "itself.",
            slope=project.ground.slope,
        )
    on_intact_springs = any(map(bends, design.loading.cases)) and not curves_hold_holes(project)
    yield from backfill_warnings(project.backfill, design.section, bent=on_intact_springs)
    yield from derived_curve_warnings(design)
    yield from improvement_warnings(project.improvement, design.strata)
    if design.loading.biaxial and (design.section.weak_axis or design.upright.section.weak_axis):
        yield text(
            "Loads about both axes are checked as resultants about the weak one. Check lateral-torsional buckling "
            "about the strong axis, and the two moments together, separately."
        )
    if "overturning" in off:
        yield text("Overturning is switched off. A small deflection does not show that the pile is safe.")
    if not design.of_steel:
        yield (
            text("The concrete is checked only in bending: not its shear, its axial load or its bars.")
            if project.pile.moment_capacity and "concrete" not in off
            else text("The strength of the concrete pile itself is not checked.")
        )
        if isinstance(project.structure, Sign) and project.post is None:
            yield text("The concrete goes on up as the sign's post. For a steel post on a footing, add [post].")
    if (
        project.code.name != "japan"
        and project.method.axial in ("aij-small", "mlit-1113")
        and any(lifts(case) or presses(case) for case in design.loading.cases)
        and "axial" not in project.method.model_fields_set
    ):
        yield text('method.axial is not given, so it is the Japanese aij-small. Consider "given", "api" or "cpt".')
    if project.pile.head == "fixed" and any(map(bends, design.loading.cases)):
        yield _about_the_head(design)
    if design.linear and "second_order" in project.method.model_fields_set and project.method.second_order:
        yield text("Linear springs are solved to first order: compression does not amplify the deflection.")


def _about_the_head(design: Design) -> str:
    if isinstance(design.project.structure, Sign | Solar):
        return text('Nothing holds the head of a post under a sign or an array, so head = "fixed" is taken as free.')
    if not design.fixed_head:
        return text(
            "A fixed head would take the given moment itself, and the pile would never feel it. The head is taken as "
            "free, under that moment. If a cap really holds the head, give no moment."
        )
    return text(
        "A fixed head needs a cap or a frame that stops it turning, {height:g} m above the ground, and carries the "
        "pile's moment. That is not checked. A lone post has a free head.",
        height=max(case.height for case in design.loading.cases),
    )


def _better_methods(design: Design, checks: Sequence[LimitState]) -> Iterator[str]:
    """Where the layers give what a better-supported method takes."""
    modes, strata = {mode for limit in checks for mode in limit.tested_by}, design.shaft_strata
    ground, method, pile = design.project.ground, design.project.method.axial, design.axial_pile
    layers = [ground.layers[layer_number(ground, stratum) - 1] for stratum in strata]
    if not layers:
        return
    if modes & {"uplift", "compression"} and method in ("aij-small", "mlit-1113"):
        if all(layer.qc for layer in layers) and (design.section.shape in ("tube", "solid") or pile.helices):
            yield text(
                'These layers have cone resistances, and load tests bear out axial = "cpt" better than {method}.',
                method=method,
            )
        in_clay = sum(
            part.thickness
            for part, layer in zip(strata, layers, strict=True)
            if layer.soil == "clay" and (layer.su or layer.qu)
        )
        if not pile.helices and in_clay > design.embedment / 3:
            yield text(
                "With su given, {method} overrates friction in clay: by aij-small, driven piles carried 0.6 of their "
                'prediction and bored ones 0.4. Test the pile, or use axial = "api" or "cpt".',
                method=method,
            )
    if modes & {"lateral", "overturning"}:
        laws = {stratum.springs for stratum in strata}
        short_tube = design.section.shape == "tube" and design.embedment <= LONGEST_TESTED * design.section.width
        if short_tube and "cpt-sand" not in laws and all(layer.qc and layer.soil == "sand" for layer in layers):
            yield text('For a short tube in sand with cone resistances, load tests bear out lateral = "cpt-sand" best.')
        if "stiff-clay" in laws and ground.water is not None and ground.water <= 0:
            yield text("stiff-clay is for clay above water. Under free water it softens far more.")
        if laws & {"matlock", "api-clay"} and all(
            part.cohesive and one(part.mean("su")) > STRONGEST_SOFT_CLAY for part in strata
        ):
            yield text('lateral = "stiff-clay" was made for clay as stiff as this.')
