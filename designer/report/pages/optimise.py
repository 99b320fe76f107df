"""The result of a search as a page."""

from designer.checks.code_check import CheckResult
from designer.core.wording import figure, named
from designer.project.project import Project
from designer.report.charts.elevation import elevation_chart
from designer.report.charts.embedment import index_chart, utilisation_chart
from designer.report.charts.front import front_charts
from designer.report.page import Grid, Page
from designer.report.pages.check import check_chapters, checks_grid
from designer.report.pages.design import design_chapters, note_parts, pile_name, subject_of
from designer.report.pages.reliability import index_text, indices_grid, reliability_chapters
from designer.report.pages.workings import utilisation_text
from designer.search.optimiser import SearchResult
from pile_models.messages import text


def _verdict(result: SearchResult) -> str:
    assessment = result.assessment
    values = {"pile": pile_name(assessment.design), "check": named(result.governing)}
    if result.best is None:
        if isinstance(assessment, CheckResult):
            use = utilisation_text(assessment.checks[result.governing].utilisation)
            return text("No pile is safe. The closest is {pile}: it fails {check} ({use}).", use=use, **values)
        limit = assessment.limit_states[result.governing]
        return text(
            "No pile is safe. The closest is {pile}: it fails {check}, with index {beta} against a target of "
            "{target:g}.",
            beta=index_text(limit),
            target=limit.target,
            **values,
        )
    superlative = {"length": text("Shortest"), "mass": text("Lightest"), "cost": text("Cheapest")}[
        result.space.objective
    ]
    design, mass = result.best.design, figure(result.best.design.mass, "kg")
    if design.length == design.embedment:
        return text(
            "{best} safe pile: {pile}, {mass}. The governing check is {check}.", best=superlative, mass=mass, **values
        )
    return text(
        "{best} safe pile: {pile}, {mass} with its post. The governing check is {check}.",
        best=superlative,
        mass=mass,
        **values,
    )


def _trade_off(result: SearchResult) -> Grid:
    priced = any(candidate.cost is not None for candidate in result.pareto)
    rows = [
        (
            candidate.option.name,
            f"{candidate.design.embedment:.2f} m",
            figure(candidate.design.mass, "kg"),
            *[figure(candidate.cost)] * priced,
            named(candidate.limited_by or "-"),
            text("chosen") if candidate is result.best else "",
        )
        for candidate in result.pareto
    ]
    note = text(
        "{sections} sections and {lengths} lengths were searched.",
        sections=len(result.space.options),
        lengths=len(result.space.lengths),
    )
    if result.basis == "reliability":
        note = text(
            "{searched} Only the chosen pile is confirmed with fresh samples; run `reliability` on any other.",
            searched=note,
        )
    return Grid(
        title=text("Length against steel"),
        columns=(text("Section"), text("Embedment"), text("Mass"), *[text("Cost")] * priced, text("Limited by"), ""),
        rows=rows,
        note=note,
        report_only=len(result.space.options) == 1,
    )


def _searched_keys(result: SearchResult, project: Project) -> set[str]:
    search = project.search
    sizes = [key for key in ("diameter", "thickness") if getattr(search, key) is not None]
    keys = ["embedment", *(["section", "size", *project.pile.size_keys] if search.catalogue else sizes)]
    objective = {"search.objective"} if result.space.objective != search.objective else set()
    return {f"pile.{key}" for key in keys} | objective


def optimise_page(result: SearchResult) -> Page:
    assessment, design, notes = result.assessment, result.assessment.design, result.assessment.notes
    if isinstance(assessment, CheckResult):
        summary, sweep, chapters = checks_grid(assessment), utilisation_chart(design), check_chapters(assessment)
    else:
        summary, sweep, chapters = indices_grid(assessment), index_chart(assessment), reliability_chapters(assessment)
    unread = ("uncertainty", "target") if result.basis == "code" else ()
    inputs = design_chapters(design, notes, unread=unread, replaced=_searched_keys(result, design.project))
    return Page(
        title=text("Search for the best pile"),
        verdict=_verdict(result),
        passed=result.passed,
        subject=subject_of(design),
        parts=[
            summary,
            elevation_chart(design),
            sweep,
            _trade_off(result),
            *front_charts(result),
            *inputs,
            *chapters,
            *note_parts(notes),
        ],
        warnings=result.warnings,
    )
