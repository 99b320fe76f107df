"""Tables of SPT, screw weight sounding and portable cone results."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import Any

from designer.core.errors import InputError
from designer.core.units import Dimension, parse_quantity
from designer.tables.columns import Row, Table, aliased
from designer.tables.ground.log import DRIVE, Log, require_room
from designer.tables.ground.profile import CONE_STEP
from designer.tables.ground.table_rows import log_from_rows
from designer.tables.ground.title_block import hole_name
from designer.tables.reading import HOW_TO_NAME, refusal

_LENGTH = Dimension.LENGTH
_SINKING = ("自沈",)
_LONGEST_DRIVE = 2 * DRIVE + 0.05
BOREHOLE = aliased(
    "borehole",
    "text",
    "hole, boring, bh, sounding, cpt, point, location, loca, ボーリング, 孔, 測点, 地点, 調査地点",
)
WATER = aliased(
    "water",
    _LENGTH,
    "water level, water depth, water table, groundwater, groundwater level, groundwater depth, depth to water, gwl, "
    "gwt, 水位, 地下水位, 孔内水位",
    below_ground=True,
    empty_words=("dry", "none", "なし", "無し", "無"),
)
RESULTS = (
    aliased("n", "text", "n value, spt, spt n, spt n value, spt value, nspt, n60, field n, N値, 換算N値"),
    aliased(
        "blows",
        "text",
        "blow count, blow counts, spt blows, blows per 6 in, blows 6 in, blows 6, blows per ft, blows ft, "
        "打撃回数, 打撃数, 合計打撃回数",
    ),
    aliased("wsw", Dimension.FORCE, "load, 荷重, 荷重Wsw"),
    aliased("nd", "number", "Nd値, nd value", zero_words=_SINKING),
)
LOG_COLUMNS = (
    BOREHOLE,
    aliased(
        "depth",
        _LENGTH,
        "test depth, sample depth, depth range, depth interval, z, "
        "深度, 深さ, 貫入深さ, 貫入深度, 試験深度, 開始深度, 測定深度",
        below_ground=True,
        spans=True,
    ),
    aliased("top", _LENGTH, "from, depth from, top depth, depth top, 上端, 上端深度", below_ground=True),
    aliased(
        "bottom",
        _LENGTH,
        "to, depth to, base, bottom depth, depth bottom, layer bottom, 下端, 下端深度",
        below_ground=True,
    ),
    aliased(
        "soil",
        "text",
        "soil type, soil description, description, material, strata, uscs, 土質, 土質区分, 推定土質, 地質",
    ),
    *RESULTS,
    aliased("penetration", _LENGTH, "step, 貫入量, 合計貫入量"),
    aliased("half_turns", "number", "na, 半回転数, 半回転数Na", zero_words=_SINKING),
    aliased(
        "nsw",
        "number",
        "half turns per m, half turns per metre, half turns per meter, half turns m, half turns nsw, "
        "半回転数Nsw, 半回転数m, 半回転数回m, "
        "1m当たりの半回転数, 1mあたりの半回転数, 1m当たり半回転数, 1m当りの半回転数, 1m当り半回転数",
        zero_words=_SINKING,
    ),
    WATER,
    aliased("unit_weight", Dimension.UNIT_WEIGHT, "gamma, 単位体積重量, 湿潤単位体積重量"),
)


def _counted_over(unit: str) -> float | None:
    """The length in a header's "per m", "回/25cm" or "1m当たり"; None where it gives none."""
    found = re.search(r"(?i)(?:/|per|^(?=.*[当あ]た?り)) ?([\d.]*) ?(mm|cm|m|ft|foot|in)", unit)
    if not found:
        return 1.0 if re.search("(?i)nsw", unit) else None
    return parse_quantity(f"{found[1] or 1} {found[2].lower()}", _LENGTH)


def _changed(table: Table, change: Callable[[Row], dict[str, Any]]) -> Table:
    return replace(table, rows=tuple(replace(row, values={**row.values, **change(row)}) for row in table.rows))


def _with_turns_per_metre(table: Table) -> Table:
    """Half-turns whose header says what length they are counted over are not those of the step."""
    length = _counted_over(table.units.get("half_turns", ""))
    if not length or "nsw" in table.headers:
        return table
    return _changed(table, lambda row: {"half_turns": None, "nsw": row["half_turns"] and row["half_turns"] / length})


def _with_ranges_split(table: Table) -> Table:
    """A depth such as 1.0-1.45 is a top and a bottom: of a drive, a step or a layer."""
    ranges = [row["depth"] for row in table.rows if isinstance(row["depth"], tuple)]
    sounded = bool({"wsw", "nd"} & set(table.headers))
    drives = not sounded and (
        "bottom" in table.headers or len(ranges) < sum(row["depth"] is not None for row in table.rows)
    )

    def split(row: Row) -> dict[str, Any]:
        if not isinstance(row["depth"], tuple):
            return {}
        top, bottom = row["depth"]
        return {"depth": top} if drives else {"depth": bottom if sounded else None, "top": top, "bottom": bottom}

    return _changed(table, split) if ranges else table


def _method(table: Table) -> str:
    present = {name for row in table.rows for name, value in row.values.items() if value is not None}
    turned = {"half_turns", "nsw"} & set(table.headers)
    for name, per in (("nsw", 1.0), ("nd", CONE_STEP)):
        if _counted_over(table.units.get(name, "")) not in (None, per):
            raise InputError(f'{table.path}, column "{table.headers[name]}": Nsw is per metre, and Nd per 0.1 m')
    if not present & {"depth", "top", "bottom"}:
        raise InputError(f'{table.path}: has no column of depths, such as "depth (UNIT)"; {HOW_TO_NAME}')
    if "wsw" in present and "nd" in present:
        raise InputError(f"{table.path}: has both Wsw and Nd; give each kind of sounding a table of its own")
    if "wsw" in present or turned & present:
        if not turned or "wsw" not in present:
            raise InputError(f'{table.path}: a screw weight sounding needs the load "wsw", and "half_turns" or "nsw"')
        return "screw weight"
    if "nd" in present:
        return "portable cone"
    if not present & {"n", "blows"}:
        raise InputError(
            f'{table.path}: has no test results: "n" or "blows" (SPT), "wsw" (screw weight), '
            '"nd" (portable cone) or "qc" (CPT); ' + HOW_TO_NAME
        )
    # Blows every 0.1 m are a cone's, and would mean something else as an SPT's.
    steps = [abs(b["depth"] - a["depth"]) for a, b in pairwise(table.rows) if None not in (a["depth"], b["depth"])]
    if "n" not in present and len(steps) > 1 and 0 < median(steps) < DRIVE - 1e-6:
        raise InputError(
            f'{table.path}: the tests are too close together for SPTs; name a portable cone\'s column "nd"'
        )
    return "spt"


def downward(table: Table, names: tuple[str, ...]) -> Table:
    """Depths written as levels below the surface (GL -1.5) are made positive, and their water with them."""
    if any((row[name] or 0) > 0 for row in table.rows for name in names):
        return table
    return _changed(table, lambda row: {name: abs(row[name]) for name in (*names, "water") if row[name]})


def _with_test_depths(table: Table, method: str) -> Table:
    """Where the top and bottom are those of each SPT's drive, and not of a layer, the top is the test's depth."""
    spans = [(row["top"], row["bottom"]) for row in table.rows if row["top"] is not None or row["bottom"] is not None]
    if method != "spt" or any(row["depth"] is not None for row in table.rows) or any(top is None for top, _ in spans):
        return table
    short = all(bottom is None or bottom - top <= _LONGEST_DRIVE for top, bottom in spans)
    if not short or (len(spans) > 1 and all(upper[1] == lower[0] for upper, lower in pairwise(spans))):
        return table
    return _changed(table, lambda row: {"depth": row["top"], "top": None, "bottom": None})


def _problems(table: Table, row: Row, by_depth: bool) -> list[str]:
    depths = [row[column] for column in ("depth", "top", "bottom") if row[column] is not None]
    tested = any(row[column.name] is not None for column in RESULTS)
    if row.problems:
        return [f"{table.path}, {problem}" for problem in row.problems]
    if (row["depth"] is None and (row["bottom"] is None or (by_depth and tested))) or min(depths) < 0:
        return [str(table.error(row, None, "the depth is missing or negative"))]
    if row["bottom"] is not None and max(depths) > row["bottom"]:
        return [str(table.error(row, "bottom", "is above the row's top or depth"))]
    return []


def rows_by_hole(table: Table) -> dict[str, list[Row]]:
    """An empty name continues the one above. A row that holds nothing but a name is passed over."""
    holes: dict[str, list[Row]] = {}
    name = hole_name(table)
    for row in table.rows:
        name = row["borehole"] or name
        if row.problems or any(value is not None for column, value in row.values.items() if column != "borehole"):
            holes.setdefault(name, []).append(row)
        require_room(table.path, name, holes=len(holes))
    return holes


def table_logs(table: Table) -> list[Log]:
    """A bad row spoils only its own hole."""
    table = downward(_with_turns_per_metre(_with_ranges_split(table)), ("depth", "top", "bottom"))
    try:
        method = _method(table)
    except InputError:
        if problems := [f"{table.path}, {problem}" for row in table.rows for problem in row.problems]:
            raise refusal(problems) from None
        raise
    table, logs = _with_test_depths(table, method), []
    by_depth = any(row["depth"] is not None for row in table.rows)
    for name, rows in rows_by_hole(table).items():
        require_room(table.path, name, holes=1, tests=len(rows))
        problems = [problem for row in rows for problem in _problems(table, row, by_depth)]
        logs.append(Log(name=name, problems=problems) if problems else log_from_rows(table, name, rows, method))
    return logs
