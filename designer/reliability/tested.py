"""How far the user's own load tests hold for one design, and the factor that the design then takes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from designer.assembly.site_tests import PileKind
from designer.core.distributions import Distribution, Uncertainty, by_quantiles
from designer.core.wording import joined, named
from pile_models.arrays import Array
from pile_models.messages import text

_ASPECTS = {
    "shape": text("shape of pile"),
    "installation": text("installation"),
    "diameter": text("diameter"),
    "length": text("length"),
    "soil": text("kind of soil"),
    "strength": text("strength of soil"),
    "tip": text("share of the tip"),
}


@dataclass(frozen=True, kw_only=True)
class Tested(Uncertainty):
    """A calibrated factor, with what was tested."""

    kinds: tuple[PileKind, ...] = ()
    slope: float = 0.0  # up to which the tests themselves give the slope effect
    at_site: bool = False  # the design stands where the tests were made
    prior_median: float | None = None  # that the calibration started from; None where the user chose it
    prior_share: float = 0.0  # how much of a change in ln(prior median) would reach the factor


@dataclass(frozen=True)
class Faded:
    """Between a calibrated factor and the untested one, quantile by quantile, and never above the calibrated.

    So tests that show less than the default count at any distance: no pile escapes them by being different.
    """

    tested: Distribution
    untested: Distribution
    weight: float

    def from_normal(self, u: Array) -> Array:
        tested = self.tested.from_normal(u)
        return np.minimum(
            tested, tested**self.weight * np.maximum(self.untested.from_normal(u), 0) ** (1 - self.weight)
        )

    def describe(self) -> str:
        return by_quantiles(self)


@dataclass(frozen=True, kw_only=True)
class Coverage:
    factor: str
    weight: float  # 1: the tests count in full; 0: only where they show less than the default
    differs: tuple[str, ...]
    recorded: bool = False  # the tests say enough for the weight to change with a pile's length

    def contents(self) -> dict[str, Any]:
        return {"weight": self.weight, "differs": self.differs}

    @property
    def aspects(self) -> str:
        return joined(_ASPECTS[aspect] for aspect in self.differs)

    @property
    def warning(self) -> str:
        return text(
            "This pile differs from the tested ones in {aspects}, so on {name} the tests count {weight:.0%}, and the "
            "untested default takes the rest. To count them in full, set uncertainty.extend_tests = [{keys}].",
            aspects=self.aspects,
            name=named(self.factor),
            weight=self.weight,
            keys=", ".join(f'"{aspect}"' for aspect in self.differs),
        )


def unknown_aspects(kinds: tuple[PileKind, ...]) -> str:
    """What some test does not record, of the things that a table can say."""
    recorded = ("shape", "installation", "diameter", "length", "soil")
    return joined(_ASPECTS[aspect] for aspect in recorded if any(getattr(kind, aspect) is None for kind in kinds))
