"""The index of one check of a candidate, just well enough to tell which side of its target it lies.

A search's candidates are alike. So each starts from the design points of a neighbour, samples also where that one's
scouts led, and corrects FORM by what sampling has shown of it so far.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from designer.assembly.design import Design
from designer.reliability.form import HORIZON, DesignPoint, find_design_point, first_order_index
from designer.reliability.guidance import centres_of, draw_scouts, guide, on_the_surface, scaled
from designer.reliability.importance import Component, Pool, Proposal
from designer.reliability.random_pile import RandomPile
from pile_models.arrays import Array

WORST = -30.0
# FORM settles a candidate only this far below or above its target; once its error is known, this far either way.
_SURELY_FAILS, _SURELY_PASSES, _SURE_WHEN_CORRECTED = 0.5, 1.0, 0.2
_USUAL_ERROR = 0.3  # of FORM. What an error has beyond this may not hold for another pile, and widens those bands
_SCOUTED_WITHIN = 0.35  # of the target, by FORM
_REMOTE = 2.0  # this far above the target, a branch adds nothing to the probability
_ALIKE = math.log(1.35)  # the most that neighbours differ in length or width
_UNSEEN = 20.0  # over the number of samples: what heavy weights that were not drawn may be worth
_BATCHES = (400, 800, 1600, 3200)


@dataclass
class _Neighbourhood:
    """What is known of one check, for piles like `design`."""

    design: Design
    starts: dict[tuple[int, str], Array] = field(default_factory=dict)  # by branch
    scouted: list[Component] | None = None

    def holds(self, design: Design) -> bool:
        ratios = design.embedment / self.design.embedment, design.section.width / self.design.section.width
        return all(abs(math.log(ratio)) < _ALIKE for ratio in ratios)


class Screen:
    """Every pile that it is given has one check."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self._known: dict[tuple[str, ...], list[_Neighbourhood]] = defaultdict(list)  # by check and variables
        self._errors: dict[str, list[float]] = defaultdict(list)  # sampled index less FORM's, by check

    def _around(self, pile: RandomPile) -> _Neighbourhood:
        known = self._known[(*pile.checks, *pile.columns)]
        if not (near := next((item for item in known if item.holds(pile.design)), None)):
            known.insert(0, near := _Neighbourhood(pile.design))
        return near

    def design_points(self, pile: RandomPile, target: float) -> Iterator[DesignPoint]:
        (check,), beyond, starts = pile.checks, min(max(target, 1) + _REMOTE, HORIZON), self._around(pile).starts
        for number, branch in enumerate(pile.branches(check)):
            start = starts.pop((number, branch.name), None)
            point = find_design_point(branch, pile.dimension, start, rough_beyond=beyond)
            if start is not None and not point.converged:
                point = find_design_point(branch, pile.dimension, rough_beyond=beyond)
            if point.converged and point.beta > 0:
                starts[number, branch.name] = point.u
            yield point

    def slack(self, pile: RandomPile, target: float) -> float:
        """The index less the target."""
        (check,), points = pile.checks, list[DesignPoint]()
        for point in self.design_points(pile, target):
            points.append(point)
            # Without convergence the index means nothing, but a pile that fails at its median still fails.
            known = [point for point in points if point.converged or point.beta < 0]
            if (by_form := first_order_index(known) - target) < -_SURELY_FAILS and point.branch.band[1] == 1:
                return by_form
        errors, near = self._errors[check], self._around(pile)
        if not all(point.trusted for point in points):
            centres = self._scout(pile, points)
            return -WORST if centres is None else self._sampled(pile, centres, target)
        doubt = max([0.0, *(abs(error) - _USUAL_ERROR for error in errors)])
        sure = _SURE_WHEN_CORRECTED + doubt
        if errors and (by_form + min(errors) > sure or by_form + max(errors) < -sure):
            return by_form + errors[-1]
        if by_form > _SURELY_PASSES + doubt:
            return by_form
        points = [point for point in points if point.beta < target + _REMOTE] or points
        if near.scouted is None and abs(by_form) < _SCOUTED_WITHIN:
            near.scouted = self._scout(pile, points)
        centres = on_the_surface(centres_of(points), float(np.median(errors or [0])))
        slack = self._sampled(pile, scaled(centres, 0.4) + scaled(near.scouted or [], 0.6), target)
        errors.append(slack - by_form)
        return slack

    def _scout(self, pile: RandomPile, points: list[DesignPoint]) -> list[Component] | None:
        (check,), scouts = pile.checks, draw_scouts(pile.dimension, np.random.default_rng([self.seed, 5]))
        failures = scouts[~(pile.margins([check], scouts)[0] >= 0)]
        return guide(pile, check, points, failures, np.random.default_rng([self.seed, 3])).centres

    def _sampled(self, pile: RandomPile, centres: list[Component], target: float) -> float:
        """Until the index is clearly to one side of the target; or else it is the lower end of its interval."""
        (check,), rng = pile.checks, np.random.default_rng([self.seed, 1])
        pool = Pool(pile, check, Proposal.around(centres, pile.dimension))
        for count in _BATCHES:
            tally = pool.add(count, rng)
            if (estimate := tally.estimate) is None:
                return WORST if tally.survival else _SURELY_PASSES
            if abs(estimate.beta - target) > 1.5 * estimate.half_width + _UNSEEN / len(pool) and tally.effective > 15:
                return estimate.beta - target
        assert estimate is not None
        return estimate.beta_low - target
