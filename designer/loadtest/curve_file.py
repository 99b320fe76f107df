"""Reading load-displacement records, of one pile or many."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from designer.core.errors import InputError
from designer.core.units import Dimension, quantity
from designer.tables.columns import Column, Row, Table
from designer.tables.reading import read_table
from designer.tables.sources import Source
from pile_models.messages import text
from pile_models.records.curve import Curve, ReadingError, from_readings

MODES = ("uplift", "compression", "lateral", "overturning")
_SETTLEMENT = ("settlement", "沈下量", "沈下")
_MOVEMENT = ("deflection", "movement", "disp", "head_displacement", "変位", "変位量", "水平変位", "引抜き量")

LOAD = Column(
    name="load", kind=Dimension.FORCE, aliases=("force", "applied_load", "荷重", "載荷荷重", "水平荷重"), required=True
)
DISPLACEMENT = Column(name="displacement", kind=Dimension.LENGTH, aliases=_MOVEMENT + _SETTLEMENT, required=True)
STEP = Column(name="step", kind="text", aliases=("stage", "load_step", "段階", "荷重段階"))
_NAMES = (
    Column(name="site", kind="text", aliases=("site_name", "現場", "現場名", "地点")),
    Column(name="pile", kind="text", aliases=("pile_id", "pile_no", "pile_name", "test", "test_id", "杭", "杭番号")),
)
_POSITIVE = (
    Column(name="predicted", kind=Dimension.FORCE, aliases=("予測値", "計算値")),
    Column(name="diameter", kind=Dimension.LENGTH, aliases=("pile_diameter", "杭径", "直径")),
    Column(name="thickness", kind=Dimension.LENGTH, aliases=("板厚", "肉厚")),
    Column(name="embedment", kind=Dimension.LENGTH, aliases=("根入れ長", "根入れ")),
    Column(name="axial_stiffness", kind=Dimension.LINE_LOAD),
    Column(name="length", kind=Dimension.LENGTH, aliases=("pile_length", "杭長")),
    Column(name="area", kind=Dimension.AREA, aliases=("断面積",)),
    Column(name="modulus", kind=Dimension.PRESSURE, aliases=("ヤング率",)),
)
_DETAILS = (
    *_POSITIVE,
    Column(name="mode", kind="text"),
    Column(name="slope", kind=Dimension.ANGLE, aliases=("傾斜角",)),
    Column(name="defect", kind="flag"),
    Column(name="height", kind=Dimension.LENGTH, aliases=("載荷高さ",)),
    Column(name="direction", kind="text", aliases=("載荷方向",)),
)


@dataclass(frozen=True, kw_only=True)
class PileRecord:
    site: str | None
    pile: str
    line: int  # of its first reading
    curve: Curve
    details: Mapping[str, Any]  # what is the same in every reading, by column name; None where unknown

    @property
    def label(self) -> str:
        return f"{self.site} / {self.pile}" if self.site else self.pile


def read_details(given: Mapping[str, Any]) -> dict[str, Any]:
    """Options such as `diameter="76 mm"`, in kN, m and degrees."""
    dimensions = {column.name: column.kind for column in _DETAILS if isinstance(column.kind, Dimension)}
    details = {
        name: quantity(value, dimensions[name], name) if name in dimensions else value for name, value in given.items()
    }
    return details | {"mode": given.get("mode") and given["mode"].lower()}


def read_curves(
    path: Source, given: Mapping[str, Any], *, rezero: bool, encoding: str | None, sheet: str | None
) -> tuple[list[PileRecord], list[str]]:
    """The piles of a file, and warnings. `given` fills in the site and the details that the file leaves out."""
    known = {"site", *(column.name for column in _DETAILS)}
    for name, value in given.items():
        cause = _objection(name, value) if name in known else f"is not one of {', '.join(sorted(known))}"
        if cause:
            raise InputError(f"--{name.replace('_', '-')}: {cause}")
    table = read_table(path, (LOAD, DISPLACEMENT, STEP, *_NAMES, *_DETAILS), encoding=encoding, sheet=sheet)
    warnings, defaults = list(table.warnings), dict(given)
    for name, value in given.items():
        if value is not None and any(row[name] not in (None, value) for row in table.rows):
            option = name.replace("_", "-")
            warnings.append(text("The file has its own values for --{option}, and they were used.", option=option))
    if given.get("mode") is None and table.headers["displacement"].lower().startswith(_SETTLEMENT):
        defaults["mode"] = "compression"
    records = []
    for (site, pile), rows in _by_pile(table, given.get("site")).items():
        rows = _in_step_order(table, rows)
        details = {column.name: _detail(table, rows, column.name, defaults.get(column.name)) for column in _DETAILS}
        load, displacement = np.array([(row["load"], row["displacement"]) for row in rows]).T
        try:
            curve = from_readings(load, displacement, rezero=rezero)
        except ReadingError as error:
            raise table.error(rows[error.index], error.quantity, str(error)) from error
        records.append(PileRecord(site=site, pile=pile, line=rows[0].line, curve=curve, details=details))
    return records, warnings


def _objection(name: str, value: Any) -> str | None:
    if value is None:
        return None
    if name == "mode" and value not in MODES:
        return f'"{value}" is not one of {", ".join(MODES)}'
    if name == "height" and value < 0:
        return "cannot be negative"
    if name == "slope" and not 0 <= value < 90:
        return "must be at least 0 and less than 90 deg"
    return "must be more than zero" if any(column.name == name for column in _POSITIVE) and value <= 0 else None


def _step_number(row: Row) -> float:
    """NaN, which compares false with everything, where the step is not a number."""
    try:
        return float(row["step"])
    except (TypeError, ValueError):
        return np.nan


def _by_pile(table: Table, default_site: str | None) -> dict[tuple[str | None, str], list[Row]]:
    """A name left blank continues from the row above, as merged cells do."""
    piles: dict[tuple[str | None, str], list[Row]] = {}
    site, pile = default_site, table.path.stem
    for row in table.rows:
        above = site, pile
        site, pile = row["site"] or site, row["pile"] or pile
        rows = piles.setdefault((site, pile), [])
        # Piles read side by side come interleaved, and their step numbers show it.
        if rows and above != (site, pile) and not _step_number(row) > _step_number(rows[-1]):
            cause = (
                f'duplicate pile: "{pile}" already has a record from row {rows[0].line}; give each test its own name'
            )
            raise table.error(row, "pile" if "pile" in table.headers else "site", cause)
        rows.append(row)
    return piles


def _in_step_order(table: Table, rows: list[Row]) -> list[Row]:
    steps = [_step_number(row) for row in rows]
    if np.isfinite(steps).all() and len(set(steps)) == len(steps):
        return sorted(rows, key=_step_number)
    first = rows[0]
    for above, row in pairwise(rows):
        restarts = _step_number(row) == steps[0] < _step_number(above)
        if restarts and all(row[name] == first[name] for name in ("load", "displacement")) and row is not rows[-1]:
            raise table.error(row, "step", f"duplicate pile: the record from row {first.line} starts again here")
    return rows


def _detail(table: Table, rows: Sequence[Row], name: str, default: Any) -> Any:
    filled = [(row, row[name].lower() if name == "mode" else row[name]) for row in rows if row[name] is not None]
    if not filled:
        return default
    first, value = filled[0]
    if cause := _objection(name, value):
        raise table.error(first, name, cause)
    for row, other in filled:
        if other != value:
            raise table.error(row, name, f"differs from row {first.line} of the same pile; is this a duplicate name?")
    return value
