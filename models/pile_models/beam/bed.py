"""A bed of springs: the laws of a pile's strata, at chosen depths, as the tables that the kernels read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import address_of, by_sample, in_blocks, working_memory
from pile_models.beam.kernel.lanes import LANES
from pile_models.beam.kernel.samples import find_reactions
from pile_models.problem import LateralPile
from pile_models.springs import LAWS
from pile_models.springs.curves import AT_BASE, SPRINGS, Curves, Spring
from pile_models.springs.points import Points


class Parameters:
    """Where the kernels find each spring's parameters: in the arrays that the laws made, which are never copied."""

    def __init__(self, groups: Sequence[tuple[NDArray[np.intp], Curves]], samples: int) -> None:
        """Each group is some springs and their curves."""
        self.arrays: list[Array] = []  # they must outlive their addresses
        self.members = np.concatenate([springs for springs, _ in groups] or [np.empty(0, dtype=np.intp)])
        sources: list[int] = []
        first = 0
        for springs, curves in groups:
            values = [np.ascontiguousarray(getattr(curves, name), dtype=float) for name in at.PARAMETERS]
            if values[at.MODULUS].min(initial=1.0) == 0:  # such a spring never reaches its ultimate
                values[at.ULTIMATE] = np.where(values[at.MODULUS] == 0, 0.0, values[at.ULTIMATE])
            for parameter, array in enumerate(values):
                rows, columns = (1, *array.shape)[-2:]
                if rows not in (1, len(springs)) or columns not in (1, samples):
                    raise ValueError(f"{array.shape} values cannot serve {len(springs)} springs in {samples} samples")
                sources += parameter, address_of(array), columns * (rows > 1), columns > 1, first, first + len(springs)
            self.arrays += values
            first += len(springs)
        self.sources = np.array(sources, dtype=np.intp).reshape(-1, at.SOURCE_ROW)


@dataclass(frozen=True)
class Bed:
    """Springs in order of depth. Those at one depth are in the order of `SPRINGS`."""

    point: NDArray[np.intp]  # which of the depths each spring is at
    spring: NDArray[np.intp]  # its index in SPRINGS
    kinds: NDArray[np.intp]
    knots: Array  # segments of polylines: where each starts, its intercept and its slope
    parameters: Parameters

    def reactions(self, movements: Array) -> Array:
        """Each curve's value at `movements` (springs, samples), per unit of any partner's reaction."""
        order = in_blocks(np.arange(movements.shape[1]))
        find_reactions(
            sources=self.parameters.sources,
            members=self.parameters.members,
            order=order,
            springs=working_memory(len(movements), at.SPRING_ROW),
            kinds=self.kinds,
            knots=self.knots,
            moved=np.ascontiguousarray(movements, dtype=float),
            found=(found := working_memory(len(order) // LANES, len(movements))),
        )
        return by_sample(found, movements.shape[1])


def lay_springs(
    pile: LateralPile,
    depths: Array,
    strata: NDArray[np.intp],
    samples: slice,
    wanted: Sequence[Spring] = SPRINGS,
    *,
    in_ignored: bool = True,
) -> Bed:
    """The springs at `depths`, each in the stratum given. The last is the toe, which has only the base springs."""
    present = np.zeros((len(depths), len(SPRINGS)), dtype=bool)
    found: list[tuple[NDArray[np.intp], int, Curves]] = []
    toe = np.array([len(depths) - 1])
    for members in _alike(pile, in_ignored or pile.strata[-1].ignored):
        first, local = pile.strata[members[0]], np.full(len(pile.strata), -1)
        local[members] = range(len(members))
        owner, law = local[strata], LAWS[first.springs]
        shaft = (owner[:-1] >= 0).nonzero()[0]
        along = Points(pile, [pile.strata[member] for member in members], owner[shaft], depths[shaft, None], samples)
        for spring in law.springs(first):
            if spring not in wanted or (spring in AT_BASE and owner[-1] < 0):
                continue
            where, points = shaft, along
            if spring in AT_BASE:
                where, points = toe, Points(pile, pile.strata[-1:], np.zeros_like(toe), depths[toe, None], samples)
            present[where, SPRINGS.index(spring)] = True
            found.append((where, SPRINGS.index(spring), law.curves(spring, points)))

    point, which = present.nonzero()
    rows = present.cumsum().reshape(present.shape) - 1
    kinds = np.zeros((len(point), at.KIND_ROW), dtype=np.intp)
    owned = [rows[where, column] for where, column, _ in found]
    segments = [np.empty((0, 3))]
    for own, (where, _, curves) in zip(owned, found, strict=True):
        kinds[own, at.FAMILY], kinds[own, at.SOFTENS] = curves.family, curves.softens
        kinds[own, at.PARTNER] = rows[where, 0] if curves.per_lateral_reaction else -1
        if curves.knots is not None:
            lines, each = curves.knots.shape[:2]
            kinds[own, at.FIRST_KNOT] = sum(map(len, segments)) + each * np.arange(lines)
            kinds[own, at.END_KNOT] = kinds[own, at.FIRST_KNOT] + each
            segments.append(_segments(curves.knots))
    groups = [(own, curves) for own, (_, _, curves) in zip(owned, found, strict=True)]
    return Bed(point, which, kinds, np.concatenate(segments), Parameters(groups, samples.stop - samples.start))


def reactions_of(curves: Curves, movements: Array) -> Array:
    """The values of curves that have no knots, at `movements` (depths, points)."""
    kinds, rows = np.zeros((len(movements), at.KIND_ROW), dtype=np.intp), np.arange(len(movements))
    kinds[:, at.FAMILY], kinds[:, at.SOFTENS] = curves.family, curves.softens
    parameters = Parameters([(rows, curves)], movements.shape[1])
    return Bed(rows, np.zeros_like(rows), kinds, np.empty((0, 3)), parameters).reactions(movements)


def _alike(pile: LateralPile, with_ignored: bool) -> list[list[int]]:
    """The strata, in groups that one call of a law can serve."""
    groups: dict[tuple[str, bool, int], list[int]] = {}
    for index, stratum in enumerate(pile.strata):
        if with_ignored or not stratum.ignored:
            groups.setdefault((stratum.springs, stratum.cohesive, id(stratum.table)), []).append(index)
    return list(groups.values())


def _segments(knots: Array) -> Array:
    change = knots[:, 1:] - knots[:, :-1]
    segments = np.zeros((*knots.shape[:2], 3))
    np.divide(change[..., 1], change[..., 0], out=segments[:, :-1, 2], where=change[..., 0] > 0)
    segments[..., 0] = knots[..., 0]
    segments[..., 1] = knots[..., 1] - segments[..., 2] * knots[..., 0]
    return segments.reshape(-1, 3)
