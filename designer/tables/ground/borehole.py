"""A borehole as the design sees it, in kN and m."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from string import ascii_lowercase
from typing import Literal, TypeAlias

from designer.tables.ground.cone_trace import Cone
from designer.tables.ground.log import Log, Reading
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

    def between(self, top: float, bottom: float) -> "DesignLayer":
        def part(pair: Pair | None) -> Pair | None:
            if pair is None:
                return None
            slope = (pair[1] - pair[0]) / (self.bottom - self.top)
            return max(pair[0] + slope * (top - self.top), 0.0), max(pair[0] + slope * (bottom - self.top), 0.0)

        return replace(
            self, top=top, bottom=bottom, n=part(self.n), qc=part(self.qc), qt=part(self.qt), fs=part(self.fs)
        )


def as_logged(layer: DesignLayer) -> Layer:
    """For a profile that has no log of its own."""
    shared = ("top", "bottom", "name", "soil", "guessed", "caution", "su", "unit_weight")
    n = None if layer.assumed or layer.n is None else fmean(layer.n)
    return Layer(**{name: getattr(layer, name) for name in shared}, tests=(), n=n, n_cov=None)


@dataclass(frozen=True, kw_only=True)
class Borehole:
    name: str
    layers: tuple[Layer, ...] = ()
    design: tuple[DesignLayer, ...] = ()
    tests: tuple[FieldTest, ...] = ()
    cone: Cone | None = None
    water_readings: tuple[float, ...] = ()
    given_water: float | None = None  # by the user, in place of the readings
    warnings: tuple[str, ...] = ()
    problems: tuple[str, ...] = ()  # why it cannot be used
    rivals: tuple[str, ...] = ()  # the other holes that it was chosen or made from

    @property
    def labels(self) -> list[str]:
        """Of the design layers: the number of the logged layer, with a letter for each part where it is divided."""
        bottoms = [layer.bottom for layer in self.layers]
        numbers = [bisect_left(bottoms, layer.bottom) + 1 for layer in self.design]
        parts = [index - numbers.index(number) for index, number in enumerate(numbers)]
        return [
            f"{number}{ascii_lowercase[part % 26] * (part // 26 + 1) if numbers.count(number) > 1 else ''}"
            for number, part in zip(numbers, parts, strict=True)
        ]

    @property
    def tested(self) -> bool:
        return any(layer.n is not None for layer in self.design)

    @property
    def water(self) -> float | None:
        """The user's, or else the shallowest reading, or else what a cone's pore pressures show."""
        if self.given_water is not None:
            return self.given_water
        return self.cone.water if self.cone else min(self.water_readings, default=None)


def hole_names(holes: Sequence[Borehole | Log]) -> str:
    return ", ".join(hole.name for hole in holes[:30]) + (", ..." if len(holes) > 30 else "")


def short_name(name: str, width: int = 60) -> str:
    name = " ".join(name.split())
    return name if len(name) <= width else name[: width - 3].rstrip() + "..."
