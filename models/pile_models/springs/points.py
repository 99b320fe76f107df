"""The ground at the depths where springs are wanted, gathered so that a law runs once for many strata."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import Stratum
from pile_models.problem import LateralPile


@dataclass(frozen=True)
class Points:
    """Depths in strata that share a law, a table and whether they are cohesive.

    Every array broadcasts to (depths, samples). A sampled value below zero reads as zero.
    """

    pile: LateralPile
    strata: Sequence[Stratum]
    owner: NDArray[np.intp]  # which of `strata` each depth lies in
    depth: Array  # (depths, 1)
    samples: slice

    @classmethod
    def within(cls, pile: LateralPile, stratum: Stratum, depths: float | Array) -> "Points":
        column = np.asarray(depths, dtype=float).reshape(-1, 1)
        return cls(pile, (stratum,), np.zeros(len(column), dtype=np.intp), column, slice(None))

    @property
    def width(self) -> float:
        return self.pile.section.width

    @property
    def cohesive(self) -> bool:
        return self.strata[0].cohesive

    @property
    def confined_depth(self) -> Array:
        """The depth that keeps a wedge of clay from rising."""
        if not any(stratum.soft_cover for stratum in self.strata):
            return self.depth
        lost = self._spread(np.array([[stratum.soft_cover] for stratum in self.strata]))
        return np.maximum(self.depth - lost, 0.0)

    @property
    def stiffness(self) -> Array:
        return self._spread(self._stack([stratum.stiffness for stratum in self.strata]))

    @property
    def strength(self) -> Array:
        return self._spread(self._stack([stratum.strength for stratum in self.strata]))

    def __getitem__(self, name: str) -> Array:
        return self.derive(name, lambda values: (values,))[0]

    def derive(self, name: str, function: Callable[[Array], tuple[Array, ...]]) -> tuple[Array, ...]:
        """Functions of one property, worked out once a stratum where the property does not vary with depth."""
        ends = [stratum.properties[name] for stratum in self.strata]
        upper = self._stack([end[0] for end in ends])
        if all(top is bottom or (isinstance(top, float) and np.all(top == bottom)) for top, bottom in ends):
            return tuple(self._spread(values) for values in function(upper))
        change = self._stack([end[1] for end in ends]) - upper
        spans = self._spread(np.array([(stratum.top, stratum.thickness) for stratum in self.strata]))
        share = np.minimum(np.maximum((self.depth - spans[:, :1]) / spans[:, 1:], 0.0), 1.0)
        return function(self._spread(upper) + self._spread(change) * share)

    def _stack(self, values: list[Samples]) -> Array:
        rows = [of_samples(value, self.samples) for value in values]
        if len(rows) == 1:
            return np.maximum(rows[0], 0.0).reshape(1, -1)
        stacked = np.empty((len(rows), max(getattr(row, "size", 1) for row in rows)))
        for index, row in enumerate(rows):
            stacked[index] = row
        return np.maximum(stacked, 0.0, out=stacked)

    def _spread(self, by_stratum: Array) -> Array:
        return by_stratum if len(by_stratum) == 1 else by_stratum.take(self.owner, axis=0)


def of_samples(value: Samples, samples: slice) -> Samples:
    """The part of a per-sample value that belongs to some of the samples."""
    return value[samples] if isinstance(value, np.ndarray) and value.size > 1 else value
