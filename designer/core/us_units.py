"""SI figures shown in US units. The program works in SI, and converts only what people read."""

import math
import re
from collections.abc import Mapping

FOOT, INCH, POUND = 0.3048, 0.0254, 4.4482216e-3  # m, m, kN
# For each SI unit, the US one and its size in that SI unit.
UNITS = {
    "m": ("ft", FOOT),
    "mm": ("in", 1e3 * INCH),
    "m2": ("ft2", FOOT**2),
    **{f"cm{power}": (f"in{power}", (100 * INCH) ** power) for power in (2, 3, 4)},
    "kN": ("kip", 1e3 * POUND),
    "kNm": ("kip-ft", 1e3 * POUND * FOOT),
    "kNm2": ("kip-ft2", 1e3 * POUND * FOOT**2),
    "kN/m": ("lb/ft", POUND / FOOT),
    "kNm/m": ("kip-ft/ft", 1e3 * POUND),
    "kN/m3": ("pcf", POUND / FOOT**3),
    "kPa/m": ("psf/ft", POUND / FOOT**3),
    "kN/kNm": ("kip/kip-ft", 1 / FOOT),
    "Pa": ("psf", 1e3 * POUND / FOOT**2),
    "kPa": ("psf", POUND / FOOT**2),
    "kN/m2": ("psf", POUND / FOOT**2),
    "MPa": ("ksf", POUND / FOOT**2),
    "N/mm2": ("ksi", POUND / INCH**2),
    "GPa": ("ksi", 1e-3 * POUND / INCH**2),
    "kg": ("lb", 0.45359237),
    "kg/m": ("lb/ft", 0.45359237 / FOOT),
    "kg/m3": ("pcf", 0.45359237 / FOOT**3),
    "t": ("short tons", 0.90718474),
    "m/s": ("mph", 0.44704),
}
_NUMBER = r"-?\d(?:[\d,]*\d)?(?:\.\d+)?(?:e[-+]?\d+)?"
# In a sentence, "5 t" is more likely five walls than five tonnes.
_UNIT = "|".join(sorted(map(re.escape, UNITS.keys() - {"t"}), key=len, reverse=True))
LISTED = ",\N{NO-BREAK SPACE}"  # between numbers that share the unit after them
_SEVERAL = rf"(?:(?<=between ){_NUMBER} and )?{_NUMBER}(?:(?: to | \.\.\. | ?[-–～] ?|{LISTED}){_NUMBER})*"
_SEVERAL += rf"(?:{LISTED}\.\.\.)?"
QUANTITY = re.compile(rf"(?<![A-Za-z\d.])({_SEVERAL}) ({_UNIT})(?![A-Za-z\d/])")
_QUOTED = re.compile(r'("[^"\n]*"|^[^:\n]*\.[A-Za-z]{3,4}(?=[:,]))')  # or the name of a file
_NOTHING_ELSE = re.compile(r"(?:to|[-<>=,;.()\s])*")
# In a template: a number that is rounded, and then given its unit.
ROUNDED_FIELD = re.compile(rf"{{(\w+):,?\.\d[fg]}}(?=(?: to {{[^}}]*}})? (?:{_UNIT})(?![A-Za-z\d/]))")
IN_BRACKETS = re.compile(rf"\(({_UNIT})\)$")


def converted(number: str, unit: str) -> str:
    """A printed number. A length that was rounded from whole quarters of a foot is put back on them."""
    size, decimals = UNITS[unit][1], len(number.partition(".")[2])
    value = float(number.replace(",", "")) / size
    quarters = round(4 * value) / 4
    if unit == "m" and abs(value - quarters) * size <= (0.51 * 10**-decimals if decimals >= 2 else 1e-5):
        return f"{quarters:,g}"
    digits = min(max(len(re.sub(r"\D", "", number).lstrip("0")), 3), 4)
    places = max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    shown = f"{value:,.{min(places, 6)}f}"
    return shown.rstrip("0").rstrip(".") if "." in shown else shown


def numbers_converted(numbers: str, unit: str) -> str:
    return re.sub(_NUMBER, lambda found: converted(found[0], unit), numbers)


def in_us_units(words: str) -> str:
    """Every number that is followed by an SI unit, and a unit in brackets at the end."""
    words = QUANTITY.sub(lambda found: f"{numbers_converted(found[1], found[2])} {UNITS[found[2]][0]}", words)
    return IN_BRACKETS.sub(lambda found: f"({UNITS[found[1]][0]})", words)


def error_in_units(message: str, units: object) -> str:
    """What is in quotes is the user's own text, or an example to type, and stays as it is."""
    if units != "us":
        return message
    return "".join(part if index % 2 else in_us_units(part) for index, part in enumerate(_QUOTED.split(message)))


def is_only_quantities(words: str) -> bool:
    return bool(QUANTITY.search(words) and _NOTHING_ELSE.fullmatch(QUANTITY.sub("", words)))


def us_row(row: Mapping[str, object]) -> dict[str, object]:
    """A row of a table whose headers end in their unit."""
    changed: dict[str, object] = {}
    for header, value in row.items():
        name, _, unit = header.rpartition("_")
        if name and unit in UNITS:
            header = f"{name}_{UNITS[unit][0]}"
            value = float(f"{value / UNITS[unit][1]:.7g}") if isinstance(value, int | float) else value
        changed[header] = value
    return changed
