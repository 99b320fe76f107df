"""The four reaction curves of a pile that was pushed sideways, as a table on which the beam moves as the continuum did.

A spring knows only its own movement, and the continuum's soil does not. So the curves are made in two stages: read off
the interface, and then scaled, one factor for each step, until the beam carries that step's load at its deflection.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from scipy.interpolate import PchipInterpolator

from pile_models.arrays import Array
from pile_models.beam.pushover import load_at_deflection
from pile_models.beam.solve import solve_nonlinear
from pile_models.continuum.response import Response, Step
from pile_models.problem import HeadLoads, LateralPile
from pile_models.springs.table import SpringTable

_ROUNDS, _MOST_SCALING = 12, 1.25
# Where curves are read in each layer. With one near each face, soft ground never borrows from stiff ground beside it.
_IN_LAYER = (0.03, 0.34, 0.66, 0.97)
_RESULTANTS = ("lateral", "couple", "offset")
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
    bending: float | None  # the curves of a rigid pile are fitted to a rigid beam: this is the miss of the real one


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


def _with_half_steps(response: Response) -> Response:
    """A table is straight between its points. Whole steps are so long that this would cut the corner of the curve."""
    steps = response.steps
    head = response.layout.shaft.unknowns[0, :3]
    travel = np.array([response.layout.shaft.head_load @ step.movements[head] for step in steps])
    halves = np.sqrt(travel[1:-1] * travel[2:])
    factors, movements, loads = (
        PchipInterpolator(travel, [getattr(step, name) for step in steps])(halves)
        for name in ("factor", "movements", "loads")
    )
    pairs = zip(map(Step, factors, movements, loads), steps[2:], strict=True)
    return replace(response, steps=(*steps[:2], *chain.from_iterable(pairs)))


def _read_off(response: Response) -> Iterator[_Curve]:
    """In each layer the lateral reaction is the line that has its force and moment, and the moment is even."""
    levels, steps, datum = response.levels, response.steps[1:], response.layout.pile.datum
    lengths, found = np.diff(levels), [response.reactions(step) for step in steps]
    lateral, couple, offset = (np.array([getattr(each, name) for each in found]) for name in _RESULTANTS)

    def moved(depth: float) -> Array:
        return np.array([response.movement(step, depth)[:, 0] for step in steps]).T

    for layer, (top, length) in enumerate(zip(levels, lengths, strict=False)):
        for share in _IN_LAYER:
            reaction = (lateral[:, layer] + 12 * offset[:, layer] / length * (share - 0.5)) / length
            yield from _curve("lateral", (datum + top + share * length,), moved(top + share * length)[0], reaction)
        ends = tuple(datum + top + share * length for share in (_IN_LAYER[0], _IN_LAYER[-1]))
        yield from _curve("moment", ends, moved(top + length / 2)[2], couple[:, layer] / length)
    toe, (deflection, _, rotation) = (datum + levels[-1],), moved(levels[-1])
    yield from _curve("base_shear", toe, deflection, lateral[:, -1])
    yield from _curve("base_moment", toe, rotation, couple[:, -1])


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
    loads = HeadLoads(horizontal=pile.horizontal, moment=pile.moment)
    limit = load_at_deflection(_as_modelled(response, beam), loads, _deflections(response))
    return np.array([step.factor for step in steps]) / limit.factor


def _as_modelled(response: Response, beam: LateralPile) -> LateralPile:
    return beam if response.layout.pile.rigidities else replace(beam, modulus=_RIGID * beam.modulus)


def _deflections(response: Response) -> Array:
    return np.abs([response.movement(step, -response.layout.pile.datum)[0, 0] for step in response.steps[1:]])


def _miss(response: Response, beam: LateralPile) -> float:
    pile, factors = response.layout.pile, np.array([step.factor for step in response.steps[1:]])
    moved = solve_nonlinear(beam, HeadLoads(horizontal=pile.horizontal * factors, moment=pile.moment * factors))
    compared = (factors <= max(_COMPARED_UP_TO * factors[-1], factors[0])) | np.isclose(factors, 1)
    misses = (np.abs(moved.ground_deflection) / _deflections(response) - 1)[compared]
    return float(misses[np.abs(misses).argmax()])


def derive_curves(response: Response, beam: LateralPile) -> DerivedCurves:
    """`beam` is the same pile, whatever its springs. Raises ValueError if the soil gave no lateral curve."""
    response = _with_half_steps(response)
    curves, factors = list(_read_off(response)), np.ones(len(response.steps) - 1)
    tried: list[tuple[float, SpringTable, Array]] = []
    for _ in range(_ROUNDS):
        table = _table(curves, factors)
        shares = np.nan_to_num(load_shares(response, on_table(beam, table)), nan=1.0)
        tried.append((np.abs(np.log(shares)).max(), table, factors))
        factors = np.clip(factors * shares, 1 / _MOST_SCALING, _MOST_SCALING)
    _, table, factors = min(tried, key=lambda attempt: attempt[0])
    return DerivedCurves(
        table=table,
        miss=_miss(response, on_table(_as_modelled(response, beam), table)),
        unscaled_miss=_miss(response, on_table(_as_modelled(response, beam), tried[0][1])),
        scaling=float(factors[np.abs(factors - 1).argmax()] - 1),
        bending=None if response.layout.pile.rigidities else _miss(response, on_table(beam, table)),
    )
