"""Reading load-displacement records, of one pile or many."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np

from designer.core.errors import InputError
from designer.core.units import Dimension, quantity
from designer.tables.columns import Column, Row, Table
from designer.tables.modes import MODES, mode_in_header, mode_named
from designer.tables.reading import read_table
from designer.tables.sources import Source
from pile_models.messages import text
from pile_models.records.curve import Curve, ReadingError, from_readings

_PLACES = ("", "applied", "test", "jack", "head", "pile head", "top", "axial", "vertical", "upward", "average", "mean")
_WAYS = (
    *_PLACES,
    "total",
    "載荷",
    "試験",
    "鉛直",
    "杭頭",
    "平均",
    "累計",
    *MODES,
    *(way for ways in MODES.values() for way in ways),
)
_LOADS = ("load", "force", "荷重", "力")
_MOVEMENTS = ("displacement", "deflection", "movement", "disp", "settlement", "変位", "変位量", "沈下量", "沈下")
_RISES = (
    "heave",
    "lift",
    "引抜量",
    "引抜き量",
    "引き抜き量",
    "抜け上がり量",
    "抜上り量",
    "浮上り量",
    "浮き上がり量",
    "押込量",
    "押込み量",
)

LOAD = Column(name="load", kind=Dimension.FORCE, aliases=tuple(map("".join, product(_WAYS, _LOADS))), required=True)
DISPLACEMENT = Column(
    name="displacement",
    kind=Dimension.LENGTH,
    aliases=(*map("".join, product(_WAYS, _MOVEMENTS)), *_RISES),
    required=True,
)
_Test = tuple[str | None, str, str | None]  # its site, pile and mode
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
    Column(
        name="mode",
        kind="text",
        aliases=("test_type", "test_mode", "load_type", "試験種別", "試験種類", "種別", "モード"),
    ),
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
    one_of_several: bool = False  # the pile was tested in another mode too

    @property
    def label(self) -> str:
        name = f"{self.pile} ({self.details['mode']})" if self.one_of_several else self.pile
        return f"{self.site} / {name}" if self.site else name


def _mode(written: str) -> str:
    return mode_named(written) or written


def read_details(given: Mapping[str, Any]) -> dict[str, Any]:
    """Options such as `diameter="76 mm"`, in kN, m and degrees."""
    dimensions = {column.name: column.kind for column in _DETAILS if isinstance(column.kind, Dimension)}
    details = {
        name: quantity(value, dimensions[name], name) if name in dimensions else value for name, value in given.items()
    }
    return details | {"mode": given.get("mode") and _mode(given["mode"])}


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
    defaults["mode"] = given.get("mode") or _mode_of_headers(table)
    records = []
    tests = _by_pile(table, given.get("site"))
    modes_of_pile = Counter((site, pile) for site, pile, _ in tests)
    for (site, pile, _), rows in tests.items():
        rows = _in_step_order(table, rows)
        details = {column.name: _detail(table, rows, column.name, defaults.get(column.name)) for column in _DETAILS}
        load, displacement = np.array([(row["load"], row["displacement"]) for row in rows]).T
        try:
            curve = from_readings(load, displacement, rezero=rezero)
        except ReadingError as error:
            raise table.error(rows[error.index], error.quantity, str(error)) from error
        records.append(
            PileRecord(
                site=site,
                pile=pile,
                line=rows[0].line,
                curve=curve,
                details=details,
                one_of_several=modes_of_pile[site, pile] > 1,
            )
        )
    return records, warnings


def _mode_of_headers(table: Table) -> str | None:
    load, moved = table.headers["load"], table.headers["displacement"]
    modes = [mode_in_header(load), mode_in_header(moved)]
    upright = [
        mode in ("uplift", "compression") or bool(re.search("(?i)vertical|axial|鉛直", header))
        for mode, header in zip(modes, (load, moved), strict=True)
    ]
    if "lateral" in modes and any(upright):
        raise InputError(f'{table.path}: "{moved}" is not in the direction of "{load}"')
    return modes[0] or modes[1]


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


def _by_pile(table: Table, default_site: str | None) -> dict[_Test, list[Row]]:
    """A name left blank continues from the row above, as merged cells do."""
    piles: dict[_Test, list[Row]] = {}
    site, pile = default_site, table.path.stem
    modes: dict[tuple[str | None, str], str] = {}
    above: _Test | None = None
    for row in table.rows:
        site, pile = row["site"] or site, row["pile"] or pile
        if row["mode"]:
            # Readings above the first that names a mode are of that test too.
            if (site, pile, None) in piles:
                piles[site, pile, _mode(row["mode"])] = piles.pop((site, pile, None))
            modes[site, pile] = _mode(row["mode"])
        test = site, pile, modes.get((site, pile))
        rows = piles.setdefault(test, [])
        # Piles read side by side come interleaved, and their step numbers show it.
        if rows and above not in (test, (site, pile, None)) and not _step_number(row) > _step_number(rows[-1]):
            cause = (
                f'duplicate pile: "{pile}" already has a record from row {rows[0].line}; give each test its own name'
            )
            raise table.error(row, "pile" if "pile" in table.headers else "site", cause)
        rows.append(row)
        above = test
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
    filled = [(row, _mode(row[name]) if name == "mode" else row[name]) for row in rows if row[name] is not None]
    if not filled:
        return default
    first, value = filled[0]
    if cause := _objection(name, value):
        raise table.error(first, name, cause)
    for row, other in filled:
        if other != value:
            raise table.error(row, name, f"differs from row {first.line} of the same pile; is this a duplicate name?")
    return value
