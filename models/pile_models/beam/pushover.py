"""What a pile does as its horizontal load and moment grow in proportion. The compression stays as it is."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array, Samples
from pile_models.beam.solve import count_samples, solve_nonlinear
from pile_models.problem import HeadLoads, LateralPile, LateralResponse, Outcome

TOLERANCE = 1e-9
MOST_TRIALS = 120
NEGLIGIBLE = 1e-12  # a pile that fails under this share of the loads carries nothing
OUT_OF_REACH = 1e12


@dataclass(frozen=True, kw_only=True)
class LoadLimit:
    """A multiple of the loads, for each sample. It is NaN where the solver did not converge."""

    factor: Array
    reached: NDArray[np.bool_]  # False where the pile gives way first: `factor` is then the most that it carries


@dataclass(frozen=True, kw_only=True)
class LoadCurve:
    """The response of one pile at rising multiples of its loads."""

    factor: Array
    response: LateralResponse


def load_at_deflection(pile: LateralPile, loads: HeadLoads, deflection: Samples) -> LoadLimit:
    """The multiple of the loads at which the pile has moved `deflection` (m) at the ground: 0.1 D, for instance."""
    return _load_at(pile, loads, deflection, lambda response: np.abs(response.ground_deflection))


def load_at_moment(pile: LateralPile, loads: HeadLoads, moment: Samples) -> LoadLimit:
    """The multiple of the loads at which the largest bending moment reaches `moment` (kNm), such as first yield."""
    return _load_at(pile, loads, moment, lambda response: response.max_moment)


def load_curve(pile: LateralPile, loads: HeadLoads, deflection: float, *, steps: int = 40) -> LoadCurve:
    """The load-deflection curve of one pile, from no load to a ground deflection or, if sooner, to collapse."""
    if count_samples(pile, loads) > 1:
        raise ValueError("a load-deflection curve is for one pile, not for samples")
    last = load_at_deflection(pile, loads, deflection).factor[0]
    if np.isnan(last):
        raise ValueError("the solver did not converge on the way to the end of the load-deflection curve")
    factor = last * np.sin(np.linspace(0, np.pi / 2, steps + 1))  # closer together where the curve flattens
    return LoadCurve(factor=factor, response=solve_nonlinear(pile, _scaled(loads, factor)))


def _scaled(loads: HeadLoads, factor: Array) -> HeadLoads:
    return replace(loads, horizontal=loads.horizontal * factor, moment=loads.moment * factor)


def _load_at(
    pile: LateralPile, loads: HeadLoads, target: Samples, measure: Callable[[LateralResponse], Array]
) -> LoadLimit:
    """Bracket the factor, then close in by false position (Illinois) on logarithms, bisecting beside a collapse."""
    if not np.all(np.asarray(target) > 0):
        raise ValueError("the deflection or moment to be reached must be more than zero")
    if np.any((np.asarray(loads.horizontal) == 0) & (np.asarray(loads.moment) == 0)):
        raise ValueError("there is no horizontal load or moment to increase")
    count = max(count_samples(pile, loads), np.size(target))
    # Logarithms of the factor, and of the measure over its target, at the two ends of each bracket.
    low, low_miss, high, high_miss = np.repeat([[-np.inf], [-np.inf], [np.inf], [np.inf]], count, axis=1)
    trial, factor, last_side = np.zeros(count), np.full(count, np.nan), np.zeros(count)
    reached, searching = np.zeros(count, dtype=bool), np.ones(count, dtype=bool)
    for _ in range(MOST_TRIALS):
        response = solve_nonlinear(pile, _scaled(loads, np.exp(trial) * searching))
        if (stuck := searching & (response.outcome == Outcome.NOT_CONVERGED)).any():
            trial = trial - stuck * 0.3 * np.minimum(trial - low, 1.0)  # nothing was learnt: try a little lower
            continue
        with np.errstate(divide="ignore", invalid="ignore"):
            miss = np.log(measure(response) / target)
            over = miss > 0
            low, high = np.where(over, low, trial), np.where(over, trial, high)
            side = np.where(over, 1.0, -1.0)
            stale = np.where(side == last_side, 0.5, 1.0)
            low_miss, high_miss = np.where(over, low_miss * stale, miss), np.where(over, miss, high_miss * stale)
            hit = np.abs(miss) <= TOLERANCE
            closed = (high - low <= TOLERANCE) | (high < np.log(NEGLIGIBLE)) | (low > np.log(OUT_OF_REACH))
            done = searching & (hit | closed)
            factor[done], reached[done] = np.exp(np.where(hit, trial, low))[done], (hit | np.isfinite(high_miss))[done]
            searching &= ~done
            if not searching.any():
                break
            share = np.where(np.isfinite(high_miss - low_miss), low_miss / (low_miss - high_miss), 0.5)
            outward = trial - side * np.clip(np.abs(miss), 0.05, 1.5)
            trial = np.where(np.isfinite(high - low), low + share * (high - low), outward)
        trial, last_side = np.where(searching, trial, 0.0), side
    return LoadLimit(factor=factor, reached=reached)
