"""The first-order reliability method. It only guides sampling: it is never the answer."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from designer.reliability.problem import Branch
from pile_models.arrays import Array

# Failure further away than this is not looked for: its probability is below 1e-17.
HORIZON = 8.5
_STEP, _TOLERANCE, _LONGEST_MOVE, _MOST_ITERATIONS = 2e-3, 0.03, 5.0, 20
_ROUGH_TOLERANCE = 0.45  # the index is then out by about the square of the step, over the radius of the surface


@dataclass(frozen=True, kw_only=True)
class DesignPoint:
    """The point of a branch's limit surface nearest to the median."""

    branch: Branch
    u: Array
    direction: Array  # the unit vector along which the margin falls
    beta: float  # signed distance to the tangent plane; at least HORIZON where none was found
    converged: bool

    @property
    def trusted(self) -> bool:
        return self.converged and self.branch.complete

    @property
    def probability(self) -> float:
        low, high = self.branch.band
        return float((high - low) * ndtr(-self.beta))


def find_design_point(
    branch: Branch, dimension: int, start: Array | None = None, *, rough_beyond: float | None = None
) -> DesignPoint:
    """The Hasofer-Lind-Rackwitz-Fiessler iteration, with steps halved until a merit function falls.

    A search gives `rough_beyond`: it takes a long last step unchecked, and looks no further than that index.
    """
    tolerance, horizon = (_TOLERANCE, HORIZON) if rough_beyond is None else (_ROUGH_TOLERANCE, rough_beyond)
    offsets = _STEP * np.eye(dimension)
    offsets[0] = 0.0
    in_band = np.zeros(dimension)
    in_band[0] = ndtri(sum(branch.band) / 2)

    def measure(u: Array) -> tuple[float, Array]:
        margins = branch.margin(u + in_band + offsets)
        return float(margins[0]), (margins - margins[0]) / _STEP

    def found(u: Array, direction: Array, beta: float, converged: bool) -> DesignPoint:
        if fails_at_median and beta > 0:
            # The far side of a thin safe slab, as where a load passes through zero: it is no sign of safety.
            direction, beta, converged = -direction, -beta, False
        return DesignPoint(branch=branch, u=u + in_band, direction=direction, beta=beta, converged=converged)

    u = np.zeros(dimension) if start is None else np.concatenate([[0.0], start[1:]])
    margins = branch.margin(np.vstack([u + offsets, 0 * u]) + in_band)
    margin, gradient = float(margins[0]), (margins[:-1] - margins[0]) / _STEP
    fails_at_median, fraction = bool(margins[-1] < 0), 1.0
    direction, beta = np.zeros(dimension), float(np.copysign(HORIZON, margin))
    for _ in range(_MOST_ITERATIONS):
        slope = float(np.linalg.norm(gradient))
        if not np.isfinite(slope) or slope < 1e-9:
            # Flat and safe means that nothing random is felt; flat and failed gives no way back to the surface.
            return found(u, direction, beta, converged=margin > 0 and not u.any())
        direction = -gradient / slope
        beta = float(direction @ u + margin / slope)
        move = np.clip(beta, -HORIZON, horizon) * direction - u
        distance = float(np.linalg.norm(move))
        if not -HORIZON < beta < horizon and np.linalg.norm(u) > 0.9 * horizon and distance < 2:
            return found(u, direction, beta, converged=True)
        if distance < tolerance or (distance < 10 * _TOLERANCE and abs(margin) / slope < _TOLERANCE):
            return found(u + move, direction, beta, converged=True)
        trial = u + move * min(fraction, _LONGEST_MOVE / distance)
        trial_margin, trial_gradient = measure(trial)
        weight = 2 * max(float(np.linalg.norm(u)), float(np.linalg.norm(trial)), 1.0) / slope
        if trial @ trial / 2 + weight * abs(trial_margin) < u @ u / 2 + weight * abs(margin):
            u, margin, gradient, fraction = trial, trial_margin, trial_gradient, min(2 * fraction, 1.0)
        elif (fraction := fraction / 2) < 0.05:
            break
    if (distance := float(np.linalg.norm(u))) and beta > 0 and not fails_at_median:
        # At a kink the iteration circles the design point, and any one tangent plane misleads: the distance does not.
        direction, beta = u / distance, min(distance + max(margin, 0) / slope, HORIZON)
    return found(u, direction, beta, converged=False)


def first_order_index(points: list[DesignPoint]) -> float:
    """The index of the union of branches, adding their probabilities."""
    total = sum(point.probability for point in points)
    return float(-ndtri(np.clip(total, ndtr(-HORIZON), 1 - 1e-12)))
