"""The choice between the two lateral solvers."""

import numpy as np

from pile_models.lateral.exact import is_exact, solve_exact
from pile_models.problem import HeadLoads, LateralPile, LateralResponse


def solve_lateral(pile: LateralPile, loads: HeadLoads, *, profile: bool = False) -> LateralResponse:
    """Solve in closed form where that is exact, and by the nonlinear beam solver otherwise."""
    if is_exact(pile) and not np.any(loads.compression):
        return solve_exact(pile, loads, profile=profile)
    from pile_models.beam.solve import solve_nonlinear  # brings LLVM

    return solve_nonlinear(pile, loads, profile=profile)
