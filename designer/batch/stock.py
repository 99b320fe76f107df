"""At most K types that serve the zones with the least steel: a p-median problem, solved exactly."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from designer.core.errors import ComputationError
from pile_models.arrays import Array


def choose_stock(fits: NDArray[np.bool_], amounts: Array, piles: Array, most: int) -> list[int | None]:
    """The type of each zone, where `fits[zone, type]` says which it can take and `amounts` is per pile of each type.

    If `most` types cannot serve every zone, they serve as many piles as they can, and the other zones get None.
    """
    types = _worth_stocking(fits, amounts)
    if len(types) > most:
        patterns, group = np.unique(fits[:, types], axis=0, return_inverse=True)
        weights = np.bincount(group.ravel(), piles).astype(float)
        served = patterns.any(axis=1)
        types = types[_solve(patterns[served], amounts[types], weights[served], most)]
    return [int(types[row.argmax()]) if row.any() else None for row in fits[:, types]]


def _worth_stocking(fits: NDArray[np.bool_], amounts: Array) -> NDArray[np.intp]:
    """Lightest first, without any type whose zones one lighter type serves too."""
    kept: list[int] = []
    for index in np.argsort(amounts, kind="stable"):
        zones = fits[:, index]
        if zones.any() and not fits[np.ix_(zones, np.array(kept, dtype=np.intp))].all(axis=0).any():
            kept.append(int(index))
    return np.array(kept, dtype=np.intp)


def _solve(fits: NDArray[np.bool_], amounts: Array, piles: Array, most: int) -> NDArray[np.bool_]:
    """Which types to stock. They come lightest first.

    Each zone goes through the types that fit it until one is stocked. After the 0-1 variable of each type there is one
    for each such step, which is 1 if the zone is still waiting after it (Elloumi's formulation). Zones whose first
    steps are the same share them, which keeps the problem small.
    """
    count = len(amounts)
    steps: dict[tuple[int, int], int] = {}  # (the step before or -1, type) to its variable
    steel, unserved = np.zeros(count + fits.sum()), np.zeros(count + fits.sum())
    for row, weight in zip(fits, piles, strict=True):
        step, fitting = -1, np.flatnonzero(row)
        for index, rise in zip(fitting.tolist(), np.diff(amounts[fitting], append=0.0), strict=True):
            step = steps.setdefault((step, index), count + len(steps))
            steel[step] += weight * rise
        unserved[step] += weight
    size = count + len(steps)
    steel, unserved = steel[:size], unserved[:size]
    waiting = sparse.lil_array((len(steps), size))
    for (before, index), step in steps.items():
        waiting[step - count, [step, index]] = 1
        if before >= 0:
            waiting[step - count, before] = -1
    is_type = np.arange(size) < count
    constraints = [
        LinearConstraint(waiting.tocsr(), [before < 0 for before, _ in steps], np.inf),
        LinearConstraint(is_type, 0, most),
    ]

    def least(objective: Array, *extra: LinearConstraint) -> Any:
        options = {"mip_rel_gap": 0.0}
        found = milp(
            objective, constraints=[*constraints, *extra], integrality=is_type, bounds=Bounds(0, 1), options=options
        )
        if not found.success:
            raise ComputationError(f"the choice of stock could not be solved: {found.message}")
        return found

    left_out = 0 if fits.all(axis=0).any() else round(least(unserved).fun)
    return np.asarray(least(steel, LinearConstraint(unserved, -np.inf, left_out)).x[:count] > 0.5)
