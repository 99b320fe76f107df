"""Yearly maximum wind speeds from a weather station's table, whatever its interval."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from statistics import median

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.tables.cells import Notation, cell_value
from designer.tables.columns import Column, Row, Table, aliased
from designer.tables.headers import Matcher, is_unit
from designer.tables.reading import HOW_TO_NAME, read_headers, read_table
from designer.tables.sources import Source, labels_of
from pile_models.messages import text

# The Japan Meteorological Agency's marks for a value that is missing.
_MISSING = ("///", "//", "×", "x", "#", "*", "欠測")
_SPEED = aliased(
    "speed",
    Dimension.SPEED,
    "max speed, maximum speed, wind speed, max wind, max wind speed, maximum wind speed, annual maximum, "
    "annual maximum wind speed, 最大風速, 年最大風速, 月最大風速, 日最大風速",
    empty_words=_MISSING,
)
_COLUMNS = (
    _SPEED,
    aliased("year", "text", "年, 西暦, 年度"),
    aliased("month", "text", "月"),
    aliased("day", "text", "日"),
    aliased("date", "text", "time, datetime, timestamp, year month, 年月, 年月日, 年月日時, 日付"),
)
_GUST = re.compile(r"(?i)gust|瞬間|peak|instant|(?<![\d.])3[- ]?s(?:ec|\b)|fastest")
# After a value, the agency marks a few gaps with ")", too many with "]", and a doubtful value with "#".
_MARKED = re.compile(r"(\d+(?:[.,]\d+)?)\s*([)\]#*@])")
_GOOD_QUALITY = ("8", "5")  # the same in its downloads: normal, and with a few gaps
_YEAR = re.compile(r"(?<!\d)(?:1[89]|2[01])\d\d(?=\d{2}$|\d{4}$|\D|$)")
_SHORT_YEAR = re.compile(r"[A-Za-z]{3}-(\d\d)")  # Jan-10, which Excel makes of 2010/1
_ERA = re.compile(r"(昭和|平成|令和|[SHR])\.? ?(\d\d?|元)")
_ERAS = {"昭和": 1925, "S": 1925, "平成": 1988, "H": 1988, "令和": 2018, "R": 2018}
_WHOLE_YEAR = 0.9  # of the usual number of values in a year; with fewer, the windy season may be missing
_MOST_UNDATED = 150


@dataclass(frozen=True, kw_only=True)
class Maxima:
    complete: list[float]
    incomplete: list[float]  # lower bounds
    warnings: list[str]


def _year_in(written: str) -> int | None:
    if found := _YEAR.search(written):
        return int(found[0])
    if found := _SHORT_YEAR.fullmatch(written):
        return int(found[1]) + (2000 if int(found[1]) < 50 else 1900)
    found = _ERA.match(written)
    return _ERAS[found[1]] + int(found[2].replace("元", "1")) if found else None


def _read(path: Source) -> Table:
    """With the speed as it is written too, and any quality beside it."""
    headers = [header.written for header in read_headers(path, _COLUMNS)]
    matcher = Matcher(_COLUMNS, labels_of(path))
    speeds = [header for header in headers if (match := matcher.match(header)) and match.column is _SPEED]
    gusts = [header for header in speeds or headers if _GUST.search(header)]
    if gusts and len(gusts) >= len(speeds):
        raise InputError(
            f'{path}: "{gusts[0]}" holds gusts, and the wind standards start from 10-minute means, to which they '
            "apply a gust factor. Give the yearly maxima of the 10-minute mean speed (最大風速)"
        )
    beside = [f"{speed} {word}" for speed in speeds[:1] for word in ("品質情報", "均質番号")]
    # Dates are often first, under no header or an unusual one.
    first = ["#1", *(header for header in headers[:1] if not matcher.match(header))]
    extra = [Column(name=header, kind="text") for header in (*(name for name in beside if name in headers), *first)]
    table = read_table(path, (*_COLUMNS, *extra), keep_bad_rows=True)
    if "speed" not in table.headers:
        raise InputError(
            f'{path}: no column of maximum 10-minute mean speeds, such as "speed (UNIT)" or "最大風速 (m/s)"; '
            f"{HOW_TO_NAME}"
        )
    return table


def _speeds(table: Table) -> list[tuple[Row, float, bool]]:
    """Each row that has a speed, and whether that is only a lower bound."""
    header, written, found = table.headers["speed"], {}, []
    if any(row.problems for row in table.rows):
        as_text = read_table(table.path, (replace(_SPEED, kind="text", aliases=(header,)),), keep_bad_rows=True)
        written = {row.line: row["speed"] for row in as_text.rows if not row.problems}
    for row in table.rows:
        speed, partial = row["speed"], (row.values.get(f"{header} 品質情報") or "8") not in _GOOD_QUALITY
        if row.problems:
            marked, unit = _MARKED.fullmatch(written.get(row.line) or ""), table.units["speed"]
            if not (marked and is_unit(unit, Dimension.SPEED)):
                raise InputError(f"{table.path}, {row.problems[0]}")
            speed, partial = cell_value(marked[1], Dimension.SPEED, unit, Notation(".", ",")), marked[2] in "]#"
        if speed is not None and not (partial and speed == 0):
            found.append((row, speed, partial))
    return found


def _date_column(table: Table) -> str:
    """The one that holds the years, or "" where none does."""

    def dated(name: str) -> bool:
        cells = [row[name] for row in table.rows if row[name]]
        return bool(cells) and all(_year_in(cell) and not re.fullmatch(r"\d+\.\d+", cell) for cell in cells)

    named = [name for name in ("year", "date") if name in table.headers]
    return next(iter(named or [name for name in table.headers if name != "speed" and dated(name)]), "")


def _dates(table: Table) -> dict[int, tuple[str, str]]:
    """The year of each row, by its line, and what tells it from the others of that year. Empty without dates."""
    dates, year, column = {}, "", _date_column(table)
    for row in table.rows if column else ():
        written, within = row[column], " ".join(row[name] or "" for name in ("date", "month", "day"))
        if written:
            parsed = _year_in(written)
            if parsed is None and not written.isdigit():
                raise table.error(row, column, f'"{written[:40]}" has no year, as in 2010/9')
            year = str(parsed or written)
        if year and (written or within.strip()):
            dates[row.line] = year, f"{written or ''} {within}".strip().removeprefix(year).strip()
    return dates


def _require_yearly(table: Table, count: int) -> None:
    stray = [str(cells[0]) for _, cells in table.surroundings if len(cells) == 1 and len(str(cells[0])) < 20]
    years = [year for words in stray if (year := _year_in(words))]
    if count > _MOST_UNDATED or "month" in table.headers or len(years) > 2 * len(set(years)):
        raise InputError(
            f'{table.path}: the speeds are not one for each year; head their dates "date", or {HOW_TO_NAME}'
        )


def _changes_of_site(table: Table) -> list[str]:
    if len({row.values.get(f"{table.headers['speed']} 均質番号") for row in table.rows} - {None}) < 2:
        return []
    return [text("{file}: the station or its anemometer changed during the record.", file=table.path.name)]


def read_maxima(path: Source) -> Maxima:
    """In m/s. Months, days and hours are reduced to the largest of each calendar year."""
    table = _read(path)
    speeds, dates, warnings = _speeds(table), _dates(table), [*table.warnings, *_changes_of_site(table)]
    if not dates:
        _require_yearly(table, len(speeds))
        warnings.append(text("{file}: has no years, so each row is taken as one year's maximum.", file=path.name))
    years: dict[str, dict[str, tuple[Row, float, bool]]] = defaultdict(dict)
    for found in speeds:
        year, within = dates.get(found[0].line, (f"row {found[0].line}", ""))
        if not within and within in years[year]:
            raise table.error(
                found[0], _date_column(table), f"{year} comes twice; give one maximum for each year, or the months too"
            )
        years[year][within if within not in years[year] else str(found[0].line)] = found
    usual = median([len(values) for values in years.values()] or [1])
    if usual > 1:
        warnings.append(
            text(
                "{file}: has about {count:.0f} speeds a year; the largest of each year is used. Each must be the "
                "maximum of its interval, and not a sample.",
                file=path.name,
                count=usual,
            )
        )
    maxima = Maxima(complete=[], incomplete=[], warnings=warnings)
    for values in years.values():
        row, speed, _ = max(values.values(), key=lambda found: found[1])
        whole = sum(not partial for *_, partial in values.values()) >= (_WHOLE_YEAR * usual if usual > 2 else 1)
        if speed > 100 or (whole and speed < 3):
            raise table.error(row, "speed", f"{speed:g} m/s cannot be a yearly maximum; leave a missing value empty")
        (maxima.complete if whole else maxima.incomplete).append(speed)
    return maxima
