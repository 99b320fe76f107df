"""AGS: the layers, SPTs, cone tests, water and densities of each hole."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from designer.core.units import Dimension, unit_factor
from designer.core.wording import joined
from designer.tables.ground.ags_records import Record
from designer.tables.ground.ags_spt import spt_of
from designer.tables.ground.log import (
    ConeReadings,
    Log,
    LoggedLayer,
    cone_row,
    inclined,
    require_room,
    spt,
    unit_weight,
    unreadable,
    unused,
)
from designer.tables.sources import Source
from pile_models.messages import text

_LEGENDS = {"101": "TOPSOIL", "102": "MADE GROUND"}
_SAME_DEPTH = 0.005
_WATER = ("WSTG_DPTH", "WSTD_POST", "POBS_DEP", "MONR_WDEP")
_DRILLING_WATER = ("PTIM_WAT", "ISPT_WAT")
# What MOND_TYPE calls a depth to water, its level, and its head over the instrument.
_DEPTH_TYPE = re.compile(r"W(?:ATER)?[ _]?DEP(?:TH)?|DTW|DEPTH TO WATER|GWD\w*|SWL|DIP")
_LEVEL_TYPE, _HEAD_TYPE = re.compile(r"W(?:ATER)?[ _]?LE?V(?:E?L)?|G?WL"), re.compile(r"WHE?A?D|HEAD")
_VANES, _TRIAXIAL, _PRESSUREMETER = text("vane tests"), text("triaxial tests"), text("pressuremeter tests")
_PROBES, _ROCK = text("penetrometer tests"), text("tests of rock")
_NOT_USED = {
    **dict.fromkeys(("IVAN", "LVAN"), _VANES),
    **dict.fromkeys(("TRIT", "TRET", "TRIX"), _TRIAXIAL),
    **dict.fromkeys(("PMTG", "PRTG"), _PRESSUREMETER),
    **dict.fromkeys(("DPRB", "DCPT", "IPEN", "LPEN"), _PROBES),
    **dict.fromkeys(("RUCS", "RPLT", "ROCK"), _ROCK),
    "SHBT": text("shear box tests"),
    "CORE": "RQD",
}
_READ = {"LOCA", "HORN", "GEOL", "ISPT", "SCPG", "SCPT", "LDEN", "CLSS", "WSTG", "WSTD", "MOND", "MONR", "POBS", "PTIM"}


@dataclass
class _Hole:
    log: Log
    layers: list[tuple[float, LoggedLayer]] = field(default_factory=list)  # each with its top
    surface: float | None = None
    water_levels: list[float] = field(default_factory=list)  # above the datum
    drilling_water: list[float] = field(default_factory=list)
    not_used: dict[str, None] = field(default_factory=dict)
    faults: list[tuple[str, str]] = field(default_factory=list)


def _water(record: Record, headings: Iterable[str]) -> list[float]:
    """Any of these may hold a word such as "Dry", or a bound such as ">5.0", in place of a depth."""
    filled = [name for name in headings if re.match(r"[-+]?\.?\d", record.fields.get(name, ""))]
    bare = replace(record, fields={name: record.fields[name].removesuffix("m").strip() for name in filled})
    return [level for name in filled if (level := bare.length(name, signed=True)) is not None and abs(level) < 999]


def _add_monitoring(hole: _Hole, record: Record) -> None:
    kind, unit = record.fields.get("MOND_TYPE", "").upper(), record.fields.get("MOND_UNIT", "")
    if not any(pattern.fullmatch(kind) for pattern in (_DEPTH_TYPE, _LEVEL_TYPE, _HEAD_TYPE)):
        if re.search("WAT|PWP|PORE|PIEZ", kind) and re.fullmatch(r"m ?\w*|kPa|kN/m2", unit):
            hole.not_used[f"MOND_TYPE {kind}"] = None
        return
    length, datum = re.fullmatch(r"(?i)(mm|cm|m|ft|) ?(.*)", unit).groups()  # type: ignore[union-attr]
    for value in _water(replace(record, units={"MOND_RDNG": length}), ["MOND_RDNG"]):
        if _HEAD_TYPE.fullmatch(kind):
            hole.log.water.append(round(record.depth("MONG_DIS") - value, 6))
        elif re.search("(?i)[OPHC]D|SL|NAP", datum) or (kind == "WLEV" and not datum):
            hole.water_levels.append(value)
        else:
            hole.log.water.append(value)


def _add_cone(cone: ConeReadings, record: Record) -> None:
    def stress(heading: str, usual_unit: str) -> float | None:
        return record.quantity(heading, usual_unit, Dimension.PRESSURE, signed=True)

    small = "kN/m2" if record.old else "MN/m2"
    qc, u2 = stress("SCPT_RES", "MN/m2"), stress("SCPT_PWP2", small)
    if qc is None:
        qc, u2 = stress("SCPT_QT", "MN/m2"), 0.0  # which is corrected already
    cone.rows.append(cone_row(record.depth("SCPT_DPTH"), qc, stress("SCPT_FRES", small), u2))


def _add_layer(hole: _Hole, record: Record) -> None:
    top, bottom = record.depth("GEOL_TOP"), record.depth("GEOL_BASE")
    if bottom < top:
        raise ValueError(f"GEOL_BASE {bottom:g} m is above GEOL_TOP {top:g} m")
    legend = _LEGENDS.get(record.fields.get("GEOL_LEG", ""), "")
    fill = legend == "MADE GROUND" or record.fields.get("GEOL_LEG") == "FILL"
    hole.layers.append((top, LoggedLayer(bottom=bottom, name=record.fields.get("GEOL_DESC") or legend, fill=fill)))


def _add_record(hole: _Hole, record: Record) -> None:
    log, group = hole.log, record.group
    if record.fault:
        raise ValueError(record.fault)
    log.water.extend(_water(record, _WATER))
    if group == "GEOL":
        _add_layer(hole, record)
    elif group == "ISPT":
        log.readings.append(spt_of(record))
    elif group == "SCPT":
        _add_cone(log.cone, record)
    elif group == "SCPG":
        log.cone.area_ratio = record.number("SCPG_CAR") or log.cone.area_ratio
        log.water.extend(_water(record, ["SCPG_WAT"]))
    elif group == "MOND":
        _add_monitoring(hole, record)
    elif group in ("LDEN", "CLSS") and (density := record.quantity("LDEN_BDEN", "Mg/m3", Dimension.DENSITY)):
        depth = record.length("SPEC_DPTH") or record.depth("SAMP_TOP")
        log.unit_weights.append((depth, unit_weight(density / unit_factor("t/m3", Dimension.DENSITY))))
    elif group in ("LOCA", "HORN"):
        with suppress(ValueError):  # none of these is needed, and they often hold words
            hole.surface = record.length("LOCA_GL", signed=True) if group == "LOCA" else hole.surface
            log.water.extend([0.0] if record.length("LOCA_WDEP") else [])
            if 10 < abs(angle := record.number("HORN_INCL", signed=True) or 0) < 80:
                log.warnings.append(inclined(log.name, f"{angle:g}"))
    with suppress(ValueError):
        hole.drilling_water += _water(record, _DRILLING_WATER)


def _join_layers(log: Log, rows: list[tuple[float, LoggedLayer]]) -> None:
    reached = 0.0
    for top, layer in sorted(rows, key=lambda row: (row[0], row[1].bottom)):
        if top > reached + _SAME_DEPTH:
            log.layers.append(LoggedLayer(bottom=top, name=""))
        elif top < reached - _SAME_DEPTH:
            log.warnings.append(
                text(
                    "{hole}: layers overlap from {top:g} m. The one that starts higher is kept there.",
                    hole=log.name,
                    top=top,
                )
            )
            if layer.bottom <= reached:
                continue
        log.layers.append(layer)
        reached = layer.bottom


def _settle_water(hole: _Hole) -> None:
    log = hole.log
    if hole.surface is not None:
        log.water.extend(round(hole.surface - level, 3) for level in hole.water_levels)
    elif hole.water_levels:
        hole.not_used[text("water levels above a datum, with no LOCA_GL")] = None
    if hole.drilling_water and min(hole.drilling_water) < min(log.water, default=1e9):
        depth = min(hole.drilling_water)
        if log.water:
            hole.not_used[text("water at {depth:g} m during drilling", depth=depth)] = None
        else:
            log.water.append(depth)
            log.warnings.append(
                text("{hole}: the only water recorded stood in the hole during drilling. It is used.", hole=log.name)
            )
    log.water[:] = dict.fromkeys(log.water)


def _logs(hole: _Hole) -> list[Log]:
    """A place with both SPTs and a cone test gives a log for each."""
    log = hole.log
    _join_layers(log, hole.layers)
    _settle_water(hole)
    log.warnings.extend(unreadable(log.name, place, cause) for place, cause in hole.faults[:5])
    if len(hole.faults) > 5:
        log.warnings.append(
            text("{hole}: {count} more rows cannot be read.", hole=log.name, count=len(hole.faults) - 5)
        )
    # What is left of a cone in the wrong unit would be a thousand times too strong.
    if log.cone.rows and len(hole.faults) > max(len(log.cone.rows) / 4, 5):
        log.problems.append(f"{log.name}: too many rows cannot be read, such as {': '.join(hole.faults[0])}")
    if both := bool(log.readings and log.cone.rows):
        hole.not_used[text('a cone test, as the borehole "{name} CPT"', name=log.name)] = None
    cone = replace(log, name=f"{log.name} CPT", readings=[], warnings=list(log.warnings))
    log.warnings.extend([unused(log.name, joined(hole.not_used))] if hole.not_used else [])
    return [replace(log, cone=ConeReadings()), cone] if both else [log]


def read_ags(records: Iterable[Record], path: Source) -> tuple[list[Log], list[str]]:
    """The logs, and warnings. A row that cannot be read is left out of its hole, which says so."""
    holes: dict[str, _Hole] = {}
    warnings = []
    for record in records:
        name = record.fields.get("LOCA_ID", "")
        if record.group not in _READ and record.group not in _NOT_USED:
            continue
        if record.group != "LOCA" and not any(value for key, value in record.fields.items() if key != "LOCA_ID"):
            continue
        if not name:
            warnings.append(unreadable(path.name, record.place, "LOCA_ID is empty"))
            continue
        hole = holes.get(name) or holes.setdefault(name, _Hole(Log(name=name)))
        require_room(path, name, holes=len(holes), layers=len(hole.layers), tests=len(hole.log.readings))
        if record.group in _NOT_USED:
            hole.not_used[_NOT_USED[record.group]] = None
            continue
        try:
            _add_record(hole, record)
        except ValueError as error:
            hole.faults.append((record.place, str(error)))
            with suppress(ValueError):  # the lost test may have been a weak one, so its depth counts as untested
                hole.log.readings.extend([spt(record.depth("ISPT_TOP"), None, None)] if record.group == "ISPT" else [])
    return [log for hole in holes.values() for log in _logs(hole)], warnings[:20]
