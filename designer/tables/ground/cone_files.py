"""Cone tests in the Dutch exchange formats: GEF, and the XML of the national register (BRO)."""

import math
import re
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from xml.etree.ElementTree import Element

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.ground.log import ConeReadings, Log, cone_row, unreadable
from designer.tables.headers import factor
from designer.tables.sheets import MAX_ROWS, past_limits
from designer.tables.sources import Source

# By the number of the quantity in GEF-CPT-Report.
_GEF = {1: "length", 2: "qc", 3: "fs", 4: "rf", 6: "u2", 8: "tilt", 11: "depth", 13: "qt"}
_GEF_AREA_RATIO, _GEF_PREDRILLED, _GEF_WATER, _GEF_SEA = "3", "13", "14", "15"
# The place of each among the 25 values of a BRO record.
_BRO = {"length": 0, "depth": 1, "qc": 3, "qt": 4, "tilt": 15, "fs": 18, "u2": 22}
_BRO_WIDTH, _BRO_VOID = 25, -999999.0
_STRESSES, _LENGTHS = ("qc", "qt", "fs", "u2"), ("length", "depth")

_Column = tuple[int, float, float | None]  # its place, what turns it into kPa or m, and its void


def _values(cells: list[str], columns: Mapping[str, _Column]) -> dict[str, float]:
    values = {}
    for name, (place, size, void) in columns.items():
        try:
            value = float(cells[place].replace(",", ".") or "nan")
        except ValueError:
            raise ValueError(f'"{cells[place][:20]}" is not a number') from None
        if math.isfinite(value) and not (void is not None and math.isclose(value, void, rel_tol=1e-6)):
            values[name] = abs(value * size) if name in _LENGTHS else value * size
    return values


def _depths(rows: list[dict[str, float]]) -> list[float]:
    """The file's own where it has them; or else the length of the rods, less what their tilt takes off."""
    if all("depth" in row for row in rows) and rows[-1]["depth"] > 0:
        return [row["depth"] for row in rows]
    steps = (
        (lower["length"] - upper["length"]) * math.cos(math.radians(min(abs(lower.get("tilt", 0.0)), 45.0)))
        for upper, lower in pairwise(rows)
    )
    return list(accumulate(steps, initial=rows[0]["length"]))


def _add_rows(log: Log, records: Iterable[tuple[str, list[str]]], columns: Mapping[str, _Column], width: int) -> None:
    """A record that cannot be read is a void, with a warning."""
    rows, faults = [], []
    log.cone.corrected = "qc" not in columns
    for place, cells in records:
        try:
            if len(cells) < width:
                raise ValueError(f"has {len(cells)} values, not {width}")
            row = _values(cells, columns)
        except ValueError as error:
            faults.append(unreadable(log.name, place, str(error)))
            continue
        if row.keys() & set(_LENGTHS) and ("qt" if log.cone.corrected else "qc") in row:
            rows.append({"length": row.get("depth", 0.0), **row})
    log.warnings.extend(faults[:5])
    rows.sort(key=lambda row: row["length"])
    for depth, row in zip(_depths(rows) if rows else [], rows, strict=True):
        qc = row["qt" if log.cone.corrected else "qc"]
        from_ratio = row["rf"] / 100 * qc if "rf" in row and "fs" not in columns else None
        log.cone.rows.append(cone_row(depth, qc, row.get("fs", from_ratio), row.get("u2")))


def is_gef(content: str) -> bool:
    return bool(re.match(r"(?i)\s*#\s*GEFID", content))


def _gef_columns(header: Mapping[str, list[list[str]]]) -> dict[str, _Column]:
    voids = {int(place): float(void) for place, void, *_ in header.get("COLUMNVOID", ())}
    columns: dict[str, _Column] = {}
    for place, unit, *_, quantity in header.get("COLUMNINFO", ()):
        if (name := _GEF.get(int(quantity))) and name not in columns and int(place) > 0:
            dimension = Dimension.PRESSURE if name in _STRESSES else Dimension.LENGTH if name in _LENGTHS else None
            size = factor(re.sub(r" ?\(.*", "", unit), dimension) if dimension else 1.0
            columns[name] = (int(place) - 1, size, voids.get(int(place)))
    if not (columns.keys() & {"qc", "qt"} and columns.keys() & set(_LENGTHS)):
        raise ValueError("no #COLUMNINFO gives the length (quantity 1) and the cone resistance (quantity 2)")
    return columns


def _gef_log(head: str, body: str, path: Source) -> Log:
    written: dict[str, list[str]] = {}
    for keyword, value in re.findall(r"(?m)^\s*#\s*(\w+)\s*=(.*)$", head):
        written.setdefault(keyword.upper(), []).append(value.strip())
    header = {key: [[part.strip() for part in line.split(",")] for line in lines] for key, lines in written.items()}
    if re.search("(?i)BORE|DISS", " ".join(written.get("REPORTCODE", []) + written.get("PROCEDURECODE", []))):
        raise ValueError("is a GEF file, but not of a cone penetration test")
    known = (parts for parts in header.get("MEASUREMENTVAR", ()) if len(parts) > 1)
    given = {
        number: float(value) for number, value, *_ in known if re.fullmatch(r"[-+]?\d+\.?\d*(?:[eE].?\d+)?", value)
    }
    readings = ConeReadings(area_ratio=given.get(_GEF_AREA_RATIO), predrilled=abs(given.get(_GEF_PREDRILLED, 0.0)))
    log = Log(name=written.get("TESTID", [""])[0] or path.stem, cone=readings)
    if abs(level := given.get(_GEF_WATER, 999)) < 999:
        # Some programs write a depth and some a height above the datum, so the shallower meaning is taken.
        surface = re.match(r"[^,]*, *([-+]?\d+\.?\d*)", written.get("ZID", [""])[0])
        below = round(float(surface[1]) - level, 3) if surface else -1.0
        log.water.append(min(abs(level), below) if below >= 0 else abs(level))
    log.water.extend([0.0] if 0 < abs(given.get(_GEF_SEA, 0)) < 999 else [])
    between, end = (written.get(key, [""])[0] for key in ("COLUMNSEPARATOR", "RECORDSEPARATOR"))
    records = (
        (f"line {number}", [cell.strip() for cell in record.split(between or None)])
        for number, line in enumerate(body.split("\n"), start=head.count("\n") + 1)
        for record in (line.split(end) if end else [line])
        if record.strip()
    )
    _add_rows(log, records, _gef_columns(header), max(int(parts[0]) for parts in header["COLUMNINFO"]))
    return log


def read_gef(content: str, path: Source) -> list[Log]:
    parts = re.split(r"(?im)^[ \t]*#\s*EOH.*$", content, maxsplit=1)
    if len(parts) < 2:
        raise InputError(f"{path}: is a GEF file with no #EOH= line to end its header")
    if parts[1].count("\n") > MAX_ROWS:
        raise past_limits(str(path))
    try:
        return [_gef_log(parts[0], parts[1], path)]
    except ValueError as error:
        damaged = re.search("unpack|invalid literal|could not convert", str(error))
        raise InputError(f"{path}: {'a #COLUMNINFO or #COLUMNVOID line is damaged' if damaged else error}") from None


def _bro_number(element: Element, tag: str) -> float | None:
    written = (element.findtext(f".//{{*}}{tag}") or "").strip()
    return float(written) if re.fullmatch(r"[-+]?\d+\.?\d*", written) else None


def _bro_log(test: Element, name: str) -> Log:
    predrilled = _bro_number(test, "predrilledDepth") or 0.0
    log = Log(name=name, cone=ConeReadings(area_ratio=_bro_number(test, "coneSurfaceQuotient"), predrilled=predrilled))
    water = _bro_number(test, "groundwaterLevel")
    log.water.extend([0.0] if _bro_number(test, "waterDepth") else [] if water is None else [water])
    encoding = test.find(".//{*}cptResult//{*}TextEncoding")
    marks = {} if encoding is None else encoding.attrib
    blocks = (test.findtext(".//{*}cptResult/{*}values") or "").split(marks.get("blockSeparator") or ";")
    records = (
        (f"record {number}", block.split(marks.get("tokenSeparator") or ","))
        for number, block in enumerate(blocks, start=1)
        if block.strip()
    )
    columns = {name: (place, 1e3 if name in _STRESSES else 1.0, _BRO_VOID) for name, place in _BRO.items()}
    _add_rows(log, records, columns, _BRO_WIDTH)
    return log


def read_bro(root: Element, path: Source) -> list[Log]:
    """Empty where the document holds no cone test."""
    tests = [element for element in root.iter() if element.find("{*}conePenetrometerSurvey") is not None]
    try:
        return [_bro_log(test, (test.findtext("{*}broId") or "").strip() or path.stem) for test in tests]
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
