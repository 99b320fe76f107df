"""The numbers in a line of working. Each carries its unit, so the line's arithmetic holds in SI and in US units."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from designer.core.us_units import FOOT, INCH, POUND, UNITS
from designer.core.wording import figure
from pile_models.arrays import Samples, one


class Worked(str):
    """Text in SI, which knows how it reads in US units. An f-string would lose that: join it with `line`."""

    in_us: str


def worked(si: str, us: str) -> Worked:
    both = Worked(si)
    both.in_us = us
    return both


def in_us(words: str) -> str:
    return words.in_us if isinstance(words, Worked) else words


def line(template: str, *parts: str) -> Worked:
    return worked(template.format(*parts), template.format(*map(in_us, parts)))


def chain(between: str, parts: Iterable[str]) -> Worked:
    listed = list(parts)
    return worked(between.join(listed), between.join(map(in_us, listed)))


def product(*factors: str, equals: str) -> Worked:
    return line("{} = {}", chain(" x ", factors), equals)


def plain(value: Samples, digits: int = 4) -> str:
    """A number with no unit and no trailing zeros, or a dash where there is none."""
    return _plain(value if isinstance(value, float) else one(value), digits)


@lru_cache(maxsize=1024)  # a search writes out nearly the same loads for every section
def _plain(value: float, digits: int) -> str:
    shown = str(figure(value, digits=digits))
    shown = shown.rstrip("0").rstrip(".") if "." in shown else shown
    return "0" if shown == "-0" else shown


@dataclass(frozen=True)
class Measure:
    """A kind of quantity: its unit in each system, with that unit's size in kN and m."""

    si: str
    si_size: float
    us: str
    us_size: float

    def __call__(self, value: Samples, digits: int = 4) -> Worked:
        if not math.isfinite(value := one(value)):
            return worked("-", "-")
        si, us = plain(value / self.si_size, digits), plain(value / self.us_size, digits)
        return worked(f"{si} {self.si}", f"{us} {self.us}")

    def signed(self, value: float) -> Worked:
        """As a further term of a sum."""
        return line("- {}" if value < 0 else "+ {}", self(abs(value)))

    def bare(self, value: float | None) -> Worked:
        """For a table that gives the unit elsewhere."""
        si, us = (str(figure(value and value / size)) for size in (self.si_size, self.us_size))
        return worked(si, us)

    def constant(self, value: float, digits: int = 4) -> Worked:
        """Without its unit, as a formula has it."""
        si, us = (plain(value / size, digits).replace(",", "") for size in (self.si_size, self.us_size))
        return worked(si, us)


def _usual(si: str, size: float = 1.0) -> Measure:
    """In the US unit that tables and sentences use."""
    return Measure(si, size, UNITS[si][0], UNITS[si][1] * size)


LENGTH, AREA = _usual("m"), _usual("m2")
SMALL_LENGTH = _usual("mm", 1e-3)  # a movement, or a size of steel
FORCE, MOMENT, LINE_LOAD = _usual("kN"), _usual("kNm"), _usual("kN/m")
PRESSURE, UNIT_WEIGHT = _usual("kPa"), _usual("kN/m3")
SPEED, WIND_PRESSURE = _usual("m/s"), _usual("Pa", 1e-3)
STRESS = _usual("N/mm2", 1e3)
SECTION_AREA, SECTION_MODULUS, INERTIA = _usual("cm2", 1e-4), _usual("cm3", 1e-6), _usual("cm4", 1e-8)
RIGIDITY = Measure("kNm2", 1.0, "kip-in2", 1e3 * POUND * INCH**2)
SUBGRADE = Measure("kN/m3", 1.0, "pci", POUND / INCH**3)
PRESSURE_BY_DEPTH = _usual("kPa/m")
AXIAL_STIFFNESS = Measure("kN/mm", 1e3, "kip/in", 1e3 * POUND / INCH)
FLEXIBILITY = Measure("mm/kN", 1e-3, "in/kip", 1 / AXIAL_STIFFNESS.us_size)
DENSITY, WAVE_SPEED = _usual("kg/m3"), Measure("m/s", 1.0, "ft/s", FOOT)
PER_LENGTH = Measure("/m", 1.0, "/ft", 1 / FOOT)  # a price
# Half the density of air, which turns the square of a speed into a pressure.
AIR = Measure("kg/m3", 1e-3, "psf/mph2", PRESSURE.us_size / SPEED.us_size**2)


def degrees(angle: float) -> str:
    return f"{plain(angle)}°"


def squared(amount: str) -> Worked:
    return line("({})^2", amount)
