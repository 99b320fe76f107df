"""Load-settlement of one pile by load transfer: an elastic bar on shaft springs and a tip spring. Units: kN, m.

Given the movement of the tip, force and movement follow element by element up to the head. Both are rising and
concave in the tip's movement, so Newton's method from zero climbs to the answer and never overshoots it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pile_models.arrays import Array, Samples
from pile_models.compiling import allocating_entry, inner
from pile_models.settlement.springs import Spring

_TOLERANCE = 1e-11
_MOST_STEPS = 2000
_LOAD, _MOVEMENT = 0, 1


@inner
def _spring(stiffness: float, softening: float, limit: float, movement: float) -> tuple[float, float]:
    decay = 1 / (1 + softening * movement)
    force = stiffness * movement * decay
    return (limit, 0.0) if force >= limit else (force, stiffness * decay * decay)


@allocating_entry
def _climb(springs: Array, bars: Array, tip: float, forces: Array) -> tuple[float, float, float, float]:
    """Load and movement at the head, and their slopes against the tip's movement. Fills `forces` above each spring."""
    load, load_slope, movement, movement_slope = 0.0, 0.0, tip, 1.0
    for index in range(len(bars) - 1, -1, -1):
        force, slope = _spring(springs[0, index], springs[1, index], springs[2, index], movement)
        load += force
        load_slope += slope * movement_slope
        movement += load * bars[index]
        movement_slope += load_slope * bars[index]
        forces[index] = load
    return load, movement, load_slope, movement_slope


@allocating_entry
def _solve(springs: Array, bars: Array, tips: int, targets: Array, given: int) -> Array:
    """Head load, head movement, tip load and tip movement of each sample; NaN where the iteration broke down."""
    states = np.full((4, len(targets)), np.nan)
    forces = np.empty(len(bars))
    for sample, target in enumerate(targets):
        own = springs[sample if len(springs) > 1 else 0]
        capacity = own[2].sum()
        if given == _LOAD and target > 0 and target >= capacity:
            states[:, sample] = capacity, np.inf, own[2, -tips:].sum(), np.inf
            continue
        tip = 0.0
        for _ in range(_MOST_STEPS):
            head = _climb(own, bars, tip, forces)
            shortfall = target - head[given]
            if shortfall <= _TOLERANCE * target:
                states[:, sample] = head[_LOAD], head[_MOVEMENT], forces[-tips], tip
                break
            tip += shortfall / head[2 + given]
    return states


@dataclass(frozen=True, kw_only=True)
class AxialState:
    """One value for each sample. Under a load that the pile cannot carry, both settlements are infinite."""

    head_load: Array
    head_settlement: Array
    tip_load: Array
    tip_settlement: Array


@dataclass(frozen=True, kw_only=True)
class ShaftSprings:
    """Springs at the middle of the elements between `edges`, with shape (samples or 1, elements)."""

    edges: Array
    spring: Spring


@dataclass(frozen=True, kw_only=True)
class LoadTransfer:
    """A pile pushed down at its head. Stretches of `shaft` may overlap, where different ground shares the perimeter."""

    length: float
    rigidity: float  # EA
    shaft: Sequence[ShaftSprings]
    tip: Sequence[Spring]  # side by side
    free_length: float = 0.0  # above the ground

    @cached_property
    def _chain(self) -> tuple[Array, Array, Array]:
        """The springs from the top down as (samples, 3, springs), their depths, and the flexibility above each."""
        middles = [(part.edges[:-1] + part.edges[1:]) / 2 for part in self.shaft]
        middles += [np.array([self.length])] * len(self.tip)
        depths = np.concatenate(middles)
        columns = [(part.spring.stiffness, part.spring.softening, part.spring.limit) for part in self.shaft]
        columns += [
            (np.reshape(tip.stiffness, (-1, 1)), np.reshape(tip.softening, (-1, 1)), np.reshape(tip.limit, (-1, 1)))
            for tip in self.tip
        ]
        samples = max(len(np.atleast_2d(value)) for column in columns for value in column)
        order = np.argsort(depths, kind="stable")
        places = np.split(np.argsort(order), np.cumsum([len(middle) for middle in middles[:-1]]))
        springs = np.empty((samples, 3, len(depths)))
        for place, column in zip(places, columns, strict=True):
            for row, value in enumerate(column):
                springs[:, row, place] = value
        return springs, depths[order], np.diff(depths[order], prepend=-self.free_length) / self.rigidity

    @property
    def capacity(self) -> Array:
        return self._chain[0][:, 2].sum(axis=1)

    def _state(self, targets: Samples, given: int) -> AxialState:
        springs, _, bars = self._chain
        if np.any(np.asarray(targets) < 0):
            raise ValueError("load transfer is for compression: the load and the settlement cannot be negative")
        each = np.broadcast_arrays(np.asarray(targets, dtype=float), springs[:, 0, 0])[0].copy()
        states = _solve(springs, bars, len(self.tip), each, given)
        if np.isnan(states).any():
            raise ArithmeticError("the load-transfer iteration did not converge")
        return AxialState(head_load=states[0], head_settlement=states[1], tip_load=states[2], tip_settlement=states[3])

    def under_load(self, load: Samples) -> AxialState:
        return self._state(load, _LOAD)

    def at_settlement(self, settlement: Samples) -> AxialState:
        """The state when the head has settled by this much. Unlike `under_load`, it is always finite."""
        return self._state(settlement, _MOVEMENT)

    def axial_force(self, tip_settlement: float) -> tuple[Array, Array]:
        """Depths from the surface to the tip, and the force in the first sample's pile at each."""
        springs, depths, bars = self._chain
        forces = np.empty(len(bars))
        _climb(springs[0], bars, tip_settlement, forces)
        edges = np.unique(np.concatenate([[0.0, self.length], *(part.edges for part in self.shaft)]))
        return edges, forces[np.searchsorted(depths, np.minimum(edges, self.length))]
