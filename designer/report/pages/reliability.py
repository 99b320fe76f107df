"""The reliability of a design as a page."""

from collections.abc import Iterator
from dataclasses import replace

from designer.assembly.design import Design
from designer.checks.code_check import check_design
from designer.core.errors import ComputationError
from designer.core.wording import joined, named, sentences
from designer.gravel.saving import with_saving
from designer.reliability.analysis import LimitReliability, ReliabilityResult
from designer.reliability.estimate import Estimate
from designer.reliability.evidence import NO_EVIDENCE
from designer.report.charts.elevation import elevation_chart
from designer.report.charts.embedment import index_chart
from designer.report.charts.lateral import lateral_charts
from designer.report.charts.shares import share_charts
from designer.report.page import Chapter, Grid, Page, Part, Prose
from designer.report.pages.check import checks_grid, response_parts
from designer.report.pages.design import design_chapters, note_parts, on_terminal, pile_name, subject_of
from designer.report.pages.workings import check_workings, verdict_text
from pile_models.messages import text

_FELT = 0.03  # the least share that is listed
_BORROWING = ("twisting", "frost", "downdrag")  # checks that take their scatter from axial tests


def index_text(estimate: Estimate) -> str:
    return {None: "", "lower": "> ", "upper": "< "}[estimate.bound] + f"{estimate.beta:.2f}"


def _figures(estimate: Estimate) -> tuple[str, str, str]:
    interval = (
        "-" if estimate.bound else text("{low:.2f} to {high:.2f}", low=estimate.beta_low, high=estimate.beta_high)
    )
    chance = f"{estimate.pf:.3f}" if estimate.pf >= 0.01 else f"{estimate.pf:.1e}"
    return index_text(estimate), interval, {None: "", "lower": "< ", "upper": "> "}[estimate.bound] + chance


def _several_cases(result: ReliabilityResult) -> bool:
    return sum(case.sampled for case in result.design.loading.cases) > 1


def indices_grid(result: ReliabilityResult) -> Grid:
    rows = [
        (named(name), *_figures(limit), f"{limit.target:g}", verdict_text(limit.passed))
        for name, limit in result.limit_states.items()
    ]
    beside = (
        [(named("first_yield"), *_figures(result.first_yield), "-", text("not judged"))] if result.first_yield else []
    )
    return Grid(
        title=text("Reliability over {years:g} years", years=result.years),
        columns=(text("Check"), text("Index"), text("95% interval"), text("Probability"), text("Target"), ""),
        rows=[*rows, (text("any of them"), *_figures(result.system), "-", ""), *beside],
        note=text(
            "From {count:,} evaluations of the model. A check passes when the lower end of its interval meets the "
            "target.",
            count=result.evaluations,
        ),
    )


def _evidence(check: str, tests: str) -> str:
    if check in _BORROWING and tests != NO_EVIDENCE:
        return text("{tests}; these are axial tests, and none is of {check}", tests=tests, check=named(check))
    return tests


def evidence_grid(result: ReliabilityResult) -> Grid:
    return Grid(
        title=text("Load tests behind each index"),
        columns=(text("Check"), text("Evidence")),
        rows=[
            (named(name), _evidence(name, limit.evidence))
            for name, limit in result.limit_states.items()
            if limit.evidence
        ],
        note=text("Where no test is counted, the index rests on an assumed scatter."),
    )


def qualified(verdict: str, result: ReliabilityResult) -> str:
    """With what the verdict must not be read without: where its target came from, and how far the tests count."""
    project = result.design.project
    if project.origin.code_target:
        verdict = sentences(
            verdict,
            text(
                "The target, {index:.2f}, is the index of the code's pile without tests.", index=project.target.ultimate
            ),
        )
    if failing := [named(name) for name, limit in result.limit_states.items() if limit.fails_code]:
        said = text(
            "No test bears on {checks}, which must therefore pass the code too, and does not.", checks=joined(failing)
        )
        verdict = sentences(verdict, said)
    if coverage := result.variables.least_covered:
        verdict = sentences(
            verdict,
            text(
                "The load tests count only {weight:.0%}: they differ in {aspects}.",
                weight=coverage.weight,
                aspects=coverage.aspects,
            ),
        )
    code = text("The code is {code}.", code=project.code.name) if project.origin.code_target else ""
    return sentences(verdict, code)


def _drivers(limit: LimitReliability) -> str:
    return joined(
        text("{name} {share:.0%} (x {factor:.2f})", name=named(name), share=share, factor=limit.design_point[name])
        if name in limit.design_point
        else text("{name} {share:.0%}", name=named(name), share=share)
        for name, share in limit.importance.items()
        if share >= _FELT
    )


def _drivers_grid(result: ReliabilityResult) -> Grid:
    with_case = _several_cases(result)
    return Grid(
        title=text("What makes it fail"),
        columns=(
            text("Check"),
            text("Share of each uncertainty (and its multiplier at the design point)"),
            *[text("Load case")] * with_case,
        ),
        rows=[
            (named(name), _drivers(limit), *[limit.case or "-"] * with_case)
            for name, limit in result.limit_states.items()
            if limit.importance and limit.beta < limit.target + 2
        ],
    )


def _uncertainties_grid(result: ReliabilityResult) -> Grid:
    variables = result.variables
    rows = [(named(name), variables.describe(name), item.source) for name, item in variables.uncertainties.items()]
    target = result.design.project.target
    defaults = {
        "ultimate": text("ultimate {index:.1f}", index=target.ultimate),
        "service": text("service {index:.1f}", index=target.service),
    }
    if defaulted := [words for key, words in defaults.items() if key not in target.model_fields_set]:
        source = text("Defaults: ASCE 7-16 risk category I and EN 1990, as commonly quoted")
        rows.append((text("targets"), joined(defaulted), source))
    return Grid(
        title=text("Uncertainties"), columns=(text("Multiplier"), text("Distribution"), text("Source")), rows=rows
    )


def _method(result: ReliabilityResult) -> Prose:
    methods = joined(dict.fromkeys(named(limit.method) for limit in result.limit_states.values()))
    lines = [
        text(
            "Each uncertainty multiplies its nominal value. A sample fails a check when its demand exceeds its "
            "capacity, by the formulas of the code check without safety factors. A pile with no equilibrium has failed."
        ),
        text(
            "The index is β = −Φ⁻¹(pf), where pf is the probability of failure in {years:g} years, found by: "
            "{methods}.",
            years=result.years,
            methods=methods,
        ),
        text("The interval covers the error of sampling alone, not that of the models or of the distributions."),
    ]
    return Prose(title=text("Method"), lines=lines)


def _code_summary(design: Design) -> Iterator[Part]:
    try:
        result = check_design(design)
    except ComputationError:
        yield Prose(title=text("Code checks"), lines=[text("The solver did not converge under the nominal loads.")])
        return
    grid = checks_grid(result)
    outcome = text("It passes the code checks.") if result.passed else text("It does not pass the code checks.")
    role = (
        text("As the target is the code's, each check of strength that no test bears on must pass here too.")
        if design.project.origin.code_target
        else text("They are no part of the verdict, which rests on the reliability indices.")
    )
    title = text("Code checks ({code})", code=design.project.code.name)
    yield replace(grid, title=title, note=sentences(sentences(outcome, role), grid.note))


def code_chapter(design: Design) -> Chapter:
    """Demand and capacity, which a checker looks for first."""
    return Chapter(title=text("The same pile by the code"), build=lambda: _code_summary(design))


def _nominal(design: Design) -> Iterator[Part]:
    about = text("The same pile under nominal loads, with the code's safety factors. It shows the formulas at work.")
    try:
        result = with_saving(check_design(design))
    except ComputationError:
        yield Prose(title=text("Purpose"), lines=[text("The solver did not converge under the nominal loads.")])
        return
    yield Prose(title=text("Purpose"), lines=[about, *result.lateral.warnings])
    yield from check_workings(result)
    yield from response_parts(result)
    yield from lateral_charts(result)


def reliability_chapters(result: ReliabilityResult) -> list[Part]:
    drivers, uncertainties = _drivers_grid(result), _uncertainties_grid(result)
    return [
        *on_terminal([drivers, uncertainties]),
        Chapter(title=text("Reliability"), build=lambda: [_method(result), uncertainties, drivers]),
        Chapter(
            title=text("Charts of reliability"),
            build=lambda: [index_chart(result), *share_charts(result)],
            appendix=True,
        ),
        Chapter(title=text("Nominal workings"), build=lambda: _nominal(result.design), appendix=True),
    ]


def reliability_page(result: ReliabilityResult) -> Page:
    limit = result.limit_states[result.governing]
    values = {
        "pile": pile_name(result.design),
        "check": named(result.governing),
        "beta": index_text(limit),
        "target": limit.target,
    }
    if result.passed:
        verdict = text(
            "PASS: {pile}. The governing check is {check}: index {beta}, target {target:g}, by reliability.", **values
        )
    else:
        verdict = text(
            "FAIL: {pile}. The governing check is {check}: index {beta}, target {target:g}, by reliability.", **values
        )
    return Page(
        title=text("Reliability"),
        verdict=qualified(verdict, result),
        passed=result.passed,
        subject=subject_of(result.design),
        parts=[
            indices_grid(result),
            evidence_grid(result),
            code_chapter(result.design),
            elevation_chart(result.design),
            *design_chapters(result.design, result.notes, unread=("search",)),
            *reliability_chapters(result),
            *note_parts(result.notes),
        ],
        warnings=result.warnings,
    )
