"""An SPT's result as engineers write it in a cell."""

import re

from designer.core.units import Dimension, parse_quantity
from designer.tables.ground.log import DRIVE, REFUSAL_BLOWS, REFUSED, SELF_SINKING
from designer.tables.headers import plain

_INCREMENT = r"(?:\d{1,3}|(?i:WO[HR]))"
_STOPPED = r"""(?: ?(?:/|for) ?(\d[\d.]* ?(?:"|''|in|mm|cm)))"""
_INCREMENTS = re.compile(rf"(?P<counts>{_INCREMENT}(?: ?[-,/+] ?{_INCREMENT}){{1,5}}?){_STOPPED}?")
_COUNT = re.compile(r"([>≥≧]=? ?)?(\d{1,4}(?:\.\d*)?)( ?\+|以上)?(?: ?(?:/|for) ?(\d[\d.]*) ?(.*))?")


def in_increments(written: str) -> bool:
    """Whether it is the blows of each part of the drive: 3-4-5, 2,3/3,3,4,4, or 30-50/3" where it stopped short."""
    found = _INCREMENTS.fullmatch(plain(written))
    return bool(found and len(re.findall(_INCREMENT, found["counts"])) >= (2 if found[2] else 3))


def _main_drive(written: str) -> tuple[float, float]:
    """The first 150 mm only seats the sampler (ASTM D1586, BS EN ISO 22476-3)."""
    found = _INCREMENTS.fullmatch(plain(written))
    assert found
    counts = [float(count) if count.isdigit() else 0.0 for count in re.findall(_INCREMENT, found["counts"])]
    step, counted = (DRIVE / 4, counts[2:]) if len(counts) > 4 else (DRIVE / 2, counts[1:3])
    stopped = found[2] and len(counts) != 4
    last = parse_quantity(found[2], Dimension.LENGTH) if stopped else step
    return sum(counted), round(step * (len(counted) - 1) + last, 6)


def blows_and_penetration(written: str) -> tuple[float | None, float | None]:
    """From 12, N=12, 50/12cm, >50, 3-4-5 or 自沈. Raises ValueError with the cause."""
    value = plain(written).removesuffix("回").strip()
    if stated := re.search(r"\bN ?= ?([^\s()]+)", value) or re.fullmatch(r"[-\d,/ ]{5,} \((\d+)\)", value):
        value = stated[1]
    if in_increments(value):
        return _main_drive(value)
    value = re.sub(r" \([-\d,/ ]+\)$", "", value).replace(",", ".")
    if (
        SELF_SINKING.search(value)
        or REFUSED.search(value)
        or value.casefold().strip("-ー―–—") in ("", "na", "n/a", "nan")
    ):
        return None, None
    if not (found := _COUNT.fullmatch(value)):
        date = "; a spreadsheet may have turned it into a date" if re.search(r"\d{4}[-/]|[-/]\d{4}", value) else ""
        raise ValueError(f'N "{written[:40]}" is not a blow count such as 12, 3-4-5, 50/120mm or >50{date}')
    blows = float(found[2])
    if found[5]:
        return blows, parse_quantity(found[4] + found[5], Dimension.LENGTH)
    if found[4] and blows < REFUSAL_BLOWS and blows:
        raise ValueError(f'the penetration in N "{written}" has no unit; write it like 2/450mm')
    return blows, None if found[1] or found[3] or found[4] else DRIVE
