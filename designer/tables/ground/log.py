"""A borehole or sounding as its file records it, in kN and m."""

import math
import re
from dataclasses import dataclass, field
from typing import Literal

from designer.core.errors import InputError
from designer.tables.headers import plain
from designer.tables.sources import Source
from pile_models.ground.correlations import GRAVITY
from pile_models.messages import text

DRIVE = 0.3  # m, over which the blows of an SPT are counted
REFUSAL_BLOWS = 50
MAX_DEPTH = 2000.0
MAX_QC = 150e3
MAX_BOREHOLES = 5_000
MAX_LAYERS, MAX_TESTS = 1_000, 2_000  # in one borehole
SELF_SINKING = re.compile(r"自沈|(?i:\bW\.?O\.?[HR]\b|self.?(?:sink|weight))")
REFUSED = re.compile(r"貫入不[能可]|反発|(?i:refus|^ref\.?$|^R$)")


@dataclass(frozen=True, kw_only=True)
class LoggedLayer:
    bottom: float
    name: str
    fill: bool = False  # by a code in the file, whatever the name says


@dataclass(frozen=True, kw_only=True)
class Reading:
    """One SPT, or one step of a sounding."""

    depth: float  # as recorded: the start of an SPT, the end of a step
    middle: float  # of the length tested, which decides its layer
    method: Literal["spt", "screw weight", "portable cone"] = "spt"
    blows: float | None = None
    penetration: float | None = None
    refused: bool = False  # said in words, where there may be no blow count
    load: float | None = None  # Wsw
    half_turns: float | None = None  # Nsw, per metre
    stopped: bool = False  # by the blows of its seating drive, so that a short penetration is no slip of units
    whole_layer: bool = False  # an N that a table gives for a layer

    @property
    def at_a_point(self) -> bool:
        return self.method == "spt" and not self.whole_layer


@dataclass(kw_only=True)
class ConeReadings:
    """A cone penetration test, in any order."""

    rows: list[tuple[float, float, float, float]] = field(default_factory=list)  # depth, qc, fs, u2; NaN where void
    area_ratio: float | None = None
    predrilled: float = 0.0
    corrected: bool = False  # the file gives qt, which stands for qc too


@dataclass(frozen=True, kw_only=True)
class Log:
    name: str
    layers: list[LoggedLayer] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    cone: ConeReadings = field(default_factory=ConeReadings)
    water: list[float] = field(default_factory=list)  # depths; negative above the ground
    unit_weights: list[tuple[float, float]] = field(default_factory=list)  # (depth, measured total unit weight)
    warnings: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # why this hole cannot be used, although the others can


def require_room(path: Source, hole: str, *, holes: int, layers: int = 0, tests: int = 0) -> None:
    """Raises InputError where a file is past a limit, so a reader can stop there."""
    if holes > MAX_BOREHOLES:
        raise InputError(f"{path}: has more than the limit of {MAX_BOREHOLES:,} boreholes")
    if layers > MAX_LAYERS or tests > MAX_TESTS:
        raise InputError(f"{path}: borehole {hole} is past the limit of {MAX_LAYERS:,} layers or {MAX_TESTS:,} tests")


def unreadable(hole: str, place: str, cause: str) -> str:
    return text("{hole}: {place} cannot be read, and is left out: {cause}.", hole=hole, place=place, cause=cause)


def unused(hole: str, things: str) -> str:
    return text(
        "{hole}: the file also holds the following, which the layers do not use: {things}.", hole=hole, things=things
    )


def inclined(hole: str, angle: str) -> str:
    return text(
        "{hole}: the hole is logged at {angle} degrees. Depths are along it, not corrected.", hole=hole, angle=angle
    )


def spt(
    depth: float, blows: float | None, penetration: float | None, *, seating: float = 0.0, remark: str = ""
) -> Reading:
    """An SPT whose counted drive starts `seating` below `depth`."""
    if not blows and SELF_SINKING.search(remark):
        blows, penetration = 0.0, penetration or None
    driven = DRIVE if penetration is None else min(penetration, DRIVE)
    # A test that did not move at all, at the top of a layer, belongs to that layer.
    return Reading(
        depth=depth,
        middle=depth + seating + max(driven / 2, 1e-6),
        blows=blows,
        penetration=penetration,
        refused=bool(REFUSED.search(remark)),
    )


def _sensor(value: float | None, name: str, least: float, most: float) -> float:
    # Loggers mark a void with nines or -32768, in whatever unit the column has.
    if value is None or value < least or (value > most and re.match(r"9\.99+0*e", f"{value:e}")):
        return math.nan
    if value > most:
        raise ValueError(f"{name} of {value / 1000:g} MPa is more than a cone can measure; is the unit right?")
    return value


def cone_row(depth: float, qc: float | None, fs: float | None, u2: float | None) -> tuple[float, float, float, float]:
    """One reading, with NaN for each void. Raises ValueError where it is impossible."""
    return depth, _sensor(qc, "qc", -500, MAX_QC), _sensor(fs, "fs", -50, 5e3), _sensor(u2, "u2", -150, 2e4)


def field_number(written: str, what: str, *, signed: bool = False) -> float | None:
    """A number from a field of an exchange file, or None where it is blank. Raises ValueError with the cause."""
    # Old loggers put a space after the sign, or a % before a number that is too wide for its field.
    value = re.sub(r"^%|(?<=^-) ", "", plain(written).replace("−", "-"))
    if not value.strip("-ー―"):
        return None
    if not re.fullmatch(r"[-+]?(?:\d{1,9}\.?\d*|\.\d+)(?:[eE][-+]?\d\d?)?", value):
        raise ValueError(f'{what} "{written[:40]}" is not a number')
    if float(value) < 0 and not signed:
        raise ValueError(f"{what} {value} is negative")
    return float(value)


def total(parts: list[float | None]) -> float | None:
    """The sum of the parts that are recorded, or None where none is."""
    recorded = [part for part in parts if part is not None]
    return sum(recorded) if recorded else None


def unit_weight(density: float) -> float:
    """kN/m3 from t/m3."""
    return density * GRAVITY
