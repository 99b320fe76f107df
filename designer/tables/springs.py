"""The user's own spring curves: one point a row."""

import math
from dataclasses import astuple

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.core.wording import spelling_hint
from designer.tables.columns import Column, Row, Table
from designer.tables.reading import read_table
from designer.tables.sources import Source
from designer.tables.writing import Grid
from pile_models.springs.family import MadeFor, SpringFamily
from pile_models.springs.table import SpringSource, SpringTable

# Each spring's movement and reaction columns. They differ because their units do.
SPRING_COLUMNS = {
    "lateral": ("movement", "reaction"),
    "moment": ("rotation", "distributed_moment"),
    "base_shear": ("movement", "base_shear"),
    "base_moment": ("rotation", "base_moment"),
}
_UNITS = {
    "movement": ("mm", 1e3),
    "rotation": ("mrad", 1e3),
    "reaction": ("kN/m", 1.0),
    "distributed_moment": ("kNm/m", 1.0),
    "base_shear": ("kN", 1.0),
    "base_moment": ("kNm", 1.0),
}
# The pile that a 3D model derived a row for. An empty height is a moment alone.
_MADE_FOR = (
    Column(name="for_diameter", kind=Dimension.LENGTH),
    Column(name="for_embedment", kind=Dimension.LENGTH),
    Column(name="for_height", kind=Dimension.LENGTH),
    Column(name="for_rigidity", kind=Dimension.RIGIDITY),
    Column(name="for_deflection", kind=Dimension.LENGTH),
    Column(name="for_fixed_head", kind="flag"),
    Column(name="for_ground", kind="text"),
    Column(name="for_slope", kind=Dimension.ANGLE),
    Column(name="for_gap", kind="flag"),
    Column(name="for_failure", kind="flag"),
)
_MADE_FOR_HEADERS = (
    "diameter_m", "embedment_m", "height_m", "rigidity_kNm2", "deflection_m", "fixed_head", "ground", "slope_deg",
    "gap", "failure",
)  # fmt: skip
_COLUMNS = (
    *_MADE_FOR,
    Column(name="spring", kind="text", aliases=("ばね",)),
    Column(name="depth", kind=Dimension.LENGTH, aliases=("z", "深度", "深さ"), required=True),
    Column(name="movement", kind=Dimension.LENGTH, aliases=("y", "deflection", "displacement", "変位")),
    Column(name="rotation", kind=Dimension.ANGLE, aliases=("回転角",)),
    Column(name="reaction", kind=Dimension.LINE_LOAD, aliases=("p", "地盤反力")),
    Column(name="distributed_moment", kind=Dimension.FORCE, aliases=("分布モーメント",)),
    Column(name="base_shear", kind=Dimension.FORCE, aliases=("底面せん断力",)),
    Column(name="base_moment", kind=Dimension.MOMENT, aliases=("底面モーメント",)),
)


def read_spring_table(path: Source) -> tuple[SpringSource, tuple[str, ...]]:
    """The curves, and any warnings. Without a `spring` column every row is lateral."""
    table = read_table(path, _COLUMNS)
    points: dict[MadeFor | None, list[tuple]] = {}
    for row in table.rows:
        spring = "_".join((row["spring"] or "lateral").lower().replace("-", " ").split())
        if spring not in SPRING_COLUMNS:
            raise table.error(row, "spring", f'"{row["spring"]}" is not known; {spelling_hint(spring, SPRING_COLUMNS)}')
        movement, reaction = SPRING_COLUMNS[spring]
        for column in ("depth", movement, reaction):
            if row[column] is None or row[column] < 0:
                raise table.error(row, column, f"a {spring} spring needs a value of zero or more here")
        moved = math.radians(row[movement]) if movement == "rotation" else row[movement]
        points.setdefault(_made_for(table, row), []).append((spring, row["depth"], moved, row[reaction]))
    try:
        tables = {pile: SpringTable(*zip(*rows, strict=True)) for pile, rows in points.items()}
        return tables.get(None) or SpringFamily({pile: own for pile, own in tables.items() if pile}), table.warnings
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def _made_for(table: Table, row: Row) -> MadeFor | None:
    if not any(column.name in table.headers for column in _MADE_FOR):
        return None
    sizes = {name: row[f"for_{name}"] for name in ("diameter", "embedment", "rigidity", "deflection")}
    for name, value in sizes.items():
        if value is None or value <= 0:
            raise table.error(row, f"for_{name}", "curves from a 3D model need a value above zero here")
    height = math.inf if row["for_height"] is None else row["for_height"]
    given = {name: row[f"for_{name}"] for name in ("fixed_head", "ground", "slope", "gap", "failure")}
    return MadeFor(**sizes, height=height, **{name: value for name, value in given.items() if value is not None})


def spring_sheet(source: SpringSource) -> Grid:
    """Curves in the form that the `table` springs read."""
    used = [name for name in _UNITS if any(name in SPRING_COLUMNS[spring] for spring in source.springs)]
    headers = ["spring", "depth_m", *(f"{name}_{_UNITS[name][0]}" for name in used)]
    if isinstance(source, SpringFamily):
        rows = [[*row, *astuple(pile)] for pile, table in source.members.items() for row in _rows(table, used)]
        return [*headers, *(f"for_{name}" for name in _MADE_FOR_HEADERS)], rows
    assert isinstance(source, SpringTable)
    return headers, _rows(source, used)


def _rows(table: SpringTable, used: list[str]) -> list[list[object]]:
    rows: list[list[object]] = []
    for spring, curves in table.by_spring.items():
        for depth, points in curves.items():
            for point in points.tolist():
                cells = dict(zip(SPRING_COLUMNS[spring], point, strict=True))
                rows.append(
                    [spring, depth, *(cells[name] * _UNITS[name][1] if name in cells else None for name in used)]
                )
    return rows
