"""The result of `calibrate`."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from designer.calibration.acceptance import Acceptance
from designer.calibration.criticism import Criticism, prior_shares
from designer.calibration.design_factors import DesignFactors
from designer.calibration.diagnostics import Diagnostics, worst
from designer.calibration.posterior import Posterior
from designer.calibration.saved import Calibration
from designer.core.distributions import Parametric
from designer.core.results import Result
from designer.loads.extremes import Product
from designer.reliability.priors import FactorPrior
from designer.reliability.quantities import directions_of, slope_share
from pile_models.arrays import Array

_PROBABILITIES = np.array([0.5, 0.05, 0.95])


def _named(values: Array) -> dict[str, float]:
    return dict(zip(("median", "q05", "q95"), values.tolist(), strict=True))


def _factor(logs: Array) -> dict[str, float]:
    return _named(np.exp(np.quantile(logs, _PROBABILITIES)))


def _parameters(posterior: Posterior) -> dict[str, Any]:
    """Prior against posterior: factors as multipliers, and scatters as standard deviations of ln."""
    shares, compared = prior_shares(posterior), {}
    for name, (prior, draws) in posterior.parameters().items():
        both = np.array([prior.quantile(_PROBABILITIES), np.quantile(draws, _PROBABILITIES)])
        before, after = np.exp(both) if isinstance(prior, FactorPrior) else both
        compared[name] = {
            "prior": _named(before),
            "posterior": _named(after),
            "prior_share": shares[name],
            "source": prior.source,
        }
    return compared


def _summary(posterior: Posterior) -> dict[str, Any]:
    slopes = {
        "slope" if direction == "down" else f"slope_{direction}": {
            str(angle): _factor(effect * slope_share(posterior.quantity, angle)) for angle in (15, 30)
        }
        for direction, effect in zip(directions_of(posterior.quantity), posterior.slope.T, strict=True)
    }
    return {
        "new_site": posterior.predictive().quantiles(),
        "sites": {site: posterior.predictive(site=site).quantiles() for site in posterior.sites},
        "site_scatter": dict(zip(posterior.sites, np.median(posterior.site_scatters, axis=0).tolist(), strict=True)),
        "defect": _factor(posterior.defect),
        **slopes,
        "parameters": _parameters(posterior),
    }


@dataclass(frozen=True, kw_only=True)
class CalibrationResult(Result):
    """It describes piles like those tested, predicted by the same method; it proves nothing about others."""

    calibration: Calibration
    path: Path | None  # where it was saved
    load: Parametric | Product  # behind the design factors
    load_source: str
    design: Mapping[str, Mapping[str | None, DesignFactors]]  # by mode and site; None is an untested site
    criticisms: tuple[Criticism, ...]
    acceptance: tuple[Acceptance, ...] = ()  # where the tests have a torque

    @property
    def diagnostics(self) -> Diagnostics:
        return worst([posterior.diagnostics for posterior in self.calibration.posteriors.values()])

    @cached_property
    def factors(self) -> dict[str, dict[str, Any]]:
        """The quantiles of each quantity, as in the JSON document."""
        return {quantity: _summary(posterior) for quantity, posterior in self.calibration.posteriors.items()}

    def rows(self) -> list[dict[str, Any]]:
        """Measured over predicted, and the design factors, at each site. No site is an untested one."""
        return [
            {"mode": quantity, "site": site, **posterior.predictive(site=site).quantiles()}
            | (self.design[quantity][site].contents() if quantity in self.design else {})
            for quantity, posterior in self.calibration.posteriors.items()
            for site in (*posterior.sites, None)
        ]

    def to_pymc(self) -> Any:
        """As `Calibration.to_pymc`."""
        return self.calibration.to_pymc()

    def to_arviz(self) -> Any:
        """As `Calibration.to_arviz`."""
        return self.calibration.to_arviz()

    def contents(self) -> dict[str, Any]:
        calibration = self.calibration
        return {
            "file": self.path and str(self.path),
            "fingerprint": calibration.fingerprint,
            "tests": len(calibration.tests),
            "seed": calibration.seed,
            "methods": calibration.methods,
            "factors": self.factors,
            "design_load": {
                "dist": self.load.dist,
                "mean": self.load.mean,
                "cov": self.load.cov,
                "source": self.load_source,
            },
            "predictions": [
                {key: getattr(test, key) for key in ("file", "row", "site", "pile", "mode", "failed")}
                | {"measured_kN": test.measured, "predicted_kN": test.predicted}
                for test in calibration.tests
            ],
            "torque": [item.contents() for item in self.acceptance],
            "design_factors": {
                mode: {
                    "new_site": sites[None].contents(),
                    "sites": {site: factors.contents() for site, factors in sites.items() if site is not None},
                }
                for mode, sites in self.design.items()
            },
            "criticism": {
                criticism.quantities[0]: {
                    "predictive_checks": criticism.checks,
                    "elpd_loo": criticism.elpd_loo,
                    "influential": [
                        {
                            **{key: getattr(each.test, key) for key in ("file", "row", "site", "pile")},
                            **{key: getattr(each, key) for key in ("probability", "pareto_k", "shift", "surprising")},
                        }
                        for each in criticism.left_out
                        if each.influential
                    ],
                }
                for criticism in self.criticisms
            },
            "diagnostics": asdict(self.diagnostics),
        }
