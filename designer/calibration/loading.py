"""Calibrations of any kind, from their files."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from designer.core.errors import InputError
from designer.core.results import Result
from designer.reliability.variables import Evidence

if TYPE_CHECKING:
    from designer.calibration.backfill_strength import BackfillCalibration
    from designer.calibration.saved import Calibration

_Given: TypeAlias = Evidence | Result | str | PathLike[str]
Calibrations: TypeAlias = _Given | Sequence[_Given] | None


def load_calibration(path: str | PathLike[str]) -> "Calibration | BackfillCalibration":
    """Read a file saved by `calibrate` or `backfill`. Raises InputError if it is damaged, foreign or newer."""
    # These bring HDF5, which a design with no calibration should not wait for.
    from designer.calibration import backfill_strength, netcdf, saved

    container = netcdf.read_container(Path(path))
    if container.kind == backfill_strength.KIND:
        return backfill_strength.backfill_from(container, Path(path))
    return saved.calibration_from(container, path)


def load_evidence(calibrations: Calibrations) -> tuple[Evidence, ...]:
    """None, one or several calibrations: each a file, what was loaded from one, or the result that made it."""
    if calibrations is None:
        return ()
    several = isinstance(calibrations, Sequence) and not isinstance(calibrations, str)
    return tuple(map(_evidence, calibrations if several else [calibrations]))  # type: ignore[arg-type]


def _evidence(given: _Given) -> Evidence:
    if isinstance(given, str | PathLike):
        return load_calibration(given)
    if not isinstance(given, Result):
        return given
    if (calibration := getattr(given, "calibration", None)) is None:
        raise InputError(f"calibration: this {type(given).__name__} holds none")
    return calibration
