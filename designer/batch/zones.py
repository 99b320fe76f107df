"""The table of zones: each row changes part of the project."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from designer.batch.inputs import Packer, ZoneInputs
from designer.core.errors import InputError
from designer.core.units import Dimension, parse_quantity
from designer.project.project import Project
from designer.tables.columns import Column, Row, Table
from designer.tables.headers import Header, Matcher, key
from designer.tables.reading import read_headers, read_table, refusal
from designer.tables.sources import Source, only_files
from pile_models.ground.slope import STEEPEST_SLOPE, friction_slope_factor, lateral_slope_factor
from pile_models.messages import text

MOST_PILES = 10_000_000  # in one zone


def _column(name: str, kind: Any, aliases: str, *, required: bool = False) -> Column:
    return Column(name=name, kind=kind, aliases=tuple(aliases.split(", ")), required=required)


_COLUMNS = (
    _column("zone", "text", "name, id, block, ゾーン, 区画, 工区, 区域, エリア, 名称", required=True),
    _column("borehole", "text", "hole, boring, bh, sounding, ボーリング, 孔, 調査地点, 測点"),
    _column("slope", Dimension.ANGLE, "slope angle, gradient, 傾斜, 傾斜角, 傾斜角度, 勾配, 斜度"),
    _column("position", "text", "exposure, edge or centre, 位置, 配置"),
    _column("edge", "flag", "is edge, 端部"),
    _column("site", "text", "tested site, test site, 試験地, 試験サイト, サイト, 現場"),
    _column("piles", "number", "pile count, count, number of piles, n piles, quantity, qty, 本数, 杭本数, 杭数, 数量"),
)
_COORDINATES = (
    _column("x", Dimension.LENGTH, "easting, east, X座標"),
    _column("y", Dimension.LENGTH, "northing, north, Y座標"),
)
_POSITIONS = dict.fromkeys(("edge", "perimeter", "端", "端部", "周辺", "周辺部", "外周", "外周部"), "edge")
_POSITIONS |= dict.fromkeys(("centre", "center", "interior", "中央", "中央部"), "centre")
_DASHES = {"-", "–", "—", "―", "ー", "−"}
_DECIMAL_COMMA = re.compile(r"^([-+]?\d+),(?=\d)(?!\d{3}(?!\d))")  # 1,234 could be thousands, and is refused
_PROJECT_KEY = re.compile(r"[a-z_]{2,}\.[a-z_]{2,}[a-z\d_.]*")
# Zones share their stock, so they cannot differ in what a pile is made of.
_SHARED = re.compile(r"pile\.(?!(corrosion|head|installation)$)|search\.(?!embedment\.)")
_SLOPE_FACTORS = {
    "slope_stiffness": lateral_slope_factor,
    "slope_pressure": lateral_slope_factor,
    "slope_friction": friction_slope_factor,
}
_KEYS = {
    "borehole": "ground.borehole",
    "slope": "ground.slope",
    "position": "structure.position",
    "edge": "structure.position",
}


@dataclass(frozen=True, kw_only=True)
class Zone:
    name: str
    line: int  # in the table
    piles: int | None  # None: the cell could not be read
    x: float | None
    y: float | None
    borehole: str | None
    site: str | None
    changes: Mapping[str, str]  # to the project, as its file would have them
    inputs: ZoneInputs | None = None  # None: the row is bad
    problem: str | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ZoneTable:
    project: Project
    path: Source
    zones: tuple[Zone, ...]
    contents: Mapping[str, bytes]  # of the files that the zones' projects name
    warnings: tuple[str, ...]

    @property
    def input_files(self) -> list[Path]:
        named = [self.project.origin.folder / name for name in sorted(self.contents)]
        return only_files(dict.fromkeys([self.path, *self.project.input_files, *named]))


def _project_key(header: Header) -> str:
    """`ground.layers[1].n`, as messages write it, is `ground.layers.1.n`."""
    return re.sub(r"\[(\d+)\]", r".\1", header.name.lower())


def _overrides(path: Source, headers: tuple[Header, ...]) -> dict[str, Header]:
    """The columns that are headed by a key of the project file."""
    found: dict[str, Header] = {}
    for header in headers:
        name, where = _project_key(header), f'{path}, column "{header.written}"'
        if not _PROJECT_KEY.fullmatch(name):
            continue
        if _SHARED.match(name) or name == "ground.file":
            raise InputError(f"{where}: all zones share this, so give it in the project")
        if name in found:
            raise InputError(f"{where}: {name} is given twice; remove one column")
        found[name] = header
    return found


def _columns(headers: tuple[Header, ...], overrides: Mapping[str, Header]) -> list[Column]:
    columns = list(_COLUMNS)
    for column in _COORDINATES:
        # Coordinates only place a zone on the map, so they can do without a unit.
        bare = any((match := Matcher([column]).match(header.written)) and not match.unit for header in headers)
        columns.append(replace(column, kind="number") if bare else column)
    return [*columns, *(Column(name=header.written, kind="text") for header in overrides.values())]


def _word(row: Row, column: str) -> str | None:
    return None if row[column] in _DASHES else row[column]


def _changes(row: Row, overrides: Mapping[str, Header]) -> dict[str, str]:
    changes = {}
    if borehole := _word(row, "borehole"):
        changes["ground.borehole"] = borehole
    if row["slope"] is not None:
        changes["ground.slope"] = f"{row['slope']:.12g} deg"
    if row["edge"] is not None:
        changes["structure.position"] = "edge" if row["edge"] else "centre"
    if position := _word(row, "position"):
        changes["structure.position"] = _POSITIONS.get(key(position), position)
    for name, header in overrides.items():
        if value := _word(row, header.written):
            value = _DECIMAL_COMMA.sub(r"\1.", value)
            changes[name] = f"{value} {header.unit}" if header.unit and re.fullmatch(r"[-+\d.,eE]+", value) else value
    return changes


def _slope_factors(project: Project, changes: Mapping[str, str]) -> tuple[dict[str, float], list[str]]:
    """A factor that the project states is for its own slope. On another it counts only if it is more cautious."""
    own = project.ground.slope
    try:
        slope = min(parse_quantity(changes.get("ground.slope", f"{own} deg"), Dimension.ANGLE), STEEPEST_SLOPE)
    except ValueError:
        return {}, []  # the project's own validation says why
    factors, notes = {}, list[str]()
    for name, usual in _SLOPE_FACTORS.items():
        if (
            (stated := getattr(project.ground, name))
            and slope != own
            and slope >= 0
            and f"ground.{name}" not in changes
        ):
            factors[f"ground.{name}"] = usual(slope) * min(stated / usual(own), 1.0)
            notes.append(
                text(
                    "ground.{name} is for the project's slope of {own:g} degrees. On another slope the usual factor is "
                    "taken, or less in the same proportion; a column ground.{name} gives a zone its own.",
                    name=name,
                    own=own,
                )
            )
    return factors, notes


def _zone(table: Table, row: Row, overrides: Mapping[str, Header], packer: Packer, first_line: int) -> Zone:
    count = row["piles"] if "piles" in table.headers else 1
    counted = count is not None and count == int(count) and 1 <= count <= MOST_PILES
    changes = _changes(row, overrides)
    zone = Zone(
        name=row["zone"] or f"#{row.line}",
        line=row.line,
        piles=int(count) if counted else None,
        x=row["x"],
        y=row["y"],
        borehole=changes.pop("ground.borehole", None),
        site=_word(row, "site"),
        changes=changes,
    )
    if row.problems:
        return replace(zone, problem="; ".join(row.problems))
    try:
        if first_line != row.line:
            raise InputError(f"has the same zone name as row {first_line}")
        if not counted:
            raise InputError(f'"{table.headers["piles"]}" must be a whole number from 1 to {MOST_PILES:,}')
        factors, notes = _slope_factors(packer.project, zone.changes)
        inputs, warnings = packer.pack(zone.borehole, {**zone.changes, **factors})
    except InputError as error:
        cause = str(error).replace(f"{packer.project.origin.name}: ", "")
        return replace(zone, problem=f"row {row.line}: {'; '.join(cause.splitlines())}")
    return replace(zone, inputs=inputs, warnings=(*notes, *warnings))


def _require_one_column_each(table: Table, overrides: Mapping[str, Header]) -> None:
    given = {name: header.written for name, header in overrides.items()}
    for column, header in table.headers.items():
        if (name := _KEYS.get(column)) and given.setdefault(name, header) != header:
            raise InputError(f'{table.path}: columns "{given[name]}" and "{header}" both give {name}; remove one')


def read_zones(project: Project, path: Source, *, encoding: str | None = None, sheet: str | None = None) -> ZoneTable:
    """Every row, the bad ones with their `problem`. Raises InputError only if no row can be used."""
    headers = read_headers(path, (*_COLUMNS, *_COORDINATES), encoding=encoding, sheet=sheet)
    overrides = _overrides(path, headers)
    table = read_table(path, _columns(headers, overrides), encoding=encoding, sheet=sheet, keep_bad_rows=True)
    _require_one_column_each(table, overrides)
    packer, lines = Packer(project), dict[str, int]()
    zones = tuple(_zone(table, row, overrides, packer, lines.setdefault(row["zone"], row.line)) for row in table.rows)
    if all(zone.problem for zone in zones):
        raise refusal([f"{path}, {zone.problem}" for zone in zones])
    warnings = list(table.warnings)
    if "piles" not in table.headers:
        warnings.append(text('{path}: there is no column "piles", so each zone counts as one pile.', path=path.name))
    return ZoneTable(project=project, path=path, zones=zones, contents=packer.contents, warnings=tuple(warnings))
