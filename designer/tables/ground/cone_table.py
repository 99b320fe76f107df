"""Tables of cone penetration tests."""

import math
from statistics import median

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.columns import Row, Table, aliased
from designer.tables.ground.log import ConeReadings, Log, cone_row
from designer.tables.ground.table import BOREHOLE, WATER, downward
from designer.tables.reading import refusal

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
    aliased("depth", Dimension.LENGTH, "z, corrected depth, diepte, tiefe, 深度, 深さ, 貫入深さ, 貫入深度"),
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


def cone_logs(table: Table) -> list[Log]:
    table = downward(table, ("depth", "length"))
    present = {name for name in table.headers if any(row[name] is not None for row in table.rows)}
    if not present & {"depth", "length"}:
        raise InputError(f'{table.path}: has no column of depths, such as "depth_m"')
    _require_per_cent(table)
    depth, resistance = "depth" if "depth" in present else "length", "qc" if "qc" in present else "qt"
    logs: dict[str, Log] = {}
    name, problems = table.path.stem, []
    for row in table.rows:
        name = row["borehole"] or name
        if name not in logs:
            logs[name] = Log(name=name, cone=ConeReadings(corrected=resistance == "qt"))
        log = logs[name]
        try:
            log.cone.rows.append(_reading(row, depth, resistance))
        except ValueError as error:
            problems.append(str(table.error(row, None, str(error))))
        if row["water"] is not None and row["water"] not in log.water:
            log.water.append(row["water"])
    if problems:
        raise refusal(problems)
    for log in logs.values():
        depths = [row[0] for row in log.cone.rows if not math.isnan(row[1])]
        if len(set(depths)) < 0.6 * len(depths):
            raise InputError(f'{table.path}: repeats its depths; name each test in a column "borehole"')
    return list(logs.values())
