"""The user's own curves by depth, for any of the four springs: the non-parametric model."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from pile_models.arrays import Array
from pile_models.ground.strata import Soil, Stratum
from pile_models.messages import Message, text
from pile_models.problem import LateralPile
from pile_models.springs.curves import AT_BASE, SPRINGS, TINY, Curves, Family, Spring
from pile_models.springs.law import SpringLaw
from pile_models.springs.points import Points

# Curves may stop this share of the embedment short of where they are used without a warning.
REACH = 0.05
# A curve this near the straight line between two others needs no node of its own.
_IN_LINE = 0.02


class SpringSource(ABC):
    """What the `table` springs read."""

    @property
    @abstractmethod
    def springs(self) -> tuple[Spring, ...]:
        """Which of the four it has."""

    @abstractmethod
    def for_pile(self, diameter: float, embedment: float) -> "SpringTable":
        """The curves of one pile."""


@dataclass(frozen=True, eq=False)
class SpringTable(SpringSource):
    """Points on curves, one a row, in any order. Raises ValueError for rows that do not make curves.

    | spring | movement | reaction |
    |---|---|---|
    | lateral | m | kN/m |
    | moment | rad | kNm/m |
    | base_shear | m | kN |
    | base_moment | rad | kNm |

    A curve starts at the origin, is straight between its points and level after the last. Between two depths the
    reaction at a given movement is interpolated; above the first and below the last, the nearest curve holds.
    """

    spring: Sequence[str]
    depth: ArrayLike
    movement: ArrayLike
    reaction: ArrayLike

    def __post_init__(self) -> None:
        if "lateral" not in self.by_spring:
            raise ValueError("the table has no lateral curve")

    @cached_property
    def by_spring(self) -> dict[Spring, dict[float, Array]]:
        """For each spring and depth, from the top down, the (movement, reaction) points from the origin."""
        columns = [np.asarray(column, dtype=float) for column in (self.depth, self.movement, self.reaction)]
        if any(column.shape != (len(self.spring),) for column in columns):
            raise ValueError("spring, depth, movement and reaction must have the same number of rows")
        if unknown := sorted(set(self.spring) - set(SPRINGS)):
            raise ValueError(f"unknown spring '{unknown[0]}': use {', '.join(SPRINGS)}")
        for name, column in zip(("depth", "movement", "reaction"), columns, strict=True):
            if (bad := column[~(np.isfinite(column) & (column >= 0))]).size:
                raise ValueError(f"every {name} must be zero or more, not {bad[0]:g}")
        names, depths, points = np.asarray(self.spring), columns[0], np.column_stack(columns[1:])
        return {
            spring: {
                float(depth): _curve(points[rows & (depths == depth)], f"the {spring} curve at {depth:g} m")
                for depth in np.unique(depths[rows])
            }
            for spring in SPRINGS
            if (rows := names == spring).any()
        }

    @property
    def springs(self) -> tuple[Spring, ...]:
        return tuple(self.by_spring)

    @cached_property
    def kinks(self) -> list[float]:
        """The depths between which the curves along the pile change in nearly straight lines."""
        along = (curves for spring, curves in self.by_spring.items() if spring not in AT_BASE and len(curves) > 1)
        return sorted({depth for curves in along for depth in _kinks(curves)})

    @cached_property
    def softens(self) -> bool:
        return any((np.diff(curve[:, 1]) < 0).any() for curve in self.by_spring["lateral"].values())

    def for_pile(self, diameter: float, embedment: float) -> "SpringTable":
        return self

    def curves(self, spring: Spring, depths: Array) -> Curves:
        """The curves at some depths, before any factor."""
        knots = _knots(self, spring, tuple(depths.ravel().tolist()))
        peak = knots[:, :, 1].max(axis=1, keepdims=True)
        return Curves(family=Family.POLYLINE, modulus=1.0, ultimate=peak, rate=1.0, knots=knots)


class Tabulated(SpringLaw):
    name = "table"
    scales_with_strength = True
    source = text("The project's own curves")
    formula = text("Straight lines between the tabulated points and depths; level beyond the last point")
    has_cyclic_form = True  # the curves are whatever the user made them

    def stiffness_needs(self, soil: Soil) -> tuple[str, ...]:
        return ()

    def strength_needs(self, soil: Soil) -> tuple[str, ...]:
        return ()

    def springs(self, stratum: Stratum) -> tuple[Spring, ...]:
        return _source(stratum).springs

    def sharpness(self, pile: LateralPile, stratum: Stratum) -> int:
        return 2 if _table(pile, stratum).softens else 1

    def kinks(self, pile: LateralPile, stratum: Stratum) -> Sequence[float]:
        return _table(pile, stratum).kinks

    def resistance(self, points: Points) -> Array:
        curves = _table(points.pile, points.strata[0]).by_spring["lateral"]
        return np.interp(points.depth, list(curves), [curve[-1, 1] for curve in curves.values()]) * points.strength

    def lateral(self, points: Points) -> Curves:
        return self.curves("lateral", points)

    def curves(self, spring: Spring, points: Points) -> Curves:
        given = _table(points.pile, points.strata[0]).curves(spring, points.depth)
        stiffness, strength = points.stiffness, points.strength
        return Curves(
            family=given.family,
            modulus=stiffness * strength,
            ultimate=given.ultimate * strength,
            rate=stiffness,
            knots=given.knots,
        )

    def range_warnings(self, pile: LateralPile, stratum: Stratum) -> list[Message]:
        warnings, reach = [], REACH * pile.embedment
        for spring, curves in _table(pile, stratum).by_spring.items():
            if spring in AT_BASE and stratum.bottom < pile.embedment:
                continue
            used = (stratum.bottom,) if spring in AT_BASE else (stratum.top, stratum.bottom)
            warnings += [
                text(
                    "Tabulated {spring} curves run from {first:g} to {last:g} m; the nearest is used at {depth:g} m.",
                    spring=spring,
                    first=min(curves),
                    last=max(curves),
                    depth=depth,
                )
                for depth in used
                if not min(curves) - reach <= depth <= max(curves) + reach
            ]
        return warnings


def _table(pile: LateralPile, stratum: Stratum) -> SpringTable:
    return _source(stratum).for_pile(pile.section.width, pile.embedment)


def _source(stratum: Stratum) -> SpringSource:
    if not isinstance(stratum.table, SpringSource):
        raise ValueError(f"the layer from {stratum.top:g} to {stratum.bottom:g} m has table springs but no table")
    return stratum.table


def _curve(points: Array, name: str) -> Array:
    points = np.unique(np.vstack([(0.0, 0.0), points]), axis=0)
    if len(points) < 2:
        raise ValueError(f"{name} needs a point with some movement")
    if points[1, 0] == 0:
        raise ValueError(f"{name} has a reaction without any movement")
    if (repeated := points[1:, 0][np.diff(points[:, 0]) == 0]).size:
        raise ValueError(f"{name} has two reactions at a movement of {repeated[0]:g}")
    return points


def _kinks(curves: dict[float, Array]) -> list[float]:
    """By Douglas and Peucker's rule, on the reactions at movements from the least listed to the largest."""
    depths, ends = np.array(list(curves)), np.array([curve[[1, -1], 0] for curve in curves.values()])
    movements = np.geomspace(ends.min(), ends.max(), 24)
    reactions = np.array([np.interp(movements, *curve.T) for curve in curves.values()])
    kept, spans = [0, len(depths) - 1], [(0, len(depths) - 1)]
    while spans:
        first, last = spans.pop()
        own, share = reactions[first:last], (depths[first:last] - depths[first]) / (depths[last] - depths[first])
        line = own[0] + share[:, None] * (reactions[last] - own[0])
        misses = (np.abs(own - line) / (np.maximum(own, line) + TINY)).max(axis=1)
        if misses.max() > _IN_LINE:
            kept.append(worst := first + int(misses.argmax()))
            spans += (first, worst), (worst, last)
    return list(depths[kept].tolist())


@lru_cache(maxsize=64)
def _knots(table: SpringTable, spring: Spring, depths: tuple[float, ...]) -> Array:
    """Each depth's blend of the curves above and below it, padded to one length by repeating the last point."""
    listed, curves = list(table.by_spring[spring]), list(table.by_spring[spring].values())
    blends = []
    for position in np.interp(depths, listed, np.arange(len(listed))):
        above, below, share = curves[int(position)], curves[int(np.ceil(position))], position % 1
        movement = np.union1d(above[:, 0], below[:, 0])
        reaction = (1 - share) * np.interp(movement, *above.T) + share * np.interp(movement, *below.T)
        blends.append(np.column_stack([movement, reaction]))
    index = np.arange(max(map(len, blends)))
    return np.array([blend.take(index, axis=0, mode="clip") for blend in blends])
