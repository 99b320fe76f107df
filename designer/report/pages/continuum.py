"""A pile in 3D, or a family of such runs, as a page."""

from collections.abc import Iterator

from designer.assembly.design import Design
from designer.checks.notes import Notes
from designer.continuum.analysis import ContinuumResult
from designer.continuum.family import FamilyResult
from designer.continuum.readings import UNITS, Figures, load_difference
from designer.continuum.soils import settings_of
from designer.continuum.springs import Springs
from designer.core.wording import figure, sentences
from designer.report.page import Chapter, Grid, Page, Part, Prose
from designer.report.pages.continuum_charts import continuum_charts
from designer.report.pages.design import derived_grid, note_parts, pile_name, subject_of
from designer.report.pages.inputs import input_grids
from designer.report.pages.workings import load_parts, section_grids
from pile_models.messages import text

_LABELS = {
    "load": text("Load"),
    "moment": text("Moment"),
    "head_movement": text("Movement at the load point"),
    "head_rotation": text("Rotation at the load point"),
    "ground_deflection": text("Deflection at the ground"),
    "ground_rotation": text("Rotation at the ground"),
    "max_moment": text("Largest moment"),
    "max_moment_depth": text("Depth of the largest moment"),
    "rotation_centre_depth": text("Depth of the centre of rotation"),
    "tip": text("Load on the toe"),
}
_UNREAD = ("code", "method", "checks", "uncertainty", "target")
_USE = text('To design on them, set method.lateral = "table" and method.curves to that file.')


def _shown(figures: Figures | None, name: str) -> str:
    unit, factor = UNITS[name]
    return figure(figures[name] * factor, unit) if figures and name in figures else "-"


def _verdict(result: ContinuumResult) -> str:
    figures, push = result.at_load or result.final, result.model.push
    values = {
        "pile": pile_name(result.model.design),
        "load": _shown(figures, "load" if push.force else "moment"),
        "movement": _shown(figures, result.finer.movement),
    }
    found: str
    if result.gave_way:
        found = text("{pile} does not carry the project's load: it moves {movement} under {load}.", **values)
    elif push.kind == "lateral":
        found = text("{pile} moves {movement} at the ground under {load}.", **values)
    elif push.kind == "axial":
        found = text("{pile} settles {movement} under {load}.", **values)
    else:
        found = text("{pile} lifts {movement} under {load}.", **values)
    if result.at_load and result.at_load is not result.final:
        end = text(
            "It carries {load} at {movement}.",
            load=_shown(result.final, "load" if push.force else "moment"),
            movement=_shown(result.final, result.finer.movement),
        )
        found = sentences(found, end)
    return sentences(found, text("The two meshes differ by {share:.1%}.", share=result.difference))


def _figures_grid(title: str, finer: Figures, coarser: Figures | None, note: str = "") -> Grid:
    def difference(name: str) -> str:
        return (
            f"{coarser[name] / finer[name] - 1:+z.1%}"
            if coarser and name in coarser and abs(finer[name]) > 1e-12
            else "-"
        )

    return Grid(
        title=title,
        columns=("", text("Answer"), text("Coarser mesh"), text("Difference")),
        rows=[
            (label, _shown(finer, name), _shown(coarser, name), difference(name))
            for name, label in _LABELS.items()
            if name in finer and (finer[name] or name not in ("load", "moment"))
        ],
        note=note,
    )


def _answers(result: ContinuumResult) -> Iterator[Grid]:
    finer, coarser = result.finer, result.coarser
    note = text(
        "The meshes have {finer:,} and {coarser:,} unknowns. At one movement the coarser carries {share:+.1%}; finer "
        "meshes usually carry less. No safety factor is applied.",
        finer=finer.response.layout.count,
        coarser=coarser.response.layout.count,
        share=load_difference(coarser, finer),
    )
    ends_there = finer.at_load is finer.final
    if finer.at_load:
        title = text("Under {case}", case=result.model.push.case.name)
        yield _figures_grid(title, finer.at_load, coarser.at_load, note if ends_there else "")
    if not ends_there:
        yield _figures_grid(text("At the end of the push"), finer.final, coarser.final, note)


def _spring_lines(springs: Springs) -> Iterator[str]:
    curves = springs.curves
    yield text(
        "At the steps of the push, the beam on the four curves is within {miss:.1%} of the 3D deflection. As they were "
        "read off it missed by up to {unscaled:+.0%}, so they were scaled by up to {scaling:+.1%}.",
        miss=abs(curves.miss),
        unscaled=curves.unscaled_miss,
        scaling=curves.scaling,
    )
    if curves.bending is not None:
        yield text("That beam is rigid too. The real pile bends, and moves up to {share:+.0%}.", share=curves.bending)
    yield text(
        "The curves end at a ground deflection of {deflection}, and design counts on no more resistance than that.",
        deflection=figure(springs.made_for.deflection * 1e3, "mm"),
    )
    if springs.kept_on_slope is not None:
        yield text(
            "The curves are those of level ground, and design applies its own slope factors to them. In 3D the slope "
            "leaves {share:.0%} of the load.",
            share=springs.kept_on_slope,
        )
    yield _USE


def _chapters(design: Design, notes: Notes, mesh: str, unread: tuple[str, ...]) -> list[Part]:
    project = design.project.model_copy(update={"continuum": settings_of(design.project)})
    replaced = ["continuum.mesh"] * (mesh != settings_of(project).mesh)
    return [
        Chapter(title=text("Inputs"), build=lambda: input_grids(project, unread=unread, replaced=replaced)),
        Chapter(
            title=text("Derived values"),
            build=lambda: [*(section_grids(design) if "search" in unread else ()), derived_grid(notes)],
        ),
        Chapter(title=text("Loads"), build=lambda: load_parts(design)),
        *note_parts(notes),
    ]


def _family_page(result: FamilyResult) -> Page:
    rows = [
        (
            run.design.section.name,
            f"{run.design.embedment:g} m",
            figure(run.springs.made_for.deflection * 1e3, "mm"),
            figure(run.load, "kN"),
            f"{run.difference:.1%}",
            f"{run.springs.curves.miss:+z.1%}",
        )
        for run in result.runs
    ]
    columns = (
        text("Section"),
        text("Embedment"),
        text("Deflection"),
        text("Load"),
        text("Meshes differ"),
        text("Beam misses"),
    )
    design = result.runs[-1].design
    return Page(
        title=text("A family of 3D runs"),
        verdict=text(
            "The springs of {count} piles are written, for `optimise` to interpolate between.", count=len(rows)
        ),
        subject=subject_of(design),
        parts=[
            Grid(title=text("At the end of each push"), columns=columns, rows=rows, note=_USE),
            *_chapters(design, result.notes, result.mesh, _UNREAD),
        ],
        warnings=result.warnings,
    )


def continuum_page(result: ContinuumResult | FamilyResult) -> Page:
    if isinstance(result, FamilyResult):
        return _family_page(result)
    design = result.model.design
    return Page(
        title=text("The pile in 3D"),
        verdict=_verdict(result),
        passed=result.passed,
        subject=subject_of(design),
        parts=[
            *_answers(result),
            Prose(title=text("Springs"), lines=list(_spring_lines(result.springs)) if result.springs else []),
            *continuum_charts(result),
            *_chapters(design, result.notes, result.model.mesh, (*_UNREAD, "search")),
        ],
        warnings=result.warnings,
    )
