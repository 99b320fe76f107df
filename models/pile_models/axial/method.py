"""What every axial method offers. Units: kN, m, kPa."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Needs, Stratum
from pile_models.sections.section import Section

_POINTS = 32  # along a stratum, to average a friction that has no exact mean


@dataclass(frozen=True, kw_only=True)
class AxialPile:
    """What a method may ask of the pile."""

    section: Section
    embedment: float
    installation: str  # driven, screwed, bored or cast-in-place
    tip_area: float  # that bears: the steel alone where the tip is open

    @property
    def tip_diameter(self) -> float:
        section = self.section
        return section.shaft_perimeter / math.pi if section.shape == "screw" else section.diameter


class AxialMethod(ABC):
    """A published rule for the friction on a shaft and the pressure under a tip."""

    name: str
    source: str
    shaft_formula: str
    uplift_share = 1.0  # of the shaft resistance
    counts_weight = False  # the pile's buoyant weight resists uplift

    @abstractmethod
    def shaft_needs(self, stratum: Stratum) -> tuple[str, ...]:
        """The properties that the friction reads."""

    @abstractmethod
    def tip_needs(self, pile: AxialPile, strata: Sequence[Stratum]) -> Needs:
        """The properties that the tip pressure reads, each with its stratum."""

    @abstractmethod
    def friction(self, pile: AxialPile, stratum: Stratum, depths: Array) -> Array:
        """Ultimate friction, with shape (samples or 1, depths)."""

    @abstractmethod
    def tip_pressure(self, pile: AxialPile, strata: Sequence[Stratum]) -> Array:
        """Ultimate pressure on `pile.tip_area`."""

    @abstractmethod
    def tip_formula(self, pile: AxialPile) -> str:
        """The rule for the tip, for a checker to follow."""

    def mean_friction(self, pile: AxialPile, stratum: Stratum, limit: Samples = np.inf) -> Array:
        """The mean over a stratum of the friction, where it is nowhere above `limit`."""
        depths = stratum.top + stratum.thickness * (np.arange(_POINTS) + 0.5) / _POINTS
        return np.minimum(self.friction(pile, stratum, depths), np.reshape(limit, (-1, 1))).mean(axis=1)

    def range_warnings(self, pile: AxialPile, shaft: Sequence[Stratum]) -> Iterable[str]:
        """Where a nominal pile, with these strata along its shaft, lies outside the method's range."""
        return ()
