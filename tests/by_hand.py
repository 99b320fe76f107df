"""A checker with a calculator: reads a printed line of working and redoes it, with pint's own units."""

import math
import re

import pint

_UNITS = pint.UnitRegistry()
_SPELT = {
    "kNm": "kN*m", "kNm2": "kN*m**2", "lb": "lbf", "lb/ft": "lbf/ft", "in": "inch", "°": "degree",
    "psf": "lbf/ft**2", "pcf": "lbf/ft**3", "pci": "lbf/inch**3", "psf/ft": "lbf/ft**3",
    "psf/mph2": "lbf/ft**2/mph**2", "kip-ft": "kip*ft", "kip-in2": "kip*inch**2",
}  # fmt: skip
_AMOUNT = re.compile(r"(?<![\w.])(\d(?:,?\d)*(?:\.\d+)?)(°| (?!x\b)[A-Za-z][\w/*-]*)?")
_FUNCTIONS = {
    "max": max,
    "min": min,
    "sqrt": lambda value: value**0.5,
    "ln": lambda value: math.log(_UNITS.Quantity(value).m_as("")),
    "sin": lambda angle: math.sin(angle.m_as("radian")),
    "cos": lambda angle: math.cos(angle.m_as("radian")),
}
SI_UNIT = re.compile(
    r"(?<![\w'./-])(?:(?<=[\d(] )m|(?<=\()m(?=\))|[mc]m\d?|m[23]|m/s"
    r"|k?Nm2?|[kM]N|[kMG]?Pa|N/mm2|kgf?|metres?)(?![A-Za-z_])"
)


def _amount(number, unit):
    """Its value, and how far rounding may have moved it. It has four digits or more, less trailing zeros."""
    unit, value = unit.strip(), float(number.replace(",", ""))
    size = _UNITS.Quantity(1.0, _SPELT.get(unit) or re.sub(r"(\d)$", r"**\1", unit)) if unit else 1.0
    last = 10.0 ** -len(number.partition(".")[2])
    if len(re.sub(r"\D", "", number).lstrip("0")) < 4:
        last = max(10.0 ** (math.floor(math.log10(value)) - 3), 1e-6) if value else 1e-6
    return value * size, last / 2 * size


def amounts(words):
    return [_amount(*found) for found in _AMOUNT.findall(words)]


def evaluated(words):
    """The value of an expression, and the most that the rounding of its numbers can add up to."""
    places = iter(range(1000))
    exact = re.sub(r"\^(\d)(?![\d.])", lambda found: "^" + "abc"[int(found[1]) - 1], words)  # powers are not rounded
    code = _AMOUNT.sub(lambda _: f"v[{next(places)}]", exact).replace(" x ", " * ").replace("^", "**")
    values, errors = zip(*amounts(exact), strict=True)

    def value_of(numbers):
        return _UNITS.Quantity(1.0) * eval(code, {"v": numbers, "a": 1, "b": 2, "c": 3, **_FUNCTIONS})

    value = value_of(values)
    moved = ([*values[:at], values[at] + error, *values[at + 1 :]] for at, error in enumerate(errors))
    return value, sum(abs(value_of(numbers) - value) for numbers in moved)


def equations(line):
    """Each (expression, result) in a line. "z = 2 m" only names a value, and a dash is a value that does not exist."""
    for statement in re.split(r", (?=[^\s()]+(?:\([^)]*\))? = )|: | > ", line):
        *sides, result = statement.split(" = ")
        is_missing = re.search(r"(^|[ (])-($|[,)^]| [-+x/=] )", statement)
        if sides and re.search(r"\d.* [-+x/] ", sides[-1]) and not is_missing:
            yield sides[-1], result


def holds(expression, result):
    """Raises if the dimensions differ."""
    (value, error), (printed, rounding) = evaluated(expression), evaluated(result)
    if re.fullmatch(r"[\d,.]+", result) and len(re.sub(r"\D", "", result).lstrip("0")) == 3:  # a utilisation
        rounding = 10 * rounding
    return abs(value - printed) <= 1.05 * (error + rounding)
