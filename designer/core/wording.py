"""Numbers, names and lists, as words that a report can translate."""

import math
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches

from pile_models.messages import text

_NAMES: dict[str, str] = {
    str(name): name
    for name in (
        text("overturning"), text("ground_deflection"), text("top_deflection"), text("steel_stress"), text("buckling"),
        text("uplift"), text("compression"), text("settlement"), text("twisting"), text("inclined_pull"),
        text("downdrag"), text("first_yield"), text("concrete"), text("frost"), text("adfreeze"), text("drag"),
        text("load"), text("wind"), text("wind_coefficient"), text("dead"), text("snow"), text("quake"),
        text("uplift_model"), text("compression_model"), text("lateral_model"), text("overturning_model"),
        text("settlement_model"), text("lateral_load_ratio"), text("soil"), text("steel"), text("slope"),
        text("twisting_model"), text("backfill"), text("backfill_tip"), text("improvement"), text("defect"),
        text("sand"), text("gravel"), text("clay"), text("rock"),
        text("lateral"), text("moment"), text("base_shear"), text("base_moment"), text("stress"),
        text("normal"), text("lognormal"), text("gumbel"), text("uniform"),
        text("skin_friction"), text("end_bearing"),
        text("importance-sampling"), text("monte-carlo"), text("subset-simulation"),
    )
}  # fmt: skip


def named(name: str) -> str:
    """In English it stays the word of the project file."""
    return _NAMES.get(name, name)


def joined(items: Iterable[str]) -> str:
    """A list with commas, whose items can still be translated."""
    listed = list(items)
    if len(listed) < 2:
        return listed[0] if listed else ""
    half = len(listed) // 2
    return text("{before}, {item}", before=joined(listed[:half]), item=joined(listed[half:]))


def spans(stretches: Iterable[tuple[float, float]]) -> str:
    """Depths from top to bottom, with those that touch run together."""
    tops, bottoms = (set(ends) for ends in zip(*stretches, strict=True))
    ends = zip(sorted(tops - bottoms), sorted(bottoms - tops), strict=True)
    return ", ".join(f"{top:g}-{bottom:g} m" for top, bottom in ends)


def sentences(first: str, second: str) -> str:
    """One after the other; either may be empty."""
    return text("{first} {second}", first=first, second=second) if first and second else first or second


class Figure(str):
    """A printed number that remembers its value, so that it can be shown in other units without rounding twice."""

    value: float
    unit: str
    digits: int


def figure(value: float | None, unit: str = "", digits: int = 3) -> str:
    """A number to `digits` significant digits without an exponent, or a dash where there is none."""
    if value is None or not math.isfinite(value):
        return "-"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0
    printed = Figure(f"{value:,.{min(decimals, 6)}f} {unit}".strip())
    printed.value, printed.unit, printed.digits = value, unit, digits
    return printed


def spelling_hint(written: str, known: Iterable[str]) -> str:
    """The nearest known word as a question, or else the list of them."""
    options = {name.casefold(): name for name in known}
    near = get_close_matches(unicodedata.normalize("NFKC", written).casefold(), options, n=1)
    return f'did you mean "{options[near[0]]}"?' if near else f"choose from {', '.join(options.values())}"


def tidy_name(name: str | None) -> str:
    return " ".join(unicodedata.normalize("NFKC", name or "").replace("\0", "").split())
