"""What every spring law offers."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import SAME_DEPTH, Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import Curves, Spring
from pile_models.springs.points import Points


class SpringLaw(ABC):
    """A published rule for the reaction of the ground on a pile that moves sideways."""

    name: str
    source: str
    formula: str
    linear = False
    has_cyclic_form = False
    feels_cover = False  # its pressure in clay grows with `Points.confined_depth`
    scales_with_strength = False  # `strength` alone multiplies the whole curve, and not only its top
    soils: tuple[Soil, ...] = ("sand", "gravel", "clay", "rock")  # those it was made for

    @abstractmethod
    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        """The properties that the stiffness reads. A law that is not linear also needs `strength_needs` to deflect."""

    @abstractmethod
    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        """The properties that the ultimate resistance reads."""

    @abstractmethod
    def resistance(self, points: Points) -> Array:
        """The lateral reaction after a very large movement, in kN/m."""

    @abstractmethod
    def lateral(self, points: Points) -> Curves:
        """The lateral reaction (kN/m) against deflection."""

    def curves(self, spring: Spring, points: Points) -> Curves:
        """Any spring that `springs` lists."""
        return self.lateral(points)

    def springs(self, stratum: Stratum) -> tuple[Spring, ...]:
        """Which of the four springs the law has."""
        return ("lateral",)

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        """For the mesh: 0 if the curves are straight, 1 if they yield, and 2 if they are nearly a step or ragged."""
        return 0 if self.linear else 1

    def kinks(self, pile: LateralPile, stratum: Stratum) -> Sequence[float]:
        """Depths, from the top down, at which the curves change their trend. Nodes and slices end there."""
        return ()

    def edges(self, pile: LateralPile, stratum: Stratum) -> list[float]:
        """The top of a stratum, the kinks within it, and its bottom."""
        edges = [stratum.top]
        for depth in () if stratum.ignored else self.kinks(pile, stratum):
            if edges[-1] + SAME_DEPTH < depth < stratum.bottom - SAME_DEPTH:
                edges.append(depth)
        return [*edges, stratum.bottom]

    def modulus(self, pile: LateralPile, stratum: Stratum, depths: float | Array) -> Array:
        """A linear law's subgrade modulus times the width, in kN/m2, with shape (samples or 1, depths)."""
        if not self.linear:
            raise ValueError(f"{self.name} springs are not linear, so they have no single modulus")
        points = Points.within(pile, stratum, depths)
        return _by_sample(self.lateral(points).modulus, points)

    def ultimate(self, pile: LateralPile, stratum: Stratum, depths: float | Array) -> Array:
        """The lateral resistance for rigid-plastic overturning, in kN/m, with shape (samples or 1, depths)."""
        points = Points.within(pile, stratum, depths)
        return _by_sample(self.resistance(points), points)

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        """Where a nominal pile lies outside the law's range. Raises ValueError where the law has no meaning."""
        warnings = []
        if stratum.soil not in self.soils:
            warnings.append(
                text("{law} springs were not made for {soil}, but are used in it.", law=self.name, soil=stratum.soil)
            )
        if stratum.soft_cover > pile.section.width / 2 and self.feels_cover:
            warnings.append(
                text(
                    "A clay lies under one less than a quarter as strong, which hardly confines it. Its lateral "
                    "pressure is taken as if it were nearer the surface: an assumption."
                )
            )
        if pile.cyclic and not self.has_cyclic_form:
            warnings.append(text("{law} springs have no cyclic form: the static curves are used.", law=self.name))
        return warnings


def given_values(stratum: Stratum, name: str) -> list[float]:
    """The different values that a property takes at the ends of a stratum; none if it is not given."""
    return sorted({float(value) for end in stratum.properties.get(name, ()) for value in np.ravel(end)})


def _by_sample(values: Samples, points: Points) -> Array:
    by_depth = np.atleast_2d(values)
    return (by_depth if len(by_depth) == len(points.depth) else by_depth.repeat(len(points.depth), axis=0)).T
