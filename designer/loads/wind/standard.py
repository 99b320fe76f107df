"""What every wind standard offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from designer.core.distributions import Distribution, Parametric
from designer.loads.derivation import GIVEN, Derivation
from designer.loads.extremes import LargestInYears
from designer.project.climate import Wind
from designer.project.structure import Plate
from pile_models.arrays import Array
from pile_models.messages import text
from pile_models.sections.section import Section


@dataclass(frozen=True)
class WindStandard(ABC):
    """A published way from a project's `[wind]` to pressures, in kPa, and force coefficients."""

    name: ClassVar[str]
    wind: Wind

    @abstractmethod
    def pressure_from_speed(self, height: float, notes: Derivation) -> float:
        """The design velocity pressure on a structure `height` tall. Raises InputError if `[wind]` lacks a key."""

    @abstractmethod
    def plate_coefficient(self, plate: Plate, notes: Derivation) -> tuple[float, str]:
        """The force coefficient of a sign's plate, and its source."""

    @abstractmethod
    def post_coefficient(self, section: Section, height: float, notes: Derivation) -> tuple[float, str]:
        """The force coefficient of a post, and its source."""

    @property
    def profile_formula(self) -> str:
        return "kz = 1"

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
        numbers = f"{1000 * wind.pressure:.0f} x {wind.importance:g} = {1000 * pressure:.0f} Pa"
        notes.step(text("Velocity pressure"), "q = pressure Iw", numbers, GIVEN)
        notes.assumptions.append(
            text("wind.pressure includes gusts and exposure, but no force coefficient and no load factor.")
        )
        return pressure

    def largest_pressure(self, years: float) -> tuple[Distribution, str]:
        """The largest real pressure in `years` over the design pressure, and its source."""
        wind = self.wind
        distribution = LargestInYears(
            yearly=Parametric(dist="gumbel", mean=1.0, cov=wind.cov),
            return_period=wind.return_period,
            years=years,
            power=2,
            importance=wind.importance,
        )
        return distribution, text(
            "Gumbel speed, squared (JCSS); assumption: the design wind returns in {period:g} years, and the yearly "
            "maximum speed has COV {cov:g}",
            period=wind.return_period,
            cov=wind.cov,
        )
