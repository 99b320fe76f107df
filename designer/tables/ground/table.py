"""Tables of SPT, screw weight sounding and portable cone results."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Row, Table, aliased
from designer.tables.ground.log import DRIVE, Log
from designer.tables.ground.table_rows import log_from_rows
from designer.tables.reading import refusal

_LENGTH = Dimension.LENGTH
_SINKING = ("自沈",)
BOREHOLE = aliased(
    "borehole", "text", "hole, boring, bh, sounding, cpt, point, location, loca, ボーリング, 孔, 測点, 地点, 調査地点"
)
WATER = aliased("water", _LENGTH, "water level, water depth, water table, groundwater, gwl, 水位, 地下水位, 孔内水位")
LOG_COLUMNS = (
    BOREHOLE,
    aliased("depth", _LENGTH, "test depth, z, 深度, 深さ, 貫入深さ, 貫入深度, 試験深度, 開始深度, 測定深度"),
    aliased("top", _LENGTH, "from, depth from, top depth, 上端, 上端深度"),
    aliased("bottom", _LENGTH, "to, depth to, base, bottom depth, layer bottom, 下端, 下端深度"),
    aliased(
        "soil", "text", "soil type, soil description, description, material, strata, 土質, 土質区分, 推定土質, 地質"
    ),
    aliased("n", "text", "n value, spt, spt n, spt n value, nspt, n60, N値, 換算N値"),
    aliased("blows", "number", "blow count, 打撃回数, 打撃数, 合計打撃回数", zero_words=_SINKING),
    aliased("penetration", _LENGTH, "step, 貫入量, 合計貫入量"),
    aliased("wsw", Dimension.FORCE, "load, 荷重, 荷重Wsw"),
    aliased("half_turns", "number", "na, 半回転数, 半回転数Na", zero_words=_SINKING),
    aliased(
        "nsw",
        "number",
        "half turns per m, 1m当たりの半回転数, 1mあたりの半回転数, 1m当たり半回転数, 1m当りの半回転数",
        zero_words=_SINKING,
    ),
    aliased("nd", "number", "Nd値, nd value", zero_words=_SINKING),
    WATER,
    aliased("unit_weight", Dimension.UNIT_WEIGHT, "gamma, 単位体積重量, 湿潤単位体積重量"),
)


def _method(table: Table) -> str:
    present = {name for name in table.headers if any(row[name] is not None for row in table.rows)}
    turned = {"half_turns", "nsw"} & set(table.headers)
    for name, per in (("nsw", r"/ ?1? ?m"), ("nd", r"/ ?(10 ?cm|0\.1 ?m|100 ?mm)")):
        if "/" in table.units.get(name, "") and not re.search(per, table.units[name]):
            raise InputError(f'{table.path}, column "{table.headers[name]}": Nsw is per metre, and Nd per 0.1 m')
    if not present & {"depth", "top", "bottom"}:
        raise InputError(f'{table.path}: has no column of depths, such as "depth_m"')
    if "wsw" in present and "nd" in present:
        raise InputError(f"{table.path}: has both Wsw and Nd; give each kind of sounding a table of its own")
    if "wsw" in present or turned & present:
        if not turned or "wsw" not in present:
            raise InputError(f'{table.path}: a screw weight sounding needs "wsw_kN", and "half_turns" or "nsw"')
        return "screw weight"
    if "nd" in present:
        return "portable cone"
    if not present & {"n", "blows"}:
        raise InputError(
            f'{table.path}: has no test results: "n" or "blows" (SPT), "wsw_kN" (screw weight), '
            '"nd" (portable cone) or "qc_MPa" (CPT)'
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
    flipped = (
        replace(row, values={**row.values, **{name: abs(row[name]) for name in (*names, "water") if row[name]}})
        for row in table.rows
    )
    return replace(table, rows=tuple(flipped))


def _with_test_depths(table: Table, method: str) -> Table:
    """Where the top and bottom are those of each SPT's drive, and not of a layer, the top is the test's depth."""
    spans = [(row["top"], row["bottom"]) for row in table.rows]
    if method != "spt" or any(row["depth"] is not None or row["top"] is None for row in table.rows):
        return table
    short = all(bottom is None or bottom - top <= 2 * DRIVE + 0.05 for top, bottom in spans)
    if not short or (len(spans) > 1 and all(upper[1] == lower[0] for upper, lower in pairwise(spans))):
        return table
    rows = (replace(row, values={**row.values, "depth": row["top"], "top": None, "bottom": None}) for row in table.rows)
    return replace(table, rows=tuple(rows))


def table_logs(table: Table) -> list[Log]:
    table = downward(table, ("depth", "top", "bottom"))
    method = _method(table)
    table = _with_test_depths(table, method)
    problems: list[str] = []
    holes: dict[str, list[Row]] = {}
    name = table.path.stem
    by_depth = any(row["depth"] is not None for row in table.rows)
    for row in table.rows:
        name = row["borehole"] or name
        depths = [row[column] for column in ("depth", "top", "bottom") if row[column] is not None]
        tested = any(row[column] is not None for column in ("n", "blows", "wsw", "nd"))
        if (row["depth"] is None and (row["bottom"] is None or (by_depth and tested))) or min(depths) < 0:
            problems.append(str(table.error(row, None, "the depth is missing or negative")))
        elif row["bottom"] is not None and max(depths) > row["bottom"]:
            problems.append(str(table.error(row, "bottom", "is above the row's top or depth")))
        else:
            holes.setdefault(name, []).append(row)
    logs = [log_from_rows(table, name, rows, method, problems) for name, rows in holes.items()]
    if problems:
        raise refusal(problems)
    return logs
