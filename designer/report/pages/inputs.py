"""Every input of a project, as the user wrote it. The tables follow the schema, so a new key needs no code here."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import PureWindowsPath
from typing import Any, get_args

from pydantic import WithJsonSchema
from pydantic.fields import FieldInfo

from designer.core.units import Dimension
from designer.core.wording import named
from designer.project.continuum import ContinuumLayer
from designer.project.fields import Block
from designer.project.ground import Layer
from designer.project.member import Member
from designer.project.project import Project
from designer.project.structure import Solar
from designer.report.page import Grid
from designer.report.pages.input_labels import label_of
from pile_models.messages import text
from pile_models.sections.section import OPEN

GIVEN, DEFAULT, DERIVED = text("given"), text("default"), text("derived")
_OVERRIDDEN = text("overridden")
Key = tuple[str, ...]

_UNITS = {dimension.example: dimension.unit.replace("*", "") for dimension in Dimension}
# Any other unit is followed by its value in those of the workings.
_FAMILIAR = {*_UNITS.values(), "um", "mm", "cm", "Pa", "MPa", "GPa", "N/mm2", "t/m3"}
_MOST_COLUMNS, _MOST_VALUES = 6, 30


def _unit_in(annotation: Any) -> str:
    if isinstance(annotation, WithJsonSchema):
        return _UNITS.get((annotation.json_schema or {}).get("examples", [""])[0], "")
    inside = (
        [annotation.annotation, *annotation.metadata] if isinstance(annotation, FieldInfo) else get_args(annotation)
    )
    return next((unit for part in inside if (unit := _unit_in(part))), "")


def _shown(value: Any, written: Any, unit: str, *, varies: bool = False, as_written: bool = False) -> str:
    if isinstance(value, tuple):
        spellings = written if isinstance(written, list | tuple) else [written] * len(value)
        items = list(
            dict.fromkeys(
                _shown(item, each, unit, as_written=as_written) for item, each in zip(value, spellings, strict=True)
            )
        )
        # A layer's pair is its top and its bottom.
        return (" ... " if varies else ", ").join(
            items if len(items) <= _MOST_VALUES else [*items[: _MOST_VALUES - 1], "...", items[-1]]
        )
    if isinstance(value, dict):
        return ", ".join(f"{name} = {header}" for name, header in value.items())
    if isinstance(value, bool):
        return text("yes") if value else text("no")
    if isinstance(value, str):
        return PureWindowsPath(value).name if value.startswith("/") or value[1:3] in (":/", ":\\") else value
    plain = f"{value:.6g} {unit}".strip()
    if not unit or written is None:
        return plain
    return str(written) if as_written or str(written).lstrip("+-.0123456789 ") in _FAMILIAR else f"{written} = {plain}"


def _shape(member: Member) -> str:
    return member.entry().shape if member.size else member.section


def _unused(project: Project) -> set[str]:
    """Keys whose defaults would only mislead, as nothing reads them in this project."""
    structure, wind, pile = project.structure, project.wind, project.pile
    laws = {project.method.lateral, *(layer.springs for layer in project.ground.layers)}
    solar = structure if isinstance(structure, Solar) else None
    rules = {
        "pile.steel pile.corrosion": pile.section == "square" or (pile.section == "solid" and not pile.solid_is_steel),
        "pile.section": pile.size or (project.search.catalogue and pile.missing_sizes()),
        "pile.axis": _shape(pile) not in OPEN,
        "post.axis": project.post and _shape(project.post) not in OPEN,
        "post.section": project.post and project.post.size,
        "wind.elevation": wind and wind.standard != "asce7-22",
        "wind.return_period": wind and wind.standard == "asce7-22",
        "structure.eccentricity": wind and wind.standard in ("asce7-22", "en1991"),
        "structure.snow.depth": solar and solar.snow and solar.snow.load,
        "pile.corrosion": pile.durability,
        "post.corrosion": project.post and project.post.durability,
        "pile.rows": pile.spacing is None,
        "ground.settling": not project.ground.settling,
        "ground.water_unit_weight": project.ground.water is None,
        "ground.nkt": not any(layer.qc for layer in project.ground.layers),
        "method.reference_deflection": "aij-linear" not in laws,
        "structure.rear_share structure.pile": solar and solar.support == "single",
        "structure.centre_factor": solar and solar.position == "edge",
        "wind.speed_up": wind and wind.pressure,
        "wind.station_factor": wind and not wind.station,
        "wind.return_period wind.cov": wind and wind.station,
    }
    return {key for keys, applies in rules.items() if applies for key in keys.split()}


def _is_list_of_tables(value: Any) -> bool:
    return isinstance(value, tuple) and all(isinstance(item, Block) for item in value)


def _cell(block: Block, name: str, written: Mapping[str, Any], units: str) -> str:
    unit = _unit_in(type(block).model_fields[name])
    return _shown(
        getattr(block, name), written.get(name), unit, varies=isinstance(block, Layer), as_written=units == "us"
    )


def _list_grids(key: Key, blocks: tuple[Block, ...], written: Any, labels: Sequence[str], units: str) -> Iterator[Grid]:
    """Layers, plates and the like: one row each."""

    def cell(number: int, name: str) -> str:
        block = blocks[number]
        if getattr(block, name) is None:
            return "-"
        shown = _cell(block, name, written[number] if written else {}, units)
        shown = named(shown) if name == "soil" else shown
        return shown if name in block.model_fields_set else text("{value} (default)", value=shown)

    names = [name for name in type(blocks[0]).model_fields if any(getattr(each, name) is not None for each in blocks)]
    names.sort(key=lambda name: name in ContinuumLayer.model_fields)  # inherited, and so first
    columns = math.ceil(len(names) / math.ceil(len(names) / _MOST_COLUMNS))  # so that none is left on its own
    for start in range(0, len(names), columns):
        some = names[start : start + columns]
        yield Grid(
            title=text("{label} [{key}]", label=label_of(key), key=".".join(key)),
            columns=("#", *(label_of((*key, name)) for name in some)),
            rows=[
                (labels[number] if labels else str(number + 1), *(cell(number, name) for name in some))
                for number in range(len(blocks))
            ],
            note="" if written else text("Read from the ground investigation."),
        )


def _leaves(key: Key, block: Block, written: Mapping[str, Any]) -> Iterator[tuple[Key, Block, Mapping[str, Any]]]:
    """Each key that has a value, with the table that holds it and that table as it was written."""
    for name, value in block:
        if isinstance(value, Block):
            yield from _leaves((*key, name), value, written.get(name, {}))
        elif value not in (None, (), {}):
            yield (*key, name), block, written


def _table_grids(project: Project, table: str, replaced: Collection[str]) -> Iterator[Grid]:
    rows, unused = [], _unused(project)
    lists: list[Grid] = []
    for key, block, written in _leaves((table,), getattr(project, table), project.origin.written.get(table, {})):
        name, dotted = key[-1], ".".join(key)
        if _is_list_of_tables(value := getattr(block, name)):
            labels = project.origin.labels if dotted == "ground.layers" else ()
            lists += _list_grids(key, value, None if labels else written.get(name), labels, project.units)
        elif name in block.model_fields_set or dotted not in unused:
            origin = GIVEN if name in written else text("from the file") if name in block.model_fields_set else DEFAULT
            label = label_of(key)
            if len(key) > 2:
                group = named(key[1]) if table == "uncertainty" else label_of(key[:2])
                label = text("{group}: {label}", group=group, label=label)
            origin = _OVERRIDDEN if dotted in replaced else origin
            rows.append((label, ".".join(key[1:]), _cell(block, name, written, project.units), origin))
    overridden = any(row[-1] is _OVERRIDDEN for row in rows)
    yield Grid(
        title=text("{label} [{key}]", label=label_of((table,)), key=table),
        columns=(text("Input"), text("Key"), text("Value"), text("Origin")),
        rows=rows,
        note=text("Overridden: the search, or an option of the command, chose the value.") if overridden else "",
        widths=(38, 24, 22, 16),
    )
    yield from lists


def input_grids(project: Project, *, unread: Collection[str], replaced: Collection[str] = ()) -> Iterator[Grid]:
    """`unread` names the tables that the command does not use, and `replaced` the keys that it overrides."""
    for table, value in project:
        if isinstance(value, Block) and table not in (*unread, "report"):
            yield from _table_grids(project, table, replaced)
