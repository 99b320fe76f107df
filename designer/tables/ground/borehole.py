"""A borehole as the design sees it, in kN and m."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from designer.tables.ground.log import Reading
from pile_models.ground.strata import Soil

N_CAP = 50.0  # an assumption: the count at which the test is commonly stopped

Outcome: TypeAlias = Literal["complete", "refusal", "self-sinking", "short", "capped", "no result"]


@dataclass(frozen=True, kw_only=True)
class FieldTest:
    reading: Reading
    outcome: Outcome
    n: float | None  # per 300 mm, or from a sounding's correlation; the blows alone where no penetration is known
    n_used: float | None  # what enters the layer's mean
    su: float | None = None


@dataclass(frozen=True, kw_only=True)
class Layer:
    top: float
    bottom: float
    name: str
    soil: Soil
    guessed: bool
    caution: str | None
    tests: tuple[FieldTest, ...]  # those with a result
    n: float | None
    n_cov: float | None
    su: float | None
    unit_weight: float | None


@dataclass(frozen=True, kw_only=True)
class Borehole:
    name: str
    layers: tuple[Layer, ...]
    tests: tuple[FieldTest, ...]
    water_readings: tuple[float, ...]
    warnings: tuple[str, ...]

    @property
    def water(self) -> float | None:
        """The shallowest reading."""
        return min(self.water_readings, default=None)


def short_name(name: str, width: int = 60) -> str:
    name = " ".join(name.split())
    return name if len(name) <= width else name[: width - 3].rstrip() + "..."
