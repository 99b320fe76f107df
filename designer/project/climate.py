"""The wind, snow and earthquakes of a site: `[wind]`, `[structure.snow]` and `[structure.quake]`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from designer.project.fields import Block, Length, Number, Pressure, Speed, UnitWeight, one_of, within
from pile_models.actions.quake import FRAME_COEFFICIENT
from pile_models.actions.wind_abroad import EXPOSURES, TERRAINS

Factor = Annotated[Number, within(0, 5, above=True)]
RISK_PERIODS = {"I": 300.0, "II": 700.0, "III": 1700.0, "IV": 3000.0}  # years
# What one standard calls a terrain must never be read as another's.
_OWN_KEYS = {
    "japan-building": ("roughness", "height_factor", "gust_factor"),
    "japan-road": ("site_speed",),
    "asce7-22": ("exposure", "risk_category", "elevation", "directionality", "height_factor", "gust_factor"),
    "en1991": ("terrain",),
}
ReturnPeriod = Annotated[Number, within(2, 10_000)]


class Wind(Block):
    """The design wind, and how the real one scatters about it."""

    standard: Annotated[str, one_of(_OWN_KEYS)] = "japan-building"
    speed: Annotated[Speed, within(10, 120, "m/s")] | None = None
    """The standard's own: a 10-minute mean for japan-building and en1991, and a gust for japan-road and asce7-22."""
    roughness: Literal["I", "II", "III", "IV"] | None = None
    """japan-building: the terrain category of Notification 1454."""
    exposure: Annotated[str, one_of(EXPOSURES)] | None = None
    """asce7-22."""
    terrain: Annotated[str, one_of(TERRAINS)] | None = None
    """en1991: its category, which is not Japan's of the same name."""
    risk_category: Annotated[str, one_of(RISK_PERIODS)] | None = None
    """asce7-22: that of the map which the speed is from; left out: II."""
    elevation: Annotated[Length, within(0, 5000, "m")] = 0.0
    """asce7-22: of the ground above the sea."""
    directionality: Annotated[Number, within(0.5, 1)] | None = None
    """asce7-22: Kd, in place of the standard's."""
    site_speed: Annotated[Speed, within(10, 60, "m/s")] | None = None
    """japan-road: the site's basic speed V0, a 10-minute mean, which tells reliability how rare the design speed is."""
    pressure: Annotated[Pressure, within(0.02, 20, "kPa")] | None = None
    """Instead of speed and roughness: the velocity pressure with gusts, before force coefficients and load factors."""
    importance: Factor = 1.0
    """Iw, on the design pressure: 1.32 for a critical solar plant. It does not change the real wind."""
    speed_up: Factor = 1.0
    """On the speed, for a hill or an escarpment."""
    height_factor: Factor | None = None
    """Er or Kz, in place of the code's."""
    gust_factor: Factor | None = None
    """Gf or G, in place of the code's."""
    return_period: ReturnPeriod = 50
    """Of the speed or pressure, in years. For asce7-22 the default is that of the risk category."""
    cov: Annotated[Number, within(0, 0.6, above=True)] = 0.2
    """Of the yearly maximum speed."""
    station: str | None = None
    """A table of maximum 10-minute speeds, by year, month or day. It replaces return_period and cov."""
    columns: dict[str, str] | None = None
    """The header of each column of that table that cannot be guessed, as in { speed = "WSMAX" }."""
    station_factor: Factor = 1.0
    """Converts the station's speeds to 10 m above open country."""
    coefficient_bias: Factor | None = None
    """Real over nominal, for exposure, gust and force coefficient together."""
    coefficient_cov: Annotated[Number, within(0, 1)] | None = None
    """The scatter of the same."""

    @model_validator(mode="after")
    def _refuse_unused_keys(self) -> Self:
        for standard, keys in _OWN_KEYS.items():
            for key in keys:
                if key in self.model_fields_set and key not in _OWN_KEYS[self.standard]:
                    raise ValueError(f'{key} belongs to standard = "{standard}", and this is "{self.standard}"')
        if self.pressure is not None:
            self._refuse("pressure", "speed", "speed_up", "height_factor", "station")
            self._refuse("pressure", "roughness", "exposure", "terrain", "elevation")
            self._refuse("pressure", *["gust_factor"] * (self.standard != "asce7-22"))
        if self.station is not None:
            self._refuse("station", "return_period", "cov", "site_speed")
            if self.speed is None:
                raise ValueError("station needs speed, the design speed that its record is compared with")
        elif self.station_factor != 1:
            raise ValueError("station_factor needs station")
        elif self.columns:
            raise ValueError("columns needs station")
        return self

    def _refuse(self, given: str, *others: str) -> None:
        for key in others:
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(f"{key} has no effect when {given} is given; remove one of them")


class Snow(Block):
    """Snow on a solar array."""

    depth: Annotated[Length, within(0, 10, "m")] = 0.0
    """The design depth on the ground."""
    load: Annotated[Pressure, within(0, 30, "kPa")] | None = None
    """In place of the depth: the snow on the array's plan, at the level at which the code gives it."""
    heavy: bool | None = None
    """Whether this is a designated area of heavy snow. Default: from a depth of 1 m."""
    unit_weight: Annotated[UnitWeight, within(0.5, 9, "kN/m3")] | None = None
    """Default: 2 kN/m3, or 3 kN/m3 in heavy snow."""
    slope_factor: Annotated[Number, within(0, 3)] | Literal["sliding"] = 1.0
    """Cs. "sliding" takes it from the tilt, where the snow is sure to slide off."""
    return_period: ReturnPeriod = 50
    """Of the depth, in years."""
    cov: Annotated[Number, within(0, 2, above=True)] = 0.5
    """Of the yearly maximum load."""

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if ("depth" in self.model_fields_set) == (self.load is not None):
            raise ValueError("give the snow's depth, or else its load")
        if self.load is not None and self.unit_weight:
            raise ValueError("unit_weight has no effect when load is given")
        return self


class Quake(Block):
    """The static earthquake load on a solar array."""

    coefficient: Annotated[Number, within(0, 3)] = FRAME_COEFFICIENT
    """kH. Zero leaves earthquakes out."""
    zone: Factor = 1.0
    """Z."""
    importance: Factor = 1.0
    """Ik: 1.5 for a critical plant. It does not change the real earthquake."""
    return_period: ReturnPeriod = 50
    """Of kH Z, in years."""
    cov: Annotated[Number, within(0, 3, above=True)] = 1.1
    """Of the yearly maximum load."""
