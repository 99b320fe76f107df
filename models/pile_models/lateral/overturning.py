"""Overturning of a rigid pile in rigid-plastic layered ground: equilibrium of both force and moment."""

import math
from bisect import insort
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.ground.strata import SAME_DEPTH, Stratum
from pile_models.problem import HeadLoads, LateralPile
from pile_models.springs import LAWS
from pile_models.springs.aij import AijPressure
from pile_models.springs.points import Points

# A curved resistance is taken as straight over each of at least this many slices, which is good to 0.1%.
_SLICES = 40
_BISECTIONS = 9


@dataclass(frozen=True, kw_only=True)
class Collapse:
    """The state in which the soil gives way, with one value per sample. The steel is taken as unbreakable."""

    load_factor: Array  # on the horizontal load and moment together; infinite where there is no load
    rotation_depth: Array  # the toe for a fixed head, which slides without turning
    front: Array  # resistance above that depth, kN
    back: Array  # resistance below it, kN


def _slice_edges(pile: LateralPile, stratum: Stratum) -> list[float]:
    upper, lower = stratum.properties.get("su" if stratum.cohesive else "phi", (0.0, 1.0))
    straight = isinstance(law := LAWS[stratum.springs], AijPressure) and np.array_equal(upper, lower)
    count = 1 if straight else math.ceil(_SLICES * stratum.thickness / pile.embedment)
    edges = [stratum.top + stratum.thickness * index / count for index in range(count + 1)]
    if not straight and stratum.top == 0:
        edges[1:1] = [edges[1] / 64, edges[1] / 16, edges[1] / 4]  # a resistance may rise vertically from the surface
    kinks = law.edges(pile, stratum)[1:-1]
    if stratum.cohesive:
        kinks.append(stratum.soft_cover + 2.5 * pile.section.width)  # where the AIJ pressure in clay stops growing
    for kink in kinks:
        if stratum.top < kink < stratum.bottom and min(abs(edge - kink) for edge in edges) > SAME_DEPTH:
            insort(edges, kink)
    return edges


class PlasticSoil:
    """The ultimate resistance p(z) around a pile, and its integrals: force = int p dz and moment = int p z dz."""

    def __init__(self, pile: LateralPile) -> None:
        self._fixed_head, self._embedment = pile.fixed_head, pile.embedment
        ends, values = [], []
        for _, run in groupby(pile.strata, key=lambda stratum: (stratum.springs, stratum.cohesive, id(stratum.table))):
            strata = list(run)
            slices = [
                (owner, *pair) for owner, part in enumerate(strata) for pair in pairwise(_slice_edges(pile, part))
            ]
            owner, depths = np.array([row[0] for row in slices]).repeat(2), np.array([row[1:] for row in slices])
            points = Points(pile, strata, owner, depths.reshape(-1, 1), slice(None))
            resistance = 0.0 if all(part.ignored for part in strata) else LAWS[strata[0].springs].resistance(points)
            ends.append(depths)
            values.append(np.atleast_2d(resistance))
        count = max(part.shape[1] for part in values)
        both = np.vstack(
            [np.broadcast_to(part, (depths.size, count)) for part, depths in zip(values, ends, strict=True)]
        )
        self._top, bottom = np.vstack(ends).T
        self._length, self._upper, lower = bottom - self._top, both[0::2].copy(), both[1::2]
        length = self._length[:, None]
        self._rate = (lower - self._upper) / length
        force = (self._upper + lower) * (length / 2)
        moment = force * self._top[:, None] + (self._upper + 2 * lower) * (length**2 / 6)
        self._force, self._moment = _from_the_top(force), _from_the_top(moment)

    def collapse(self, loads: HeadLoads, height: float) -> Collapse:
        """The multiple of the loads at which the soil alone gives way, with full resistance in front and behind."""
        force, total_force, total_moment = np.broadcast_arrays(loads.horizontal, self._force[-1], self._moment[-1])
        if self._fixed_head:
            toe = np.full_like(total_force, self._embedment)
            factor = _ratio(total_force, np.abs(force))
            return Collapse(load_factor=factor, rotation_depth=toe, front=total_force, back=0 * toe)
        ground_moment = loads.moment + force * height
        # About the line of the load, the resistances in front and behind have equal moments.
        about_load = ground_moment * total_force + force * total_moment
        sign = np.where(about_load < 0, -1.0, 1.0)
        depth, front, front_moment = self._reach(sign * ground_moment, sign * force, sign * about_load / 2)
        # Moments about the centre of rotation are stationary there, so an error in its depth hardly shows.
        resisting = depth * (2 * front - total_force) + total_moment - 2 * front_moment
        factor = _ratio(np.maximum(resisting, 0), np.abs(ground_moment + force * depth))
        return Collapse(load_factor=factor, rotation_depth=depth, front=front, back=total_force - front)

    def moment_at_collapse(self, loads: HeadLoads, height: float) -> Array:
        """The largest bending moment as the soil gives way, scaled back in proportion to the loads as they are."""
        state, ground_moment = self.collapse(loads, height), loads.moment + loads.horizontal * height
        if self._fixed_head:
            return np.abs(loads.horizontal) * (height + self._moment[-1] / np.maximum(self._force[-1], 1e-300))
        _, _, to_zero_shear = self._reach(1.0, 0.0, np.abs(state.front - state.back))
        in_ground = ground_moment * np.sign(loads.horizontal) + to_zero_shear / np.maximum(state.load_factor, 1e-300)
        return np.maximum(np.abs(in_ground), np.maximum(np.abs(ground_moment), np.abs(loads.moment)))

    def _reach(self, by_force: Samples, by_moment: Samples, goal: Array) -> tuple[Array, Array, Array]:
        """The depth at which by_force x force + by_moment x moment reaches `goal` >= 0, and both integrals there."""
        index = (by_force * self._force[1:-1] + by_moment * self._moment[1:-1] < goal).sum(axis=0)
        top, cells = self._top[index], index * self._force.shape[1] + np.arange(self._force.shape[1])
        upper, rate, force, moment = (each.take(cells) for each in (self._upper, self._rate, self._force, self._moment))
        arm = by_force + by_moment * top
        c0, c1 = by_force * force + by_moment * moment - goal, arm * upper
        c2, c3 = (arm * rate + by_moment * upper) / 2, by_moment * rate / 3
        step = self._length[index] / 2
        x = step
        for _ in range(_BISECTIONS):
            step = step / 2
            x = x - np.copysign(step, c0 + x * (c1 + x * (c2 + x * c3)))
        # One Newton step, kept inside the last bracket.
        miss, slope = c0 + x * (c1 + x * (c2 + x * c3)), c1 + x * (2 * c2 + 3 * x * c3)
        x = x - np.clip(np.divide(miss, slope, out=np.zeros_like(miss), where=slope > 0), -step, step)
        gained = x * (upper + rate * x / 2)
        return top + x, force + gained, moment + gained * top + x * x * (upper / 2 + rate * x / 3)


def collapse(pile: LateralPile, loads: HeadLoads) -> Collapse:
    """The multiple of the loads at which the soil around a pile gives way."""
    return PlasticSoil(pile).collapse(loads, pile.height)


def _from_the_top(by_slice: Array) -> Array:
    """The sum above each edge of the slices, for each sample."""
    sums = np.zeros((len(by_slice) + 1, by_slice.shape[1]))
    if by_slice.shape[1] < 200:
        np.cumsum(by_slice, axis=0, out=sums[1:])
    else:  # cumsum goes one column at a time, which is then up to ten times slower
        for index, row in enumerate(by_slice):
            np.add(sums[index], row, out=sums[index + 1])
    return sums


def _ratio(resistance: Array, load: Array) -> Array:
    resistance, load = np.broadcast_arrays(resistance, load)
    return np.divide(resistance, load, out=np.full(load.shape, np.inf), where=load > 0)
