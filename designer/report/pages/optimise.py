"""The result of a search as a page."""

from designer.checks.code_check import CheckResult
from designer.codes import code_of
from designer.core.wording import figure, named, sentences
from designer.project.project import Project
from designer.report.charts.elevation import elevation_chart
from designer.report.charts.front import front_charts
from designer.report.page import Chapter, Grid, Page, Part, Prose
from designer.report.pages.check import check_chapters, checks_grid, takeaway_grid
from designer.report.pages.design import design_chapters, note_parts, on_terminal, pile_name, subject_of
from designer.report.pages.reliability import (
    code_chapter,
    evidence_grid,
    index_text,
    indices_grid,
    qualified,
    reliability_chapters,
)
from designer.report.pages.workings import utilisation_text
from designer.report.spelt_out import section_name
from designer.search.optimiser import SearchResult
from pile_models.messages import text


def _basis(result: SearchResult) -> str:
    project = result.space.project
    if result.basis == "code":
        return text("by the code checks ({code})", code=code_of(project).name)
    return text("for a reliability index of {index:g}", index=project.target.ultimate)


def _nothing_is_safe(result: SearchResult) -> str:
    assessment = result.assessment
    values = {"pile": pile_name(assessment.design), "check": named(result.governing), "basis": _basis(result)}
    if isinstance(assessment, CheckResult):
        use = utilisation_text(assessment.checks[result.governing].utilisation)
        return text("No pile is safe {basis}. The closest is {pile}: it fails {check} ({use}).", use=use, **values)
    limit = assessment.limit_states[result.governing]
    return text(
        "No pile is safe {basis}. The closest is {pile}: it fails {check}, with index {beta} against a target of "
        "{target:g}.",
        beta=index_text(limit),
        target=limit.target,
        **values,
    )


def _verdict(result: SearchResult) -> str:
    if (design := result.design) is None:
        return _nothing_is_safe(result)
    mass = figure(design.mass, "kg")
    verdict: str = text(
        "{best} safe pile {basis}: {pile}, {mass}. The governing check is {check}.",
        best={"length": text("Shortest"), "mass": text("Lightest"), "cost": text("Cheapest")}[result.space.objective],
        basis=_basis(result),
        pile=pile_name(design),
        mass=mass if not design.height else text("{mass} with its post", mass=mass),
        check=named(result.governing),
    )
    if result.continuum:
        verdict = sentences(verdict, text("This pile alone is confirmed on the springs of its own 3D run."))
    if lighter := result.lighter:
        said = text(
            "Far lighter and only a little longer: {pile}, {mass}.",
            pile=pile_name(lighter.design),
            mass=figure(lighter.design.mass, "kg"),
        )
        verdict = sentences(verdict, said)
    return verdict


def _both_bases(result: SearchResult) -> Part:
    other, title = result.other_basis, text("The two bases")
    if other is None or other.problem:
        lines = [text("The other basis could not be searched. {reason}", reason=other.problem)] if other else []
        return Prose(title=title, lines=lines)
    piles = {result.basis: result.best, other.basis: other.best}
    by_other = {"code": "-", "reliability": "-"}
    if weakest := other.code_pile_index:
        by_other["code"] = text(
            "has an index of {beta} in {check}", beta=index_text(weakest[1]), check=named(weakest[0])
        )
    if judged := other.reliable_pile:
        use = {"use": utilisation_text(judged.checks[judged.governing].utilisation), "check": named(judged.governing)}
        by_other["reliability"] = (
            text("passes the code ({use}, {check})", **use)
            if judged.passed
            else text("FAILS the code ({use}, {check})", **use)
        )
    labels = {
        "code": text("Code checks ({code})", code=result.space.project.code.name),
        "reliability": text("Reliability"),
    }
    return Grid(
        title=title,
        columns=(text("Basis"), text("Pile"), text("Mass"), text("On the other basis it")),
        rows=[
            (labels[basis], pile_name(pile.design), figure(pile.design.mass, "kg"), by_other[basis])
            if pile
            else (labels[basis], text("none is safe"), "-", "-")
            for basis, pile in piles.items()
        ],
    )


def _of_a_pair(result: SearchResult) -> Grid:
    labels = {"front": text("Front"), "rear": text("Rear")}
    return Grid(
        title=text("Front and rear, each at its own length"),
        columns=(text("Pile"), text("Section"), text("Embedment"), text("Mass"), text("Limited by")),
        rows=[
            (
                labels[name],
                section_name(pile.option.name),
                f"{pile.design.embedment:.2f} m",
                figure(pile.design.mass, "kg"),
                named(pile.limited_by or "-"),
            )
            for name, pile in result.of_a_pair.items()
            if pile
        ],
    )


def _trade_off(result: SearchResult) -> Grid:
    priced = any(candidate.cost is not None for candidate in result.pareto)
    rows = [
        (
            section_name(candidate.option.name),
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
        title=text("Length against mass"),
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
    posts = {f"post.{key}" for key in ("section", "size", "diameter", "thickness")} if search.post else set()
    return {f"pile.{key}" for key in (*keys, *["width"] * ("diameter" in keys))} | objective | posts


def optimise_page(result: SearchResult) -> Page:
    assessment, design, notes = result.assessment, result.assessment.design, result.assessment.notes
    verdict, trade_off = _verdict(result), _trade_off(result)
    evidence: list[Part]
    if isinstance(assessment, CheckResult):
        summary, chapters, evidence = checks_grid(assessment), check_chapters(assessment), [takeaway_grid(assessment)]
    else:
        summary, chapters = indices_grid(assessment), reliability_chapters(assessment)
        verdict, evidence = qualified(verdict, assessment), [evidence_grid(assessment), code_chapter(design)]
    unread = ("uncertainty", "target") if result.basis == "code" else ()
    inputs = design_chapters(design, notes, unread=unread, replaced=_searched_keys(result, design.project))
    return Page(
        title=text("Search for the best pile"),
        verdict=verdict,
        passed=result.passed,
        subject=subject_of(design),
        parts=[
            summary,
            Prose(title=text("What would have to change"), lines=result.remedies),
            _of_a_pair(result),
            _both_bases(result),
            *evidence,
            elevation_chart(design),
            *on_terminal([trade_off]),
            *inputs,
            *chapters,
            Chapter(title=text("Other piles"), build=lambda: [trade_off, *front_charts(result)], appendix=True),
            *note_parts(notes),
        ],
        warnings=result.warnings,
    )
