"""Quantities as engineers type them, converted to kN, m and degrees."""

import math
import re
import unicodedata
from enum import Enum
from functools import cache
from typing import Any, TypeAlias

from designer.core.errors import InputError

# Text with its unit, such as "76 mm", or a number in kN, m and degrees.
Quantity: TypeAlias = str | float


class Dimension(Enum):
    """A kind of quantity: its name for people, its internal unit, and an example."""

    LENGTH = ("length", "m", "2.5 m")
    AREA = ("area", "m2", "6 m2")
    INERTIA = ("second moment of area", "m4", "234 cm4")
    FORCE = ("force", "kN", "3 kN")
    MOMENT = ("moment", "kN*m", "20 kNm")
    LINE_LOAD = ("force per length", "kN/m", "5 kN/m")
    PRESSURE = ("stress or pressure", "kPa", "20 kPa")
    UNIT_WEIGHT = ("force per volume", "kN/m3", "18 kN/m3")
    RIGIDITY = ("bending stiffness", "kN*m2", "4000 kNm2")
    DENSITY = ("density", "kg/m3", "1.5 t/m3")
    LINE_MASS = ("mass per length", "kg/m", "12.2 kg/m")
    SPEED = ("speed", "m/s", "34 m/s")
    ANGLE = ("angle", "deg", "15 deg")

    def __init__(self, label: str, unit: str, example: str) -> None:
        self.label, self.unit, self.example = label, unit, example


# Our own short list in place of pint's: it loads at once, and nothing in it can be mistaken for a prefixed unit
# (pint reads "tf" and "kNm" as nothing, "pcf" as a length and "mil" as an angle).
_DEFINITIONS = """
m = [length] = metre = meter = metres = meters
kN = [force]
s = [time] = sec
kg = [mass]
deg = [angle] = degree = degrees
mm = m / 1000
um = mm / 1000 = micron = microns
cm = m / 100
km = 1000 * m
inch = 0.0254 * m = inches
ft = 0.3048 * m = foot = feet
mil = inch / 1000 = mils
yd = 3 * ft
h = 3600 * s = hr
mph = 5280 * ft / h
knot = 1852 * m / h = kt = knots
rad = 57.29577951308232 * deg = radian = radians
mrad = rad / 1000
g = kg / 1000
t = 1000 * kg = Mg = tonne
lb = 0.45359237 * kg
N = kN / 1000
daN = 10 * N
MN = 1000 * kN
kgf = 9.80665 * N
tf = 1000 * kgf
lbf = 0.45359237 * kgf
kip = 1000 * lbf = kips
Pa = N / m ** 2
kPa = 1000 * Pa
MPa = 1000 * kPa = Mpa = MPA = mpa
GPa = 1000 * MPa
psi = lbf / inch ** 2
ksi = 1000 * psi
psf = lbf / ft ** 2
ksf = 1000 * psf
tsf = 2000 * psf
pcf = lbf / ft ** 3
kcf = 1000 * pcf
pci = lbf / inch ** 3
"""
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_JOINED_MOMENT = re.compile(r"^(kN|MN|N|kgf|tf|kip|lbf)(mm|cm|m|ft|in)$")
_US_MOMENT = re.compile(r"(?i)k[-·*. ]?(ft|in)|(ft|in)[-·*. ]?k(?:ips?)?")
_PLAIN = r"\d{1,6}(?:\.\d*)?|\.\d+"
_INCHES = rf"(?:({_PLAIN})(?![\d/])(?:[ -](?=\d+/))?)?(?:(\d\d?)/([1-9]\d?))? ?(?:\"|''|in(?:ch|ches)?\.?)"
_FEET_AND_INCHES = re.compile(rf"([-+]?)(?:({_PLAIN}) ?(?:'|ft\.?|feet)(?:[ -]*(?=\d))?)?({_INCHES})?")
_RATIO = re.compile(rf"(?i)({_PLAIN}) ?([HV]?) ?(?::| in | to ) ?({_PLAIN}) ?([HV]?)")
_PRIMES = str.maketrans({"′": "'", "’": "'", "”": '"', "−": "-", "⁄": "/"})
_SPELLINGS = {"in": "inch", "μm": "um", "°": "deg", "度": "deg", "トン": "t"}
_NAMES = set(re.findall(r"(?:^|= )([A-Za-z]+)(?= =|$)", _DEFINITIONS, flags=re.MULTILINE)) | {"in", "kNm"}
# Any letter case will do, except where it tells milli from mega.
_FOLDED = {name.lower(): name for name in _NAMES if name.lower() not in ("mn", "mpa", "mg")}
# US engineers write "lb" for the force as well as the mass.
_POUND = re.compile(r"(?<![A-Za-z])lbs?(?![A-Za-z])", flags=re.IGNORECASE)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(_DEFINITIONS.strip().splitlines())
    return registry


def _product(spelling: str) -> Any:
    registry, product = _registry(), 1.0
    for factor in re.split(r"[\s*·・.\-]+", spelling.strip("() ")):
        found = re.fullmatch(r"([^\W\d]+|°)\^?([1-4])?", factor)
        if not found:
            raise KeyError(factor)
        name = _FOLDED.get(found[1].lower(), found[1])
        joined = _JOINED_MOMENT.match(name)
        *leading, last = (_SPELLINGS.get(part, part) for part in (joined.groups() if joined else [name]))
        for part, power in [*((part, 1) for part in leading), (last, int(found[2] or 1))]:
            if part not in _NAMES:
                raise KeyError(part)
            product = product * registry.Quantity(1.0, part) ** power
    return product


@cache
def _size(unit: str) -> Any:
    numerator, *denominators = unit.replace("**", "^").split("/")
    size = _product(numerator)
    for denominator in denominators:
        size = size / _product(denominator)
    return size


@cache
def unit_factor(unit: str, dimension: Dimension) -> float:
    """What a number in `unit` is multiplied by to give the internal unit. Raises ValueError with the cause."""
    unit = unicodedata.normalize("NFKC", unit).strip()
    # Most projects need no more than this, and pint takes a quarter of a second to import.
    if unit == dimension.unit or (unit, dimension) == ("mm", Dimension.LENGTH):
        return 1e-3 if unit == "mm" else 1.0
    if moment := _US_MOMENT.fullmatch(unit):
        unit = f"kip*{moment[1] or moment[2]}"
    of_mass = dimension in (Dimension.DENSITY, Dimension.LINE_MASS)
    try:
        size = _size(_POUND.sub("lb" if of_mass else "lbf", unit))
    except (KeyError, AttributeError, ValueError):
        raise ValueError(f'"{unit}" is not a known unit; write it like "{dimension.example}"') from None
    wanted = _size(dimension.unit)
    if size.dimensionality != wanted.dimensionality:
        hint = "; for a weight write kgf, tf or lbf" if "[mass]" in size.dimensionality else ""
        raise ValueError(f'"{unit}" is not a unit of {dimension.label}, as in "{dimension.example}"{hint}')
    return float((size / wanted).to_base_units().magnitude)


def _slope(written: str) -> float | None:
    if found := re.fullmatch(rf"({_NUMBER}) ?%", written):
        return math.degrees(math.atan(float(found[1]) / 100))
    if not (found := _RATIO.fullmatch(written)):
        return None
    first, second, letters = float(found[1]), float(found[3]), (found[2] + found[4]).upper()
    # Without letters, the 1 is the height: in the American 2:1, and in the Japanese and British 1:2.
    if letters not in ("HV", "VH") and (letters or 1 not in (first, second)):
        raise ValueError(f'"{written}" does not say which is the height; write it like "3H:2V"')
    run, rise = (first, second) if letters == "HV" or (not letters and second == 1) else (second, first)
    return math.degrees(math.atan2(rise, run))


def compound_quantity(written: str, dimension: Dimension) -> float | None:
    """A length such as 8'-6", or a slope such as 2:1 or 50%. None where it is neither."""
    # A space keeps 6½ from becoming 61/2.
    written = (
        unicodedata.normalize("NFKC", re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", written[:100])).translate(_PRIMES).strip()
    )
    if dimension is Dimension.ANGLE:
        return _slope(written)
    if dimension is not Dimension.LENGTH or not (found := _FEET_AND_INCHES.fullmatch(written)):
        return None
    sign, feet, _, inches, above, below = found.groups()
    if not (feet or inches or above):
        return None
    total = 12 * float(feet or 0) + float(inches or 0) + float(above or 0) / float(below or 1)
    return float(f"{sign}{0.0254 * total:.14g}")


def parse_quantity(quantity: object, dimension: Dimension) -> float:
    """Text such as "8 mm" as a number in the internal unit. Raises ValueError with the cause."""
    written = unicodedata.normalize("NFKC", str(quantity)).replace("−", "-").strip()
    if (compound := compound_quantity(str(quantity), dimension)) is not None:
        return compound
    found = re.fullmatch(rf"({_NUMBER})\s*(.*)", written)
    if isinstance(quantity, bool) or not found:
        raise ValueError(f'{quantity!r} is not a number with a unit, such as "{dimension.example}"')
    if not found[2]:
        raise ValueError(f'{written} has no unit; write it in quotes like "{dimension.example}"')
    if re.match(r",\d", found[2]):
        raise ValueError(f'"{written}" has a comma, which could mean decimals or thousands; use a point, or neither')
    # Rounding makes "300 mm" and "0.3 m" the same number.
    value = float(f"{float(found[1]) * unit_factor(found[2], dimension):.14g}")
    if not math.isfinite(value):
        raise ValueError(f'"{written}" is too large a number')
    return value


def quantity(given: Quantity | None, dimension: Dimension, name: str) -> float | None:
    """The value of the option `name`, in kN, m and degrees."""
    try:
        if isinstance(given, str):
            return parse_quantity(given, dimension)
        if given is not None and not math.isfinite(given):
            raise ValueError("must be a finite number")
    except ValueError as error:
        raise InputError(f"--{name.replace('_', '-')}: {error}") from error
    return None if given is None else float(given)


def positive(given: Quantity, dimension: Dimension, name: str) -> float:
    value = quantity(given, dimension, name)
    if value is None or value <= 0:
        raise InputError(f"--{name.replace('_', '-')}: must be more than zero")
    return value
