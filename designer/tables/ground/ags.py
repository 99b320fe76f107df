"""AGS4: holes (LOCA), layers (GEOL), SPTs (ISPT), water strikes (WSTG, WSTD) and densities (LDEN)."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from designer.core.errors import InputError
from designer.core.units import Dimension, unit_factor
from designer.tables.ground.log import (
    DRIVE,
    REFUSAL_BLOWS,
    REFUSED,
    Log,
    LoggedLayer,
    Reading,
    field_number,
    spt,
    total,
    unit_weight,
)
from designer.tables.reading import refusal
from designer.tables.sources import Source
from pile_models.messages import text

_GROUPS = ("LOCA", "GEOL", "ISPT", "WSTG", "WSTD", "LDEN")
_SEATING = 0.15
_SEATING_REFUSAL = 25  # blows, at which the seating drive is stopped
_MADE_GROUND_LEGEND = "102"
_SAME_DEPTH = 0.005


@dataclass(frozen=True)
class _Record:
    line: int
    fields: dict[str, str]
    units: dict[str, str]

    def number(self, heading: str, *, signed: bool = False) -> float | None:
        return field_number(self.fields.get(heading, ""), heading, signed=signed)

    def length(self, heading: str, usual_unit: str, *, signed: bool = False) -> float | None:
        value = self.number(heading, signed=signed)
        if value is None:
            return None
        return round(value * unit_factor(self.units.get(heading) or usual_unit, Dimension.LENGTH), 6)

    def depth(self, heading: str) -> float:
        depth = self.length(heading, "m")
        if depth is None:
            raise ValueError(f"{heading} is empty")
        return depth


def _records(content: str, path: Source) -> Iterator[tuple[str, _Record]]:
    reader = csv.reader(io.StringIO(content), skipinitialspace=True)
    group, headings, units = "", list[str](), dict[str, str]()
    try:
        for row in reader:
            kind, *cells = [cell.strip() for cell in row] or [""]
            kind = kind.upper()
            if kind == "GROUP":
                group, headings, units = "".join(cells).upper(), [], {}
            elif group not in _GROUPS or kind == "TYPE" or not (kind or any(cells)):
                continue
            elif kind == "HEADING":
                headings = [cell.upper() for cell in cells if cell]
            elif kind not in ("UNIT", "DATA"):
                raise csv.Error(f"a row of {group} starts with neither HEADING, UNIT, TYPE nor DATA")
            elif len(cells) < len(headings) or any(cells[len(headings) :]):
                raise csv.Error(f"has {len(cells)} fields, but {group} has {len(headings)} headings")
            elif kind == "UNIT":
                units = dict(zip(headings, cells, strict=False))
            else:
                yield group, _Record(reader.line_num, dict(zip(headings, cells, strict=False)), units)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None


def _reported(report: str) -> tuple[float | None, float | None]:
    """Blows and penetration of the main drive from words such as "N=12", ">50" or "50 (25 for 40mm/50 for 75mm)"."""
    report = report[:200]
    short = re.findall(r"(?<!\d)(\d{1,4}) ?(?:/|for) ?(\d{1,3}) ?mm", report)
    if short := short or re.findall(r"^(?:N ?= ?)?(\d{2,3})/(\d{1,3})$", report):
        return float(short[-1][0]), int(short[-1][1]) / 1000
    found = re.search(r"N ?= ?(\d{1,4})|^>? ?(\d{1,4})[+*]?(?:$| \()", report)
    return (float(found[1] or found[2]) if found else None), None


def _main_drive(whole: float | None, seating: float, nval: float | None) -> float | None:
    """The main drive's length from ISPT_NPEN, which should include the seating drive but often does not."""
    if nval is not None and (
        not whole or whole == DRIVE or (DRIVE < whole <= DRIVE + _SEATING and nval < REFUSAL_BLOWS)
    ):
        return DRIVE
    if whole is None:
        return None
    return whole - seating if whole > seating else whole


def _reading(record: _Record) -> Reading:
    depth, whole = record.depth("ISPT_TOP"), record.length("ISPT_NPEN", "mm")
    counts = [record.number(f"ISPT_INC{step}") for step in range(1, 7)]
    lengths = [record.length(f"ISPT_PEN{step}", "mm") for step in range(1, 7)]
    report, written = record.fields.get("ISPT_REP", ""), record.fields.get("ISPT_NVAL", "")
    in_words = not written.isdigit() and (_reported(written)[0] is not None or bool(REFUSED.search(written)))
    nval = None if in_words else record.number("ISPT_NVAL")
    reported_blows, reported_length = _reported(written if in_words else report)
    # ISPT_NVAL is blank at refusal in some files, and extrapolated in others.
    sources = (record.number("ISPT_MAIN"), total(counts[2:]), nval, reported_blows)
    blows = next((count for count in sources if count), 0.0 if 0 in sources else None)
    seating_blows = record.number("ISPT_SEAT") or total(counts[:2]) or 0
    if not blows and seating_blows >= _SEATING_REFUSAL:
        return spt(depth, seating_blows, whole if whole is not None else total(lengths[:2]))
    seating = total(lengths[:2]) or _SEATING
    driven = [length for count, length in zip(counts[2:], lengths[2:], strict=True) if count is not None]
    if driven and None not in driven:
        penetration = total(driven)
    elif reported_length is not None:
        penetration = reported_length
    else:
        finished = blows if nval is None and blows is not None and blows < REFUSAL_BLOWS and not whole else nval
        penetration = _main_drive(whole, seating, finished)
    remark = " ".join((written, report, record.fields.get("ISPT_REM", ""))).strip()
    return spt(depth, blows, None if penetration is None else round(penetration, 6), seating=seating, remark=remark)


def _add_layers(log: Log, rows: list[tuple[float, LoggedLayer]]) -> None:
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


def _add_record(log: Log, layers: list[tuple[float, LoggedLayer]], group: str, record: _Record) -> None:
    if group == "GEOL":
        top, bottom = record.depth("GEOL_TOP"), record.depth("GEOL_BASE")
        if bottom < top:
            raise ValueError(f"GEOL_BASE {bottom:g} m is above GEOL_TOP {top:g} m")
        fill = record.fields.get("GEOL_LEG") == _MADE_GROUND_LEGEND
        layers.append((top, LoggedLayer(bottom=bottom, name=record.fields.get("GEOL_DESC", ""), fill=fill)))
    elif group == "ISPT":
        log.readings.append(_reading(record))
    elif group in ("WSTG", "WSTD"):
        # Either may hold a word, such as "Dry".
        headings = [name for name in ("WSTG_DPTH", "WSTD_POST") if re.search(r"\d", record.fields.get(name, ""))]
        levels = (record.length(name, "m", signed=True) for name in headings)
        log.water.extend(level for level in levels if level is not None and level not in log.water)
    elif group == "LDEN" and (density := record.number("LDEN_BDEN")):
        depth = record.length("SPEC_DPTH", "m") or record.depth("SAMP_TOP")
        unit = record.units.get("LDEN_BDEN") or "Mg/m3"
        log.unit_weights.append((depth, unit_weight(density * unit_factor(unit, Dimension.DENSITY) / 1000)))


def read_ags(content: str, path: Source) -> list[Log]:
    logs: dict[str, Log] = {}
    layers: dict[str, list[tuple[float, LoggedLayer]]] = defaultdict(list)
    problems = []
    for group, record in _records(content, path):
        try:
            if not (name := record.fields.get("LOCA_ID")):
                raise ValueError("LOCA_ID is empty")
            _add_record(logs.setdefault(name, Log(name=name)), layers[name], group, record)
        except ValueError as error:
            problems.append(f"{path}, line {record.line}: {error}")
    if problems:
        raise refusal(problems)
    for name, log in logs.items():
        _add_layers(log, layers[name])
    return list(logs.values())
