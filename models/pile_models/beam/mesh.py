"""The elements of a pile. They depend on its geometry alone, so a sample's result never depends on its batch."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import ceil, expm1, inf, log1p

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.problem import LateralPile

POISSON = 0.3
# The stiffest springs (kN/m2) that the elements near the surface are sized for.
STIFFEST_SOIL, STIFFEST_ROCK = 1e6, 1e8
# The first element, as a share of the lengths over which bending and shear die away in that ground.
OF_BENDING_LENGTH, OF_SHEAR_LENGTH = 0.4, 0.2
GROWTH = 0.03  # of the element size, per unit of depth
FEWEST_IN_GROUND = 24
# Resistance that starts from nothing yields in a thin skin, so elements are cut to grow from a fraction of their size.
AT_SURFACE, GROWTH_AT_SURFACE = 0.2, 0.15
# A thin stratum may carry the whole pile, so each gets a share of this many elements, up to a limit.
SHARED_BY_STRATA, MOST_FOR_THINNESS = 24, 8
# A reaction reverses abruptly where a stub, under this many widths long, turns in a strong layer, or on a fourth root.
STUB = 3.5
ABOVE_GROUND = 6  # for the second-order effect; without it one would be exact


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes from the load point to the toe. Each node starts an element; the toe's has no length."""

    depth: Array
    ground: int  # the node at the surface
    stratum: NDArray[np.intp]  # of each element from the surface down, the toe's too
    span: Array
    shear_ratio: Array  # 12 EI / (GA h^2); zero for an Euler-Bernoulli beam
    beams: Array  # the kernel's table of elements

    def locate(self, depths: Array) -> tuple[NDArray[np.intp], Array]:
        """The element that holds each depth, and how far down it the depth lies."""
        element = np.clip(self.depth.searchsorted(depths, side="right") - 1, 0, len(self.depth) - 2)
        return element, (depths - self.depth[element]) / self.span[element]

    def shapes(self, element: NDArray[np.intp], x: Array) -> tuple[Array, Array]:
        """Deflection and section rotation per coordinate, (points, 4), a share x of the way down some elements."""
        h, ratio = self.span[element], self.shear_ratio[element]
        scaled, hump = x / (1 + ratio), 1 - x
        deflection, rotation = np.zeros((2, len(x), 4))
        deflection[:, 0] = rotation[:, 1] = 1.0
        deflection[:, 1] = h * x
        deflection[:, 2] = scaled * (x * (3 - 2 * x) + ratio)
        deflection[:, 3] = -scaled * h * hump * (x + ratio / 2)
        rotation[:, 2] = 6 * scaled * hump / np.where(h > 0, h, 1.0)
        rotation[:, 3] = scaled * (3 * x - 2 + ratio)
        return deflection, rotation


def mesh_of(pile: LateralPile, refinement: int = 1) -> Mesh:
    """The pile's mesh, with each element divided into `refinement`."""
    if refinement < 1:
        raise ValueError(f"refinement must be 1 or more, not {refinement}")
    shear_rigidity = pile.modulus / (2 * (1 + POISSON)) * pile.section.shear_area if pile.timoshenko else inf
    rock = any(stratum.soil == "rock" for stratum in pile.strata)
    bottoms = tuple(stratum.bottom for stratum in pile.strata)
    abrupt = any(stratum.springs == "stiff-clay" for stratum in pile.strata)
    layered_stub = len(bottoms) > 1 and pile.embedment < STUB * pile.section.width
    parts = refinement * (3 if layered_stub and rock else 2 if abrupt or layered_stub else 1)
    return _mesh(pile.rigidity, pile.post_rigidity or pile.rigidity, shear_rigidity, pile.height, bottoms, rock, parts)


@lru_cache(maxsize=256)
def _mesh(
    rigidity: float,
    post_rigidity: float,
    shear_rigidity: float,
    height: float,
    bottoms: tuple[float, ...],
    rock: bool,
    refinement: int,
) -> Mesh:
    stiffest = STIFFEST_ROCK if rock else STIFFEST_SOIL
    first = min(
        OF_BENDING_LENGTH * (4 * rigidity / stiffest) ** 0.25, OF_SHEAR_LENGTH * (shear_rigidity / stiffest) ** 0.5
    )
    ground = ABOVE_GROUND * refinement if height > 0 else 0
    depths = [height * (node / ground - 1) for node in range(ground)]
    fewest = min(MOST_FOR_THINNESS, ceil(SHARED_BY_STRATA / len(bottoms)))
    skin = AT_SURFACE * min(first, bottoms[-1] / FEWEST_IN_GROUND)
    owners = []
    for index, (top, bottom) in enumerate(pairwise((0.0, *bottoms))):
        largest = min(bottoms[-1] / FEWEST_IN_GROUND, (bottom - top) / fewest)
        nodes = []
        for upper, lower in pairwise([*_graded(top, bottom, first + GROWTH * top, largest), bottom]):
            parts = ceil((lower - upper) / (skin + GROWTH_AT_SURFACE * (upper + lower) / 2)) * refinement
            nodes += [upper + (lower - upper) * part / parts for part in range(parts)]
        depths += nodes
        owners += [index] * len(nodes)
    depth = np.array([*depths, bottoms[-1]])
    beams, ratio = np.zeros((len(depth), 7)), np.zeros(len(depth))
    h = beams[:-1, 0] = depth[1:] - depth[:-1]
    phi = ratio[:-1] = 12 * rigidity / shear_rigidity / (h * h)
    share = 1 / (1 + phi)
    bending, square = np.where(np.arange(len(h)) < ground, post_rigidity, rigidity) * share / h, share * share
    beams[:-1, 1:].T[:] = (
        12 * bending / (h * h),
        -6 * bending / h,
        (4 + phi) * bending,
        (1 + square / 5) / h,
        -square / 10,
        h * (1 / 12 + square / 20),
    )
    beams[-1, 1] = beams[-1, 3] = 1.0  # nothing loads the departure of the toe's element; this keeps it at zero
    return Mesh(depth, ground, np.array([*owners, len(bottoms) - 1]), beams[:, 0], ratio, beams)


def _graded(top: float, bottom: float, first: float, largest: float) -> list[float]:
    """The upper nodes of a stratum's elements, which grow with depth from `first` until they reach `largest`."""
    growing = min(max((largest - first) / GROWTH, 0.0), bottom - top)
    in_growing = log1p(GROWTH * growing / first) / GROWTH
    needed = in_growing + (bottom - top - growing) / largest
    count = max(ceil(needed - 1e-6), 1)
    marks = (needed * node / count for node in range(count))
    return [
        top + first * expm1(GROWTH * mark) / GROWTH
        if mark < in_growing
        else top + growing + (mark - in_growing) * largest
        for mark in marks
    ]
