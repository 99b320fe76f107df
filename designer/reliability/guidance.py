"""Where to sample for a check: at its design points, at any that scouting turns up, or where subset simulation ends."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr

from designer.reliability.form import HORIZON, DesignPoint, find_design_point, first_order_index
from designer.reliability.importance import Component, Pool, Proposal
from designer.reliability.problem import Branch, Problem
from designer.reliability.subset import SubsetRun, subset_simulation
from pile_models.arrays import Array

SCOUTS, _SCOUT_SPREAD = 1000, 2.0
_PILOT, _FEWEST_EFFECTIVE, _SUBSET_SAMPLES, _MOST_RESTARTS, _MOST_REPEATS = 600, 25, 600, 8, 3
# A branch this much less probable than the likeliest is left to the guard samples.
_NEGLIGIBLE = 1e-3
_PLAIN_IS_ENOUGH = 0.4  # nearer to zero than this index, nothing beats plain samples
# A direction tells failures apart when their mean square along it is this large; for the whole population it is 1.
_TELLING_SPREAD, _FAINT_SPREAD, _KERNELS = 2.5, 1.6, 40
_FLAT_ENOUGH = 0.25  # FORM's error, up to which its tangent planes say where the surface is


@dataclass(frozen=True, kw_only=True)
class Guidance:
    points: list[DesignPoint]
    centres: list[Component] | None  # None: no failure was found anywhere
    subset: SubsetRun | None = None  # where the design points misled


def draw_scouts(dimension: int, rng: np.random.Generator) -> Array:
    return rng.standard_normal((SCOUTS, dimension)) * np.r_[1.0, [_SCOUT_SPREAD] * (dimension - 1)]


def design_points(problem: Problem, check: str) -> list[DesignPoint]:
    points: list[DesignPoint] = []
    for branch in problem.branches(check):
        # Sound and defective piles fail alike.
        alike = points and points[-1].converged and points[-1].branch.name == branch.name and branch.band[0] > 0
        points.append(find_design_point(branch, problem.dimension, points[-1].u if alike else None))
    return points


def centres_of(points: list[DesignPoint]) -> list[Component]:
    """A centre at each design point that matters. A branch that fails at its median is sampled where it is."""
    survival = first_order_index(points) < 0
    usable = [point for point in points if point.beta < HORIZON]
    if survival:
        usable = [point for point in usable if -HORIZON < point.beta < 0]
    chances = [np.diff(point.branch.band)[0] * ndtr(point.beta) if survival else point.probability for point in usable]
    return [
        # The square root gives the less probable branches enough samples to be measured.
        Component(centre=point.u * (survival or point.beta > 0), share=chance**0.5, band=point.branch.band)
        for point, chance in zip(usable, chances, strict=True)
        if chance > _NEGLIGIBLE * max(chances)
    ]


def on_the_surface(centres: list[Component], error: float = 0.0) -> list[Component]:
    """Moved out by the sampled index less FORM's: a curved surface lies, on average, that far from its tangent."""
    distances = [float(np.linalg.norm(centre.centre[1:])) for centre in centres]
    return [
        replace(centre, centre=centre.centre * (1 + error / distance), on_surface=True)
        if distance > 0.5 and abs(error) < _FLAT_ENOUGH
        else centre
        for centre, distance in zip(centres, distances, strict=True)
    ]


def _unexplained(points: list[DesignPoint], failures: Array) -> Array:
    """The failed samples that lie well on the safe side of every tangent plane."""
    explained = np.zeros(len(failures), dtype=bool)
    for point in points:
        if point.direction.any():
            explained |= failures @ point.direction > min(point.beta, HORIZON) - 1.5
    return failures[~explained]


def _pare_down(branch: Branch, failure: Array) -> Array:
    """A failed sample with every variable that it can do without at its median, drawn in to the limit surface."""

    def fails(u: Array) -> NDArray[np.bool_]:
        u[:, 0] = failure[0]
        return ~(branch.margin(u) >= 0)

    spare = fails(failure * (1 - np.eye(len(failure))))
    order = [column for column in np.argsort(np.abs(failure)) if column and spare[column]]
    ladder = np.tile(failure, (len(order) + 1, 1))
    for rung, column in enumerate(order, start=1):
        ladder[rung:, column] = 0.0
    ray = np.linspace(0.05, 1, 20)[:, None] * ladder[np.flatnonzero(fails(ladder)).max(initial=0)]
    return ray[fails(ray).argmax()]


def _point_behind(problem: Problem, check: str, failure: Array) -> DesignPoint | None:
    """The design point of the region that a failed sample lies in."""
    whole = Branch(margin=lambda u: problem.margins([check], u)[0])  # for what the smooth branches leave out
    for branch in (*problem.branches(check), whole):
        if branch.band[0] <= ndtr(failure[0]) <= branch.band[1] and not branch.margin(failure[None, :])[0] >= 0:
            edge = _pare_down(branch, failure)
            point, distance = find_design_point(branch, problem.dimension, edge), float(np.linalg.norm(edge[1:]))
            if point.converged and point.beta < HORIZON and not len(_unexplained([point], edge[None, :])):
                return point
            # There is no slope to follow here, as at a cliff: the edge itself has to serve.
            direction = np.r_[0.0, edge[1:]] / max(distance, 1e-9)
            return DesignPoint(branch=branch, u=edge, direction=direction, beta=distance, converged=False)
    return None


def _scout(problem: Problem, check: str, points: list[DesignPoint], failures: Array) -> tuple[list[DesignPoint], bool]:
    """The design points, with those behind failures that none accounted for; and whether they now tell the story."""
    points, repeats = list(points), 0
    for _ in range(_MOST_RESTARTS):
        if not len(failures := _unexplained(points, failures)) or repeats == _MOST_REPEATS:
            return points, True
        nearest = int(np.argmin(np.linalg.norm(failures[:, 1:], axis=1)))
        point, failures = _point_behind(problem, check, failures[nearest]), np.delete(failures, nearest, axis=0)
        if point is None or any(_is_same(point, known) for known in points):
            repeats += 1
        else:
            points.append(point)
    return points, not len(_unexplained(points, failures))


def _is_same(first: DesignPoint, second: DesignPoint) -> bool:
    alike = (first.branch.name, first.branch.band) == (second.branch.name, second.branch.band)
    return alike and float(np.linalg.norm(first.u[1:] - second.u[1:])) < 1


def _kernels(failures: Array, rng: np.random.Generator, least: float = _TELLING_SPREAD) -> list[Component]:
    """Centres at samples of the failure region, keeping only the directions in which it differs from the whole."""
    failures = np.column_stack([np.zeros(len(failures)), failures[:, 1:]])
    spreads, axes = np.linalg.eigh(failures.T @ failures / len(failures))
    telling = axes[:, spreads >= min(least, spreads[-1])]
    if least < _TELLING_SPREAD and telling.shape[1] == 1 and abs((failures @ telling).mean()) ** 2 > 0.8 * spreads[-1]:
        return [Component(centre=failures.mean(axis=0), share=1.0)]  # one tight cluster
    chosen = failures[rng.choice(len(failures), min(_KERNELS, len(failures)), replace=False)]
    return [Component(centre=centre, share=1.0) for centre in chosen @ telling @ telling.T]


def scaled(centres: list[Component], total: float) -> list[Component]:
    return [replace(centre, share=total * centre.share / sum(item.share for item in centres)) for centre in centres]


def guide(
    problem: Problem, check: str, points: list[DesignPoint], scouted_failures: Array, rng: np.random.Generator
) -> Guidance:
    """The centres for one check. A short pilot run tries them, and is then thrown away so that it biases nothing."""
    trusted = True
    if (index := first_order_index(points)) > _PLAIN_IS_ENOUGH:
        points, trusted = _scout(problem, check, points, scouted_failures)
    elif index > -_PLAIN_IS_ENOUGH:
        # A centre a hair from the median shifts nothing, and gives the samples an axis to be stratified along.
        axes = [point.direction for point in sorted(points, key=lambda point: point.beta)[:1] if point.direction.any()]
        return Guidance(points=points, centres=[Component(centre=1e-6 * axis, share=1.0) for axis in axes])
    centres = centres_of(points)
    if not centres and not len(scouted_failures) and all(point.converged for point in points):
        return Guidance(points=points, centres=None)
    tally, subset = Pool(problem, check, Proposal.around(centres, problem.dimension)).add(_PILOT, rng), None
    measured = [Component(centre=tally.centre, share=1.0)] if tally.effective >= 5 else []
    if (trusted and tally.effective >= _FEWEST_EFFECTIVE) or tally.survival:
        error = (tally.estimate.beta - index) * np.sign(index) if tally.estimate else np.inf
        seen = _kernels(tally.resampled(_PILOT), rng, _FAINT_SPREAD) if measured else []
        share = 0.25 if abs(error) < _FLAT_ENOUGH else 0.6
        centres = scaled(on_the_surface(centres, error), 1 - share) + scaled(seen, share)
    else:
        subset = subset_simulation(problem, [check], _SUBSET_SAMPLES, rng)
        explored = _kernels(subset.failures, rng) if len(subset.failures) else []
        centres = scaled(centres, 0.3) + scaled(measured, 0.1) + scaled(explored, 0.6)
        if not explored and tally.estimate is None:
            return Guidance(points=points, centres=None, subset=subset)
    return Guidance(points=points, centres=centres, subset=subset)
