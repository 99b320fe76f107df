"""Reading the strain gauges of a lateral test: one row for each depth in each load step."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.loadtest.curve_file import DISPLACEMENT, LOAD, STEP
from designer.tables.columns import Column, Row, Table
from designer.tables.reading import read_table
from designer.tables.sources import Source
from pile_models.arrays import Array
from pile_models.messages import text

FACES = ("tension_microstrain", "compression_microstrain")
_COLUMNS = (
    STEP,
    replace(LOAD, required=False),
    replace(DISPLACEMENT, required=False),
    Column(name="rotation", kind=Dimension.ANGLE, aliases=("tilt", "inclination", "傾斜角", "回転角")),
    Column(name="depth", kind=Dimension.LENGTH, aliases=("深度", "深さ"), required=True),
    Column(name=FACES[0], kind="number", aliases=("tension_με", "tension_ue", "引張ひずみ_με")),
    Column(name=FACES[1], kind="number", aliases=("compression_με", "compression_ue", "圧縮ひずみ_με")),
)


@dataclass(frozen=True, kw_only=True)
class HeadReading:
    """The load and the movement of the dial in one step, positive along the load."""

    line: int
    load: float
    displacement: float
    rotation: float | None  # radians


@dataclass(frozen=True, kw_only=True)
class GaugeRecord:
    """The first-loading steps of a test."""

    heads: tuple[HeadReading, ...]
    depth: Array
    strain: Array  # (steps, depths, faces); NaN where there is no reading
    zero: Array | None  # (depths, faces), before loading
    warnings: tuple[str, ...]


def read_gauges(path: Source, embedment: float, *, encoding: str | None, sheet: str | None) -> GaugeRecord:
    table = read_table(path, _COLUMNS, encoding=encoding, sheet=sheet, keep_bad_rows=True)
    _require_columns(table)
    for row in table.rows:
        # Words in a strain cell ("OVER", "#N/A") mark a dead gauge; anywhere else they are a mistake.
        for problem in row.problems:
            if not any(f'"{table.headers[face]}"' in problem for face in FACES if face in table.headers):
                raise InputError(f"{path}, {problem}")
        if row["depth"] > embedment * (1 + 1e-9):
            raise table.error(row, "depth", f"{row['depth']:g} m is below the toe, at {embedment:g} m")
    depth = np.unique([row["depth"] for row in table.rows])
    if depth.max() <= 0:
        raise InputError(f"{path}: no gauge is below the ground; depths are positive downwards")
    steps = _steps(table)
    heads = [_head(table, rows) for rows in steps]
    strain = np.array([_strains(table, rows, depth) for rows in steps])
    zero = heads[0] if heads[0].load == 0 else None
    kept = _first_loading(heads)
    if not kept:
        raise table.error(table.rows[-1], "load", "the load is zero in every step")
    warnings = list(table.warnings)
    if unread := [row.line for row in table.rows if row.problems]:
        warnings.append(
            text(
                "Strains that are not numbers were taken as dead gauges: {count} rows, the first of them row {row}.",
                count=len(unread),
                row=unread[0],
            )
        )
    if left_out := len(heads) - len(kept) - (zero is not None):
        warnings.append(text("Steps left out as unloading, reloading or the start of a hold: {count}.", count=left_out))
    return GaugeRecord(
        heads=_along_load(table, [heads[index] for index in kept], zero),
        depth=depth,
        strain=strain[kept],
        zero=None if zero is None else strain[0],
        warnings=tuple(warnings),
    )


def _require_columns(table: Table) -> None:
    for names, example in ((["load"], "load_kN"), (["displacement"], "displacement_mm"), (FACES, " or ".join(FACES))):
        if not any(name in table.headers for name in names):
            raise InputError(f"{table.path}: the header row has no column {example}")


def _steps(table: Table) -> list[list[Row]]:
    """Runs of rows with one step name, or else with one load. A blank continues from the row above."""
    name = "step" if any(row["step"] for row in table.rows) else "load"
    steps: list[list[Row]] = []
    for row in table.rows:
        if not steps or row[name] not in (None, steps[-1][0][name]):
            steps.append([])
        steps[-1].append(row)
    return steps


def _head(table: Table, rows: list[Row]) -> HeadReading:
    values: dict[str, Any] = {}
    for name in ("load", "displacement", "rotation"):
        filled = [row for row in rows if row[name] is not None]
        if not filled and name != "rotation":
            raise table.error(rows[0], name, f"this load step has no {name}")
        for row in filled:
            if row[name] != filled[0][name]:
                raise table.error(row, name, f"differs from row {filled[0].line} of the same load step")
        values[name] = filled[0][name] if filled else None
    rotation = None if values["rotation"] is None else float(np.radians(values["rotation"]))
    return HeadReading(line=rows[0].line, load=values["load"], displacement=values["displacement"], rotation=rotation)


def _strains(table: Table, rows: list[Row], depth: Array) -> Array:
    strain, seen = np.full((len(depth), len(FACES)), np.nan), set()
    for row in rows:
        if row["depth"] in seen:
            raise table.error(row, "depth", f"{row['depth']:g} m is listed twice in this load step")
        seen.add(row["depth"])
        strain[np.searchsorted(depth, row["depth"])] = [np.nan if row[f] is None else row[f] * 1e-6 for f in FACES]
    return strain


def _first_loading(heads: list[HeadReading]) -> list[int]:
    """The steps at a new largest load, each at the end of its hold."""
    sign = np.sign(max((head.load for head in heads), key=abs))
    kept: list[int] = []
    for index, head in enumerate(heads):
        if sign * head.load > (sign * heads[kept[-1]].load if kept else 0):
            kept.append(index)
        elif kept and kept[-1] == index - 1 and head.load == heads[index - 1].load:
            kept[-1] = index
    return kept


def _along_load(table: Table, heads: list[HeadReading], zero: HeadReading | None) -> tuple[HeadReading, ...]:
    moved = np.array([head.displacement for head in heads]) - (zero.displacement if zero else 0.0)
    turned = np.array([head.rotation for head in heads], dtype=float) - ((zero.rotation or 0.0) if zero else 0.0)
    moved, turned = moved * np.sign(moved[-1]), turned * np.sign(np.nansum(turned))
    stalled = np.diff(moved, prepend=0.0) <= 0
    if stalled.any():
        row = Row(line=heads[int(stalled.argmax())].line, values={})
        raise table.error(row, "displacement", "the displacement does not grow with the load")
    return tuple(
        replace(head, load=abs(head.load), displacement=float(by), rotation=None if np.isnan(tilt) else float(tilt))
        for head, by, tilt in zip(heads, moved, turned, strict=True)
    )
