"""Solve a pile on nonlinear springs, for any number of samples."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pile_models.arrays import Array
from pile_models.beam.bed import lay_springs
from pile_models.beam.kernel import layout as at
from pile_models.beam.kernel.flow import by_sample, in_blocks, working_memory
from pile_models.beam.kernel.lanes import LANES
from pile_models.beam.kernel.newton import ALL_PASSES, UNFINISHED, solve_samples
from pile_models.beam.kernel.samples import find_shares
from pile_models.beam.mesh import Mesh, mesh_of
from pile_models.beam.profile import depth_profile
from pile_models.machine import thread_count
from pile_models.problem import HeadLoads, LateralPile, LateralResponse, Outcome
from pile_models.springs.curves import ROTATIONAL, SPRINGS
from pile_models.springs.points import of_samples

# Springs are built for this many (point, sample) pairs at a time, so that memory stays flat.
POINTS_AT_ONCE = 400_000
FEWEST_AT_ONCE = 250
_USUAL_PASSES = 11
_SORTED_TOGETHER = 128  # samples: any further apart, and gathering their springs would miss the cache
# Once it has freed a block this large, glibc keeps its heap. Otherwise every batch's pages are faulted in afresh.
np.empty(2_000_000)
_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_TURNS = np.array([spring in ROTATIONAL for spring in SPRINGS], dtype=np.intp)


@dataclass(frozen=True)
class Quadrature:
    """Two Gauss points in each buried element, and then the toe."""

    element: NDArray[np.intp]
    stratum: NDArray[np.intp]
    depth: Array
    places: Array  # (deflection or rotation, points, columns of the kernel's table of springs)


def solve_nonlinear(
    pile: LateralPile, loads: HeadLoads, *, profile: bool = False, refinement: int = 1
) -> LateralResponse:
    """The response of a pile on any mix of spring laws. Any property, factor or load may have a value per sample.

    The steel stays elastic. `refinement` divides every element, to confirm the automatic mesh. Large batches use all
    cores, or as many as the environment variable NUMBA_NUM_THREADS allows; the results do not depend on it.
    """
    mesh = mesh_of(pile, refinement)
    outcome, results, nodes = _solved(pile, mesh, loads, profile=profile)
    return LateralResponse(
        outcome=outcome,
        ground_deflection=results[at.GROUND_DEFLECTION],
        ground_rotation=results[at.GROUND_ROTATION],
        top_deflection=results[at.TOP_DEFLECTION],
        max_moment=results[at.MAX_MOMENT],
        max_shear=results[at.MAX_SHEAR],
        profile=depth_profile(pile, mesh, nodes, outcome == Outcome.SOLVED) if profile else None,
    )


def deflected_shape(pile: LateralPile, loads: HeadLoads) -> tuple[Array, Array, Array]:
    """The depths of the nodes, each sample's deflections there, and its rotation at the load. Zero if not solved."""
    mesh = mesh_of(pile)
    *_, nodes = _solved(pile, mesh, loads, profile=True)
    return mesh.depth, nodes[:, :, at.NODE_DEFLECTION], nodes[:, 0, at.NODE_ROTATION]


def _solved(pile: LateralPile, mesh: Mesh, loads: HeadLoads, *, profile: bool) -> tuple[NDArray[np.int8], Array, Array]:
    """The outcomes, the kernel's results and, with `profile`, its values at the nodes."""
    count = count_samples(pile, loads)
    outcome = np.full(count, Outcome.NO_EQUILIBRIUM, dtype=np.int8)
    results = np.full((at.OUTCOME, count), np.inf)
    nodes = np.zeros((count if profile else 0, len(mesh.depth), at.NODE_ROW))

    def solve(samples: slice) -> None:
        batch = _Batch(pile, mesh, loads, samples)
        waiting = batch.standing()
        # The few that take long are solved again together, so that they do not hold up their blocks.
        for patience in (_USUAL_PASSES, ALL_PASSES) if len(waiting) > 2 * LANES else (ALL_PASSES,):
            if not len(waiting):
                break
            found, at_nodes = batch.solve(waiting, patience, profile=profile)
            places, solved = samples.start + waiting, found[at.OUTCOME] == Outcome.SOLVED
            outcome[places], results[:, places] = found[at.OUTCOME], np.where(solved, found[: at.OUTCOME], np.inf)
            if profile:
                nodes[places[solved]] = at_nodes.T[solved].reshape(-1, *nodes.shape[1:])
            waiting = waiting[found[at.OUTCOME] == UNFINISHED]

    size = max(POINTS_AT_ONCE // len(quadrature(mesh).depth), FEWEST_AT_ONCE)
    batches = [slice(start, min(start + size, count)) for start in range(0, count, size)]
    if len(batches) > 1 and (threads := thread_count()) > 1:
        # A pool that lives only for the call leaves no threads behind to trouble a fork.
        with ThreadPoolExecutor(min(threads, len(batches))) as pool:
            list(pool.map(solve, batches))
    else:
        for batch in batches:
            solve(batch)
    return outcome, results, nodes


class _Batch:
    """Some of the samples, as the kernels read them."""

    def __init__(self, pile: LateralPile, mesh: Mesh, loads: HeadLoads, samples: slice) -> None:
        self._pile, self._mesh, self._count, points = pile, mesh, samples.stop - samples.start, quadrature(mesh)
        self._bed = bed = lay_springs(pile, points.depth, points.stratum, samples, in_ignored=False)
        bed.kinds[:, at.ELEMENT] = points.element[bed.point]
        self._loads = applied = np.zeros((4, self._count))
        for row, load in zip(applied[:3], (loads.horizontal, loads.moment, loads.compression), strict=True):
            row[:] = of_samples(load, samples)
        if not math.isfinite(applied.sum() + sum(values.max(initial=0.0) for values in bed.parameters.arrays)):
            raise ValueError("a load or a property of the ground is not a finite number")
        self._common = {
            "springs": working_memory(len(bed.point), at.SPRING_ROW),
            "members": bed.parameters.members,
            "kinds": bed.kinds,
            "places": points.places[_TURNS[bed.spring], bed.point],
            "loads": applied,
            "height": float(pile.height),
            "fixed": pile.fixed_head,
        }

    def standing(self) -> NDArray[np.intp]:
        """Those that do not collapse, the lightly loaded first: neighbours then take about as many iterations."""
        order = in_blocks(np.arange(self._count))
        shares = working_memory(len(order) // LANES, 1)
        ultimates = self._bed.parameters.sources[at.ULTIMATE :: len(at.PARAMETERS)].copy()
        find_shares(sources=ultimates, order=order, **self._common, shares=shares)
        self._loads[3] = shares = shares.ravel()[: self._count]
        order = (shares + np.arange(self._count) // _SORTED_TOGETHER * 2).argsort()
        return order[shares[order] < 1]

    def solve(self, samples: NDArray[np.intp], patience: int, *, profile: bool) -> tuple[Array, Array]:
        """The results and, with `profile`, the values at the nodes, each with a column for every sample."""
        pile, mesh, bed, order = self._pile, self._mesh, self._bed, in_blocks(samples)
        blocks, (top_element, top) = len(order) // LANES, _top(mesh, pile.height if pile.top is None else pile.top)
        solve_samples(
            sources=bed.parameters.sources,
            order=order,
            **self._common,
            knots=bed.knots,
            firsts=bed.kinds[:, at.ELEMENT].searchsorted(np.arange(len(mesh.depth) + 1)),
            beams=mesh.beams,
            top=top,
            top_element=top_element,
            ground=mesh.ground,
            width=float(pile.section.width),
            patience=patience,
            elements=working_memory(len(mesh.depth), at.ELEMENT_ROW),
            results=(results := working_memory(blocks, at.RESULT_ROW)),
            nodes=(nodes := working_memory(blocks if profile else 1, at.NODE_ROW * len(mesh.depth))),
        )
        return by_sample(results, len(samples)), by_sample(nodes, len(samples)) if profile else nodes


def count_samples(pile: LateralPile, loads: HeadLoads) -> int:
    """How many samples the pile and its loads describe."""
    values = [loads.horizontal, loads.moment, loads.compression]
    for stratum in pile.strata:
        values += (stratum.stiffness, stratum.strength)
        for ends in stratum.properties.values():
            values += ends
    sizes = {value.size for value in values if isinstance(value, np.ndarray)} - {1}
    if len(sizes) > 1:
        raise ValueError(f"the per-sample values differ in number: {sorted(sizes)}")
    return sizes.pop() if sizes else 1


@lru_cache(maxsize=256)
def quadrature(mesh: Mesh) -> Quadrature:
    element = np.arange(mesh.ground, len(mesh.depth)).repeat(2)[:-1]
    x = _GAUSS[np.arange(len(element)) % 2]
    x[-1] = 0.0
    span = mesh.span[element]
    depth = mesh.depth[element] + span * x
    places = np.empty((2, len(element), 6))
    places[:, :, : at.WEIGHT] = mesh.shapes(element, x)
    places[:, :, at.WEIGHT], places[:, :, at.DEPTH] = span / 2, depth
    places[:, -1, at.WEIGHT] = 1.0
    return Quadrature(element, mesh.stratum[element - mesh.ground], depth, places)


@lru_cache(maxsize=256)
def _top(mesh: Mesh, height: float) -> tuple[int, Array]:
    """The element and the weights on its coordinates that give the deflection at a height."""
    if -height <= mesh.depth[0]:  # the post is straight above the load
        return 0, np.array([1.0, -height - mesh.depth[0], 0.0, 0.0])
    element, x = mesh.locate(np.array([-height]))
    return int(element[0]), mesh.shapes(element, x)[0][0]
