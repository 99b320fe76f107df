"""One cautious profile from several boreholes. They are compared by N, at equal depths below their own surfaces."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from designer.core.errors import InputError
from designer.core.wording import spelling_hint
from designer.tables.ground.borehole import Borehole, DesignLayer, as_logged, hole_names
from pile_models.messages import text

WAYS = ("weakest", "lowest")
RANKED_DEPTH = 5.0  # m; an assumption: what holds a sign or a solar pile


def _mean_n(layer: DesignLayer, top: float, bottom: float) -> float:
    return fmean(layer.between(max(top, layer.top), min(bottom, layer.bottom)).n or (0.0,))


def _shallow_n(hole: Borehole) -> float:
    layers = [layer for layer in hole.design if layer.top < RANKED_DEPTH]
    lengths = [min(layer.bottom, RANKED_DEPTH) - layer.top for layer in layers]
    return fmean([_mean_n(layer, 0.0, RANKED_DEPTH) for layer in layers], lengths)


def _lowest(holes: Sequence[Borehole]) -> list[DesignLayer]:
    edges = sorted({0.0, *(round(layer.bottom, 3) for hole in holes for layer in hole.design)})
    chosen: list[tuple[DesignLayer, str, float, float]] = []
    for top, bottom in pairwise(edges):
        middle = (top + bottom) / 2
        there = ((layer, hole.name) for hole in holes for layer in hole.design if layer.top <= middle < layer.bottom)
        layer, name = min(there, key=lambda found: _mean_n(found[0], top, bottom))
        if chosen and chosen[-1][0] is layer:
            top = chosen.pop()[2]
        chosen.append((layer, name, top, bottom))
    return [replace(layer.between(*ends), name=f"{name}: {layer.name}".strip(": ")) for layer, name, *ends in chosen]


def combine(holes: Sequence[Borehole], way: str) -> Borehole:
    """The weakest hole, or the lowest N at each depth. They all have the same water already."""
    if way not in WAYS:
        raise InputError(f'combine: "{way}" is not known; {spelling_hint(way, WAYS)}')
    tested = [hole for hole in holes if hole.tested]
    if not tested:
        raise InputError(f"combine: there is no test in {hole_names(holes)}")
    if way == "weakest":
        found = min(tested, key=_shallow_n)
        said = text(
            "{hole} has the lowest mean N in the top {depth:g} m, of {holes}.",
            hole=found.name,
            depth=RANKED_DEPTH,
            holes=hole_names(tested),
        )
    else:
        design = _lowest(tested)
        said = text("At each depth the layer with the lowest N is taken, from {holes}.", holes=hole_names(tested))
        warnings = tuple(line for hole in tested for line in hole.warnings)
        found = Borehole(
            name="lowest",
            layers=tuple(map(as_logged, design)),
            design=tuple(design),
            water_readings=tested[0].water_readings,
            given_water=tested[0].given_water,
            warnings=warnings,
        )
    notes = [said]
    if untested := [hole for hole in holes if not hole.tested]:
        notes.append(text("These have no test, and give only their water: {holes}.", holes=hole_names(untested)))
    return replace(
        found, rivals=tuple(hole.name for hole in tested if hole is not found), warnings=(*notes, *found.warnings)
    )
