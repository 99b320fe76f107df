"""A weather station's yearly maximum wind speeds."""

import math
import statistics
from dataclasses import dataclass

from designer.core.errors import InputError
from designer.loads.cached import until_changed
from designer.loads.station_file import read_maxima
from designer.project.climate import Wind
from designer.tables.sources import Folder, Source, as_source
from pile_models.messages import text

_FEWEST_YEARS, _SHORT_RECORD = 10, 30


@dataclass(frozen=True, kw_only=True)
class Record:
    speeds: tuple[float, ...]
    warnings: tuple[str, ...]


@until_changed
def read_station(path: Source) -> Record:
    """The speeds in m/s. Empty years are skipped."""
    maxima = read_maxima(path)
    speeds, incomplete = maxima.complete, maxima.incomplete
    # An incomplete year is only a lower bound, but one that holds the record must not be lost.
    highest = max(speeds, default=0.0)
    speeds += [speed for speed in incomplete if speed > highest]
    if len(speeds) < _FEWEST_YEARS:
        raise InputError(f"{path}: {len(speeds)} yearly maxima are too few to fit; {_FEWEST_YEARS} are needed")
    if statistics.stdev(speeds) < 0.02 * statistics.fmean(speeds):
        raise InputError(f"{path}: the speeds hardly vary, so they cannot be measured yearly maxima")
    warnings = maxima.warnings
    if dropped := sum(speed <= highest for speed in incomplete):
        warnings.append(text("{file}: {count} incomplete years are left out.", file=path.name, count=dropped))
    if len(speeds) < _SHORT_RECORD:
        warnings.append(
            text("{file}: with only {count} years, the fitted wind has a wide tail.", file=path.name, count=len(speeds))
        )
    return Record(speeds=tuple(speeds), warnings=tuple(warnings))


def station_warnings(wind: Wind, folder: Folder) -> list[str]:
    """What a user must know before trusting a station's record, if `wind` names one."""
    if wind.station is None or wind.speed is None:
        return []
    record = read_station(as_source(folder / wind.station, wind.columns))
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
