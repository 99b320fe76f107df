"""Laboratory tests on backfill, and the design values that the rule alpha = 1 - 1.3 CV gives."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass

from scipy.special import betainc

from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.project.backfill import LIMITS
from designer.tables.columns import Column, Table
from designer.tables.reading import read_table
from designer.tables.sources import Source
from pile_models.backfill.material import reduction_factor
from pile_models.messages import text

_COLUMNS = (
    Column(name="depth", kind=Dimension.LENGTH, aliases=("z", "sample depth", "深度", "深さ", "採取深度")),
    Column(
        name="qu",
        kind=Dimension.PRESSURE,
        aliases=(
            "strength",
            "ucs",
            "unconfined strength",
            "unconfined compressive strength",
            "一軸圧縮強さ",
            "一軸圧縮強度",
        ),
    ),
    Column(
        name="density",
        kind=Dimension.DENSITY,
        aliases=("rho", "wet density", "bulk density", "ρ", "ρt", "湿潤密度", "密度"),
    ),
    Column(
        name="vs",
        kind=Dimension.SPEED,
        aliases=("shear wave speed", "shear wave velocity", "せん断波速度", "S波速度"),
    ),
)
_FEW = 5
_TREND_SIGNIFICANCE = 0.01


@dataclass(frozen=True, kw_only=True)
class Measured:
    """One property of the samples, in kPa, kg/m3 or m/s."""

    values: tuple[float, ...]
    depths: tuple[float | None, ...]

    @property
    def mean(self) -> float:
        return statistics.fmean(self.values)

    @property
    def cv(self) -> float:
        """With the sample standard deviation (n - 1)."""
        return statistics.stdev(self.values) / self.mean

    @property
    def alpha(self) -> float:
        return float(reduction_factor(self.cv))

    @property
    def design(self) -> float | None:
        """None where alpha is not positive."""
        return self.alpha * self.mean if self.alpha > 0 else None


@dataclass(frozen=True, kw_only=True)
class BackfillSamples:
    qu: Measured
    density: Measured | None
    vs: Measured | None
    warnings: tuple[str, ...]


def _measured(table: Table, name: str) -> Measured | None:
    rows = [row for row in table.rows if row[name] is not None]
    low, high, unit = LIMITS[name]
    for row in rows:
        if not low <= row[name] <= high:
            raise table.error(
                row, name, f"{row[name]:g} {unit} is outside {low:g} to {high:g} {unit}; is the unit right?"
            )
    if len(rows) < 2:
        return None
    return Measured(values=tuple(row[name] for row in rows), depths=tuple(row["depth"] for row in rows))


def _trends_with_depth(measured: Measured) -> bool:
    pairs = [(depth, value) for depth, value in zip(measured.depths, measured.values, strict=True) if depth is not None]
    try:
        correlation = statistics.correlation([depth for depth, _ in pairs], [value for _, value in pairs])
    except statistics.StatisticsError:
        return False
    return len(pairs) >= _FEW and betainc(len(pairs) / 2 - 1, 0.5, max(1 - correlation**2, 0)) < _TREND_SIGNIFICANCE


def _cautions(table: Table, found: dict[str, Measured | None]) -> Iterator[str]:
    for name, measured in found.items():
        count = sum(row[name] is not None for row in table.rows)
        if count == 1:
            yield text("{name} has one value only, so it has no CV and no design value.", name=name)
        if measured is None:
            continue
        if count < len(table.rows):
            yield text(
                "{name} is given for {count} of the {rows} samples.", name=name, count=count, rows=len(table.rows)
            )
        if count < _FEW:
            yield text(
                "The CV of {name} rests on only {count} samples, and may be far too low.", name=name, count=count
            )
        if measured.alpha <= 0:
            yield text(
                "The CV of {name} is {cv:.2f}, so high that alpha is not positive ({alpha:.2f}): the rule gives no "
                "design value. Count on nothing from this backfill, or replace it.",
                name=name,
                cv=measured.cv,
                alpha=measured.alpha,
            )
        if _trends_with_depth(measured):
            yield text(
                "{name} changes steadily with depth, but the rule treats that as scatter. Check the weak end.",
                name=name,
            )


def read_samples(path: Source, *, encoding: str | None = None, sheet: str | None = None) -> BackfillSamples:
    table = read_table(path, _COLUMNS, encoding=encoding, sheet=sheet)
    if "qu" not in table.headers:
        raise InputError(f'{path}: no column "qu_kPa" (the unconfined strength)')
    found = {name: _measured(table, name) for name in LIMITS}
    qu = found["qu"]
    if qu is None:
        raise InputError(f"{path}: a CV needs at least two samples with a strength (qu)")
    if qu.mean == 0:
        raise InputError(f"{path}: every strength (qu) is zero: the backfill has not set, and has no design value")
    warnings = (*table.warnings, *_cautions(table, found))
    return BackfillSamples(qu=qu, density=found["density"], vs=found["vs"], warnings=warnings)
