"""A cone's trace as a few layers, in each of which the readings follow a straight line."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from designer.tables.ground.borehole import ASSUMED_COV, DesignLayer, Pair
from designer.tables.ground.cone_trace import Cone
from pile_models.arrays import Array
from pile_models.ground import cone
from pile_models.ground.cone import Trace
from pile_models.messages import text

_Chosen: TypeAlias = NDArray[np.bool_]  # which readings of a trace

ZONES = (text("gravelly sand"), text("sand"), text("silty sand"), text("clayey silt"), text("clay"), text("organic"))
_CELL, _MOST_CELLS = 0.1, 600  # a layer ends on a multiple of this, in m
_THINNEST = 0.2
_USUAL_THICKNESS, _SPARE_LAYERS = 1.5, 3  # these set how many layers a stretch may have
_SURFACE = 3.0  # m; a misfit counts half as much at this depth, as piles lean on the top of the ground
_LEAST_PRICE = 1e-4  # of a layer: a misfit of 1% over a metre
_WRONG_SOIL = 0.5  # a reading in the wrong soil costs as much as a misfit of 70%
_MOST_FRICTION = 5e3  # kPa, that a project takes. More comes only from a borrowed ratio on a very high qc
_SOFT = 100.0  # kPa, added to qt where it divides a misfit


def _misfits(depth: Array, qt: Array, clay: Array, lengths: Array, cuts: Array) -> Array:
    """The cost of one layer from each cut to each later one: its squared relative misfit, and its other soil."""
    share = lengths / (1 + depth / _SURFACE)
    weight, z = share / (qt + _SOFT) ** 2, depth - depth.mean()

    def between(values: Array) -> Array:
        running = np.r_[0.0, np.cumsum(values)][np.searchsorted(depth, cuts, side="right")]
        running[0] = 0.0
        return running[None, :] - running[:, None]

    w, wz, wq, wzz, wzq, wqq = (between(weight * term) for term in (1, z, qt, z * z, z * qt, qt * qt))
    with np.errstate(divide="ignore", invalid="ignore"):
        spread, slope = wzz - wz**2 / w, wzq - wz * wq / w
        misfit = wqq - wq**2 / w - np.where(spread > 1e-6 * w, slope**2 / spread, 0.0)
    cost = misfit + _WRONG_SOIL * np.minimum(between(share * clay), between(share * (1 - clay)))
    possible = (cuts[None, :] - cuts[:, None] > _THINNEST - 1e-6) & (between(np.ones(len(depth))) > 1.5)
    return np.where(possible, cost, np.inf)


def _cheapest(costs: Array, price: float) -> list[int]:
    """The cuts that give the least cost, where each layer adds `price` to it."""
    best, previous = np.zeros(len(costs)), [0] * len(costs)
    for end in range(1, len(costs)):
        options = best[:end] + costs[:end, end]
        previous[end] = int(options.argmin())
        best[end] = options[previous[end]] + price
    chosen = [len(costs) - 1]
    while chosen[-1]:
        chosen.append(previous[chosen[-1]])
    return chosen[::-1]


def _boundaries(trace: Trace, clay: Array, lengths: Array, inside: _Chosen, top: float, bottom: float) -> list[float]:
    cell = _CELL * np.ceil((bottom - top) / _CELL / _MOST_CELLS)
    cuts = np.r_[top, cell * np.arange(np.floor(top / cell) + 1, bottom / cell - 0.5), bottom].round(4)
    costs = _misfits(trace.depth[inside], trace.qt[inside], clay[inside], lengths[inside], cuts)
    price = _LEAST_PRICE
    while len(chosen := _cheapest(costs, price)) - 1 > _SPARE_LAYERS + (bottom - top) / _USUAL_THICKNESS:
        price *= 1.5
    return cuts[chosen].tolist()


def _line(trace: Trace, values: Array, inside: _Chosen, ends: Pair) -> Pair:
    """Least squares of the relative misfit, which leans towards the weak readings. It stays within their range."""
    depth, values, weights = trace.depth[inside], values[inside], (trace.qt[inside] + _SOFT) ** -2.0
    centre, mean = np.average(depth, weights=weights), np.average(values, weights=weights)
    spread = np.average((depth - centre) ** 2, weights=weights)
    slope = np.average((depth - centre) * values, weights=weights) / spread if spread > 1e-9 else 0.0
    upper, lower = np.clip(mean + slope * (np.array(ends) - centre), values.min(), values.max())
    return float(upper), float(lower)


def _layer(trace: Trace, index: Array, lengths: Array, inside: _Chosen, ends: Pair, assumed: bool) -> DesignLayer:
    def mean(values: Array | _Chosen) -> float:
        return float(np.average(values[inside], weights=lengths[inside]))

    clay = mean(index > cone.CLAY_INDEX) > 0.5
    typical = float(np.median(index[inside & ((index > cone.CLAY_INDEX) == clay)]))
    qc, qt, fs = (_line(trace, values, inside, ends) for values in (trace.qc, trace.qt, trace.fs))
    guessed = mean(trace.friction_filled) > 0.5
    return DesignLayer(
        top=ends[0],
        bottom=ends[1],
        name="" if guessed else ZONES[int(np.searchsorted(cone.ZONE_LIMITS, typical))],
        soil="clay" if clay else "sand",
        guessed=guessed,
        caution="organic" if typical > cone.ORGANIC_INDEX and not guessed else None,
        assumed=assumed,
        test_count=int((inside & ~trace.filled).sum()),
        n=(cone.blow_count(qt[0], typical), cone.blow_count(qt[1], typical)),
        n_cov=ASSUMED_COV if assumed else None,
        qc=qc,
        qt=qt,
        fs=(min(fs[0], _MOST_FRICTION), min(fs[1], _MOST_FRICTION)),
        unit_weight=mean(np.gradient(trace.total_stress, trace.depth)),
    )


def cone_layers(sounding: Cone) -> list[DesignLayer]:
    """The fewest that fit closely, and no more than about one for each 1.5 m. A gap has layers of its own."""
    trace, layers = sounding.trace, []
    stress = np.maximum(trace.effective_stress, cone.SHALLOW_STRESS)
    index = cone.behaviour_index(trace.qt, trace.fs, trace.total_stress, stress)
    clay, lengths = (index > cone.CLAY_INDEX).astype(float), np.gradient(trace.depth)
    edges = sorted({0.0, *(end for gap in sounding.gaps for end in gap), float(trace.depth[-1])})
    for top, bottom in pairwise(edges):
        assumed = (top, bottom) in sounding.gaps
        stretch = (trace.depth >= top) & (trace.depth <= bottom) & (trace.filled | (not assumed))
        for upper, lower in pairwise(_boundaries(trace, clay, lengths, stretch, top, bottom)):
            inside = stretch & ((trace.depth > upper) | (upper == top)) & (trace.depth <= lower)
            layers.append(_layer(trace, index, lengths, inside, (upper, lower), assumed))
    return layers
