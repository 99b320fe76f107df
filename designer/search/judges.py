"""Whether a candidate meets one check, as quickly as that can be told, and the full analysis that confirms it."""

import math
from collections.abc import Sequence
from typing import Protocol, TypeAlias

import numpy as np

from designer.assembly.design import Design
from designer.checks.code_check import FULL_USE, CheckResult, check_design, nominal_states, worst_case
from designer.checks.limit_state import LimitState
from designer.checks.registry import active_checks
from designer.reliability.analysis import ReliabilityResult, analyse, target_of
from designer.reliability.form import DesignPoint, find_design_point, first_order_index
from designer.reliability.guidance import centres_of, guide
from designer.reliability.importance import Pool, Proposal
from designer.reliability.random_pile import RandomPile
from designer.reliability.variables import Evidence, Variables, choose_variables

Assessment: TypeAlias = CheckResult | ReliabilityResult
BASES = ("reliability", "code")
# FORM alone settles a candidate only this far below or above its target.
_SURELY_FAILS, _SURELY_PASSES = 0.5, 1.0
_BATCHES = (400, 800, 1600, 3200, 6400)
_WORST = -30.0


class Judge(Protocol):
    def slack(self, design: Design, limit: LimitState) -> float:
        """Zero or more if the check is met. One unit is about one of the reliability index."""

    def assess(self, design: Design) -> Assessment:
        """What `check` or `reliability` says of the design."""


class CodeJudge:
    def slack(self, design: Design, limit: LimitState) -> float:
        utilisation, _ = worst_case(limit, nominal_states(design))
        return max(-3 * math.log(max(utilisation, 1e-4) / FULL_USE), _WORST)

    def assess(self, design: Design) -> Assessment:
        return check_design(design)


class ReliabilityJudge:
    """Every candidate meets the same random numbers, and the confirmation meets others."""

    def __init__(self, calibrations: Sequence[Evidence], site: str | None, seed: int) -> None:
        self.calibrations, self.site, self.seed = calibrations, site, seed
        self._variables: dict[tuple[str, ...], Variables] = {}

    def variables(self, design: Design) -> Variables:
        checks = active_checks(design)
        if (key := tuple(limit.name for limit in checks)) not in self._variables:
            self._variables[key] = choose_variables(design, checks, self.calibrations, self.site)
        return self._variables[key]

    def slack(self, design: Design, limit: LimitState) -> float:
        pile, target = RandomPile(design, self.variables(design), [limit]), target_of(limit, design)
        points: list[DesignPoint] = []
        for branch in pile.branches(limit.name):
            points.append(find_design_point(branch, pile.dimension))
            # Without convergence the index means nothing, but a pile that fails at its median still fails.
            known = [point for point in points if point.converged or point.beta < 0]
            if (index := first_order_index(known)) < target - _SURELY_FAILS:
                return index - target
        converged, rng = all(point.converged for point in points), np.random.default_rng([self.seed, 1])
        if converged and index > target + _SURELY_PASSES:
            return index - target
        if converged:
            proposal: Proposal | None = Proposal.around(centres_of(points), pile.dimension)
        else:
            proposal = guide(pile, limit.name, np.empty((0, pile.dimension)), rng).proposal
        return -_WORST if proposal is None else _sampled_slack(Pool(pile, [limit.name]), proposal, target, rng)

    def assess(self, design: Design) -> Assessment:
        return analyse(design, self.calibrations, self.site, seed=self.seed)


def _sampled_slack(pool: Pool, proposal: Proposal, target: float, rng: np.random.Generator) -> float:
    """Sample until the index is clearly to one side of the target, or else judge on the lower end of its interval."""
    for count in _BATCHES:
        pool.add(proposal, count, rng)
        tally = pool.tally(pool.checks)
        if tally.estimate is None:
            return _WORST if tally.survival else _SURELY_PASSES
        if abs(tally.estimate.beta - target) > 1.5 * tally.estimate.half_width and tally.effective > 15:
            return tally.estimate.beta - target
    assert tally.estimate is not None
    return tally.estimate.beta_low - target
