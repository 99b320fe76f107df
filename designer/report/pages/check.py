"""The code check as a page."""

from designer.checks.code_check import CheckResult, Utilisation
from designer.checks.lateral_summary import UNITS
from designer.checks.limit_state import bends
from designer.core.wording import figure, named, sentences
from designer.report.charts.elevation import elevation_chart
from designer.report.charts.embedment import utilisation_chart
from designer.report.charts.lateral import lateral_charts
from designer.report.page import Chapter, Grid, Page, Part
from designer.report.pages.design import design_chapters, note_parts, on_terminal, pile_name, subject_of
from designer.report.pages.settlement import settlement_parts
from designer.report.pages.workings import check_workings, utilisation_text, verdict_text
from pile_models.messages import text

_WORTH_TESTING = 0.1  # utilisation
_LATERAL_LABELS = {
    "ground_deflection": text("Deflection at the ground"),
    "ground_rotation": text("Rotation at the ground"),
    "top_deflection": text("Deflection at the top"),
    "max_moment": text("Largest moment"),
    "max_moment_depth": text("Depth of the largest moment"),
    "rotation_centre_depth": text("Depth of the centre of rotation"),
    "ultimate_load": text("Ultimate load of the soil"),
    "ultimate_moment": text("Its moment at the ground"),
    "broms_load": text("Broms's short pile, for comparison"),
    "chang_deflection": text("Chang's endless pile, for comparison"),
    "chang_length": text("Chang's length, pi / beta"),
    "load_at_tenth_diameter": text("Load at a deflection of 0.1 D"),
    "first_yield_load": text("Load at first yield of the steel"),
}


def _row(name: str, check: Utilisation, with_case: bool) -> tuple[str, ...]:
    amounts = (figure(value, check.shown[2]) for value in check.shown[:2])
    return (
        named(name),
        *amounts,
        utilisation_text(check.utilisation),
        verdict_text(check.passed),
        *[check.case] * with_case,
    )


def checks_grid(result: CheckResult) -> Grid:
    with_case = len(result.design.loading.cases) > 1 or result.design.project.code.name != "japan"
    rows = [_row(name, check, with_case) for name, check in result.checks.items()]
    if "concrete" not in result.checks and result.concrete_moment is not None:
        rows.append(
            (named("concrete"), figure(result.concrete_moment, "kNm"), "-", "-", text("not checked"), *[""] * with_case)
        )
    note: str = text(
        "Where loads interact, the leading one is shown, and the most of it that passes with the rest in proportion."
    )
    if (buckling := result.checks.get("buckling")) and bends(buckling.state.case):
        note = sentences(note, text("Buckling counts the bending too, so what it allows is not an axial capacity."))
    return Grid(
        title=text("Code checks"),
        columns=(
            text("Check"),
            text("Demand"),
            text("Allowed"),
            text("Utilisation"),
            "",
            *[text("Load case")] * with_case,
        ),
        rows=rows,
        note=sentences(note, text("Utilisations are rounded up, here and in headings.")),
    )


def takeaway_grid(result: CheckResult) -> Grid:
    tested = any(item.tests for item in result.takeaways)
    return Grid(
        title=text("For the specification"),
        columns=(
            text("Load"),
            text("Allowed"),
            text("Proof load"),
            *(text("Tests"), text("Lowest ratio"), text("Skin friction")) * tested,
        ),
        rows=[
            (
                named(item.mode),
                figure(item.allowed, "kN"),
                figure(item.proof_load, "kN"),
                *(str(item.tests), figure(item.lowest), figure(item.skin_friction, "kPa")) * tested,
            )
            for item in result.takeaways
            if item.proof_load and (item.tests or result.checks[item.mode].utilisation > _WORTH_TESTING)
        ],
        note=text(
            "A test of this pile that holds the proof load satisfies the code in that mode. A sideways test is "
            "loaded at the load point. The ratio is measured over predicted, and the friction is the mean ultimate "
            "that it implies."
        )
        if tested
        else text(
            "A test of this pile that holds the proof load satisfies the code in that mode. A sideways test is "
            "loaded at the load point."
        ),
    )


def response_parts(result: CheckResult) -> list[Part]:
    lateral, axial = result.lateral, result.axial
    response = [
        (label, figure(lateral.figures[name] * UNITS[name][1], UNITS[name][0]))
        for name, label in _LATERAL_LABELS.items()
        if name in lateral.figures
    ]
    if response and lateral.state and len(result.design.loading.cases) > 1:
        response.insert(0, (text("Load case"), lateral.state.case.name))
    resistances = ((text("Shaft"), axial.shaft), (text("Tip"), axial.tip), (text("Uplift"), axial.uplift))
    loaded = {"uplift", "compression"} & result.checks.keys()
    return [
        Grid(title=text("Lateral response"), rows=response),
        Grid(
            title=text("Ultimate axial resistance"),
            rows=[(label, figure(value, "kN")) for label, value in resistances if value is not None],
            report_only=not loaded,
        ),
        *settlement_parts(result),
    ]


def check_chapters(result: CheckResult) -> list[Part]:
    response, (governing, *others) = response_parts(result), check_workings(result)
    return [
        Chapter(title=text("The governing check"), build=lambda: [governing]),
        Chapter(title=text("Workings of the other checks"), build=lambda: others, appendix=True),
        *on_terminal(response),
        Chapter(
            title=text("Response of the pile"),
            build=lambda: [*response, *lateral_charts(result), utilisation_chart(result.design)],
            appendix=True,
        ),
    ]


def check_page(result: CheckResult) -> Page:
    values = {
        "code": result.design.project.code.name,
        "pile": pile_name(result.design),
        "check": named(result.governing),
        "use": utilisation_text(result.checks[result.governing].utilisation),
    }
    if result.passed:
        verdict = text("PASS: {pile}. The governing check is {check} ({use}), by {code}.", **values)
    else:
        verdict = text("FAIL: {pile}. The governing check is {check} ({use}), by {code}.", **values)
    return Page(
        title=text("Code check"),
        verdict=verdict,
        passed=result.passed,
        subject=subject_of(result.design),
        parts=[
            checks_grid(result),
            takeaway_grid(result),
            elevation_chart(result.design),
            *design_chapters(result.design, result.notes, unread=("uncertainty", "target", "search")),
            *check_chapters(result),
            *note_parts(result.notes),
        ],
        warnings=result.warnings,
    )
