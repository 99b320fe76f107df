"""Tables of cone penetration tests."""

import math
from itertools import pairwise
from statistics import median

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Row, Table, aliased
from designer.tables.ground.log import ConeReadings, Log, cone_row
from designer.tables.ground.table import BOREHOLE, WATER, downward, rows_by_hole
from designer.tables.reading import HOW_TO_NAME

_DENSE = 0.21  # m
_STRESS = Dimension.PRESSURE
RESISTANCES = (
    aliased(
        "qc",
        _STRESS,
        "cone resistance, tip resistance, tip, cone tip resistance, tip stress, measured cone resistance, "
        "conusweerstand, spitzendruck, 先端抵抗, コーン貫入抵抗, コーン先端抵抗, 測定先端抵抗",
    ),
    aliased("qt", _STRESS, "corrected cone resistance, corrected tip resistance, 補正先端抵抗, 補正コーン貫入抵抗"),
)
CONE_COLUMNS = (
    BOREHOLE,
    aliased(
        "depth",
        Dimension.LENGTH,
        "z, corrected depth, diepte, tiefe, 深度, 深さ, 貫入深さ, 貫入深度",
        below_ground=True,
    ),
    aliased("length", Dimension.LENGTH, "penetration length, penetration, sondeerlengte, 貫入長"),
    *RESISTANCES,
    aliased(
        "fs",
        _STRESS,
        "sleeve friction, sleeve, local friction, friction, sleeve stress, sleeve resistance, plaatselijke wrijving, "
        "mantelreibung, 周面摩擦, 周面摩擦抵抗, 周面摩擦力",
    ),
    aliased("rf", "number", "friction ratio, wrijvingsgetal, 摩擦比"),
    aliased("u2", _STRESS, "u, pore pressure, pore water pressure, dynamic pore pressure, waterspanning, 間隙水圧"),
    WATER,
)


def _reading(row: Row, depth: str, resistance: str) -> tuple[float, float, float, float]:
    if row[depth] is None or row[depth] < 0:
        raise ValueError("the depth is missing or negative")
    friction = row["fs"]
    if friction is None and row[resistance] is not None and row["rf"] is not None and 0 <= row["rf"] < 99:
        friction = row["rf"] / 100 * row[resistance]
    return cone_row(row[depth], row[resistance], friction, row["u2"])


def _require_per_cent(table: Table) -> None:
    ratios = [row["rf"] for row in table.rows if row["rf"] and row["fs"] is None]
    if ratios and table.units["rf"] != "%" and median(ratios) < 0.1:
        raise InputError(f'{table.path}, column "{table.headers["rf"]}": give the friction ratio in per cent, or "fs"')


def cone_logs(table: Table, *, only_if_dense: bool) -> list[Log]:
    """With `only_if_dense`, none unless the readings are closer together than those of other tests."""
    table = downward(table, ("depth", "length"))
    present = {name for name in table.headers if any(row[name] is not None for row in table.rows)}
    if not present & {"depth", "length"}:
        raise InputError(f'{table.path}: has no column of depths, such as "depth (UNIT)"; {HOW_TO_NAME}')
    depth, resistance = "depth" if "depth" in present else "length", "qc" if "qc" in present else "qt"
    depths = [row[depth] for row in table.rows if None not in (row[depth], row[resistance])]
    if only_if_dense and median([abs(lower - upper) for upper, lower in pairwise(depths)] or [1]) > _DENSE:
        return []
    _require_per_cent(table)
    logs = []
    for name, rows in rows_by_hole(table).items():
        logs.append(log := Log(name=name, cone=ConeReadings(corrected=resistance == "qt")))
        log.water.extend(dict.fromkeys(row["water"] for row in rows if row["water"] is not None))
        for row in rows:
            try:
                log.cone.rows.append(_reading(row, depth, resistance))
            except ValueError as error:
                log.problems.append(str(table.error(row, None, str(error))))
        measured = [reading[0] for reading in log.cone.rows if not math.isnan(reading[1])]
        if len(set(measured)) < 0.6 * len(measured):
            log.problems.append(f'{table.path}: repeats its depths; name each test in a column "borehole"')
    return logs
