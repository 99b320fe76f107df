"""The wind, snow and earthquakes of a site: `[wind]`, `[structure.snow]` and `[structure.quake]`."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from designer.project.fields import Block, Length, Number, Pressure, Speed, UnitWeight, within
from pile_models.actions.quake import FRAME_COEFFICIENT

Factor = Annotated[Number, within(0, 5, above=True)]
ReturnPeriod = Annotated[Number, within(2, 10_000)]


class Wind(Block):
    """The design wind, and how the real one scatters about it."""

    speed: Annotated[Speed, within(10, 120, "m/s")] | None = None
    """The basic speed V0: a 10-minute mean, 10 m above open country. Not a gust speed."""
    roughness: Literal["I", "II", "III", "IV"] | None = None
    """The terrain category of Notification 1454."""
    pressure: Annotated[Pressure, within(0.02, 20, "kPa")] | None = None
    """Instead of speed and roughness: the velocity pressure with gusts, before force coefficients and load factors."""
    importance: Factor = 1.0
    """Iw, on the design pressure: 1.32 for a critical solar plant. It does not change the real wind."""
    speed_up: Factor = 1.0
    """On the speed, for a hill or an escarpment."""
    height_factor: Factor | None = None
    """Er, in place of the code's."""
    gust_factor: Factor | None = None
    """Gf, in place of the code's."""
    return_period: ReturnPeriod = 50
    """Of the speed or pressure, in years."""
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
        if self.pressure is not None:
            self._refuse("pressure", "speed", "roughness", "speed_up", "height_factor", "gust_factor", "station")
        if self.station is not None:
            self._refuse("station", "return_period", "cov")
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

    depth: Annotated[Length, within(0, 10, "m")]
    """The design depth on the ground."""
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
