"""The chapters that let a checker follow one design by hand: its section, its loads and each check."""

import math
from collections.abc import Iterator

from designer.assembly.design import Design
from designer.assembly.ground import layer_number
from designer.assembly.state import State
from designer.checks.code_check import CheckResult, NominalStates, Utilisation
from designer.checks.limit_state import bends
from designer.core.wording import figure, named, sentences
from designer.report.page import Grid, Part, Workings
from designer.report.pages.inputs import DEFAULT, DERIVED, GIVEN
from pile_models.arrays import one
from pile_models.messages import text
from pile_models.sections.section import Section

_COMPONENTS = ("horizontal", "moment", "axial", "torsion")


def utilisation_text(value: float) -> str:
    """Rounded up, so that a pile that fails never shows 1.00."""
    return f"{math.ceil(value * 100 - 1e-7) / 100:.2f}" if math.isfinite(value) else text("no equilibrium")


def verdict_text(passed: bool) -> str:
    return text("pass") if passed else text("FAIL")


def _section_note(section: Section) -> str:
    corroded = text("Structural properties are after corrosion; the width, perimeter, tip area and mass are before it.")
    if section.shape in ("tube", "screw"):
        tube = text("Zt = 2 Z, As = A / 2, and the local buckling factor is min(1, 0.8 + 5 t / D).")
        return sentences(corroded, tube)
    return "" if section.shape == "solid" else corroded


def section_grid(design: Design) -> Grid:
    section, pile = design.section, design.project.pile

    def row(label: str, symbol: str, value: float, unit: str, origin: str = DERIVED) -> tuple[str, ...]:
        return label, symbol, figure(value, unit, 4), origin

    steel = [
        row(text("Section modulus"), "Z", section.section_modulus * 1e6, "cm3"),
        row(text("Torsional modulus"), "Zt", section.torsion_modulus * 1e6, "cm3"),
        row(text("Shear area"), "As", section.shear_area * 1e4, "cm2"),
        row(
            text("Design strength F"),
            "F",
            pile.strength_of(section) / 1e3,
            "N/mm2",
            GIVEN if pile.strength else DERIVED,
        ),
        row(text("Local buckling factor"), "", section.local_buckling, ""),
    ]
    installation = pile.installation_of(section)
    return Grid(
        title=text("Section {name}", name=section.name),
        columns=(text("Property"), text("Symbol"), text("Value"), text("Origin")),
        rows=[
            row(text("Width facing the load"), "B", section.width * 1e3, "mm"),
            row(text("Area"), "A", section.area * 1e4, "cm2"),
            row(text("Second moment of area"), "I", section.inertia * 1e8, "cm4"),
            row(text("Modulus E"), "E", design.modulus / 1e3, "N/mm2", GIVEN if pile.modulus else DEFAULT),
            *(steel if design.of_steel else []),
            row(text("Perimeter"), "", section.shaft_perimeter, "m"),
            row(text("Tip area"), "Ap", pile.tip_area(section), "m2"),
            (text("Installation"), "", installation, GIVEN if pile.installation else DEFAULT),
            row(text("Mass per metre"), "", section.mass_per_metre, "kg/m"),
            row(text("Length of pile and post"), "", design.length, "m"),
        ],
        note=_section_note(section),
        widths=(38, 24, 22, 16),
    )


def strata_grid(design: Design) -> Grid:
    """What the formulas for the soil need besides its properties."""
    factors = design.slope_factors
    on_slope = text(
        "Slope factors: {stiffness:.3g} on stiffness, {pressure:.3g} on ultimate pressure, {friction:.3g} on friction.",
        **factors,
    )
    scoured = text(
        "In the lateral workings, depths and heights are from the surface left after {scour:g} m of scour.",
        scour=design.project.ground.scour,
    )
    return Grid(
        title=text("Ground that resists along the pile"),
        columns=(text("Layer"), text("Depth (m)"), text("Soil"), text("Springs"), text("Effective stress (kPa)")),
        rows=[
            (
                str(layer_number(design.project.ground, stratum)),
                f"{stratum.top:g} ... {stratum.bottom:g}",
                named(stratum.soil),
                stratum.springs if any(map(bends, design.loading.cases)) else "-",
                " ... ".join(figure(one(end), digits=4) for end in stratum.properties["stress"]),
            )
            for stratum in design.shaft_strata
        ],
        note=sentences(on_slope if min(factors.values()) < 1 else "", scoured if design.project.ground.scour else ""),
    )


def _term(state: State) -> str:
    return text("long term") if state.case.long_term else text("short term")


def load_parts(design: Design) -> Iterator[Part]:
    yield Workings(title=text("Derivation of the loads"), steps=design.loading.steps)
    yield Grid(
        title=text("Load cases"),
        columns=(text("Load case"), text("Duration"), "H (kN)", "M (kNm)", "N (kN)", "T (kNm)", "h (m)"),
        rows=[
            (
                state.case.name,
                _term(state),
                *(figure(one(state.load(component)), digits=4) for component in _COMPONENTS),
                figure(state.case.height, digits=4),
            )
            for state in NominalStates(design).under(design.loading.cases)
        ],
        note=text(
            "Unfactored loads at the load point, h above the ground: horizontal H, moment M (turning with a positive "
            "H), axial N (compression is positive) and torsion T."
        ),
    )


def _workings(name: str, check: Utilisation) -> Workings:
    values = {"check": named(name), "use": utilisation_text(check.utilisation), "verdict": verdict_text(check.passed)}
    remark = (
        text("The utilisation in the heading is rounded up.")
        if math.isfinite(check.utilisation)
        else text("The pile cannot carry this load, so a dash stands for each value that does not exist.")
    )
    case = text("Worst load case: {case}, {term}.", case=check.case, term=_term(check.state))
    return Workings(title=text("{check}: {use}, {verdict}", **values), steps=check.steps, note=sentences(case, remark))


def check_workings(result: CheckResult) -> list[Workings]:
    """The governing check comes first."""
    names = sorted(result.checks, key=lambda name: name != result.governing)
    return [_workings(name, result.checks[name]) for name in names]
