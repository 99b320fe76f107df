"""The parts that every page about one design shares."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from designer.assembly.design import Design
from designer.checks.notes import PROPERTY_UNITS, Notes
from designer.core.wording import figure, joined, named
from designer.report.page import Chapter, Grid, Part, Prose
from designer.report.pages.inputs import input_grids
from designer.report.pages.workings import load_parts, section_grid, strata_grid
from pile_models.messages import text


def pile_name(design: Design) -> str:
    return text("{section}, embedded {embedment:g} m", section=design.section.name, embedment=design.embedment)


def subject_of(design: Design) -> str:
    return design.project.name or Path(design.project.origin.name).name


def on_terminal(parts: Iterable[Part]) -> list[Part]:
    """The tables among parts that the report shows further on, in a chapter."""
    return [replace(part, terminal_only=True) for part in parts if isinstance(part, Grid)]


def derived_grid(notes: Notes) -> Grid:
    derived = [
        (
            item.label,
            item.name,
            " ... ".join(
                dict.fromkeys(figure(end, PROPERTY_UNITS.get(item.name, "")) for end in (item.top, item.bottom))
            ),
            item.rule,
        )
        for item in notes.derived
    ]
    return Grid(
        title=text("Derived soil properties"),
        columns=(text("Layer"), text("Property"), text("Value"), text("From")),
        rows=derived,
    )


def note_parts(notes: Notes) -> list[Part]:
    off = [text("Not checked: {checks}.", checks=joined(map(named, notes.switched_off)))] if notes.switched_off else []
    return [*on_terminal([derived_grid(notes)]), Prose(title=text("Assumptions"), lines=[*off, *notes.assumptions])]


def design_chapters(
    design: Design, notes: Notes, *, unread: Collection[str], replaced: Collection[str] = ()
) -> list[Part]:
    """The inputs, what is derived from them, and the loads. The last two arguments are those of `input_grids`."""
    return [
        Chapter(title=text("Inputs"), build=lambda: input_grids(design.project, unread=unread, replaced=replaced)),
        Chapter(
            title=text("Derived values"),
            build=lambda: [section_grid(design), derived_grid(notes), strata_grid(design)],
        ),
        Chapter(title=text("Loads"), build=lambda: load_parts(design)),
    ]
