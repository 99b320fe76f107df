"""The blows and penetration of an SPT in an AGS file, whose fields often disagree."""

import re
from dataclasses import replace

from designer.tables.ground.ags_records import Record
from designer.tables.ground.log import DRIVE, REFUSAL_BLOWS, REFUSED, Reading, spt, total

_SEATING = 0.15
_SEATING_REFUSAL = 25  # blows, at which the seating drive is stopped


def _reported(report: str) -> tuple[float | None, float | None]:
    """Blows and penetration of the main drive from words such as "N=12", ">50" or "50 (25 for 40mm/50 for 75mm)"."""
    report = report[:200]
    short = re.findall(r"(?<!\d)(\d{1,4}) ?(?:/|for) ?(\d{1,3}) ?mm", report)
    if short := short or re.findall(r"^(?:N ?= ?)?(\d{2,3})/(\d{1,3})$", report):
        return float(short[-1][0]), int(short[-1][1]) / 1000
    found = re.search(r"N ?[=>] ?(\d{1,4})|^>? ?(\d{1,4})[+*]?(?:$| \()", report)
    return (float(found[1] or found[2]) if found else None), None


def _main_drive(whole: float | None, seating: float, nval: float | None) -> float | None:
    """The main drive's length from ISPT_NPEN, which should include the seating drive but often does not."""
    if nval is not None and (
        not whole or whole == DRIVE or (DRIVE < whole <= DRIVE + _SEATING and nval < REFUSAL_BLOWS)
    ):
        return DRIVE
    if whole is None:
        return None
    return whole - seating if whole > seating else whole


def spt_of(record: Record) -> Reading:
    depth, whole = record.depth("ISPT_TOP"), record.length("ISPT_NPEN", "mm")
    # Version 3 has it in metres, and many files of both versions give the unit of the other.
    if (written_length := record.number("ISPT_NPEN")) is not None:
        whole = written_length if written_length < 1 else written_length / 1000 if (whole or 0) > 10 else whole
    counts = [record.number(f"ISPT_INC{step}") for step in range(1, 7)]
    lengths = [record.length(f"ISPT_PEN{step}", "mm") for step in range(1, 7)]
    report, written = record.fields.get("ISPT_REP", ""), record.fields.get("ISPT_NVAL", "")
    in_words = not written.isdigit() and (_reported(written)[0] is not None or bool(REFUSED.search(written)))
    nval = None if in_words else record.number("ISPT_NVAL")
    reported_blows, reported_length = _reported(written if in_words else report)
    # ISPT_NVAL is blank at refusal in some files, and extrapolated in others.
    sources = (record.number("ISPT_MAIN"), total(counts[2:]), nval, reported_blows)
    blows = next((count for count in sources if count), 0.0 if 0 in sources else None)
    seating_blows = record.number("ISPT_SEAT") or total(counts[:2]) or 0
    stopped = seating_blows >= _SEATING_REFUSAL
    if not blows and stopped:
        return replace(spt(depth, seating_blows, whole if whole is not None else total(lengths[:2])), stopped=True)
    seating = total(lengths[:2]) or _SEATING
    driven = [length for count, length in zip(counts[2:], lengths[2:], strict=True) if count is not None]
    if driven and None not in driven:
        penetration = total(driven)
    elif reported_length is not None:
        penetration = reported_length
    else:
        finished = blows if nval is None and blows is not None and blows < REFUSAL_BLOWS and not whole else nval
        penetration = _main_drive(whole, seating, finished)
    remark = " ".join((written, report, record.fields.get("ISPT_REM", ""))).strip()
    reading = spt(depth, blows, penetration and round(penetration, 6), seating=seating, remark=remark)
    return replace(reading, stopped=stopped and nval is None)
