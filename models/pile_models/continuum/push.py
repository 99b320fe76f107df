"""Push the head in growing steps, and land exactly on the loads and movements that are asked for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pile_models.continuum.cores import two_cores
from pile_models.continuum.iteration import Iteration, NotConverged
from pile_models.continuum.model import Layout, Model
from pile_models.continuum.response import Field, Response, Step

_FIRST_MOVEMENT = 2e-4  # diameters, at the ground
_GROWTH, _STRETCH = 1.8, 1.2  # of the movement from step to step; a step may be that much longer to reach a goal
_FEWEST_TO_GOAL = 4
_NEAR = 0.015  # a goal within this share of a step from its end is reached by scaling the step
_MOST_AIMS, _MOST_HALVINGS, _MOST_STEPS = 8, 3, 80


@dataclass(frozen=True)
class Goal:
    """The size of something that grows as the head is pushed. "factor" is the multiple of the pile's loads."""

    measure: Literal["factor", "head_movement", "head_rotation", "ground_movement"]
    value: float
    exact: bool = True  # False: it only has to be passed


AT_LOAD = Goal("factor", 1.0)


class _Pusher:
    def __init__(self, model: Model) -> None:
        self.model, self.iteration = model, Iteration(model)
        self.steps = [Step(0.0, np.zeros_like(model.load), model.interface.loads_on_pile())]

    def travel(self, step: Step) -> float:
        """The movement through which the load works."""
        return float(self.model.load @ step.movements)

    def share(self, goal: Goal, step: Step) -> float:
        """How much of a goal a step has reached."""
        if goal.measure == "factor":
            return step.factor / goal.value
        pile = self.model.layout.pile
        height = pile.datum if goal.measure == "ground_movement" else pile.height
        moved = self.model.shaft.movement_at(np.array([-height]), step.movements)[0]
        return abs(moved[2 if goal.measure == "head_rotation" else 1 if pile.compression else 0]) / goal.value

    def _earlier(self) -> Step:
        """A step far enough back to extrapolate from."""
        return next(step for step in self.steps[::-1] if self.travel(step) <= 0.8 * self.travel(self.steps[-1]))

    def expected(self, goal: Goal) -> float:
        """The travel at which a goal should be reached, if it goes on growing as the same power of the travel."""
        if len(self.steps) == 1:
            elastic = Step(self.iteration.stiffness, self.iteration.elastic, self.steps[0].loads)
            return 1 / max(self.share(goal, elastic), 1e-300)
        (near, reached), (far, then) = (
            (self.travel(step), self.share(goal, step)) for step in (self.steps[-1], self._earlier())
        )
        power = np.log(reached / then) / np.log(near / far) if far and then and reached else 1.0
        return near * np.exp(min(-np.log(max(reached, 1e-300)) / max(power, 1e-3), 300))

    def next_travel(self, goals: Sequence[Goal]) -> float:
        nearest, done = min(map(self.expected, goals)), self.travel(self.steps[-1])
        if self.model.linear:
            return nearest
        if not done:
            first = Goal("ground_movement", _FIRST_MOVEMENT * self.model.layout.pile.geometry.diameter)
            return min(self.expected(first), nearest / _GROWTH ** (_FEWEST_TO_GOAL - 1))
        return nearest if nearest < _STRETCH * _GROWTH * done else min(_GROWTH * done, np.sqrt(nearest * done))

    def _solve(self, travel: float, near: Step, far: Step) -> Step:
        """From a start in line with two steps."""
        span = self.travel(near) - self.travel(far)
        rate = (near.movements - far.movements) / span if span else self.iteration.elastic
        movements, factor = self.iteration.balance(near.movements + (travel - self.travel(near)) * rate)
        return Step(factor, movements, self.model.interface.loads_on_pile())

    def step_to(self, travel: float, goals: Sequence[Goal]) -> Step:
        """One step, made longer or shorter where that ends it on a goal."""
        last = self.steps[-1]
        step, other = self._solve(travel, last, self._earlier()), last
        for aims in range(_MOST_AIMS + 1):
            goal = max(goals, key=lambda goal: self._of_step(goal, step))
            covered = self._of_step(goal, step)
            if abs(covered - 1) <= _NEAR or (covered > 1 and aims == _MOST_AIMS):
                return last.towards(step, 1 / covered)
            if covered < (0.0 if aims else 0.85) or aims == _MOST_AIMS:
                break
            start, here, there = (self.travel(each) for each in (last, step, other))
            gain = (self.share(goal, step) - self.share(goal, other)) / (here - there)
            change = (1 - self.share(goal, step)) / gain if gain > 0 else (1 / covered - 1) * (here - start)
            step, other = (
                self._solve(here + np.clip(change / (here - start), -0.7, 0.5) * (here - start), step, last),
                step,
            )
        return step

    def _of_step(self, goal: Goal, step: Step) -> float:
        """How much of the way to a goal from the last step a new one covers."""
        before = self.share(goal, self.steps[-1])
        return (self.share(goal, step) - before) / (1 - before)

    def advance(self, goals: Sequence[Goal]) -> None:
        travel, done = self.next_travel(goals), self.travel(self.steps[-1])
        for halvings in range(_MOST_HALVINGS + 1):
            try:
                self.steps.append(self.step_to(done + (travel - done) / 2**halvings, goals))
                return self.model.commit()
            except NotConverged:
                if halvings == _MOST_HALVINGS:
                    raise
                # Thin elements far from the pile can be too much for 32 bits.
                self.model.raise_precision()
                self.iteration.restart(self.steps[-1].movements)


def push(
    layout: Layout, goals: Sequence[Goal], most: Goal | None = None, progress: Callable[[float], None] | None = None
) -> Response:
    """Go on until every goal is reached, or `most` is. A step also ends on the pile's own loads, if they are reached.

    `progress` is told the share that is done. Raises NotConverged.
    """
    with two_cores() as both:
        pusher = _Pusher(Model(layout, both))
        steps, limits = pusher.steps, [most] if most else []

        def open_of(some: Sequence[Goal]) -> list[Goal]:
            return [goal for goal in some if pusher.share(goal, steps[-1]) < 1 - 1e-9]

        while open_of(goals) and open_of(limits) == limits:
            try:
                if len(steps) > _MOST_STEPS:
                    raise NotConverged(f"the end was not reached in {_MOST_STEPS} steps")
                pusher.advance([goal for goal in open_of([*goals, *limits, AT_LOAD]) if goal.exact] or open_of(goals))
            except NotConverged as error:
                error.carried = steps[-1].factor
                raise
            if progress:
                end = min([max(map(pusher.expected, goals)), *map(pusher.expected, limits)])
                left = max(np.log(end / pusher.travel(steps[-1])) / np.log(_GROWTH), 0)
                # Later steps take longer.
                progress(((len(steps) - 1) / (len(steps) - 1 + left)) ** 2)
    model = pusher.model
    return Response(
        layout=layout,
        steps=tuple(steps),
        contact=model.interface.points,
        field=Field.of(model, steps[-1].movements),
        evaluations=model.evaluations,
        factorisations=model.factorisations,
    )
