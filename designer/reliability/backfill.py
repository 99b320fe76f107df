"""What is random in a project's backfill."""

from dataclasses import dataclass, replace

from designer.core.distributions import Distribution, Parametric, Uncertainty
from designer.project.backfill import BackfillTable
from pile_models.arrays import Array
from pile_models.messages import text

_TIP_LOSS_COV = 0.5
_NOTABLE_DIFFERENCE = 0.05


@dataclass(frozen=True, kw_only=True)
class RelativeStrength:
    """A distribution of strength in kPa, as a multiple of `mean`."""

    strength: Distribution
    mean: float

    def from_normal(self, u: Array) -> Array:
        return self.strength.from_normal(u) / self.mean

    def describe(self) -> str:
        return text("qu in kPa: {law}", law=self.strength.describe())


def backfill_defaults(table: BackfillTable) -> list[Uncertainty]:
    return [
        Uncertainty(
            name="backfill",
            distribution=Parametric(dist="lognormal", mean=1.0, cov=table.qu.cv),
            source=text("The CV of backfill.qu, in place of alpha; one value for all the backfill is an assumption"),
        ),
        Uncertainty(
            name="backfill_tip",
            distribution=Parametric(dist="lognormal", mean=1.0, cov=_TIP_LOSS_COV),
            source=text("Assumption: on the loss at the tip, which is one study's result"),
        ),
    ]


def fit_to_project(measured: dict[str, Uncertainty], table: BackfillTable | None) -> list[str]:
    """Make a calibrated strength a multiple of the project's mean, so that it stays the same in kPa. Gives warnings."""
    warnings: list[str] = []
    if table and measured.keys() & {"uplift_model", "compression_model"}:
        warnings.append(
            text("The load tests are taken to be of piles in intact ground; the backfill's effect comes on top.")
        )
    item = measured.get("backfill")
    if item is None or not isinstance(item.distribution, RelativeStrength):
        return warnings
    if table is None:
        return [text("The project has no [backfill], so the backfill calibration is not used.")]
    measured["backfill"] = replace(item, distribution=replace(item.distribution, mean=table.qu.mean))
    if abs(table.qu.mean / item.distribution.mean - 1) > _NOTABLE_DIFFERENCE:
        warnings.append(
            text(
                "The calibrated samples have a mean strength of {found:.4g} kPa, and the project says "
                "{stated:.4g} kPa. The samples are used.",
                found=item.distribution.mean,
                stated=table.qu.mean,
            )
        )
    return warnings
