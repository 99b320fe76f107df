"""The post as a cantilever. The lateral solver sees only the resultant of its loads, and one stiffness."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from designer.assembly.design import Design
from designer.loads.cases import Action, PostLoad
from designer.loads.upright import Upright
from pile_models.arrays import Array

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_TAPER_PARTS = 4


def moment_along(action: Action, height: float, levels: Array) -> Array:
    """The bending moment at levels above the ground, where the action's resultant is at `height`."""
    level, force, couple = np.array(action.along or [PostLoad(height, action.horizontal, action.moment)]).T[:, :, None]
    return np.asarray(((force * (level - levels) + couple) * (level >= levels)).sum(axis=0))


def _integral(function: Callable[[Array], Array], low: float, high: float, *kinks: float) -> float:
    if high <= low:
        return 0.0
    edges = sorted({*np.linspace(low, high, _TAPER_PARTS + 1), *(kink for kink in kinks if low < kink < high)})
    starts, ends = np.array(list(pairwise(edges))).T[:, :, None]
    levels, weights = (starts + ends + (ends - starts) * _NODES) / 2, (ends - starts) * _WEIGHTS / 2
    return float(function(levels.ravel()) @ weights.ravel())


def _flexibility(post: Upright, modulus: float, height: float, below: float) -> Callable[[Array], Array]:
    """1 / EI by level. `below` is the EI of any pile that scour lays bare."""

    def at(levels: Array) -> Array:
        inertias = (
            [post.at(level / height).inertia for level in np.maximum(levels, 0)]
            if post.top_diameter
            else post.section.inertia
        )
        return 1 / np.where(levels < 0, below, modulus * np.asarray(inertias))

    return at


def _described(design: Design) -> tuple[Upright, float, float, float]:
    post = design.upright
    return post, (design.project.post or design.project.pile).modulus_of(post.section), design.height, design.rigidity


@lru_cache(maxsize=512)
def _even_rigidity(described: tuple[Upright, float, float, float], height: float, scour: float) -> float:
    flexibility = _flexibility(*described)
    return (height + scour) ** 3 / 3 / _integral(lambda z: (height - z) ** 2 * flexibility(z), -scour, height, 0.0)


def post_rigidity(design: Design, height: float) -> float | None:
    """The even EI that deflects as a post of its own does under a load at `height`."""
    if design.project.post is None or not height:
        return None
    return _even_rigidity(_described(design), height, design.project.ground.scour)


@lru_cache(maxsize=2048)
def _further(
    described: tuple[Upright, float, float, float], action: Action, height: float, top: float, scour: float
) -> float:
    flexibility, kinks = _flexibility(*described), (0.0, height, *(load.level for load in action.along))
    real = _integral(lambda z: moment_along(action, height, z) * (top - z) * flexibility(z), -scour, top, *kinks)
    resultant = _integral(
        lambda z: (action.moment + action.horizontal * (height - z)) * (top - z), -scour, min(height, top)
    )
    return real - resultant / _even_rigidity(described, height, scour)


def further_at_top(design: Design, action: Action, height: float) -> float:
    """How much further the top bends under the real loads, on the real post, than the solver has it."""
    if design.fixed_head or not height or not (action.along or design.project.post):
        return 0.0
    return _further(_described(design), action, height, design.loading.top, design.project.ground.scour)
