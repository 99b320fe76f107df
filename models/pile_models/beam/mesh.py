"""The elements of a pile. They depend on no sampled value, so a sample's result never depends on its batch."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise
from math import ceil, expm1, inf, log1p
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.problem import LateralPile
from pile_models.springs import LAWS

POISSON = 0.3
# The stiffest springs (kN/m2) that the elements near the surface are sized for.
STIFFEST_SOIL, STIFFEST_ROCK = 1e6, 1e8
# The first element, as a share of the lengths over which bending and shear die away in that ground.
OF_BENDING_LENGTH, OF_SHEAR_LENGTH = 0.4, 0.2
GROWTH = 0.03  # of the element size, per unit of depth
IN_BARE_SAND = 0.25  # a node this far down the first element, where nothing presses on the sand
# A thin stratum may carry the whole pile, so each gets a share of this many elements, up to a limit.
SHARED_BY_STRATA, MOST_FOR_THINNESS = 24, 8
ABOVE_GROUND = 6  # for the second-order effect; without it one would be exact


class Span(NamedTuple):
    """A stratum, or the part of one between two kinks of its law."""

    top: float
    bottom: float
    ignored: bool
    stratum: int


class Grading(NamedTuple):
    """Resistance that starts from nothing yields in a thin skin, so elements grow from a fraction of their size."""

    fewest: int  # in the ground that resists
    at_surface: float
    growth: float


# A pile under STOUT_BELOW widths long turns as a whole, and needs its elements where its reaction reverses.
SLENDER, STOUT, STOUT_BELOW = Grading(24, 0.2, 0.15), Grading(30, 0.4, 0.3), 8.0
STUB = 3.5  # widths: a shorter pile may turn within one strong layer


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
    resisting = [stratum for stratum in pile.strata if not stratum.ignored] or pile.strata[-1:]
    spans = tuple(
        Span(top, bottom, stratum.ignored, number)
        for number, stratum in enumerate(pile.strata)
        for top, bottom in pairwise(LAWS[stratum.springs].edges(pile, stratum))
    )
    widths = (pile.embedment - resisting[0].top) / pile.section.width
    # The error comes from the kinks where a reaction yields or reverses, and every layer may have its own.
    parts = max(LAWS[stratum.springs].sharpness(pile, stratum) for stratum in resisting)
    if sum(not span.ignored for span in spans) > 1:
        parts += 2 if widths < STUB else 1
    return _mesh(
        pile.rigidity,
        pile.post_rigidity or pile.rigidity,
        shear_rigidity,
        pile.height,
        spans,
        STIFFEST_ROCK if any(stratum.soil == "rock" for stratum in resisting) else STIFFEST_SOIL,
        not (resisting[0].top or resisting[0].cohesive),
        STOUT if widths < STOUT_BELOW else SLENDER,
        max(parts, 1),
        refinement,
    )


@lru_cache(maxsize=256)
def _mesh(
    rigidity: float,
    post_rigidity: float,
    shear_rigidity: float,
    height: float,
    spans: tuple[Span, ...],
    stiffest: float,
    bare_sand: bool,
    grading: Grading,
    parts: int,
    refinement: int,
) -> Mesh:
    first = min(
        OF_BENDING_LENGTH * (4 * rigidity / stiffest) ** 0.25, OF_SHEAR_LENGTH * (shear_rigidity / stiffest) ** 0.5
    )
    tops = _tops(spans, first, grading, parts)
    if bare_sand:
        tops[0].insert(1, IN_BARE_SAND * [*tops[0], spans[0].bottom][1])
    ground = ABOVE_GROUND * refinement if height > 0 else 0
    above = _divided(-height, 0.0, ground)
    ends = pairwise([*chain(*tops), spans[-1].bottom])
    depth = np.array([*above, *chain(*(_divided(*pair, refinement) for pair in ends)), spans[-1].bottom])
    owners = np.repeat([span.stratum for span in spans], [len(own) * refinement for own in tops])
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
    return Mesh(depth, ground, np.append(owners, owners[-1]), beams[:, 0], ratio, beams)


def _tops(spans: tuple[Span, ...], first: float, grading: Grading, parts: int) -> list[list[float]]:
    """The upper nodes of each span's elements. They grow from the top of the ground that resists."""
    resisting = [span.top for span in spans if not span.ignored] or [0.0]
    surface, fewest = resisting[0], min(MOST_FOR_THINNESS, ceil(SHARED_BY_STRATA / len(resisting)))
    usual = (spans[-1].bottom - surface) / grading.fewest
    skin = grading.at_surface * min(first, usual)

    def within(top: float, bottom: float, ignored: bool) -> list[float]:
        if ignored:  # it only bends, as the post does
            return _divided(top, bottom, min(ceil((bottom - top) / first), MOST_FOR_THINNESS))
        nodes = []
        graded = _graded(top, bottom, first + GROWTH * (top - surface), min(usual, (bottom - top) / fewest))
        for upper, lower in pairwise([*graded, bottom]):
            size = skin + grading.growth * ((upper + lower) / 2 - surface)
            nodes += _divided(upper, lower, ceil((lower - upper) / size) * parts)
        return nodes

    return [within(span.top, span.bottom, span.ignored) for span in spans]


def _divided(top: float, bottom: float, parts: int) -> list[float]:
    return [top + (bottom - top) * part / parts for part in range(parts)]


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
