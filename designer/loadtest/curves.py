"""The capacity of each pile in a load-displacement record."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from designer.core.errors import InputError
from designer.core.results import Result
from designer.loadtest.curve_file import PileRecord, read_curves
from designer.tables.sources import Source
from designer.tables.writing import write_table
from pile_models.messages import text
from pile_models.records.capacity import Basis, Capacity, Hyperbola, Limit, capacity_at, chin_hyperbola, davisson_limit
from pile_models.records.curve import Curve

CRITERIA = ("0.1D", "davisson", "displacement", "chin")
_DAVISSON_DIAMETER = 0.61
# Assumptions that decide only whether to warn.
_FAR_EXTRAPOLATION, _REVERSED, _SEATING_LOAD, _NOTICEABLE = 1.5, 0.1, 0.05, 0.02
_IMPLAUSIBLY_FAR, _IMPLAUSIBLY_LITTLE = 10.0, 0.003
_NAMES_LISTED = 5


@dataclass(frozen=True, kw_only=True)
class PileCapacity:
    record: PileRecord
    limit: Limit | None  # None only for Chin's method without a diameter or displacement
    rule: str  # the name of the limit
    measured: Capacity
    hyperbola: Hyperbola | None  # only for Chin's method

    @property
    def capacity(self) -> Capacity:
        if self.hyperbola is None:
            return self.measured
        return Capacity(load=self.hyperbola.ultimate, displacement=math.inf, basis=Basis.EXTRAPOLATED)

    def contents(self) -> dict[str, Any]:
        capacity, curve = self.capacity, self.record.curve
        return {
            "site": self.record.site,
            "pile": self.record.pile,
            "mode": self.record.details["mode"],
            "capacity_kN": capacity.load,
            "failed": capacity.failed,
            "extrapolated": self.hyperbola is not None,
            "basis": capacity.basis,
            "displacement_mm": capacity.displacement * 1e3,
            "max_load_kN": curve.load.max(),
            "max_displacement_mm": curve.displacement.max() * 1e3,
        }

    def table_row(self, keep_extrapolated: bool) -> dict[str, Any]:
        details, load, moved = self.record.details, self.measured.load, self.measured.displacement
        extrapolated = False
        if keep_extrapolated and self.hyperbola and self.limit and not self.measured.failed:
            # Read at the limit, not at the asymptote, so that it means what the other rows mean.
            load, moved, extrapolated = max(self.hyperbola.load_at(self.limit.offset), load), self.limit.offset, True
        return {
            "site": self.record.site,
            "pile": self.record.pile,
            "mode": details["mode"],
            "measured_kN": load,
            "predicted_kN": details["predicted"],
            "failed": self.measured.failed or extrapolated,
            "slope_deg": details["slope"],
            "defect": details["defect"],
            "displacement_mm": moved * 1e3,
            "diameter_mm": details["diameter"] and details["diameter"] * 1e3,
            "thickness_mm": details["thickness"] and details["thickness"] * 1e3,
            "embedment_m": details["embedment"],
            "height_m": details["height"],
            "direction": details["direction"],
            "extrapolated": extrapolated,
            "criterion": f"{self.rule} (chin)" if extrapolated else self.rule,
        }


@dataclass(frozen=True, kw_only=True)
class CurveResult(Result):
    criterion: str
    piles: tuple[PileCapacity, ...]
    keep_extrapolated: bool = False

    def rows(self) -> list[dict[str, Any]]:
        """The table that `calibrate` reads, without the columns that no pile has."""
        rows = [pile.table_row(self.keep_extrapolated) for pile in self.piles]
        headers = [header for header in rows[0] if any(row[header] is not None for row in rows)]
        return [{h: float(f"{row[h]:.6g}") if isinstance(row[h], float) else row[h] for h in headers} for row in rows]

    def contents(self) -> dict[str, Any]:
        piles = [pile.contents() for pile in self.piles]
        return {"criterion": self.criterion, **(piles[0] if len(piles) == 1 else {}), "piles": piles}


def read_capacities(
    path: Source,
    *,
    criterion: str | None = None,
    displacement: float | None = None,
    details: Mapping[str, Any] | None = None,
    rezero: bool = False,
    out: Path | None = None,
    keep_extrapolated: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> CurveResult:
    """Read each pile's capacity, and with `out` write the table that `calibrate` reads.

    `details` gives, by column name and in kN and m, what the file leaves out: `{"diameter": 0.076, "site": "A"}`.
    The table holds only what was measured, unless `keep_extrapolated` is set with Chin's method.
    """
    criterion = _criterion(criterion, displacement)
    if keep_extrapolated and criterion != "chin":
        raise InputError("--keep-extrapolated: needs --criterion chin")
    records, warnings = read_curves(path, details or {}, rezero=rezero, encoding=encoding, sheet=sheet)
    piles = []
    for record in records:
        try:
            piles.append(
                _assess(
                    record,
                    criterion,
                    displacement,
                    needs_limit=criterion != "chin" or out is not None or keep_extrapolated,
                )
            )
        except ValueError as error:
            raise InputError(f'{path}, row {record.line}, pile "{record.label}": {error}') from error
    warnings += _doubts(piles, criterion)
    result = CurveResult(criterion=criterion, piles=tuple(piles), keep_extrapolated=keep_extrapolated)
    return replace(result, warnings=(*warnings, *(_write(out, result) if out else ())))


def _criterion(written: str | None, displacement: float | None) -> str:
    written = written or ("0.1D" if displacement is None else "displacement")
    criterion = {name.lower(): name for name in CRITERIA}.get(written.lower().replace(" ", ""))
    if criterion is None:
        raise InputError(f'--criterion: "{written}" is not one of {", ".join(CRITERIA)}')
    if displacement is None and criterion == "displacement":
        raise InputError('--criterion displacement: also give the limit, as in --displacement "25 mm"')
    if displacement is not None and criterion in ("0.1D", "davisson"):
        raise InputError(f"--displacement: is a criterion of its own; leave out --criterion {written}")
    if displacement is not None and displacement <= 0:
        raise InputError("--displacement: must be more than zero")
    return criterion


def _axial_stiffness(details: Mapping[str, Any]) -> float:
    if details["mode"] in ("lateral", "overturning"):
        raise ValueError("Davisson's limit is for axial tests; use 0.1D or --displacement")
    if details["axial_stiffness"]:
        return details["axial_stiffness"]
    if not all(details[name] for name in ("area", "modulus", "length")):
        raise ValueError(
            'Davisson\'s limit needs AE/L: give --axial-stiffness "200 kN/mm", or --area, --modulus and --length'
        )
    return details["area"] * details["modulus"] / details["length"]


def _assess(record: PileRecord, criterion: str, displacement: float | None, *, needs_limit: bool) -> PileCapacity:
    diameter, curve = record.details["diameter"], record.curve
    limit, rule = None, ""
    if displacement is not None:
        limit, rule = Limit(offset=displacement), f"{displacement * 1e3:g} mm"
    elif diameter and criterion == "davisson":
        limit, rule = davisson_limit(diameter, _axial_stiffness(record.details)), "davisson"
    elif diameter:
        limit, rule = Limit(offset=diameter / 10), "0.1D"
    elif needs_limit:
        other = "" if criterion == "davisson" else ', or a limit such as --displacement "25 mm"'
        raise ValueError(f'no diameter; give --diameter "76 mm" or a diameter_mm column{other}')
    if curve.load[0] and _starts_past_limit(curve, limit):
        raise ValueError(
            f"the first reading, {curve.displacement[0] * 1e3:.4g} mm, is already past the limit; check the units and "
            "the limit, or use --rezero if the dial did not start at zero"
        )
    measured = capacity_at(curve, limit or Limit(offset=math.inf))
    hyperbola = chin_hyperbola(curve) if criterion == "chin" else None
    return PileCapacity(record=record, limit=limit, rule=rule, measured=measured, hyperbola=hyperbola)


def _starts_past_limit(curve: Curve, limit: Limit | None) -> bool:
    first = int((curve.load > 0).argmax())
    return limit is not None and curve.displacement[first] > limit.offset + curve.load[first] / limit.stiffness


def _names(piles: list[PileCapacity]) -> str:
    listed = ", ".join(pile.record.label for pile in piles[:_NAMES_LISTED])
    more = len(piles) - _NAMES_LISTED
    return f"{listed} (+{more})" if more > 0 else listed


def _starts_offset(pile: PileCapacity) -> bool:
    load, moved = pile.record.curve.load, pile.record.curve.displacement
    return 0 < load[0] < _SEATING_LOAD * load.max() and abs(moved[0]) > _NOTICEABLE * pile.measured.displacement


def _implausible(pile: PileCapacity) -> bool:
    moved = pile.record.curve.displacement.max()
    return pile.limit is not None and not _IMPLAUSIBLY_LITTLE < moved / pile.limit.offset < _IMPLAUSIBLY_FAR


def _doubts(piles: list[PileCapacity], criterion: str) -> Iterator[str]:
    """One warning for each kind of doubt, however many piles share it."""

    def those(*flags: Any) -> str:
        return _names([pile for pile, flag in zip(piles, flags, strict=True) if flag])

    curves = [pile.record.curve for pile in piles]
    if names := those(*map(_implausible, piles)):
        yield text("{names}: the displacements are out of all proportion to the limit. Check the units.", names=names)
    if names := those(*(_starts_past_limit(pile.record.curve, pile.limit) for pile in piles)):
        yield text("{names}: the first load step passed the limit, so the capacity is only a rough one.", names=names)
    if names := those(*(curve.zero for curve in curves)):
        yield text("{names}: the first displacement reading is not zero, and was subtracted from all.", names=names)
    if names := those(*map(_starts_offset, piles)):
        yield text(
            "{names}: the record starts with a displacement under very little load, which was counted as movement. "
            "If it is a seating reading, use --rezero.",
            names=names,
        )
    if names := those(*(curve.load.min() < -_REVERSED * curve.load.max() for curve in curves)):
        yield text("{names}: loaded both ways. Only the direction of the largest load was read.", names=names)
    if names := those(*(pile.capacity.basis is Basis.PLUNGING for pile in piles)):
        yield text(
            "{names}: the curve had gone flat short of the limit. The load is counted as a lower bound, but the pile "
            "would have carried little more; a smaller --displacement reads it as a failure.",
            names=names,
        )
    if criterion == "davisson":
        details = [pile.record.details for pile in piles]
        if names := those(*(one["diameter"] > _DAVISSON_DIAMETER or one["mode"] == "uplift" for one in details)):
            yield text(
                "{names}: Davisson's limit was made for driven piles in compression, up to about 610 mm wide.",
                names=names,
            )
    if criterion == "chin":
        yield text("Chin's load is an extrapolation to infinite displacement. No pile was seen to carry it.")
        if names := those(*(pile.hyperbola is None for pile in piles)):
            yield text("{names}: no hyperbola fits the readings, so the measured load is given.", names=names)
        if names := those(*(p.capacity.load > _FAR_EXTRAPOLATION * p.record.curve.load.max() for p in piles)):
            yield text(
                "{names}: extrapolated to more than {times} times the largest load, which is too far to rely on.",
                names=names,
                times=_FAR_EXTRAPOLATION,
            )


def _write(out: Path, result: CurveResult) -> list[str]:
    rows = result.rows()
    write_table(out, list(rows[0]), [list(row.values()) for row in rows])
    warnings: list[str] = []
    if any(row.get("mode") is None for row in rows):
        warnings.append(text("Tests without a mode are calibrated as uplift tests. If they are not, give --mode."))
    if any(row["extrapolated"] for row in rows):
        warnings.append(text("The table holds extrapolated loads as failures, marked in its extrapolated column."))
    elif any(pile.hyperbola for pile in result.piles):
        warnings.append(text("The table holds the measured loads, not Chin's."))
    return warnings
