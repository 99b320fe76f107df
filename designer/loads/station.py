"""A weather station's yearly maximum wind speeds."""

import math
import re
import statistics
from dataclasses import dataclass, replace

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.loads.cached import until_changed
from designer.project.climate import Wind
from designer.tables.columns import Column, Table
from designer.tables.headers import factor
from designer.tables.reading import read_table
from designer.tables.sources import Folder, Source
from pile_models.messages import text

_SPEED = Column(name="speed", kind=Dimension.SPEED, aliases=("max_speed", "maximum_speed", "wind_speed", "最大風速"))
_YEAR = Column(name="year", kind="text", aliases=("年",))
# The Japan Meteorological Agency marks a year with a few gaps ")" and one with too many "]".
_MARKED = re.compile(r"(\d+(?:\.\d+)?)\s*([)\]])")
_FEWEST_YEARS, _SHORT_RECORD = 10, 30


@dataclass(frozen=True, kw_only=True)
class Record:
    speeds: tuple[float, ...]
    warnings: tuple[str, ...]


@until_changed
def read_station(path: Source) -> Record:
    """The speeds in m/s. Empty years are skipped."""
    table = read_table(path, (_SPEED, _YEAR), keep_bad_rows=True)
    if "speed" not in table.headers:
        raise InputError(f'{path}: no column of yearly maximum speeds; name it "speed (m/s)" or "最大風速 (m/s)"')
    speeds, incomplete = _speeds(table)
    # An incomplete year is only a lower bound, but one that holds the record must not be lost.
    highest = max(speeds, default=0.0)
    speeds += [speed for speed in incomplete if speed > highest]
    if len(speeds) < _FEWEST_YEARS:
        raise InputError(f"{path}: {len(speeds)} yearly maxima are too few to fit; {_FEWEST_YEARS} are needed")
    if statistics.stdev(speeds) < 0.02 * statistics.fmean(speeds):
        raise InputError(f"{path}: the speeds hardly vary, so they cannot be measured yearly maxima")
    warnings = list(table.warnings)
    if dropped := sum(speed <= highest for speed in incomplete):
        warnings.append(
            text("{file}: {count} incomplete years (marked ]) are left out.", file=path.name, count=dropped)
        )
    if len(speeds) < _SHORT_RECORD:
        warnings.append(
            text("{file}: with only {count} years, the fitted wind has a wide tail.", file=path.name, count=len(speeds))
        )
    return Record(speeds=tuple(speeds), warnings=tuple(warnings))


def station_warnings(wind: Wind, folder: Folder) -> list[str]:
    """What a user must know before trusting a station's record, if `wind` names one."""
    if wind.station is None or wind.speed is None:
        return []
    record = read_station(folder / wind.station)
    mean, deviation = statistics.fmean(record.speeds), statistics.stdev(record.speeds)
    frequency_factor = -math.sqrt(6) / math.pi * (0.5772 + math.log(-math.log(1 - 1 / 50)))
    exposure = text(
        "Reliability takes the wind from {file}, times {factor:g} (wind.station_factor): about {fitted:.1f} m/s once "
        "in 50 years, against a design speed of {speed:.3g} m/s. That holds only for 10-minute means 10 m above open "
        "country: correct for the anemometer's height and exposure. A record can also miss rare typhoons.",
        file=wind.station,
        factor=wind.station_factor,
        fitted=wind.station_factor * (mean + frequency_factor * deviation),
        speed=wind.speed,
    )
    return [exposure, *record.warnings]


def _speeds(table: Table) -> tuple[list[float], list[float]]:
    """The speeds of complete years, and of incomplete ones."""
    written = {}
    if any(row.problems for row in table.rows):
        as_text = read_table(
            table.path, (replace(_SPEED, name=table.headers["speed"], kind="text"),), keep_bad_rows=True
        )
        written = {row.line: row[table.headers["speed"]] for row in as_text.rows if not row.problems}
    complete: list[float] = []
    incomplete: list[float] = []
    years = set()
    for row in table.rows:
        speed, into = row["speed"], complete
        if row.problems:
            marked, unit = _MARKED.fullmatch(written.get(row.line) or ""), table.units["speed"]
            if not (marked and unit):
                raise InputError(f"{table.path}, {row.problems[0]}")
            speed, into = float(marked[1]) * factor(unit, Dimension.SPEED), incomplete if marked[2] == "]" else complete
        if speed is None:
            continue
        if not 3 <= speed <= 100:
            raise table.error(row, "speed", f"{speed:g} m/s cannot be a yearly maximum; leave a missing year empty")
        if row["year"] and row["year"] in years:
            raise table.error(row, "year", f"{row['year']} comes twice; give one maximum for each year")
        years.add(row["year"])
        into.append(speed)
    return complete, incomplete
