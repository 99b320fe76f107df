"""The four reaction curves of a pile that was pushed sideways, as a table on which the beam moves as the continuum did.

A spring knows only its own movement, and the continuum's soil does not. So the curves are made in two stages: read off
the interface, and then scaled, one factor for each step, until the beam carries that step's load at its deflection.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from pile_models.arrays import Array
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.continuum.response import Response
from pile_models.problem import HeadLoads, LateralPile
from pile_models.springs.table import SpringTable

_ROUNDS, _MOST_SCALING = 12, 1.25
_BESIDE = 0.02  # of a layer's thickness: how near to a change of ground its curve is repeated
_RIGID = 1e5  # times the pile's modulus
# Where the load has levelled off, its deflection is not defined well enough to compare.
_COMPARED_UP_TO = 0.9


@dataclass(frozen=True, kw_only=True)
class DerivedCurves:
    """A miss is the beam's deflection at the ground over the continuum's, less 1: the worst of the steps compared."""

    table: SpringTable
    miss: float
    unscaled_miss: float
    scaling: float  # the factor furthest from 1, less 1


@dataclass(frozen=True)
class _Curve:
    spring: str
    depths: tuple[float, ...]
    steps: np.ndarray
    movement: Array
    reaction: Array


def _curve(spring: str, depths: tuple[float, ...], movement: Array, reaction: Array) -> Iterator[_Curve]:
    """Near the centre of rotation a movement may turn back. Only the steps that take it further, resisted, count."""
    movement, reaction = movement * np.sign(movement[-1]), reaction * np.sign(movement[-1])
    further = movement > 1.001 * np.maximum.accumulate(np.append(0.0, movement[:-1]))
    if (steps := np.flatnonzero(further & (reaction > 0))).size:
        yield _Curve(spring, depths, steps, movement[steps], reaction[steps])
    elif spring != "lateral":
        yield _Curve(spring, depths, np.zeros(1, dtype=int), np.ones(1), np.zeros(1))


def _read_off(response: Response) -> Iterator[_Curve]:
    levels, steps, pile = response.levels, response.steps[1:], response.layout.pile
    lengths, found = np.diff(levels), [response.reactions(step) for step in steps]
    middles = levels[:-1] + lengths / 2
    at_faces, at_middles = (np.array([response.movement(step, at) for step in steps]) for at in (levels, middles))
    mean = (at_faces[:, :, :-1] + 4 * at_middles + at_faces[:, :, 1:]) / 6
    lateral, couple = np.array([each.lateral for each in found]), np.array([each.couple for each in found])
    changes = np.isin(levels, pile.geometry.depths)
    for layer, (middle, length) in enumerate(zip(middles, lengths, strict=True)):
        # Soft ground must not borrow from the stiff ground beside it, so each curve is repeated at a change of ground.
        top = [levels[layer] + _BESIDE * length * (layer > 0)] * int(changes[layer] or layer == 0)
        last = layer == len(lengths) - 1
        bottom = [levels[layer + 1] - _BESIDE * length * (not last)] * int(changes[layer + 1] or last)
        depths = tuple(pile.datum + depth for depth in (*top, middle, *bottom))
        yield from _curve("lateral", depths, mean[:, 0, layer], lateral[:, layer] / length)
        yield from _curve("moment", depths, mean[:, 2, layer], couple[:, layer] / length)
    toe = (pile.datum + levels[-1],)
    yield from _curve("base_shear", toe, at_faces[:, 0, -1], lateral[:, -1])
    yield from _curve("base_moment", toe, at_faces[:, 2, -1], couple[:, -1])


def _table(curves: list[_Curve], factors: Array) -> SpringTable:
    rows = []
    for curve in curves:
        # No curve softens: a reaction is never above what it later falls to.
        reaction = np.minimum.accumulate((curve.reaction * factors[curve.steps])[::-1])[::-1]
        rows += [
            (curve.spring, depth, *point)
            for depth in curve.depths
            for point in zip(curve.movement, reaction, strict=True)
        ]
    return SpringTable(*zip(*rows, strict=True))


def on_table(beam: LateralPile, table: SpringTable) -> LateralPile:
    """The beam with these springs wherever its ground resists."""
    return replace(
        beam,
        strata=tuple(replace(part, springs="table", table=table) if part.strength else part for part in beam.strata),
    )


def load_shares(response: Response, beam: LateralPile) -> Array:
    """For each step, the continuum's load over the beam's at the same ground deflection."""
    pile, steps = response.layout.pile, response.steps[1:]
    if pile.rigidities is None:
        beam = replace(beam, modulus=_RIGID * beam.modulus)
    loads = HeadLoads(horizontal=pile.horizontal, moment=pile.moment)
    return np.array([step.factor for step in steps]) / load_at_deflection(beam, loads, _deflections(response)).factor


def _deflections(response: Response) -> Array:
    return np.abs([response.movement(step, -response.layout.pile.datum)[0, 0] for step in response.steps[1:]])


def _miss(response: Response, beam: LateralPile) -> float:
    pile, factors = response.layout.pile, np.array([step.factor for step in response.steps[1:]])
    if pile.rigidities is None:
        beam = replace(beam, modulus=_RIGID * beam.modulus)
    moved = solve_nonlinear(beam, HeadLoads(horizontal=pile.horizontal * factors, moment=pile.moment * factors))
    compared = (factors <= max(_COMPARED_UP_TO * factors[-1], factors[0])) | np.isclose(factors, 1)
    misses = (np.abs(moved.ground_deflection) / _deflections(response) - 1)[compared]
    return float(misses[np.abs(misses).argmax()])


def derive_curves(response: Response, beam: LateralPile) -> DerivedCurves:
    """`beam` is the same pile, whatever its springs. Raises ValueError if the soil gave no lateral curve."""
    curves, factors = list(_read_off(response)), np.ones(len(response.steps) - 1)
    tried = []
    for _ in range(_ROUNDS):
        table = _table(curves, factors)
        shares = np.nan_to_num(load_shares(response, on_table(beam, table)), nan=1.0)
        tried.append((np.abs(np.log(shares)).max(), table, factors))
        factors = np.clip(factors * shares, 1 / _MOST_SCALING, _MOST_SCALING)
    _, table, factors = min(tried, key=lambda attempt: attempt[0])
    return DerivedCurves(
        table=table,
        miss=_miss(response, on_table(beam, table)),
        unscaled_miss=_miss(response, on_table(beam, tried[0][1])),
        scaling=float(factors[np.abs(factors - 1).argmax()] - 1),
    )
