"""The parts that every page about one design shares."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import layer_number
from designer.assembly.prediction import design_methods
from designer.checks.notes import PROPERTY_UNITS, Notes
from designer.codes import code_of
from designer.core.amounts import SUBGRADE, chain, worked
from designer.core.wording import figure, joined, named
from designer.loads.wind import standard_of
from designer.project.ground import Layer
from designer.report.page import Chapter, Grid, Part, Prose
from designer.report.pages.inputs import input_grids
from designer.report.pages.workings import code_parts, load_parts, section_grids, strata_grid
from designer.report.spelt_out import in_words, section_name
from pile_models.messages import text

_LOGGED = {
    "n": "N",
    "qc": "qc (MPa)",
    "su": "su (kPa)",
    "qu": "qu (kPa)",
    "phi": "φ (°)",
    "unit_weight": "γ (kN/m3)",
    "skin_friction": text("Friction (kPa)"),
    "end_bearing": text("Bearing (kPa)"),
    "lateral_bearing": text("Lateral bearing (kPa/m)"),
}
_DIMENSIONAL = re.compile(r"= [\d.]+ N\b|su / 6|s'[/)]")  # a rule with a constant that has a unit


def pile_name(design: Design) -> str:
    name = text("{section}, embedded {embedment:g} m", section=design.section.name, embedment=design.embedment)
    return (
        text("{pile}, under a post {post}", pile=name, post=section_name(design.upright.section.name))
        if design.project.post
        else name
    )


def subject_of(design: Design) -> str:
    return design.project.name or Path(design.project.origin.name).name


def on_terminal(parts: Iterable[Part]) -> list[Part]:
    """The tables among parts that the report shows further on, in a chapter."""
    return [replace(part, terminal_only=True) for part in parts if isinstance(part, Grid)]


def derived_grid(notes: Notes) -> Grid:
    def value(name: str, end: float) -> str:
        si = figure(end, PROPERTY_UNITS.get(name, ""))
        return worked(si, SUBGRADE(end, 3).in_us) if name == "k" else si

    derived = [
        (
            item.label,
            item.name,
            chain(" ... ", dict.fromkeys(value(item.name, end) for end in (item.top, item.bottom))),
            item.rule,
        )
        for item in notes.derived
    ]
    in_si = any(_DIMENSIONAL.search(item.rule) for item in notes.derived)
    return Grid(
        title=text("Derived soil properties"),
        columns=(text("Layer"), text("Property"), text("Value"), text("From")),
        rows=derived,
        note=text("The correlations' constants hold in SI alone, with stresses in kPa and speeds in m/s.")
        if in_si
        else "",
    )


def note_parts(notes: Notes) -> list[Part]:
    off = [text("Not checked: {checks}.", checks=joined(map(named, notes.switched_off)))] if notes.switched_off else []
    return [*on_terminal([derived_grid(notes)]), Prose(title=text("Assumptions"), lines=[*off, *notes.assumptions])]


def _basis_grid(design: Design) -> Grid:
    project = design.project
    methods = design_methods(project)
    wind = [(text("Wind"), standard_of(project.wind).title)] if project.wind and design.loading.steps else []
    units = text("US customary; 1 kip = 1,000 lb. Each number in the workings carries its unit.")
    return Grid(
        title=text("Code and methods"),
        rows=[
            (text("Design code"), text("{group}: {label}", group=project.code.name, label=code_of(project).title)),
            *wind,
            *[(text("Units"), units)] * (project.units == "us"),
            (text("Springs"), joined(map(in_words, methods["lateral"].split("+")))),
            (text("Overturning"), in_words(project.method.overturning)),
            (text("Axial resistance"), design.axial_method.source),
        ],
        note=text(
            "The values of these codes were read from second-hand sources, not from their texts. This report certifies "
            "no compliance: the engineer who signs it must check them."
        ),
    )


def _ground_log(design: Design) -> Grid:
    """The layers that the pile feels."""
    project, ground = design.project, design.project.ground
    layers = ground.layers[: layer_number(ground, (*design.strata, *design.strata_below)[-1])]
    shown = {name: heading for name, heading in _LOGGED.items() if any(getattr(layer, name) for layer in layers)}
    tops = (0.0, *(layer.bottom for layer in layers))

    def values(layer: Layer, name: str) -> str:
        ends = np.atleast_1d(getattr(layer, name) or ()) / (1e3 if name == "qc" else 1)
        return figure(ends[0]) if len(set(ends)) == 1 else " ... ".join(map(figure, ends)) or "-"

    rows = [
        (
            project.layer_label(number),
            f"{top:.4g} ... {layer.bottom:.4g}",
            text("{soil} ({name})", soil=named(layer.soil), name=layer.name) if layer.name else named(layer.soil),
            *(values(layer, name) for name in shown),
        )
        for number, (top, layer) in enumerate(zip(tops, layers, strict=False), start=1)
    ]
    water = (
        text("The ground is taken as dry.")
        if ground.water is None
        else text("Water is {depth:g} m down.", depth=ground.water)
    )
    return Grid(
        title=text("Ground log"),
        columns=(text("Layer"), text("Depth (m)"), text("Soil"), *shown.values()),
        rows=rows,
        note=water,
    )


def design_chapters(
    design: Design, notes: Notes, *, unread: Collection[str], replaced: Collection[str] = ()
) -> list[Part]:
    """The basis and the loads, and as appendices every input and factor. The keywords are those of `input_grids`."""
    return [
        Chapter(title=text("Basis of design"), build=lambda: [_basis_grid(design), _ground_log(design)]),
        Chapter(title=text("Loads"), build=lambda: load_parts(design)),
        Chapter(
            title=text("Inputs"),
            build=lambda: input_grids(design.project, unread=unread, replaced=replaced),
            appendix=True,
        ),
        Chapter(
            title=text("Derived values"),
            build=lambda: [*section_grids(design), derived_grid(notes), strata_grid(design)],
            appendix=True,
        ),
        Chapter(title=text("Factors and combinations"), build=lambda: code_parts(design), appendix=True),
    ]
