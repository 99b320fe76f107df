"""A borehole as the design sees it, in kN and m."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from designer.tables.ground.cone_trace import Cone
from designer.tables.ground.log import Reading
from pile_models.ground.strata import Soil

N_CAP = 50.0  # an assumption: the count at which the test is commonly stopped
ASSUMED_COV = 0.6  # of ground that was not tested. An assumption: twice the default for soil

Pair: TypeAlias = tuple[float, float]  # at the top and at the bottom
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
    """A layer as it was logged, with the means of its tests."""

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
class DesignLayer:
    """A layer of the project: all or part of a logged one, or a stretch of a cone's trace."""

    top: float
    bottom: float
    name: str
    soil: Soil
    guessed: bool
    caution: str | None
    assumed: bool = False  # its values are not those of any test
    test_count: int = 0
    n: Pair | None = None  # beside qc it is only an estimate to show, as the project derives its own
    n_cov: float | None = None
    su: float | None = None
    qc: Pair | None = None
    qt: Pair | None = None
    fs: Pair | None = None
    unit_weight: float | None = None


@dataclass(frozen=True, kw_only=True)
class Borehole:
    name: str
    layers: tuple[Layer, ...] = ()
    design: tuple[DesignLayer, ...] = ()
    tests: tuple[FieldTest, ...] = ()
    cone: Cone | None = None
    water_readings: tuple[float, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def water(self) -> float | None:
        """The shallowest reading, or the level with which a cone was classified."""
        return self.cone.water if self.cone else min(self.water_readings, default=None)


def short_name(name: str, width: int = 60) -> str:
    name = " ".join(name.split())
    return name if len(name) <= width else name[: width - 3].rstrip() + "..."
