"""The shortest safe pile of one section for thousands of beliefs at once, in place of a search for each."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from designer.checks.limit_state import LimitState
from designer.checks.registry import active_checks
from designer.core.distributions import Uncertainty
from designer.planning.belief import SiteBelief, believed_slope
from designer.planning.fragility import Fragilities
from designer.reliability.analysis import target_of
from designer.reliability.quantities import default_slope_factor
from designer.reliability.variables import Evidence
from designer.search.embedment import is_ruled_out
from designer.search.judges import ReliabilityJudge
from designer.search.optimiser import SearchResult
from pile_models.arrays import Array

# The search accepts a pile on the lower end of its interval, which is about this far below its index.
_ALLOWANCE = 0.01
# A check that changes smoothly with length is sampled at lengths this far apart, and its index interpolated.
_KNOT_RATIO = 1.12
# One that passes by this much at two such lengths passes between them.
_CLEAR = 0.1


@dataclass(frozen=True, kw_only=True)
class _FirstTests:
    """Evidence that stands for a calibration that is yet to be made, so that the soil's scatter counts only once."""

    uncertainties: dict[str, Uncertainty]
    warnings: tuple[str, ...] = ()
    fingerprint: str = ""
    sites: tuple[str, ...] = ()

    def factors(self, *, site: str | None, slope: float, methods: dict[str, str]) -> "_FirstTests":
        return self


@dataclass(frozen=True, kw_only=True, eq=False)
class Designs:
    """One entry for each belief."""

    embedment: Array  # NaN where no length is safe
    limited_by: Array  # the check that one step shorter misses; "" at the shortest length searched
    index_error: Array  # the standard error of that check's index, where the tests bear on it and a pile is safe


class Redesign:
    """Keeps the section that `today` chose, or came closest with, and its lengths, checks and targets."""

    def __init__(
        self,
        today: SearchResult,
        calibrations: Sequence[Evidence],
        site: str | None,
        mode: str,
        belief: SiteBelief,
        seed: int,
    ) -> None:
        pile, factor = today.assessment.design, f"{mode}_model"
        every = (replace(pile, embedment=length) for length in today.space.lengths)
        self.piles = [design for design in every if not is_ruled_out(design)]
        judge = ReliabilityJudge(calibrations, site, seed)
        if factor not in judge.variables(pile).calibrated:
            first = Uncertainty(name=factor, distribution=belief.predictive, source="")
            judge = ReliabilityJudge([*calibrations, _FirstTests(uncertainties={factor: first})], site, seed)
        checks = sorted(
            active_checks(pile), key=lambda limit: (limit.trend(pile) != "rising", limit.name != today.governing)
        )
        self.tested = [limit for limit in checks if factor in limit.uses]
        self.others = [limit for limit in checks if factor not in limit.uses]
        # The belief includes the slope, and the mechanics apply its factor too.
        on_slope = math.log(default_slope_factor(mode, believed_slope(pile.project, mode)))
        fragilities = {
            limit: Fragilities(limit, judge.variables(pile), factor, belief.log_factors - on_slope, seed)
            for limit in self.tested
        }
        self._fragility = cache(lambda limit, step: fragilities[limit].of(self.piles[step]))
        self._judge, self._slack = judge, cache(self._judged)
        self._knots, self._today = self._choose_knots(), today
        self._passes_from: dict[LimitState, int] = {}

    def _choose_knots(self) -> list[int]:
        lengths = [pile.embedment for pile in self.piles]
        knots = [0]
        while knots[-1] < len(lengths) - 1:
            knots.append(max(bisect_right(lengths, lengths[knots[-1]] * _KNOT_RATIO) - 1, knots[-1] + 1))
        for layer in self.piles[0].project.ground.layers:
            step = bisect_left(lengths, layer.bottom)
            knots += [near for near in (step - 1, step) if 0 <= near < len(lengths)]
        return sorted(set(knots))

    def _judged(self, limit: LimitState, step: int) -> float:
        return self._judge.slack(self.piles[step], limit)

    def _around(self, limit: LimitState, step: int) -> tuple[int, int]:
        """The lengths to either side from which this one may be judged."""
        knot = bisect_left(self._knots, step)
        if limit.trend(self.piles[step]) == "any" or self._knots[knot] == step:
            return step, step
        return self._knots[knot - 1], self._knots[knot]

    def _index(self, limit: LimitState, step: int, below: Array) -> tuple[Array, Array]:
        """The reliability index of each belief, and its standard error."""
        shorter, longer = self._around(limit, step)
        fragility = self._fragility(limit, longer)
        index = fragility.index(below)
        if longer != step:
            low, here, high = np.log([self.piles[each].embedment for each in (shorter, step, longer)])
            index += (self._fragility(limit, shorter).index(below) - index) * (high - here) / (high - low)
        return index, fragility.index_error(below)

    def _misses(self, limit: LimitState, step: int) -> bool:
        """Of a check that the tests cannot change."""
        if limit.trend(self.piles[0]) != "rising":
            clear = all(self._slack(limit, near) > _CLEAR for near in self._around(limit, step))
            return not clear and self._slack(limit, step) < 0
        if (best := self._today.best) and limit.name == best.limited_by:
            return self.piles[step].embedment < best.design.embedment
        if step < self._passes_from.get(limit, len(self.piles)) and self._slack(limit, step) >= 0:
            self._passes_from[limit] = step
        return step < self._passes_from.get(limit, len(self.piles))

    def shortest(self, below: Array, progress: Callable[[int, int], None] | None = None) -> Designs:
        """For each row of chances that the factor is below `belief.log_factors`."""
        embedment, error = np.full(len(below), np.nan), np.zeros(len(below))
        limited_by = np.full(len(below), "", dtype=object)
        for step, pile in enumerate(self.piles):
            if not len(safe := np.flatnonzero(np.isnan(embedment))):
                break
            if progress:
                progress(step, len(self.piles))
            if missed := next((limit for limit in self.others if self._misses(limit, step)), None):
                self.others.insert(0, self.others.pop(self.others.index(missed)))  # it will likely fail again
                limited_by[safe], error[safe] = missed.name, 0
                continue
            for limit in self.tested:
                if len(safe):
                    index, index_error = self._index(limit, step, below[safe])
                    misses = index < target_of(limit, pile) + _ALLOWANCE
                    limited_by[safe[misses]], error[safe[misses]] = limit.name, index_error[misses]
                    safe = safe[~misses]
            embedment[safe] = pile.embedment
        return Designs(embedment=embedment, limited_by=limited_by, index_error=error * ~np.isnan(embedment))
