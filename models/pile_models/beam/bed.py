"""A bed of springs: the laws of a pile's strata, at chosen depths, as the tables that the kernels read."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array, Samples
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import by_sample, in_blocks, working_memory
from pile_models.beam.kernel.lanes import LANES
from pile_models.beam.kernel.samples import find_reactions
from pile_models.problem import LateralPile
from pile_models.springs import LAWS
from pile_models.springs.curves import AT_BASE, SPRINGS, Curves, Spring
from pile_models.springs.points import Points


@dataclass(frozen=True)
class Bed:
    """Springs in order of depth. Those at one depth are in the order of `SPRINGS`."""

    point: NDArray[np.intp]  # which of the depths each spring is at
    spring: NDArray[np.intp]  # its index in SPRINGS
    kinds: NDArray[np.intp]
    knots: Array  # segments of polylines: where each starts, its intercept and its slope
    parameters: tuple[Array, ...]  # each (springs, samples), or (springs, 1) where the samples share it

    def reactions(self, movements: Array) -> Array:
        """Each curve's value at `movements` (springs, samples), per unit of any partner's reaction."""
        order = in_blocks(np.arange(movements.shape[1]))
        find_reactions(
            parameters=self.parameters,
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
    kinds = np.zeros((len(point), 5), dtype=np.intp)
    owned = [rows[where, column] for where, column, _ in found]
    parameters = tuple(_gathered(owned, [getattr(curves, name) for _, _, curves in found]) for name in at.PARAMETERS)
    segments = [np.empty((0, 3))]
    for own, (where, _, curves) in zip(owned, found, strict=True):
        kinds[own, at.FAMILY] = curves.family
        kinds[own, at.PARTNER] = rows[where, 0] if curves.per_lateral_reaction else -1
        if curves.knots is not None:
            lines, each = curves.knots.shape[:2]
            kinds[own, at.FIRST_KNOT] = sum(map(len, segments)) + each * np.arange(lines)
            kinds[own, at.END_KNOT] = kinds[own, at.FIRST_KNOT] + each
            segments.append(_segments(curves.knots))
    return Bed(point, which, kinds, np.concatenate(segments), parameters)


def _gathered(owned: Sequence[NDArray[np.intp]], parts: Sequence[Samples]) -> Array:
    """One parameter of every spring, from that of each group of them."""
    shapes = [getattr(part, "shape", ()) or (1,) for part in parts]
    whole = sum(map(len, owned)), max(shape[-1] for shape in shapes)
    if shapes == [whole]:
        return np.ascontiguousarray(parts[0], dtype=float)
    values = np.empty(whole)
    for own, part in zip(owned, parts, strict=True):
        values[own if len(owned) > 1 else slice(None)] = part
    return values


def reactions_of(curves: Curves, movements: Array) -> Array:
    """The values of curves that have no knots, at `movements` (depths, points)."""
    parameters = tuple(np.full(movements.shape, getattr(curves, name), dtype=float) for name in at.PARAMETERS)
    kinds, rows = np.zeros((len(movements), 5), dtype=np.intp), np.arange(len(movements))
    kinds[:, at.FAMILY] = curves.family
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
