"""The chapters that let a checker follow one design by hand: its section, its loads and each check."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from designer.assembly.design import Design
from designer.assembly.ground import layer_number
from designer.assembly.state import Realisation, State
from designer.checks.code_check import CheckResult, Utilisation
from designer.checks.limit_state import bends
from designer.codes import PURPOSES, code_cases, code_of
from designer.codes.american import AISC_MODULUS
from designer.codes.eurocode import EUROCODE_MODULUS
from designer.core.wording import figure, named, sentences
from designer.loads.cases import LoadCase
from designer.project.code import Code
from designer.project.member import Member
from designer.report.page import Grid, Part, Workings
from designer.report.pages.inputs import DEFAULT, DERIVED, GIVEN
from designer.report.pages.symbols import OF_CHECKS, OF_LOADS
from designer.report.spelt_out import in_words, section_name
from pile_models.arrays import one
from pile_models.messages import text
from pile_models.sections.section import SOLID, Section

_COMPONENTS = ("horizontal", "moment", "axial", "torsion")


def utilisation_text(value: float) -> str:
    """Rounded up, so that a pile that fails never shows 1.00."""
    return f"{math.ceil(value * 100 - 1e-7) / 100:.2f}" if math.isfinite(value) else text("no equilibrium")


def verdict_text(passed: bool) -> str:
    return text("pass") if passed else text("FAIL")


def _elastic_symbol(code: Code) -> str:
    """In the US, Z is the plastic modulus."""
    return "S" if code.is_american else "Z"


def _section_note(section: Section, code: Code) -> str:
    if section.shape in SOLID:
        return ""
    note = text("Structural properties are after corrosion; the width, perimeter, tip area and mass are before it.")
    tube = text(
        "Zt = 2 {elastic}, As = A / 2, and the local buckling factor is min(1, 0.8 + 5 t / D).",
        elastic=_elastic_symbol(code),
    )
    own_rules = text(
        "The code check has its own rules for local buckling, and takes kl only for a channel or a slender section."
    )
    return sentences(
        sentences(note, tube if section.shape in ("tube", "screw") else ""), "" if code.name == "japan" else own_rules
    )


def _modulus_rows(section: Section, table: Member, code: Code) -> list[tuple[str, ...]]:
    modulus = table.modulus_of(section) / 1e3
    if code.name != "japan" and table.is_steel(section) and not table.modulus:
        return [
            _row(text("Modulus E, in the AISC's strengths"), "E", AISC_MODULUS / 1e3, "N/mm2", DEFAULT)
            if code.is_american
            else _row(text("Modulus E, in the Eurocode's strengths"), "E", EUROCODE_MODULUS / 1e3, "N/mm2", DEFAULT),
            _row(text("Modulus E, in the analysis of the pile"), "E", modulus, "N/mm2", DEFAULT),
        ]
    return [_row(text("Modulus E"), "E", modulus, "N/mm2", GIVEN if table.modulus else DEFAULT)]


def _section_rows(section: Section, table: Member, code: Code) -> list[tuple[str, ...]]:
    local = text("Local buckling factor") if code.name == "japan" else text("Local buckling factor, for reliability")
    steel = [
        _row(text("Elastic section modulus"), _elastic_symbol(code), section.section_modulus * 1e6, "cm3"),
        _row(text("Torsional modulus"), "Zt", section.torsion_modulus * 1e6, "cm3"),
        _row(text("Shear area"), "As", section.shear_area * 1e4, "cm2"),
        _row(
            text("Design strength F"),
            "F",
            table.strength_of(section) / 1e3,
            "N/mm2",
            GIVEN if table.strength else DERIVED,
        ),
        _row(local, "kl", section.local_buckling, ""),
    ]
    return [
        _row(text("Width facing the load"), "B", section.width * 1e3, "mm"),
        _row(text("Area"), "A", section.area * 1e4, "cm2"),
        _row(text("Second moment of area"), "I", section.inertia * 1e8, "cm4"),
        *_modulus_rows(section, table, code),
        *(steel if table.is_steel(section) else []),
        _row(text("Mass for its length"), "", section.mass_per_metre, "kg/m"),
    ]


def _row(label: str, symbol: str, value: float, unit: str, origin: str = DERIVED) -> tuple[str, ...]:
    return label, symbol, figure(value, unit, 4), origin


def section_grids(design: Design) -> Iterator[Grid]:
    section, pile, post = design.section, design.project.pile, design.project.post
    code = design.project.code

    def grid(title: str, section: Section, rows: list[tuple[str, ...]]) -> Grid:
        columns = (text("Property"), text("Symbol"), text("Value"), text("Origin"))
        return Grid(title=title, columns=columns, rows=rows, note=_section_note(section, code), widths=(38, 24, 22, 16))

    in_the_ground = [
        _row(text("Perimeter"), "u", section.shaft_perimeter, "m"),
        _row(text("Tip area"), "Ap", pile.tip_area(section), "m2"),
        (text("Installation"), "", in_words(pile.installation_of(section)), GIVEN if pile.installation else DEFAULT),
        _row(text("Length of pile and post"), "", design.embedment + design.height, "m"),
    ]
    yield grid(
        text("Section {name}", name=section.name), section, [*_section_rows(section, pile, code), *in_the_ground]
    )
    if post:
        base = design.upright.section
        yield grid(
            text("Post {name}, at the ground", name=section_name(base.name)), base, _section_rows(base, post, code)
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
                in_words(stratum.springs) if any(map(bends, design.loading.cases)) else "-",
                " ... ".join(figure(one(end), digits=4) for end in stratum.properties["stress"]),
            )
            for stratum in design.shaft_strata
        ],
        note=sentences(on_slope if min(factors.values()) < 1 else "", scoured if design.project.ground.scour else ""),
    )


def _term(state: State) -> str:
    return text("long term") if state.case.long_term else text("short term")


def _cases_grid(title: str, design: Design, cases: Iterable[LoadCase]) -> Grid:
    states = [State(Realisation(design), case) for case in cases]
    return Grid(
        title=title,
        columns=(text("Load case"), text("Duration"), "H (kN)", "M (kNm)", "N (kN)", "T (kNm)", "h (m)", "M0 (kNm)"),
        rows=[
            (
                state.case.name,
                _term(state),
                *(figure(one(state.load(component)), digits=4) for component in _COMPONENTS),
                figure(state.case.height, digits=4),
                figure(one(state.load("moment") + state.load("horizontal") * state.case.height), digits=4),
            )
            for state in states
        ],
        note=text(
            "At the load point, h above the ground: horizontal load H, moment M (turning with a positive H), axial "
            "load N (compression is positive) and torsion T. M0 = M + H h is their moment about the ground."
        ),
    )


def load_parts(design: Design) -> Iterator[Part]:
    yield Workings(title=text("Derivation of the loads"), steps=design.loading.steps, symbols=OF_LOADS)
    grid = _cases_grid(text("Service loads"), design, design.loading.cases)
    share = text("Wind is 0.6 of its strength level.") if design.project.code.is_american else ""
    yield replace(grid, note=sentences(grid.note, share))


def code_parts(design: Design) -> Iterator[Part]:
    """The code's factors, and all its combinations unless they are just the service loads."""
    code = code_of(design.project)
    yield Grid(
        title=text("Factors [code.factors]"),
        columns=(text("Key"), text("Value"), text("Origin"), text("Meaning")),
        rows=[
            (name, f"{code[name]:g}", GIVEN if name in code.settings.factors else DEFAULT, factor.meaning)
            for name, factor in code.factors.items()
        ],
    )
    combined = dict.fromkeys(case for purpose in PURPOSES for case in code_cases(design, purpose))
    service = {case.name for case in design.loading.cases}
    if any(case.name not in service for case in combined):
        grid = _cases_grid(text("Combinations"), design, combined)
        yield replace(grid, rows=list(dict.fromkeys(map(tuple, grid.rows))))


def _workings(name: str, check: Utilisation) -> Workings:
    values = {"check": named(name), "use": utilisation_text(check.utilisation), "verdict": verdict_text(check.passed)}
    remark = (
        ""
        if math.isfinite(check.utilisation)
        else text("The pile cannot carry this load, so a dash stands for each value that does not exist.")
    )
    case: str = text("Worst load case: {case}, {term}.", case=check.case, term=_term(check.state))
    demand, allowed = (figure(value, check.shown[2]) for value in check.shown[:2])
    case = sentences(case, text("Demand {demand}, allowed {allowed}.", demand=demand, allowed=allowed))
    return Workings(
        title=text("{check}: {use}, {verdict}", **values),
        steps=check.steps,
        symbols=OF_CHECKS,
        note=sentences(case, remark),
    )


def check_workings(result: CheckResult) -> list[Workings]:
    """The governing check comes first."""
    names = sorted(result.checks, key=lambda name: name != result.governing)
    return [_workings(name, result.checks[name]) for name in names]
