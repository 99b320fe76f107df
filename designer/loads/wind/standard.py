"""What every wind standard offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from designer.core.amounts import FORCE, WIND_PRESSURE, plain, product
from designer.core.distributions import Distribution, Parametric
from designer.core.errors import InputError
from designer.loads.derivation import ASSUMED, GIVEN, Derivation
from designer.loads.extremes import LargestInYears
from designer.project.climate import Wind
from designer.project.structure import Plate
from pile_models.arrays import Array
from pile_models.messages import text
from pile_models.sections.section import Section

_SHARP_POST_COEFFICIENT = 2.0


@dataclass(frozen=True)
class WindStandard(ABC):
    """A published way from a project's `[wind]` to pressures, in kPa, and force coefficients."""

    name: ClassVar[str]
    title: ClassVar[str]
    codes: ClassVar[tuple[str, ...]] = ("japan",)  # those whose factors were made for this wind
    service_share: ClassVar[float] = 1.0  # the service load over the standard's own
    gust_ratio: ClassVar[float] = 1.0  # its speed over the 10-minute mean
    eccentricity: ClassVar[float] = 0.0  # of the wind on a sign's plate, as a share of its width
    least_plate_pressure: ClassVar[float] = 0.0
    wind: Wind

    @abstractmethod
    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        """The design velocity pressure on a structure `height` tall. Raises InputError if `[wind]` lacks a key."""

    @abstractmethod
    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        """The force coefficient of a sign's plate, and its source."""

    @abstractmethod
    def round_coefficient(self, diameter: float, height: float, pressure: float) -> tuple[float, str]:
        """The force coefficient of a round post, and its source."""

    def post_coefficient(
        self, section: Section, height: float, pressure: float, notes: Derivation
    ) -> tuple[float, str]:
        if section.shape in ("h", "channel", "square"):
            notes.assumptions.append(
                text("A post that is not round has a force coefficient of 2.0 (structure.post_coefficient).")
            )
            return _SHARP_POST_COEFFICIENT, ASSUMED
        return self.round_coefficient(section.width, height, pressure)

    def force_factors(self, part: Literal["plate", "post", "array"]) -> tuple[float, ...]:
        """What the standard multiplies a force by besides its coefficient."""
        return ()

    def force_factor(self, part: Literal["plate", "post", "array"]) -> float:
        return math.prod(self.force_factors(part), start=1.0)

    def reference_height(self, plates: Sequence[Plate], tallest: float) -> float:
        """Of a sign, for its design pressure."""
        return tallest

    def on_plate(self, plate: Plate, height: float) -> tuple[float, float]:
        """The pressure on a plate over the design pressure, and the level at which its force acts."""
        return 1.0, plate.centre_height

    def required(self, *keys: str) -> None:
        if missing := next((key for key in keys if getattr(self.wind, key) is None), None):
            raise InputError(f"wind.{missing} is missing; [wind] needs {' and '.join(keys)}, or else pressure")

    def note_hills(self, notes: Derivation) -> None:
        if self.wind.speed_up == 1:
            notes.assumptions.append(text("No hill or escarpment speeds up the wind (wind.speed_up)."))

    def to_service(self, force: float, notes: Derivation) -> float:
        if self.service_share != 1:
            numbers = product(plain(self.service_share), FORCE(force), equals=FORCE(self.service_share * force))
            notes.step(text("Wind as a service load"), "W_s = 0.6 W", numbers, self.title)
        return self.service_share

    @property
    def return_period(self) -> float:
        return self.wind.return_period

    @property
    def excess(self) -> float:
        """The service pressure over the one that has `return_period`."""
        return self.wind.importance * self.service_share

    @property
    def service_speed(self) -> float:
        """The 10-minute mean speed that gives the service pressure."""
        return (self.wind.speed or 0.0) * math.sqrt(self.wind.importance * self.service_share) / self.gust_ratio

    @property
    def profile_formula(self) -> str:
        return "k_z = 1"

    @property
    def profile_kinks(self) -> tuple[float, ...]:
        """The heights at which `profile` is not smooth."""
        return ()

    def profile(self, levels: Array, height: float) -> Array:
        """The pressure at `levels` over the design pressure of a structure `height` tall."""
        return np.ones_like(levels)

    def pressure(self, height: float, notes: Derivation) -> float:
        """The design velocity pressure: the user's own, or else the standard's."""
        wind = self.wind
        if wind.pressure is None:
            return self.pressure_from_speed(height, notes)
        pressure = wind.pressure * wind.importance
        numbers = product(WIND_PRESSURE(wind.pressure), plain(wind.importance), equals=WIND_PRESSURE(pressure))
        notes.step(text("Velocity pressure"), "q = q_0 I_w", numbers, GIVEN)
        notes.assumptions.append(
            text("wind.pressure includes gusts and exposure, but no force coefficient and no load factor.")
        )
        return pressure

    def largest_pressure(self, years: float) -> tuple[Distribution, str]:
        """The largest real pressure in `years` over the service pressure, and its source."""
        wind = self.wind
        distribution = LargestInYears(
            yearly=Parametric(dist="gumbel", mean=1.0, cov=wind.cov),
            return_period=self.return_period,
            years=years,
            power=2,
            importance=self.excess,
        )
        return distribution, text(
            "Gumbel speed, squared (JCSS); assumption: the design wind returns in {period:g} years, and the yearly "
            "maximum speed has COV {cov:g}",
            period=self.return_period,
            cov=wind.cov,
        )
