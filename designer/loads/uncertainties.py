"""How each cause of load scatters about its nominal value."""

import math

from designer.core.distributions import Distribution, Parametric, Uncertainty
from designer.loads.extremes import LargestInYears, fit_pressure
from designer.loads.station import read_station
from designer.loads.wind import standard_of
from designer.project.climate import Quake, Snow, Wind
from designer.tables.sources import Folder, as_source
from pile_models.messages import text

# The middle of each range in the JCSS Probabilistic Model Code, part 2.13.
_EXPOSURE_BIAS = 0.8
_EXPOSURE_COV, _GUST_COV, _FORCE_COV, _PRESSURE_COV = 0.15, 0.125, 0.125, 0.2


def wind_pressure(wind: Wind, years: float, folder: Folder) -> Uncertainty:
    distribution: Distribution
    source: str
    if wind.station and wind.speed:
        record = read_station(as_source(folder / wind.station, wind.columns))
        speeds = [wind.station_factor * speed for speed in record.speeds]
        distribution = fit_pressure(speeds, years, standard_of(wind).service_speed)
        source = text("Yearly maxima in {file}, with the uncertainty of the fit", file=wind.station)
    else:
        distribution, source = standard_of(wind).largest_pressure(years)
    return Uncertainty(name="wind", distribution=distribution, source=source)


def wind_coefficient(wind: Wind, *, sign: bool) -> Uncertainty:
    parts = _EXPOSURE_COV, _GUST_COV, _FORCE_COV if sign else _PRESSURE_COV
    cov = wind.coefficient_cov
    if cov is None:
        cov = math.sqrt(math.prod(1 + part**2 for part in parts) - 1)
    source = text("JCSS Probabilistic Model Code: exposure, gust and shape factors together")
    if wind.coefficient_bias is not None or wind.coefficient_cov is not None:
        source = text("Given in [wind]; otherwise the JCSS Probabilistic Model Code")
    distribution = Parametric(dist="lognormal", mean=wind.coefficient_bias or _EXPOSURE_BIAS, cov=cov)
    return Uncertainty(name="wind_coefficient", distribution=distribution, source=source)


def dead_load() -> Uncertainty:
    distribution = Parametric(dist="normal", mean=1.0, cov=0.1)
    return Uncertainty(name="dead", distribution=distribution, source=text("assumption"))


def yearly_load(climate: Snow | Quake, years: float) -> Uncertainty:
    name, dist, importance = (
        ("quake", "lognormal", climate.importance) if isinstance(climate, Quake) else ("snow", "gumbel", 1.0)
    )
    distribution = LargestInYears(
        yearly=Parametric(dist=dist, mean=1.0, cov=climate.cov),
        return_period=climate.return_period,
        years=years,
        importance=importance,
    )
    source = text("assumption: the design load returns in {period:g} years", period=climate.return_period)
    return Uncertainty(name=name, distribution=distribution, source=source)
