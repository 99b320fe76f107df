"""The posterior of a backfill's strength, and its file. Using it imports neither PyMC nor ArviZ."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from designer.calibration.container import DRAW_DIMS, Container, Variable
from designer.calibration.diagnostics import Diagnostics
from designer.calibration.netcdf import write_container
from designer.calibration.saved import CalibratedFactors
from designer.core.distributions import Uncertainty
from designer.core.errors import InputError
from designer.core.predictive import Predictive
from designer.core.results import Tabular
from designer.reliability.backfill import RelativeStrength
from pile_models.arrays import Array
from pile_models.backfill.material import DEVIATIONS, reduction_factor
from pile_models.messages import text

KIND = "backfill"


@dataclass(frozen=True, kw_only=True, eq=False)
class BackfillCalibration(Tabular):
    """ln(qu in kPa) is normal with mean `mu` and standard deviation `sigma`, each with shape (chain, draw)."""

    strengths: Array
    mu: Array
    sigma: Array
    stats: Mapping[str, Array]
    diagnostics: Diagnostics
    seed: int
    sites: tuple[str, ...] = ()  # samples of backfill know none

    @property
    def sample_mean(self) -> float:
        return float(self.strengths.mean())

    @property
    def cv(self) -> Array:
        return np.sqrt(np.expm1(np.minimum(self.sigma.ravel() ** 2, 700)))

    @property
    def alpha(self) -> Array:
        """The rule applied to the backfill's real CV, draw by draw."""
        return np.asarray(reduction_factor(self.cv))

    def predictive(self, mean: float) -> Predictive:
        """The strength of one more specimen, over `mean` (kPa)."""
        return Predictive(means=self.mu.ravel() - np.log(mean), sds=self.sigma.ravel())

    @cached_property
    def predictive_alpha(self) -> float:
        """The share of the samples' mean that a new specimen exceeds as often as the rule intends (90.3%)."""
        return float(self.predictive(self.sample_mean).from_normal(np.array(-DEVIATIONS)))

    def factors(self, *, site: str | None, slope: float, methods: Mapping[str, str]) -> CalibratedFactors:
        """The whole posterior predictive of the strength, whatever the site, slope and methods.

        It is a multiple of the samples' mean, until `fit_to_project` makes it one of the project's.
        """
        strength = RelativeStrength(strength=self.predictive(1.0), mean=self.sample_mean)
        source = text("Calibrated on {count} samples of backfill, in place of alpha", count=len(self.strengths))
        return CalibratedFactors(
            uncertainties={KIND: Uncertainty(name=KIND, distribution=strength, source=source)}, warnings=()
        )

    def _container(self) -> Container:
        return Container(
            kind=KIND,
            seed=self.seed,
            metadata={"diagnostics": asdict(self.diagnostics)},
            groups={
                "posterior": {"mu": Variable(DRAW_DIMS, self.mu), "sigma": Variable(DRAW_DIMS, self.sigma)},
                "sample_stats": {name: Variable(DRAW_DIMS, values) for name, values in self.stats.items()},
                "observed_data": {"qu_kPa": Variable(("specimen",), self.strengths)},
            },
        )

    @property
    def fingerprint(self) -> str:
        return self._container().fingerprint()

    def save(self, path: Path) -> None:
        write_container(path, self._container())

    def rows(self) -> list[dict[str, Any]]:
        return [{"qu_kPa": strength} for strength in self.strengths]

    def to_pymc(self) -> Any:
        """The `pymc.Model`, with its prior and its specimens."""
        from designer.calibration.backfill_model import plain_model  # PyMC takes seconds to import

        return plain_model(self.strengths)

    def to_arviz(self) -> Any:
        """The draws, the sampler's statistics and the specimens, as ArviZ reads them from the saved file."""
        from designer.calibration.sampling import inference_data  # so does ArviZ

        return inference_data(self._container().groups)


def fit_strength(strengths: Sequence[float], seed: int) -> BackfillCalibration:
    """From unconfined strengths in kPa, all above zero and not all the same."""
    from designer.calibration.backfill_model import sample_strength  # PyMC takes seconds to import

    fit = sample_strength(strengths, seed)
    return BackfillCalibration(
        strengths=np.array(strengths),
        mu=fit.draws["mu"],
        sigma=fit.draws["sigma"],
        stats=fit.stats,
        diagnostics=fit.diagnostics,
        seed=seed,
    )


def backfill_from(container: Container, path: Path) -> BackfillCalibration:
    """What `backfill SAMPLES --out` wrote."""
    try:
        groups = container.groups
        return BackfillCalibration(
            strengths=groups["observed_data"]["qu_kPa"].values,
            mu=groups["posterior"]["mu"].values,
            sigma=groups["posterior"]["sigma"].values,
            stats={name: stat.values for name, stat in groups["sample_stats"].items() if stat.dims == DRAW_DIMS},
            diagnostics=Diagnostics(**container.metadata["diagnostics"]),
            seed=container.seed,
        )
    except (KeyError, TypeError) as error:
        raise InputError(f"{path}: is not a complete backfill calibration; run `backfill --out` again") from error
