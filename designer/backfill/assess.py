"""Design values for backfill from its samples: by the rule, and by a Bayesian estimate."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from designer.backfill.samples import BackfillSamples, Measured, read_samples
from designer.calibration.backfill_strength import BackfillCalibration, fit_strength
from designer.core.errors import InputError
from designer.core.results import DEFAULT_SEED, Result
from designer.project.backfill import LIMITS
from designer.tables.sources import Source
from pile_models.arrays import Array
from pile_models.backfill.material import HardinDrnevich, backfill_soil, shaft_limit
from pile_models.messages import text


def quantiles(draws: Array) -> dict[str, float]:
    return dict(zip(("median", "q05", "q95"), np.quantile(draws, [0.5, 0.05, 0.95]).tolist(), strict=True))


def _statistics(measured: Measured | None, unit: str) -> dict[str, Any] | None:
    if measured is None:
        return None
    return {
        "count": len(measured.values),
        f"mean_{unit}": measured.mean,
        "cv": measured.cv,
        "alpha": measured.alpha,
        f"design_{unit}": measured.design,
    }


@dataclass(frozen=True, kw_only=True)
class BackfillResult(Result):
    """It describes the specimens that were recovered: backfill too weak to core is not among them."""

    samples: BackfillSamples
    calibration: BackfillCalibration | None
    saved: Path | None = None

    @property
    def shaft_limit(self) -> float | None:
        design = self.samples.qu.design
        return None if design is None else float(shaft_limit(design))

    @property
    def soil(self) -> HardinDrnevich | None:
        """From the design values; None without all three."""
        qu, density, vs = (part and part.design for part in (self.samples.qu, self.samples.density, self.samples.vs))
        return backfill_soil(qu, density, vs) if qu and density and vs else None

    def _bayesian(self) -> dict[str, Any] | None:
        if (fit := self.calibration) is None:
            return None
        return {
            "cv": quantiles(fit.cv),
            "alpha": quantiles(fit.alpha),
            "predictive_alpha": fit.predictive_alpha,
            "design_kPa": fit.predictive_alpha * fit.sample_mean,
            "strength_kPa": fit.predictive(1.0).quantiles(),
            "diagnostics": asdict(fit.diagnostics),
        }

    def rows(self) -> list[dict[str, Any]]:
        found = {name: getattr(self.samples, name) for name in LIMITS}
        return [
            {"property": name, "unit": LIMITS[name][2], "count": len(measured.values)}
            | {key: getattr(measured, key) for key in ("mean", "cv", "alpha", "design")}
            for name, measured in found.items()
            if measured
        ]

    def _bayesian_estimate(self) -> BackfillCalibration:
        if self.calibration is None:
            raise InputError("this result has no Bayesian estimate")
        return self.calibration

    def to_pymc(self) -> Any:
        """As `BackfillCalibration.to_pymc`."""
        return self._bayesian_estimate().to_pymc()

    def to_arviz(self) -> Any:
        """As `BackfillCalibration.to_arviz`."""
        return self._bayesian_estimate().to_arviz()

    def contents(self) -> dict[str, Any]:
        soil = self.soil
        return {
            "file": self.saved and str(self.saved),
            "qu": _statistics(self.samples.qu, "kPa"),
            "density": _statistics(self.samples.density, "kg_m3"),
            "vs": _statistics(self.samples.vs, "m_s"),
            "hardin_drnevich": soil
            and {"g0_kPa": soil.g0, "strength_kPa": soil.strength, "reference_strain": soil.reference_strain},
            "shaft_limit_kPa": self.shaft_limit,
            "bayesian": self._bayesian(),
        }


def _obstacle(qu: Measured) -> str | None:
    if min(qu.values) == 0:
        return text("There is no Bayesian estimate: a strength of zero (backfill that never set) is outside its model.")
    if min(qu.values) == max(qu.values):
        return text("There is no Bayesian estimate: every strength is the same, which separate tests would not give.")
    return None


def assess_samples(
    path: Source,
    *,
    bayesian: bool = True,
    out: Path | None = None,
    seed: int = DEFAULT_SEED,
    encoding: str | None = None,
    sheet: str | None = None,
) -> BackfillResult:
    """Design values from a table of samples. `out` saves the Bayesian estimate as a calibration."""
    if out is not None and not bayesian:
        raise InputError("--out saves the Bayesian estimate, which --rule-only leaves out; give only one of them")
    samples = read_samples(path, encoding=encoding, sheet=sheet)
    warnings, calibration = list(samples.warnings), None
    if bayesian and (obstacle := _obstacle(samples.qu)):
        if out is not None:
            raise InputError(f"{path}: {obstacle} Nothing was saved.")
        warnings.append(obstacle)
    elif bayesian:
        calibration = fit_strength(samples.qu.values, seed)
        if out is not None:
            calibration.save(out)
    return BackfillResult(samples=samples, calibration=calibration, saved=out, warnings=tuple(warnings))
