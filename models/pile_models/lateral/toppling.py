"""How near a pile is to toppling under its compression, as a smooth estimate. Only the solver says whether it does.

Under k times its sideways loads and no compression, a pile takes a shape w. By Rayleigh's quotient, a compression P
would hold that shape with a share p = P int w'^2 dz / (the work of those loads) less of them. So the pile stands if
k (1 - p) >= 1 for some k short of collapse. With r the loads' share of collapse and k = (1 + c) / (1 + c r), that is
r + p (1 + c) / c <= 1, which without compression is the plain r <= 1.
"""

import numpy as np

from pile_models.arrays import Array
from pile_models.problem import HeadLoads, LateralPile
from pile_models.springs import LAWS

# The values of c. The least serves a cube root, and the largest a curve that starts straight.
_FIRST_TRY, _FURTHER_TRIES = 2.0, (0.7, 8.0)
_WORTH_REFINING = 0.1
_NEAR_COLLAPSE = 0.85  # a larger r is taken as this in k, or the shape would have no bound


def share_of_toppling(pile: LateralPile, loads: HeadLoads, of_collapse: Array) -> Array:
    """1 where the pile just topples, or the soil gives way. `of_collapse` is r, with a value per sample."""
    if all(LAWS[stratum.springs].linear for stratum in pile.strata if not stratum.ignored):
        return np.maximum(of_collapse, np.nan_to_num(_share_of_buckling(pile, loads, 1.0)))
    capped = np.clip(of_collapse, 1e-9, _NEAR_COLLAPSE)

    def added(c: float) -> Array:
        multiple = (1 + c) / (1 + c * capped) * capped / np.maximum(of_collapse, capped)
        return _share_of_buckling(pile, loads, multiple) * (1 + c) / c

    least = added(_FIRST_TRY)
    if not (least < _WORTH_REFINING).all():
        least = np.fmin.reduce([least, *map(added, _FURTHER_TRIES)])
    return of_collapse + np.nan_to_num(least)


def _share_of_buckling(pile: LateralPile, loads: HeadLoads, multiple: Array | float) -> Array:
    """p at a multiple of the sideways loads; NaN where they do no work, or cannot be carried."""
    from pile_models.beam.solve import deflected_shape  # brings LLVM

    sideways = HeadLoads(horizontal=loads.horizontal * multiple, moment=loads.moment * multiple)
    depth, deflection, rotation = deflected_shape(pile, sideways)
    work = sideways.horizontal * deflection[:, 0] + sideways.moment * rotation
    lean = (np.diff(deflection) ** 2 / np.diff(depth)).sum(axis=1)
    return np.asarray(loads.compression * lean / np.where(work > 0, work, np.nan))
